//! Projected constraints as the terms that state them, in either syntax.

use rustc_hash::FxHashMap;

use super::folding::{Folding, Place, result};
use super::graph::{Graph, Label, Operations};
use super::notation::Notation;
use crate::limits::Stop;
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::store::{Constraint, Kind, LinearKind, ListEnd, Sort, Store, Truths};
use crate::syntax::Syntax;
use crate::syntax::marseille::{SORTS, sort_name};
use crate::term::{Atom, Operation, SortName, Word};

#[derive(Default)]
pub struct Statements {
    pub solved: Vec<Word>,
    /// Constraints with a product or a concatenation that waits.
    pub waiting: Vec<Word>,
    /// Goals that wait.
    pub goals: Vec<Word>,
    pub operations: Operations,
}

impl Statements {
    /// States the constraints on `roots`. Variables that are not `pinned` may be bound to a term that spells them out,
    /// so this runs inside a probe.
    pub fn of(
        store: &mut Store,
        syntax: Syntax,
        constraints: &[Constraint],
        roots: &[Word],
        pinned: &[Word],
    ) -> Result<Self, Stop> {
        if constraints.is_empty() {
            return Ok(Self::default());
        }
        let places = Folding::places(store, syntax, constraints, roots, pinned)?;
        let notation = Notation { store, syntax, operations: Operations::default() };
        let mut author = Author { notation, implied: FxHashMap::default() };
        let (mut statements, mut folds) = (Self::default(), Vec::new());
        for (constraint, place) in constraints.iter().zip(places) {
            author.notation.store.reserve(0)?;
            match (place, &constraint.kind) {
                (_, Kind::Sort(_)) => {}
                (_, Kind::Freeze | Kind::Delay) => statements.goals.push(author.state(constraint)),
                (Place::Line, _) => statements.solved.push(author.state(constraint)),
                (Place::WaitingLine, _) => statements.waiting.push(author.state(constraint)),
                (Place::Inside(_) | Place::Everywhere, _) => {
                    folds.extend(result(author.notation.store, constraint).map(|it| (it, author.value(constraint))));
                }
            }
        }
        let shown = statements.terms().chain(roots.iter().copied()).chain(folds.iter().map(|fold| fold.1));
        statements.solved.extend(author.unimplied_sorts(constraints, &shown.collect::<Vec<_>>())?);
        for (variable, value) in folds {
            author.notation.store.assign(variable.address(), value);
        }
        Ok(Self { operations: author.notation.operations, ..statements })
    }

    pub fn terms(&self) -> impl Iterator<Item = Word> {
        self.solved.iter().chain(&self.waiting).chain(&self.goals).copied()
    }
}

struct Author<'a> {
    notation: Notation<'a>,
    /// What the statements so far say of each variable's sort.
    implied: FxHashMap<Word, Sort>,
}

