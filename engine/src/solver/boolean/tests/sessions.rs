//! Random sequences of every operation, each checked against the list of solutions.
//! `PROLOG3_CASES` sets the number of sessions.

use super::table::{Row, bit, check_prime_and_irredundant, holds, narrowed, rows, value};
use super::{Term, constant, equal, gate, var};
use crate::limits::Limits;
use crate::number::Number;
use crate::solver::boolean::upkeep::Thresholds;
use crate::solver::boolean::{Event, Gate, Solver, Var};

const MOST_VARIABLES: usize = 9;

struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn pick(&mut self, variables: &[Var]) -> Var {
        variables[self.below(variables.len())]
    }

    fn subset(&mut self, variables: &[Var]) -> Vec<Var> {
        let mut subset: Vec<Var> = variables.iter().copied().filter(|_| self.below(4) > 0).collect();
        subset.sort_by_cached_key(|_| self.below(100));
        subset
    }

    fn formula(&mut self, variables: &[Var], quantifiable: &[Var], depth: usize) -> Term {
        let count = self.below(5) as u32;
        let (top, arity) = match self.below(if depth == 0 { 1 } else { 11 }) {
            0 if !variables.is_empty() && self.below(30) > 0 => (Gate::Variable(self.pick(variables)), 0),
            0 => (Gate::Constant(count < 2), 0),
            1 => (Gate::And(count), count),
            2 | 3 => (Gate::Or(count), count),
            4 => (Gate::Xor, 2),
            5 | 6 => (Gate::Implies, 2),
            7 => (Gate::Equivalent, 2),
            8 if !quantifiable.is_empty() => (Gate::Exists(self.pick(quantifiable)), 1),
            9 => {
                let ranges = (0..self.below(4)).map(|_| (self.below(4) as u32, self.below(6) as u32));
                (Gate::Cardinality { operands: count, allowed: ranges.collect() }, count)
            }
            _ => (Gate::Not, 1),
        };
        let mut operand = |_| {
            let depth = self.below(depth);
            self.formula(variables, quantifiable, depth)
        };
        gate(top, (0..arity).map(&mut operand))
    }
}

#[derive(Clone)]
struct Model {
    variables: Vec<Var>,
    solutions: Vec<Row>,
}

impl Model {
    fn fixed(&self, var: Var) -> Option<bool> {
        let first = value(self.solutions[0], var);
        self.solutions.iter().all(|&row| value(row, var) == first).then_some(first)
    }

    fn are_equal(&self, first: Var, second: Var) -> bool {
        self.solutions.iter().all(|&row| value(row, first) == value(row, second))
    }

    /// The first variable of each unfixed class.
    fn open(&self) -> Vec<Var> {
        let is_first = |&var: &Var| self.variables.iter().find(|&&other| self.are_equal(var, other)) == Some(&var);
        self.variables.iter().copied().filter(|&var| self.fixed(var).is_none()).filter(is_first).collect()
    }

    fn with(&self, formula: &Term) -> Self {
        let solutions = self.solutions.iter().copied().filter(|&row| holds(&formula.0, row)).collect();
        Self { variables: self.variables.clone(), solutions }
    }

    fn forget(&mut self, dead: &[Var]) {
        self.variables.retain(|var| !dead.contains(var));
        self.solutions = narrowed(self.solutions.iter().copied(), &self.variables);
    }
}

struct Session {
    solver: Solver,
    random: Random,
    model: Model,
    saved: Vec<Model>,
}

impl Session {
    fn new(seed: u64) -> Self {
        let model = Model { variables: Vec::new(), solutions: vec![0] };
        Self { solver: Solver::new(&Limits::default()), random: Random(seed), model, saved: Vec::new() }
    }

    fn step(&mut self) {
        match self.random.below(20) {
            0..=3 => drop(self.variable()),
            4..=7 => {
                let formula = self.formula();
                self.assert(&formula);
            }
            8 | 9 => self.extend(),
            10 | 11 => {
                self.solver.push_level();
                self.saved.push(self.model.clone());
            }
            12 | 13 if !self.saved.is_empty() => {
                self.solver.pop_level();
                self.model = self.saved.pop().unwrap();
            }
            14 => self.collect(),
            15 => self.check_projection(),
            16 => self.check_maximum(),
            _ => self.check_truth_and_count(),
        }
    }

    fn variable(&mut self) -> Option<Var> {
        let var = (self.model.variables.len() < MOST_VARIABLES).then(|| self.solver.variable())?;
        assert!(!self.model.variables.contains(&var));
        self.model.variables.push(var);
        self.model.solutions = self.model.solutions.iter().flat_map(|&row| [row, row | bit(var)]).collect();
        Some(var)
    }

    fn formula(&mut self) -> Term {
        let model = &self.model;
        let is_alone = |var| model.variables.iter().filter(|&&other| model.are_equal(var, other)).count() == 1;
        let quantifiable: Vec<Var> = model.open().into_iter().filter(|&var| is_alone(var)).collect();
        let depth = self.random.below(5);
        self.random.formula(&model.variables, &quantifiable, depth)
    }

    /// Ties a new variable to a formula.
    fn extend(&mut self) {
        self.variable();
        let formula = self.formula();
        if let Some(new) = self.variable() {
            let connective = [Gate::Equivalent, Gate::Equivalent, Gate::Implies][self.random.below(3)].clone();
            self.assert(&gate(connective, [var(new), formula]));
        }
    }

