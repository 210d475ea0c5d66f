//! Letting a program's `term_expansion/2` rewrite its clauses as they are loaded.

use super::definitions::Edit;
use super::directives::warn;
use super::event::HostConsole;
use super::query::origin_of;
use super::{Error, ErrorKind, Flow, Host, Session};
use crate::machine::{Abort, Fault, Machine, Outcome, prepare_body};
use crate::program::{BODY, Clause, HEAD, Indicator, Origin, Scope};
use crate::store::{Store, Stored};
use crate::syntax::Syntax;
use crate::term::{Atom, Word};

const HOOK: Indicator = Indicator { name: Atom::TERM_EXPANSION, arity: 2 };

/// A head and a body, as a clause stores them.
enum Expanded {
    Rule(Stored),
    Directive(Stored),
}

impl Session {
    /// Defines a rule, or else what its written form expands to.
    pub(super) fn define_expanded(
        &mut self,
        rule: Clause,
        written: Option<&Clause>,
        edit: &mut Edit,
        host: &mut dyn Host,
    ) -> Flow {
        if rule.stored.functor(rule.head()) == Some((Atom::GOAL_EXPANSION, 2)) {
            warn("goal_expansion/2 is never called: goals run as they are written", origin_of(&rule), host);
        }
        let is_hooked =
            self.world.program.defined(Scope::User, HOOK).is_some() && origin_of(&rule).syntax == Syntax::Edinburgh;
        let expansion = if is_hooked { self.expansion(written.unwrap_or(&rule), host) } else { Ok(None) };
        let Some(terms) = expansion.map_err(|abort| self.aborted(abort, origin_of(&rule)))? else {
            return self.define_or_table(rule, edit);
        };
        let origin = origin_of(&rule).without_names();
        terms.into_iter().try_for_each(|term| self.load_expanded(term, &origin, edit, host))
    }

    fn load_expanded(&mut self, term: Expanded, origin: &Origin, edit: &mut Edit, host: &mut dyn Host) -> Flow {
        match term {
            Expanded::Directive(goal) => self.run_directive(Clause::new(goal, Some(origin.clone())), edit, host),
            Expanded::Rule(rule) => {
                let rule = self.definable(Clause::new(rule, Some(origin.without_text())), origin.span);
                self.define_or_table(rule.map_err(|fault| Error::at(ErrorKind::Runtime, &fault, &origin.source))?, edit)
            }
        }
    }

    /// None if the hook fails.
    fn expansion(&mut self, rule: &Clause, host: &mut dyn Host) -> Result<Option<Vec<Expanded>>, Abort> {
        let mut machine = Machine::new(&mut self.world);
        let store = &mut machine.store;
        let base = store.load_unconstrained(&rule.stored)?;
        let (head, body, result) = (store.cell(base + HEAD), store.cell(base + BODY), store.new_variable());
        let term = if rule.is_fact() { head } else { store.new_compound(Atom::NECK, &[head, body]) };
        let goal = store.new_compound(HOOK.name, &[term, result]);
        let outcome = machine.solve(goal, result, &mut self.world, &mut HostConsole(host));
        self.world.end_query();
        let Outcome::Solved(result) = outcome? else { return Ok(None) };
        let store = &mut machine.store;
        expanded_terms(store, store.deref(result))
            .map(Some)
            .or_else(|fault| Err(Abort::Uncaught(fault.into_ball(store, Some(HOOK))?)))
    }
}

fn expanded_terms(store: &mut Store, result: Word) -> Result<Vec<Expanded>, Fault> {
    if store.is_cyclic(result) {
        return Err(Fault::Representation("acyclic_term"));
    }
    let terms = store.proper_list(result).unwrap_or_else(|| vec![result]);
    terms.into_iter().map(|term| expanded_term(store, term)).collect()
}

fn expanded_term(store: &mut Store, term: Word) -> Result<Expanded, Fault> {
    let (kind, [head, body]): (fn(Stored) -> Expanded, _) = match store.matching(term, Atom::NECK) {
        Some([goal]) => (Expanded::Directive, [Atom::TRUE.into(), goal]),
        None => (Expanded::Rule, store.matching(term, Atom::NECK).unwrap_or([term, Atom::TRUE.into()])),
    };
    store.functor(head).ok_or_else(|| Fault::wrong_type("callable", head))?;
    let body = prepare_body(store, body)?;
    Ok(kind(store.save(&[head, body])?))
}
