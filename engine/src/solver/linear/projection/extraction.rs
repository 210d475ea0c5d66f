//! Copies out of the solver the part that bears on some variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::normalized;
use crate::limits::Stop;
use crate::solver::linear::table::{Kind, Role, Table};
use crate::solver::linear::value::Side;
use crate::solver::linear::{Constraint, Form, Relation, Solver, Var};

pub struct Extract {
    pub definitions: Vec<(Var, Form)>,
    /// Over variables numbered from 0: first the chosen ones that stay undefined, in order, then the inner ones.
    pub constraints: Vec<Constraint>,
    pub names: Vec<Var>,
    pub chosen: usize,
}

/// Gives variables their numbers in the copy, in the order in which they are met.
#[derive(Default)]
struct Numbering {
    names: Vec<Var>,
    numbers: FxHashMap<Var, Var>,
}

impl Numbering {
    fn number(&mut self, var: Var) -> Var {
        *self.numbers.entry(var).or_insert_with(|| {
            self.names.push(var);
            Var::from_index(self.names.len() - 1)
        })
    }

    fn translate(&mut self, mut form: Form) -> Form {
        form.terms.iter_mut().for_each(|term| term.0 = self.number(term.0));
        form.terms.sort_unstable_by_key(|term| term.0);
        form
    }
}

impl Table {
    /// The variables whose rows mention `var`, some of them perhaps twice.
    fn mentioning(&self, var: Var) -> impl Iterator<Item = Var> {
        let users = Kind::ALL.into_iter().flat_map(move |kind| self.users(var, kind)).copied();
        users.filter(move |&user| self[user].form().is_some_and(|row| row.coefficient(var).is_some()))
    }
}

impl Solver {
    /// The caller's variables that rows connect to `start`. Those in `seen` are passed over, and the rest join them.
    pub fn connected(&self, start: Var, seen: &mut FxHashSet<Var>) -> Result<Vec<Var>, Stop> {
        let (mut found, mut pending) = (Vec::new(), Vec::from_iter(seen.insert(start).then_some(start)));
        while let Some(var) = pending.pop() {
            self.poll()?;
            found.extend((self.table[var].role == Role::Visible).then_some(var));
            let mentioned = self.table[var].form().into_iter().flat_map(Form::vars);
            pending.extend(mentioned.chain(self.table.mentioning(var)).filter(|&other| seen.insert(other)));
        }
        Ok(found)
    }

    /// Changes the basis, so it is meant to run in a level of its own.
    pub(super) fn extract(&mut self, onto: &[Var]) -> Result<Extract, Stop> {
        let mut listed = FxHashSet::default();
        let onto: Vec<_> = onto.iter().copied().filter(|&var| listed.insert(var)).collect();
        let mut definitions = self.make_parameters(&onto)?;
        let mut numbering = Numbering::default();
        onto.iter().filter(|&&var| self.table[var].row.is_none()).for_each(|&var| _ = numbering.number(var));
        let chosen = numbering.names.len();
        for (_, form) in &mut definitions {
            form.terms.sort_unstable_by_key(|term| numbering.numbers[&term.0]);
        }
        let constraints = self.connected_constraints(&mut numbering)?;
        Ok(Extract { definitions, constraints, names: numbering.names, chosen })
    }

    /// Makes parameters of the variables, latest first, and defines each of the others by later ones.
    fn make_parameters(&mut self, onto: &[Var]) -> Result<Vec<(Var, Form)>, Stop> {
        let (mut definitions, mut settled) = (Vec::new(), FxHashSet::default());
        for &var in onto.iter().rev() {
            self.poll()?;
            if self.table[var].row.is_some() {
                let row = self.expanded(&var.into());
                let unsettled = row.vars().filter(|other| !settled.contains(other));
                let Some(other) = unsettled.min_by_key(|&other| self.table.users(other, Kind::Tableau).len()) else {
                    definitions.push((var, row));
                    continue;
                };
                self.table.set_row(var, row);
                self.pivot(var, other);
            }
            settled.insert(var);
        }
        definitions.reverse();
        Ok(definitions)
    }

    /// The constraints on the numbered parameters, on the parameters of those constraints, and so on.
    fn connected_constraints(&mut self, numbering: &mut Numbering) -> Result<Vec<Constraint>, Stop> {
        let (mut constraints, mut pending) = (Vec::new(), Vec::new());
        self.seen.clear();
        let mut next = 0;
        while let Some(&parameter) = numbering.names.get(next) {
            next += 1;
            pending.push(parameter);
            while let Some(var) = pending.pop() {
                self.poll()?;
                self.copy_constraints(var, numbering, &mut constraints);
                pending.extend(self.table.mentioning(var).filter(|&user| self.seen.insert(user)));
            }
        }
        Ok(constraints)
    }

    fn copy_constraints(&mut self, var: Var, numbering: &mut Numbering, constraints: &mut Vec<Constraint>) {
        if !self.table[var].is_bounded() && self.table[var].role != Role::Nonzero {
            return;
        }
        let form = numbering.translate(self.expanded(&var.into()));
        for side in Side::BOTH {
            if let Some(limit) = self.table[var].limit(side) {
                let gap = Form { terms: form.terms.clone(), constant: &form.constant - &limit.at };
                let relation = if limit.strict { Relation::Greater } else { Relation::AtLeast };
                constraints.push(normalized(gap.scaled(&side.inwards()), relation));
            }
        }
        if self.table[var].role == Role::Nonzero && !form.terms.is_empty() {
            constraints.push(normalized(form, Relation::Differ));
        }
    }
}
