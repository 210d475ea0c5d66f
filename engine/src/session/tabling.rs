//! `:- table p/2.` The clauses that follow become those of `'p tabled'/2`, which `p/2` calls through a table.

use super::definitions::Edit;
use super::directives::{name_and_arguments, warn};
use super::explain::indicator_text;
use super::query::origin_of;
use super::rules::with_names;
use super::{Flow, Host, Session};
use crate::limits::Stop;
use crate::program::{BODY, Clause, HEAD, Indicator, Origin};
use crate::store::Store;
use crate::syntax::Syntax;
use crate::term::{Atom, Word};

/// A predicate that the running cell tables.
pub(super) struct Tabled {
    indicator: Indicator,
    directive: Origin,
    has_clauses: bool,
}

/// What a `table` directive names, if all are `Name/Arity` or `Name//Arity`.
pub(super) fn predicates_to_table(directive: &Clause) -> Option<Vec<Tabled>> {
    let ("table", &[named]) = name_and_arguments(directive) else { return None };
    let (stored, mut pending, mut found) = (&directive.stored, vec![named], Vec::new());
    while let Some(term) = pending.pop() {
        match (stored.functor(term)?.0.text(), stored.arguments(term)) {
            ("[]", []) => {}
            ("," | ".", &[first, rest]) => pending.extend([rest, first]),
            (slash @ ("/" | "//"), &[name, arity]) => {
                let arity = usize::try_from(arity.to_integer()?).ok()? + if slash == "//" { 2 } else { 0 };
                let indicator = Indicator { name: name.to_atom()?, arity };
                found.push(Tabled { indicator, directive: origin_of(directive).clone(), has_clauses: false });
            }
            _ => return None,
        }
    }
    Some(found)
}

pub(super) fn warn_of_unused_tables(edit: &Edit, host: &mut dyn Host) {
    for tabled in edit.tabled.iter().filter(|tabled| !tabled.has_clauses) {
        let name = indicator_text(tabled.indicator, Syntax::Edinburgh);
        let text = format!("{name} will run untabled: its clauses must follow this directive in the same cell or file");
        warn(&text, &tabled.directive, host);
    }
}

impl Session {
    /// Defines a rule, under its other name if the cell tables it.
    pub(super) fn define_or_table(&mut self, rule: Clause, edit: &mut Edit) -> Flow {
        let own = rule.stored.functor(rule.head()).map(Indicator::from);
        let own = own.filter(|_| origin_of(&rule).syntax == Syntax::Edinburgh);
        let Some(tabled) = edit.tabled.iter_mut().find(|tabled| Some(tabled.indicator) == own) else {
            self.define(rule, edit);
            return Ok(());
        };
        let (indicator, mut store) = (tabled.indicator, Store::new(&self.world.limits));
        let worker = Atom::new(&format!("{} tabled", indicator.name.text()));
        if !std::mem::replace(&mut tabled.has_clauses, true) {
            let entry = entry_rule(&mut store, tabled, worker).map_err(|stop| self.stopped(stop))?;
            self.define(entry, edit);
        }
        let renamed = renamed(&mut store, &rule, worker).map_err(|stop| self.stopped(stop))?;
        self.define(renamed, edit);
        Ok(())
    }
}

fn entry_rule(store: &mut Store, tabled: &Tabled, worker: Atom) -> Result<Clause, Stop> {
    let arguments: Vec<Word> = (0..tabled.indicator.arity).map(|_| store.new_variable()).collect();
    let [head, goal] = [tabled.indicator.name, worker].map(|name| store.new_compound(name, &arguments));
    let body = store.new_compound(Atom::new("$tabled"), &[goal]);
    Ok(Clause::new(store.save(&[head, body])?, Some(tabled.directive.without_text())))
}

fn renamed(store: &mut Store, rule: &Clause, name: Atom) -> Result<Clause, Stop> {
    let base = store.load_unconstrained(&rule.stored)?;
    let arguments = store.arguments(store.cell(base + HEAD)).to_vec();
    let roots = vec![store.new_compound(name, &arguments), store.cell(base + BODY)];
    with_names(store, roots, rule, base)
}
