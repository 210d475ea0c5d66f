//! A solver beside the plain list of what it has been told.

use std::collections::BTreeMap;

use super::naive::{self, Fact};
use super::{Random, sum};
use crate::limits::Limits;
use crate::number::Number;
use crate::solver::linear::{Bound, Direction, Form, Relation, Solver, Var};

#[derive(Clone, Default)]
pub struct Knowledge {
    pub facts: Vec<Fact>,
    /// The live variables, and their numbers in the facts.
    pub names: BTreeMap<Var, usize>,
    pub reported: BTreeMap<Var, Number>,
}

pub struct Model {
    pub solver: Solver,
    pub random: Random,
    pub now: Knowledge,
    pub seed: u64,
    levels: Vec<Knowledge>,
    created: usize,
}

impl Model {
    pub fn new(seed: u64) -> Self {
        let solver = Solver::new(&Limits::default());
        let mut model =
            Self { solver, random: Random(seed), now: Knowledge::default(), seed, levels: Vec::new(), created: 0 };
        (0..2 + seed % 3).for_each(|_| model.add_variable());
        model
    }

    pub fn act(&mut self) {
        match self.random.below(16) {
            _ if self.now.names.is_empty() => self.add_variable(),
            0 => self.add_variable(),
            1 | 2 => self.define(),
            3 => self.push(),
            4 | 5 if !self.levels.is_empty() => self.pop(),
            6 => self.collect(),
            7 | 8 => self.query(),
            9 => self.run_short_of_memory(),
            _ if self.now.facts.len() < 12 => self.assert(),
            _ => {}
        }
    }

    fn name(&mut self, var: Var) {
        self.created += 1;
        assert_eq!(self.now.names.insert(var, self.created), None, "seed {}", self.seed);
    }

    fn add_variable(&mut self) {
        let var = self.solver.variable();
        self.name(var);
    }

    fn form(&mut self) -> Form {
        let (vars, huge) = (Vec::from_iter(self.now.names.keys().copied()), self.seed.is_multiple_of(5));
        let random = &mut self.random;
        if self.seed % 4 == 3 && random.below(4) > 0 {
            // Differences between neighbours make chains.
            let first = random.below(vars.len());
            return sum(&[(1, vars[first]), (-1, vars[(first + 1) % vars.len()])], random.within(1));
        }
        let terms = (0..1 + random.below(4)).map(|_| (vars[random.below(vars.len())], random.number(huge))).collect();
        Form { terms, constant: random.number(huge) }
    }

    pub fn fact(&self, form: &Form, relation: Relation) -> Fact {
        let terms = form.terms.iter().map(|(var, coefficient)| (self.now.names[var], coefficient.clone()));
        Fact::new(terms.chain([(0, form.constant.clone())]), relation)
    }

    fn push(&mut self) {
        self.solver.push_level();
        self.levels.push(self.now.clone());
    }

    fn pop(&mut self) {
        self.solver.pop_level();
        self.now = self.levels.pop().unwrap();
        self.check_forced_values();
    }

    fn define(&mut self) {
        let mut form = self.form();
        let var = self.solver.define(&form).unwrap();
        self.name(var);
        form.terms.push((var, Number::MINUS_ONE));
        self.now.facts.push(self.fact(&form, Relation::Equal));
        self.check_forced_values();
    }

    fn assert(&mut self) {
        let (form, relation) = (self.form(), self.random.relation());
        let fact = self.fact(&form, relation);
        let solvable = naive::admits(&self.now.facts, fact.clone());
        if !solvable {
            self.push();
        }
        assert_eq!(self.solver.assert(&form, relation), Ok(solvable), "seed {}", self.seed);
        self.now.facts.push(fact);
        if solvable { self.check_forced_values() } else { self.pop() }
    }

    /// An assertion that may be stopped half-way must leave no trace after a pop.
    fn run_short_of_memory(&mut self) {
        let (form, relation, limits) = (self.form(), self.random.relation(), self.solver.account.limits().clone());
        self.push();
        limits.set_budget(limits.used() + self.random.below(1200));
        _ = self.solver.assert(&form, relation);
        limits.set_budget(usize::MAX);
        self.pop();
    }

    fn check_forced_values(&mut self) {
        while let Some((var, value)) = self.solver.next_fixed() {
            assert!(self.now.names.contains_key(&var), "seed {}", self.seed);
            assert_eq!(self.now.reported.insert(var, value), None, "seed {}", self.seed);
        }
        for &var in self.now.names.keys() {
            let forced = naive::forced(&self.now.facts, &self.fact(&var.into(), Relation::Equal));
            assert_eq!(self.now.reported.get(&var), forced.as_ref(), "seed {}", self.seed);
        }
    }

    fn query(&mut self) {
        let (form, relation) = (self.form(), self.random.relation());
        let (fact, facts) = (self.fact(&form, relation), &self.now.facts);
        let least = naive::infimum(facts, &fact).map(|value| {
            let gap = Fact::new(fact.times(&Number::ONE).chain([(0, -&value)]), Relation::Equal);
            Bound { reached: naive::admits(facts, gap), value }
        });
        assert_eq!(self.solver.optimum(&form, Direction::Minimize), Ok(least), "seed {}", self.seed);
        assert_eq!(self.solver.constant(&form), Ok(naive::forced(facts, &fact)), "seed {}", self.seed);
        assert_eq!(
            self.solver.entails(&form, relation),
            Ok(!naive::admits(facts, fact.negation())),
            "seed {}",
            self.seed
        );
        let var = form.terms[0].0;
        let [low, high] =
            [1, -1].map(|sign| naive::infimum(facts, &self.fact(&var.into(), relation).with(sign, relation)));
        assert_eq!(self.solver.bounds(var), Ok((low, high.map(|high| -&high))), "seed {}", self.seed);
    }

    fn collect(&mut self) {
        let keep: Vec<_> = self.levels.iter().map(|_| self.random.below(3) > 0).collect();
        let mut kept = keep.iter();
        self.levels.retain(|_| *kept.next().unwrap());
        let dead: Vec<_> = self.now.names.keys().copied().filter(|_| self.random.below(4) == 0).collect();
        for knowledge in self.levels.iter_mut().chain([&mut self.now]) {
            knowledge.names.retain(|var, _| !dead.contains(var));
            knowledge.reported.retain(|var, _| !dead.contains(var));
        }
        self.solver.collect(&keep, &|var| self.now.names.contains_key(&var));
    }
}
