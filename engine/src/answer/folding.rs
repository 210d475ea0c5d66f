//! Which constraints are written in the place of the variable that they define: `2x + 1`, `|l|`, `x*y`.

use std::ops::ControlFlow;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::limits::Stop;
use crate::solver::linear::Relation;
use crate::store::{Constraint, Kind, Sort, Store};
use crate::syntax::Syntax;
use crate::term::Word;

/// How many folded constraints may lie between a waiting one and the line that shows it.
const DEEPEST_FOLD: usize = 8;

/// Where a constraint is shown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// On a line of its own.
    Line,
    /// On a line that holds a waiting product or concatenation, or a sum of bits.
    WaitingLine,
    /// For its variable, whose only occurrence is in this other constraint.
    Inside(usize),
    /// For its variable, wherever that occurs.
    Everywhere,
}

/// The variable that a constraint gives a value to.
pub fn result(store: &Store, constraint: &Constraint) -> Option<Word> {
    let position = match &constraint.kind {
        Kind::Linear(linear) if linear.relation == Relation::Equal => 0,
        Kind::Shape | Kind::Product | Kind::Quotient | Kind::Concatenation => 0,
        Kind::Length => 1,
        _ => return None,
    };
    Some(store.deref(constraint.terms[position])).filter(|result| result.is_variable())
}

/// The bits of a linear constraint. Whether they can be 0 or 1 in it is found only as they become known.
pub fn awaited_bits(store: &Store, constraint: &Constraint) -> impl Iterator<Item = Word> {
    let terms = if let Kind::Linear(_) = constraint.kind { &constraint.terms[..] } else { &[] };
    terms.iter().map(|&term| store.deref(term)).filter(|&term| term.is_variable() && store.sort_of(term) == Sort::BIT)
}

pub struct Folding<'a> {
    store: &'a Store,
    syntax: Syntax,
    constraints: &'a [Constraint],
    /// The constraint of each occurrence of a variable.
    uses: FxHashMap<Word, SmallVec<[usize; 2]>>,
    in_roots: FxHashSet<Word>,
    /// Variables that must stay, or that are folded already.
    settled: FxHashSet<Word>,
    places: Vec<Place>,
}

impl<'a> Folding<'a> {
    /// The place of each constraint. The `pinned` variables are never replaced.
    pub fn places(
        store: &'a Store,
        syntax: Syntax,
        constraints: &'a [Constraint],
        roots: &[Word],
        pinned: &[Word],
    ) -> Result<Vec<Place>, Stop> {
        let waits = |kind: &Kind| matches!(kind, Kind::Product | Kind::Quotient | Kind::Concatenation);
        let line = |constraint: &Constraint| {
            if waits(&constraint.kind) || awaited_bits(store, constraint).next().is_some() {
                Place::WaitingLine
            } else {
                Place::Line
            }
        };
        let mut folding = Self {
            store,
            syntax,
            constraints,
            uses: uses(store, constraints)?,
            in_roots: store.variables(roots).into_iter().collect(),
            settled: pinned.iter().map(|&word| store.deref(word)).collect(),
            places: constraints.iter().map(line).collect(),
        };
        // Lengths come after equations, and take their variables first.
        let (waiting, solved): (Vec<usize>, Vec<usize>) =
            (0..constraints.len()).partition(|&at| waits(&constraints[at].kind));
        solved.into_iter().rev().for_each(|position| folding.fold_solved(position));
        waiting.into_iter().for_each(|position| folding.fold_waiting(position));
        Ok(folding.places)
    }

    fn fold_solved(&mut self, position: usize) {
        if let Some(variable) = self.replaceable(position).filter(|_| self.places[position] == Place::Line) {
            self.settled.insert(variable);
            self.places[position] = self.only_user(variable, position).map_or(Place::Everywhere, Place::Inside);
        }
    }

    /// A waiting constraint written twice would read back as two, and one inside a value would not be seen to wait.
    fn fold_waiting(&mut self, position: usize) {
        let Some(variable) = self.replaceable(position) else { return };
        let Some(user) = self.only_user(variable, position) else { return };
        let outer = |&inner: &usize| match self.places[inner] {
            Place::Inside(outer) => Some(outer),
            _ => None,
        };
        let line = std::iter::successors(Some(user), outer).take(DEEPEST_FOLD).last().unwrap_or(user);
        let is_aside = matches!(self.constraints[line].kind, Kind::Freeze | Kind::Delay | Kind::Sort(_));
        if line != position && !is_aside && matches!(self.places[line], Place::Line | Place::WaitingLine) {
            self.settled.insert(variable);
            (self.places[position], self.places[line]) = (Place::Inside(user), Place::WaitingLine);
        }
    }

    /// In Edinburgh syntax an operation has a value only inside `{}`.
    fn replaceable(&self, position: usize) -> Option<Word> {
        let variable = result(self.store, &self.constraints[position])?;
        let is_arithmetic =
            |&user: &usize| matches!(self.constraints[user].kind, Kind::Linear(_) | Kind::Product | Kind::Quotient);
        let is_legible = || match self.syntax {
            Syntax::Marseille => true,
            Syntax::Edinburgh => !self.in_roots.contains(&variable) && self.uses[&variable].iter().all(is_arithmetic),
        };
        (!self.settled.contains(&variable) && is_legible()).then_some(variable)
    }

    fn only_user(&self, variable: Word, definition: usize) -> Option<usize> {
        match self.uses[&variable][..] {
            _ if self.in_roots.contains(&variable) => None,
            [first, second] if first != second => Some(if first == definition { second } else { first }),
            _ => None,
        }
    }
}

fn uses(store: &Store, constraints: &[Constraint]) -> Result<FxHashMap<Word, SmallVec<[usize; 2]>>, Stop> {
    let mut uses = FxHashMap::<Word, SmallVec<[usize; 2]>>::default();
    for (position, constraint) in constraints.iter().enumerate() {
        store.limits().poll()?;
        // Any operation implies the sort of its result.
        if !matches!(constraint.kind, Kind::Sort(Sort::NUM | Sort::LIST)) {
            let _ = store.visit_variables::<()>(&constraint.terms, |variable| {
                uses.entry(variable).or_default().push(position);
                ControlFlow::Continue(())
            });
        }
    }
    Ok(uses)
}