impl Author<'_> {
    fn state(&mut self, constraint: &Constraint) -> Word {
        let terms = &constraint.terms[..];
        match (&constraint.kind, self.notation.syntax) {
            (Kind::Linear(linear), _) => self.linear(linear, terms),
            (Kind::Boolean(truths, _), _) => self.clause(*truths, constraint),
            (Kind::Freeze, _) => self.notation.compound("freeze", terms),
            (Kind::Delay, _) => terms[2],
            (Kind::Product | Kind::Quotient, _) => {
                let sides = [terms[0], self.value(constraint)];
                let is_result = result(self.notation.store, constraint).is_some();
                self.notation.compare(Operation::Equal, if is_result { sides } else { [sides[1], sides[0]] })
            }
            (Kind::Length, Syntax::Marseille) => {
                let length = self.value(constraint);
                self.notation.apply(Operation::Equal, &[length, terms[1]])
            }
            (Kind::Concatenation | Kind::Shape, Syntax::Marseille) => {
                let value = self.value(constraint);
                self.notation.apply(Operation::Equal, &[terms[0], value])
            }
            (Kind::Length, Syntax::Edinburgh) => self.goal("size", constraint, terms),
            (Kind::Shape, Syntax::Edinburgh) => self.goal("tree_parts", constraint, terms),
            (Kind::Concatenation, Syntax::Edinburgh) => self.goal("conc3", constraint, &[terms[1], terms[2], terms[0]]),
            (Kind::Differ, _) => self.notation.apply(Operation::Differ, terms),
            (Kind::Equal | Kind::Sort(_), _) => {
                unreachable!("a projection has no equation on trees, and sorts come last")
            }
        }
    }

    fn goal(&mut self, name: &str, constraint: &Constraint, arguments: &[Word]) -> Word {
        self.imply_sorts(constraint);
        self.notation.compound(name, arguments)
    }

    /// The term that the [`result`] of a constraint equals.
    fn value(&mut self, constraint: &Constraint) -> Word {
        self.imply_sorts(constraint);
        let terms = &constraint.terms[..];
        match &constraint.kind {
            Kind::Linear(equation) => self.notation.definition(equation, terms),
            Kind::Length => self.notation.apply(Operation::Length, &terms[..1]),
            Kind::Product => self.notation.apply(Operation::Multiply, &terms[1..]),
            Kind::Quotient => self.notation.apply(Operation::Divide, &terms[1..]),
            Kind::Concatenation => self.notation.apply(Operation::Concatenate, &terms[1..]),
            _ => self.notation.apply(Operation::Tree, &terms[1..]),
        }
    }

    fn linear(&mut self, linear: &LinearKind, terms: &[Word]) -> Word {
        let (relation, sides) = self.notation.linear(linear, terms);
        // Marseille's `#` compares trees, so a variable alone on one side need not be a number.
        let is_about_trees = self.notation.syntax == Syntax::Marseille && relation == Operation::Differ;
        for &term in terms.iter().filter(|term| !(is_about_trees && sides.contains(term))) {
            self.imply(term, Sort::NUM);
        }
        self.notation.compare(relation, sides)
    }

    fn clause(&mut self, truths: Truths, constraint: &Constraint) -> Word {
        let literals = constraint.literals();
        if (truths, self.notation.syntax) == (Truths::Bits, Syntax::Marseille) {
            let coefficients = literals.iter().map(|literal| Number::from(if literal.1 { 1 } else { -1 })).collect();
            let constant = Number::from(literals.iter().filter(|literal| !literal.1).count() as i64 - 1);
            return self.linear(&LinearKind { coefficients, constant, relation: Relation::AtLeast }, &constraint.terms);
        }
        literals.iter().for_each(|literal| self.imply(literal.0, truths.sort()));
        let clause = self.notation.clause(&literals);
        match (self.notation.syntax, truths) {
            (Syntax::Marseille, _) => clause,
            (Syntax::Edinburgh, Truths::Bits) => self.notation.compound("sat", &[clause]),
            (Syntax::Edinburgh, Truths::Booleans) => self.notation.compound("boolean", &[clause]),
        }
    }

    fn imply_sorts(&mut self, constraint: &Constraint) {
        let sorts: &[Sort] = match constraint.kind {
            Kind::Length => &[Sort::LIST, Sort::INTEGER],
            Kind::Concatenation => &[Sort::LIST],
            Kind::Shape => &[Sort::BRANCH, Sort::LEAF, Sort::LIST],
            _ => &[Sort::NUM],
        };
        constraint.terms.iter().zip(sorts.iter().cycle()).for_each(|(&term, &sort)| self.imply(term, sort));
    }

    /// The sort of a list passes to the variable that ends it.
    fn imply(&mut self, term: Word, sort: Sort) {
        if let (_, ListEnd::Variable(variable)) = self.notation.store.skip_list(term) {
            let implied = self.implied.entry(variable).or_insert(sort);
            *implied = *implied & sort;
        }
    }

    fn unimplied_sorts(&mut self, constraints: &[Constraint], shown: &[Word]) -> Result<Vec<Word>, Stop> {
        let has_list = constraints.iter().any(|constraint| constraint.kind == Kind::Sort(Sort::LIST));
        if has_list && self.notation.syntax == Syntax::Marseille {
            // `<1>.x` makes `x` a list.
            let graph = Graph::of(self.notation.store, shown, &self.notation.operations)?;
            for (_, tail) in (0..graph.len()).filter_map(|node| graph.list_cell(node)) {
                if let Label::Variable(variable) = graph.labels[tail] {
                    self.imply(variable, Sort::LIST);
                }
            }
        }
        let mut sorts: Vec<(Word, Sort)> = Vec::new();
        let mut narrowest = self.implied.clone();
        for constraint in constraints {
            if let Kind::Sort(sort) = constraint.kind {
                let variable = self.notation.store.deref(constraint.terms[0]);
                narrowest.entry(variable).and_modify(|known| *known = *known & sort).or_insert(sort);
                sorts.push((variable, sort));
            }
        }
        let mut statements = Vec::new();
        for (variable, sort) in sorts {
            let is_implied = self.implied.get(&variable).is_some_and(|implied| implied.is_within(sort));
            if !is_implied && narrowest[&variable] == sort {
                self.imply(variable, sort);
                statements.extend(self.sort(variable, sort));
            }
        }
        Ok(statements)
    }

    fn sort(&mut self, variable: Word, sort: Sort) -> Vec<Word> {
        let notation = &mut self.notation;
        let name = SORTS.into_iter().find(|&name| Sort::from(name) == sort);
        match (notation.syntax, name) {
            (Syntax::Marseille, Some(name)) => vec![notation.apply(Operation::Sort(name), &[variable])],
            (Syntax::Edinburgh, Some(name)) => {
                vec![notation.compound("of_sort", &[variable, Atom::new(sort_name(name)).into()])]
            }
            (Syntax::Marseille, None) => vec![
                notation.apply(Operation::AtLeast, &[variable, Word::ZERO]),
                notation.apply(Operation::AtMost, &[variable, Word::small(1)]),
                notation.apply(Operation::Sort(SortName::Irint), &[variable]),
            ],
            // The one sort without a name is that of bits.
            (Syntax::Edinburgh, None) => {
                let truism = notation.apply(Operation::Equivalent, &[variable, variable]);
                vec![notation.compound("sat", &[truism])]
            }
        }
    }
}