    fn assert(&mut self, formula: &Term) {
        let after = self.model.with(formula);
        assert_eq!(self.solver.assert(&formula.0), Ok(!after.solutions.is_empty()));
        let events: Vec<Event> = std::iter::from_fn(|| self.solver.next_event()).collect();
        if after.solutions.is_empty() {
            return assert_eq!(events, []);
        }
        let mut told = self.model.clone();
        for &event in &events {
            let echo = match event {
                Event::Fixed(fixed, value) => equal(var(fixed), constant(value)),
                Event::Equal(first, second) => equal(var(second), var(first)),
            };
            assert_eq!(after.with(&echo).solutions, after.solutions, "{event:?} is wrong");
            assert_ne!(self.model.with(&echo).solutions, self.model.solutions, "{event:?} is no news");
            assert_eq!((self.solver.assert(&echo.0), self.solver.next_event()), (Ok(true), None));
            told = told.with(&echo);
        }
        assert_eq!(told.open(), after.open());
        self.check_events_alone_suffice(&events, &after);
        self.model = after;
    }

    /// The caller does no reasoning: each new value is named, and each class lost is one `Equal`.
    fn check_events_alone_suffice(&self, events: &[Event], after: &Model) {
        for &var in self.model.variables.iter().filter(|&&var| self.model.fixed(var).is_none()) {
            assert!(after.fixed(var).is_none_or(|value| events.contains(&Event::Fixed(var, value))));
        }
        let still_unfixed = self.model.open().into_iter().filter(|&var| after.fixed(var).is_none()).count();
        let merges = events.iter().filter(|event| matches!(event, Event::Equal(..))).count();
        assert_eq!(merges, still_unfixed - after.open().len());
    }

    fn collect(&mut self) {
        let keep: Vec<bool> = self.saved.iter().map(|_| self.random.below(3) > 0).collect();
        let live = self.random.subset(&self.model.variables);
        self.solver.collect(&keep, &|var| live.contains(&var));
        let mut keep = keep.into_iter();
        self.saved.retain(|_| keep.next().unwrap());
        let dead: Vec<Var> = self.model.variables.iter().copied().filter(|var| !live.contains(var)).collect();
        self.saved.iter_mut().chain([&mut self.model]).for_each(|model| model.forget(&dead));
    }

    fn check_truth_and_count(&mut self) {
        let formula = self.formula();
        let solutions = self.model.with(&formula).solutions;
        let truth = (solutions.is_empty() || solutions == self.model.solutions).then_some(!solutions.is_empty());
        assert_eq!(self.solver.truth(&formula.0), Ok(truth));
        let counted = self.random.subset(&self.model.variables);
        assert_eq!(self.solver.count(&formula.0, &counted), Ok(narrowed(solutions, &counted).len().into()));
    }

    fn check_maximum(&mut self) {
        let weighted = self.random.subset(&self.model.variables);
        let weights: Vec<(Var, i64)> = weighted.iter().map(|&var| (var, self.random.below(11) as i64 - 5)).collect();
        let total = |&row: &Row| weights.iter().map(|&(var, weight)| weight * i64::from(value(row, var))).sum::<i64>();
        let best = self.model.solutions.iter().map(total).max().unwrap();
        let weights: Vec<(Var, Number)> = weights.iter().map(|&(var, weight)| (var, weight.into())).collect();
        assert_eq!(self.solver.weighted_maximum(&weights), Ok(best.into()));
    }

    fn check_projection(&mut self) {
        let mut onto = self.random.subset(&self.model.open());
        onto.truncate(6);
        let solutions = narrowed(self.model.solutions.iter().copied(), &onto);
        let projection = self.solver.project(&onto).unwrap();
        check_prime_and_irredundant(&projection, &onto, &solutions);
        assert_eq!(projection, solver_allowing(&solutions, &onto).project(&onto).unwrap(), "posting order shows");
    }
}

/// A solver with the same solutions, posted as one formula that excludes the others.
fn solver_allowing(solutions: &[Row], variables: &[Var]) -> Solver {
    let mut solver = Solver::new(&Limits::default());
    while solver.variable().index() < Row::BITS as usize {}
    let differs = |row| variables.iter().rev().map(move |&one| equal(var(one), constant(!value(row, one))));
    let excluded = rows(variables).into_iter().filter(|row| !solutions.contains(row));
    let clauses: Vec<Term> = excluded.map(|row| gate(Gate::Or(variables.len() as u32), differs(row))).collect();
    assert_eq!(solver.assert(&gate(Gate::And(clauses.len() as u32), clauses).0), Ok(true));
    solver
}

fn run_sessions(first_seed: u64, prepare_step: impl Fn(&mut Solver)) {
    let cases = std::env::var("PROLOG3_CASES").map_or(250, |cases| cases.parse().expect("a number of cases"));
    for seed in first_seed..first_seed + cases {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| {
            let mut session = Session::new(seed);
            for _ in 0..80 {
                prepare_step(&mut session.solver);
                session.step();
            }
        }));
        assert!(outcome.is_ok(), "the session with seed {seed} failed");
    }
}

#[test]
fn sessions_agree_with_truth_tables() {
    run_sessions(0, |_| {});
}

#[test]
fn sessions_agree_with_truth_tables_while_nodes_are_reclaimed_and_reordered() {
    run_sessions(1 << 32, |solver| solver.thresholds = Thresholds::new(solver.diagrams.size() + 1, 0, 0));
}
