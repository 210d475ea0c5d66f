//! A slow and plain decision procedure that shares no code with the solver.

use std::collections::{BTreeMap, BTreeSet};

use crate::number::Number;
use crate::solver::linear::Relation;

/// The sum of `coefficients[i] * x[i]`, where `x[0]` is 1, stands in `relation` to zero.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Fact {
    pub coefficients: BTreeMap<usize, Number>,
    pub relation: Relation,
}

impl Fact {
    pub fn new(terms: impl IntoIterator<Item = (usize, Number)>, relation: Relation) -> Self {
        let mut coefficients = BTreeMap::new();
        for (var, coefficient) in terms {
            let sum = coefficients.entry(var).or_insert(Number::ZERO);
            *sum = &*sum + &coefficient;
        }
        coefficients.retain(|_, coefficient| !coefficient.is_zero());
        Self { coefficients, relation }
    }

    pub fn times(&self, factor: &Number) -> impl Iterator<Item = (usize, Number)> {
        self.coefficients.iter().map(move |(var, coefficient)| (*var, coefficient * factor))
    }

    pub fn with(&self, factor: i64, relation: Relation) -> Self {
        Self::new(self.times(&factor.into()), relation)
    }

    pub fn negation(&self) -> Self {
        match self.relation {
            Relation::Equal => self.with(1, Relation::Differ),
            Relation::Differ => self.with(1, Relation::Equal),
            Relation::AtLeast => self.with(-1, Relation::Greater),
            Relation::Greater => self.with(-1, Relation::AtLeast),
        }
    }

    pub fn at(&self, var: usize) -> Number {
        self.coefficients.get(&var).cloned().unwrap_or_default()
    }

    /// Adds the multiple of `other` that cancels `var`.
    fn cancel(&self, var: usize, other: &Self, relation: Relation) -> Self {
        let factor = -&(&self.at(var) / &other.at(var));
        let sum = Self::new(self.times(&Number::ONE).chain(other.times(&factor)), relation);
        let scale = sum.coefficients.values().last().map_or(Number::ONE, |last| last.abs().recip());
        Self::new(sum.times(&scale), relation)
    }
}

/// Gauss and Fourier–Motzkin, on a system without disequations.
pub fn eliminate(system: &[Fact], keep: &[usize]) -> Vec<Fact> {
    let mut system = BTreeSet::from_iter(system.iter().cloned());
    loop {
        let vars =
            system.iter().flat_map(|fact| fact.coefficients.keys()).filter(|var| **var != 0 && !keep.contains(var));
        let cost = |var: &usize| {
            let count = |test: &dyn Fn(&Fact) -> bool| system.iter().filter(|fact| test(fact)).count();
            let equations = count(&|fact| fact.relation == Relation::Equal && !fact.at(*var).is_zero());
            (equations == 0, count(&|fact| fact.at(*var).sign().is_lt()) * count(&|fact| fact.at(*var).sign().is_gt()))
        };
        let Some(var) = BTreeSet::from_iter(vars.copied()).into_iter().min_by_key(cost) else {
            return Vec::from_iter(system);
        };
        let (with, mut without): (BTreeSet<_>, BTreeSet<_>) =
            system.into_iter().partition(|fact| !fact.at(var).is_zero());
        if let Some(equation) = with.iter().find(|fact| fact.relation == Relation::Equal) {
            without.extend(with.iter().map(|fact| fact.cancel(var, equation, fact.relation)));
        } else {
            for lower in with.iter().filter(|fact| fact.at(var).sign().is_gt()) {
                let uppers = with.iter().filter(|fact| fact.at(var).sign().is_lt());
                without.extend(uppers.map(|upper| lower.cancel(var, upper, lower.relation.max(upper.relation))));
            }
        }
        without.retain(|fact| fact.coefficients.keys().any(|&var| var != 0) || !fact.relation.holds(&fact.at(0)));
        system = tightest(without);
    }
}

/// Drops each inequality that differs from another only by a greater constant.
fn tightest(system: BTreeSet<Fact>) -> BTreeSet<Fact> {
    let key = |fact: &Fact| Fact::new(fact.times(&Number::ONE).filter(|term| term.0 != 0), fact.relation);
    let (equations, mut inequalities): (Vec<_>, Vec<_>) =
        system.into_iter().partition(|fact| fact.relation == Relation::Equal);
    inequalities.sort_by_key(|fact| fact.at(0));
    let mut seen = BTreeSet::new();
    inequalities.into_iter().filter(|fact| seen.insert(key(fact))).chain(equations).collect()
}

pub fn convex_part(system: &[Fact]) -> Vec<Fact> {
    system.iter().filter(|fact| fact.relation != Relation::Differ).cloned().collect()
}

/// A convex set that no single plane holds is not covered by finitely many.
pub fn solvable(system: &[Fact]) -> bool {
    let convex = convex_part(system);
    let allows =
        |extra: &[Fact]| eliminate(&[&convex, extra].concat(), &[]).iter().all(|fact| fact.relation.holds(&fact.at(0)));
    let mut planes = system.iter().filter(|fact| fact.relation == Relation::Differ);
    allows(&[]) && planes.all(|plane| [1, -1].iter().any(|&side| allows(&[plane.with(side, Relation::Greater)])))
}

pub fn admits(system: &[Fact], fact: Fact) -> bool {
    solvable(&[system, &[fact]].concat())
}

/// The infimum of the left side of `sum` in a solvable system.
pub fn infimum(system: &[Fact], sum: &Fact) -> Option<Number> {
    const GOAL: usize = usize::MAX;
    let mut system = convex_part(system);
    system.push(Fact::new(sum.times(&Number::ONE).chain([(GOAL, Number::MINUS_ONE)]), Relation::Equal));
    let is_floor = |fact: &Fact| match fact.relation {
        Relation::Equal => !fact.at(GOAL).is_zero(),
        _ => fact.at(GOAL).sign().is_gt(),
    };
    eliminate(&system, &[GOAL]).into_iter().filter(is_floor).map(|fact| -&(&fact.at(0) / &fact.at(GOAL))).max()
}

pub fn forced(system: &[Fact], sum: &Fact) -> Option<Number> {
    infimum(system, sum).filter(|least| infimum(system, &sum.with(-1, Relation::Equal)) == Some(-least))
}

/// The projection as a union of convex sets: one for each choice of a side of every disequation.
pub fn pieces(system: &[Fact], keep: &[usize]) -> Vec<Vec<Fact>> {
    let mut pieces = vec![convex_part(system)];
    for plane in system.iter().filter(|fact| fact.relation == Relation::Differ) {
        let halves =
            |piece: &Vec<Fact>| [1, -1].map(|side| [&piece[..], &[plane.with(side, Relation::Greater)]].concat());
        pieces = pieces.iter().flat_map(halves).filter(|piece| solvable(piece)).collect();
    }
    pieces.iter().map(|piece| irredundant(eliminate(piece, keep))).collect()
}

fn irredundant(system: Vec<Fact>) -> Vec<Fact> {
    let mut needed: Vec<Fact> = Vec::new();
    for fact in system {
        if admits(&needed, fact.negation()) {
            needed.push(fact);
        }
    }
    needed
}

/// Whether every solution of `system` lies in one of the pieces.
pub fn covered(system: &[Fact], pieces: &[Vec<Fact>]) -> bool {
    let Some((piece, others)) = pieces.split_first().filter(|_| solvable(system)) else { return !solvable(system) };
    if !solvable(&[system, piece].concat()) {
        return covered(system, others);
    }
    (0..piece.len()).all(|index| covered(&[system, &piece[..index], &[piece[index].negation()]].concat(), others))
}
