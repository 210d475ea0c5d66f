//! Running a goal that is a term.

use super::driver::{Arguments, Next, Raised, Step};
use super::{Fault, Machine, World};
use crate::program::body::inner_goals;
use crate::program::{Indicator, MAX_PREDICATE_ARITY, PredicateId, Scope};
use crate::store::Store;
use crate::term::{Atom, Word};

/// The name and both sides of `,`, `;`, `->`, `*->` or a goal with an index.
#[inline(always)]
fn connective(store: &Store, goal: Word) -> Option<(Atom, Word, Word)> {
    match (store.functor(goal)?.0, store.arguments(goal)) {
        (name, &[left, right]) if inner_goals(name, 2) > 0 => Some((name, store.deref(left), store.deref(right))),
        _ => None,
    }
}

/// Makes a term a body, as ISO does: a goal that is a variable goes inside `call/1`, and a number is an error.
pub fn prepare_body(store: &mut Store, body: Word) -> Result<Word, Fault> {
    let (mut pending, mut connectives, mut has_variable) = (Arguments::from_elem(store.deref(body), 1), 0, false);
    while let Some(goal) = pending.pop() {
        match connective(store, goal) {
            Some((name, left, right)) => {
                pending.extend([left, right].into_iter().take(inner_goals(name, 2)));
                connectives += 1;
                if store.is_walking_a_cycle(body, connectives) {
                    return Err(Fault::Representation("acyclic_term"));
                }
                store.limits().poll()?;
            }
            None if goal.is_variable() => has_variable = true,
            None if store.functor(goal).is_none() => return Err(Fault::Type("callable", body)),
            None => {}
        }
    }
    if !has_variable {
        return Ok(store.deref(body));
    }
    store.reserve(5 * connectives + 2)?;
    let root = store.push([body]);
    let mut cells = vec![root];
    while let Some(cell) = cells.pop() {
        let goal = store.deref(store.cell(cell));
        if let Some((name, left, right)) = connective(store, goal) {
            let copy = store.new_compound(name, &[left, right]);
            store.assign(cell, copy);
            cells.extend(store.argument_cells(copy).take(inner_goals(name, 2)));
        } else if goal.is_variable() {
            let call = store.new_compound(Atom::CALL, &[goal]);
            store.assign(cell, call);
        }
    }
    Ok(store.cell(root))
}

impl Machine {
    /// `call/N`.
    pub(super) fn call_goal(&mut self, added: usize, world: &mut World) -> Step {
        let blame = |fault| Raised::by(fault, Indicator { name: Atom::CALL, arity: added + 1 });
        let mut goal = self.store.deref(self.registers[0]);
        let (name, arity) = self.store.functor(goal).ok_or_else(|| blame(Fault::wrong_type("callable", goal)))?;
        let joins_goals = inner_goals(name, arity + added) > 0;
        if added > 0 {
            let predicate = self.load_goal(goal, Indicator { name, arity: arity + added }, world)?;
            if !joins_goals {
                return Ok(Next::Enter(predicate));
            }
            goal = self.store.new_compound(name, &self.registers[..2]);
        }
        if joins_goals {
            goal = prepare_body(&mut self.store, goal).map_err(blame)?;
        }
        self.call_body(goal, Word::count(self.level()), world)
    }

    /// Runs a prepared body whose cuts go to this level. Each connective is a small predicate of the library.
    pub(super) fn call_body(&mut self, body: Word, level: Word, world: &mut World) -> Step {
        let (body, routines) = (self.store.deref(body), &world.routines);
        let Some((name, left, right)) = connective(&self.store, body) else {
            return match self.store.functor(body) {
                Some((Atom::TRUE, 0)) => Ok(Next::Return),
                Some((Atom::CUT, 0)) => {
                    self.cut(level.to_count());
                    Ok(Next::Return)
                }
                Some(functor) => self.load_goal(body, functor.into(), world).map(Next::Enter),
                None => Err(Fault::wrong_type("callable", body).into()),
            };
        };
        let fail = Word::atom(Atom::FAIL);
        Ok(match (name, connective(&self.store, left)) {
            (Atom::COMMA, _) => self.enter_with(routines.both, &[left, right, level]),
            (Atom::INDEXED, _) => self.enter_with(routines.body, &[left, level]),
            (Atom::IF, _) => self.enter_with(routines.if_then_else, &[left, right, fail, level]),
            (Atom::SOFT_IF, _) => self.enter_with(routines.soft_if_then_else, &[left, right, fail, level]),
            (_, Some((Atom::IF, test, then))) => self.enter_with(routines.if_then_else, &[test, then, right, level]),
            (_, Some((Atom::SOFT_IF, test, then))) => {
                self.enter_with(routines.soft_if_then_else, &[test, then, right, level])
            }
            _ => self.enter_with(routines.either, &[left, right, level]),
        })
    }

    /// Puts the goal's arguments in the registers, before those that follow the first register, up to the arity.
    #[inline(always)]
    fn load_goal(&mut self, goal: Word, indicator: Indicator, world: &mut World) -> Result<PredicateId, Raised> {
        if indicator.arity > MAX_PREDICATE_ARITY {
            return Err(Fault::Representation("max_procedure_arity").into());
        }
        let own = self.store.argument_cells(goal);
        if own.len() != 1 && own.len() < indicator.arity {
            self.registers.copy_within(1..=indicator.arity - own.len(), own.len());
        }
        for (register, cell) in self.registers.iter_mut().zip(own) {
            *register = self.store.cell(cell);
        }
        Ok(world.program.id(Scope::User, indicator))
    }

    #[inline(always)]
    fn enter_with(&mut self, predicate: PredicateId, arguments: &[Word]) -> Next {
        self.registers[..arguments.len()].copy_from_slice(arguments);
        Next::Enter(predicate)
    }
}
