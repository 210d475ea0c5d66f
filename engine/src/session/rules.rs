//! From sentences to clauses, or to the reason why one cannot be.

use std::rc::Rc;

use super::Session;
use super::explain::indicator_text;
use super::query::origin_of;
use crate::limits::Stop;
use crate::machine::{Abort, Fault, SystemTable, prepare_body, translate_rule};
use crate::program::{Clause, HEAD, Indicator, MAX_PREDICATE_ARITY, Origin, Source, lower};
use crate::store::Store;
use crate::syntax::{Diagnostic, Sentence, Syntax, shortened};
use crate::term::{Atom, NodeId, Span, Tree, Word};

impl Session {
    /// A query or directive becomes a clause with the head `true`.
    pub(super) fn lowered(&self, sentence: Sentence, source: &Rc<Source>) -> Result<Clause, Diagnostic> {
        let (span, syntax) = (sentence.span, sentence.syntax);
        let (stored, names) = lower(sentence).map_err(|goal| not_callable("A goal", goal, source))?;
        Ok(Clause::new(stored, Some(Origin { source: source.clone(), span, syntax, names })))
    }

    pub(super) fn rule(&self, mut sentence: Sentence, source: &Rc<Source>) -> Result<Clause, Diagnostic> {
        sentence.head = sentence.head.map(|head| without_hook_module(&sentence.tree, head));
        let head = sentence.head.map_or(sentence.span, |head| sentence.tree.span(head));
        self.definable(self.lowered(sentence, source)?, head)
    }

    /// Translates a grammar rule, and checks the head, which is at this place.
    pub(super) fn definable(&self, mut clause: Clause, head: Span) -> Result<Clause, Diagnostic> {
        let syntax = origin_of(&clause).syntax;
        if syntax == Syntax::Edinburgh && clause.stored.functor(clause.head()) == Some((Atom::GRAMMAR_ARROW, 2)) {
            clause = self.translated(&clause).map_err(|text| Diagnostic::new(text, head))?;
        }
        let indicator = clause.stored.functor(clause.head()).ok_or_else(|| match clause.head().is_variable() {
            true => Diagnostic::new("A head cannot be a variable: instantiation_error", head)
                .with_hint("the name of a predicate starts with a small letter"),
            false => not_callable("A head", head, &origin_of(&clause).source),
        })?;
        check_definable(indicator.into(), syntax)
            .map_err(|(text, hint)| Diagnostic::new(text, head).with_hint(hint))?;
        Ok(clause)
    }

    /// The clause that a grammar rule stands for.
    fn translated(&self, rule: &Clause) -> Result<Clause, String> {
        let mut store = Store::new(&self.world.limits);
        let translate = |store: &mut Store| -> Result<_, Fault> {
            let base = store.load_unconstrained(&rule.stored)?;
            let clause = translate_rule(store, store.cell(base + HEAD))?;
            let [head, body] = store.matching(clause, Atom::NECK).unwrap_or([clause, Atom::TRUE.into()]);
            let roots = vec![head, prepare_body(store, body)?];
            Ok(with_names(store, roots, rule, base)?)
        };
        match translate(&mut store) {
            Ok(clause) => Ok(clause),
            Err(fault) => Err(match fault.into_ball(&mut store, None) {
                Ok(ball) | Err(Abort::Uncaught(ball)) => self.uncaught(&ball, Syntax::Edinburgh).text,
                Err(_) => "Interrupted.".to_owned(),
            }),
        }
    }
}

/// A clause with this head and body, and with the variable names of the rule that was loaded at `base`.
pub(super) fn with_names(store: &mut Store, mut roots: Vec<Word>, rule: &Clause, base: usize) -> Result<Clause, Stop> {
    let mut origin = rule.origin.clone();
    for (_, cell) in origin.iter_mut().flat_map(|origin| &mut origin.names) {
        roots.push(Word::reference(base + *cell as usize));
        *cell = roots.len() as u32 - 1;
    }
    Ok(Clause::new(store.save(&roots)?, origin))
}

/// Programs for SWI-Prolog define its hooks as `user:Head`. Any other head with a colon is a clause of `:/2`.
fn without_hook_module(tree: &Tree, head: NodeId) -> NodeId {
    let name = |id| tree.functor(id).map_or("", |(name, _)| name.text());
    match tree.children(head) {
        &[module, inner] if name(head) == ":" && matches!(name(module), "user" | "system") => inner,
        _ => head,
    }
}

/// The refusal and a hint.
pub(super) fn check_definable(indicator: Indicator, syntax: Syntax) -> Result<(), (String, &'static str)> {
    let name = || indicator_text(indicator, syntax);
    if indicator.arity > MAX_PREDICATE_ARITY {
        let text = format!(
            "{} has more than {MAX_PREDICATE_ARITY} arguments: representation_error(max_procedure_arity)",
            name()
        );
        return Err((text, "put them in a list"));
    }
    if !SystemTable::is_reserved(indicator) {
        return Ok(());
    }
    let hint = match indicator.name {
        Atom::COMMA => "a full stop, not a comma, ends a fact; a query starts with `?-`",
        _ => "give the predicate another name; a query starts with `?-`",
    };
    let term = indicator_text(indicator, Syntax::Edinburgh);
    Err((
        format!("{} is built in and cannot be defined: permission_error(modify,static_procedure,{term})", name()),
        hint,
    ))
}

fn not_callable(what: &str, span: Span, source: &Source) -> Diagnostic {
    let number = shortened(&source.text[span.range()], 40);
    Diagnostic::new(format!("{what} cannot be a number: type_error(callable,{number})"), span)
}
