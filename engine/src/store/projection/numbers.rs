//! The linear constraints on the kept variables, without those that lengths and waiting constraints state anyway.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Projector, Scratch};
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::{Form, Relation, Var};
use crate::store::{Constraint, Kind, ListEnd, Sum};
use crate::term::Word;

/// A linear constraint on variables of the heap. An equation defines the variable of its first term.
pub struct Row {
    pub terms: Vec<(Word, Number)>,
    pub constant: Number,
    pub relation: Relation,
}

impl From<Row> for Constraint {
    fn from(Row { terms, constant, relation }: Row) -> Self {
        Sum { addends: terms.into(), constant }.related(relation)
    }
}

/// How much a reader would rather see a variable than a definition of it, least first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Standing {
    Unnamed(std::cmp::Reverse<usize>),
    Product(usize),
    UnnamedLength(usize),
    Named(usize),
    NamedLength(usize),
}

impl Projector<'_> {
    pub(super) fn linear_constraints(
        &mut self,
        named: &[Word],
        waiting: &[Constraint],
    ) -> Result<Vec<Constraint>, Stop> {
        let onto = self.numbers_by_standing(named, waiting);
        let mut rows = self.rows_with_needed_integers(&onto)?;
        self.drop_unstated(&mut rows, waiting)?;
        self.drop_implied_integers(&rows);
        for row in &mut rows {
            let defined = usize::from(row.relation == Relation::Equal);
            row.terms[defined..].sort_by_key(|term| self.kept.place(term.0));
        }
        rows.sort_by_cached_key(|row| {
            let is_equation = row.relation == Relation::Equal;
            let shown = if is_equation { &row.terms[..1] } else { &row.terms };
            let places: Vec<usize> = shown.iter().map(|term| self.kept.place(term.0)).collect();
            (!is_equation, row.relation == Relation::Differ, places.len(), places)
        });
        Ok(rows.into_iter().map(Constraint::from).collect())
    }

    fn numbers_by_standing(&self, named: &[Word], waiting: &[Constraint]) -> Vec<Word> {
        let named: FxHashMap<Word, usize> = named.iter().map(|&word| self.store.deref(word)).zip(0..).collect();
        let products = waiting.iter().filter(|constraint| matches!(constraint.kind, Kind::Product | Kind::Quotient));
        let products: FxHashSet<Word> = products.map(|constraint| constraint.terms[0]).collect();
        let lists: FxHashMap<Word, Word> = self.measured_lists().map(|(list, length)| (length, list)).collect();
        let mut numbers = self.kept.to_vec();
        numbers.retain(|&variable| self.store.known_linear_id(variable).is_some());
        numbers.sort_by_cached_key(|number| match (named.get(number), lists.get(number).map(|list| named.get(list))) {
            (Some(&rank), _) => Standing::Named(rank),
            (_, Some(Some(&rank))) => Standing::NamedLength(rank),
            (_, Some(None)) => Standing::UnnamedLength(self.kept.place(*number)),
            _ if products.contains(number) => Standing::Product(self.kept.place(*number)),
            _ => Standing::Unnamed(std::cmp::Reverse(self.kept.place(*number))),
        });
        numbers
    }

    /// The solver's projection, and whether it is minimal.
    pub(super) fn rows(&mut self, onto: &[Word]) -> Result<(Vec<Row>, bool), Stop> {
        let ids: Vec<Var> = onto.iter().filter_map(|&variable| self.store.known_linear_id(variable)).collect();
        if ids.is_empty() {
            return Ok((Vec::new(), true));
        }
        let projection = self.store.linear.project(&ids)?;
        let mut words: FxHashMap<Var, Word> = ids.into_iter().zip(onto.iter().copied()).collect();
        words.extend(projection.inner.iter().map(|&id| (id, self.store.new_variable())));
        let minimal = projection.minimal;
        let row = |(Form { terms, constant }, relation)| Row {
            terms: terms.into_iter().map(|(id, factor)| (words[&id], factor)).collect(),
            constant,
            relation,
        };
        Ok((projection.into_rows().map(row).collect(), minimal))
    }

    /// The rows are irredundant among themselves, so one can only follow from the equations and what goes unstated.
    fn drop_unstated(&mut self, rows: &mut Vec<Row>, waiting: &[Constraint]) -> Result<(), Stop> {
        let lengths: FxHashSet<Word> = self.measured_lists().map(|(_, length)| length).collect();
        let mut unstated: Vec<Row> = waiting.iter().filter_map(|constraint| self.side_condition(constraint)).collect();
        unstated.extend(lengths.iter().map(|&length| sign_condition(length, Relation::AtLeast)));
        for &bit in self.kept.iter().filter(|&&variable| self.store.is_bit_in_linear_solver(variable)) {
            let at_most_one =
                Row { terms: vec![(bit, Number::MINUS_ONE)], constant: Number::ONE, relation: Relation::AtLeast };
            unstated.extend([sign_condition(bit, Relation::AtLeast), at_most_one]);
        }
        if unstated.is_empty() {
            return Ok(());
        }
        let mut known = Scratch::new(self.store.limits());
        let is_equation = |row: &Row| row.relation == Relation::Equal;
        let is_given = |row: &Row| is_equation(row) && !lengths.contains(&row.terms[0].0);
        for row in unstated.iter().chain(rows.iter().filter(|row| is_given(row))) {
            known.assert(row)?;
        }
        let mut needed = vec![true; rows.len()];
        let equations = rows.partition_point(is_equation);
        for position in (0..equations).rev().chain(equations..rows.len()) {
            let row = &rows[position];
            needed[position] = is_given(row) || !known.entails(row)?;
            if is_equation(row) {
                known.assert(row)?;
            }
        }
        let mut needed = needed.into_iter();
        rows.retain(|_| needed.next() == Some(true));
        Ok(())
    }

    /// What posting a waiting constraint tells the linear solver.
    fn side_condition(&self, constraint: &Constraint) -> Option<Row> {
        match constraint.kind {
            Kind::Quotient => Some(sign_condition(constraint.terms[2], Relation::Differ)),
            Kind::Concatenation => {
                let (mut terms, mut surplus) = (Vec::new(), 0);
                for (&list, sign) in constraint.terms.iter().zip([1, -1, -1]) {
                    let (known, end) = self.store.skip_list(list);
                    surplus += sign * known as i64;
                    if let ListEnd::Variable(end) = end {
                        terms.push((self.store.known_length(end)?, Number::from(sign)));
                    }
                }
                Some(Row { terms, constant: surplus.into(), relation: Relation::Equal })
            }
            _ => None,
        }
    }
}

fn sign_condition(variable: Word, relation: Relation) -> Row {
    Row { terms: vec![(variable, Number::ONE)], constant: Number::ZERO, relation }
}
