//! A clause's constraints and body as the goals that the compiler knows, and the variables that they mention.

use std::ops::BitOr;

use rustc_hash::FxHashMap;

use super::{Emitted, TooLarge};
use crate::program::body::inner_goals;
use crate::program::{BODY, BuiltinId, HEAD, Indicator, Orders, PredicateId, Program, Scope, TypeTest};
use crate::store::{Kind, Sort, Stored};
use crate::term::{Atom, Word};

const MOST_VARIABLES: usize = 256;

#[derive(Clone, Copy, Default)]
pub(super) struct VariableSet([u64; MOST_VARIABLES / 64]);

impl VariableSet {
    pub fn with(mut self, variable: usize) -> Self {
        self.0[variable / 64] |= 1 << (variable % 64);
        self
    }

    pub fn contains(self, variable: usize) -> bool {
        self.0[variable / 64] >> (variable % 64) & 1 != 0
    }
}

impl BitOr for VariableSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] | other.0[index]))
    }
}

pub(super) struct Goal {
    pub action: Action,
    pub terms: Vec<Word>,
    pub mentions: VariableSet,
}

pub(super) enum Action {
    Unify,
    /// The same as a constraint: no woken goal runs before it.
    Equate,
    Is,
    Test(Test),
    RequireList,
    Post(Kind),
    Builtin(BuiltinId),
    Call(PredicateId),
    Fail,
    NeckCut,
    /// These four keep a level of choice points in a variable of the compiler's own.
    EntryLevel(usize),
    CurrentLevel(usize),
    Cut(usize),
    SoftCut(usize),
    Either(Vec<Goal>, Vec<Goal>),
    /// An if-then-else whose condition only tests, and so needs no choice point.
    Branch {
        tests: Vec<Goal>,
        then: Vec<Goal>,
        otherwise: Vec<Goal>,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Test {
    Compare(Orders),
    Identical(bool),
    Type(TypeTest),
}

pub(super) fn mentioned(goals: &[Goal]) -> VariableSet {
    goals.iter().fold(VariableSet::default(), |set, goal| set | goal.mentions)
}

/// The numbering of a clause's variables.
#[derive(Default)]
pub(super) struct Analysis {
    numbers: FxHashMap<Word, usize>,
    count: usize,
}

/// What a cut cuts: the level is put in a variable when the first cut asks for it.
type Barrier = Option<usize>;

struct Analyser<'a> {
    stored: &'a Stored,
    program: &'a mut Program,
    scope: Scope,
    analysis: Analysis,
    /// Until the first call or choice point the machine still knows the level of the entry.
    at_neck: bool,
}

impl Analysis {
    pub fn of(stored: &Stored, program: &mut Program, scope: Scope) -> Emitted<(Self, Vec<Goal>)> {
        let mut analyser = Analyser { stored, program, scope, analysis: Self::default(), at_neck: true };
        analyser.mentions(&[stored.cells()[HEAD]])?;
        let mut goals = Vec::new();
        for constraint in stored.constraints() {
            let action = match &constraint.kind {
                Kind::Equal => Action::Equate,
                Kind::Sort(Sort::LIST) => Action::RequireList,
                kind => Action::Post(kind.clone()),
            };
            goals.push(analyser.goal(action, &stored.cells()[constraint.terms.clone()])?);
        }
        goals.extend(analyser.opaque(stored.cells()[BODY], Action::EntryLevel)?);
        Ok((analyser.analysis, goals))
    }

    pub fn variable_count(&self) -> usize {
        self.count
    }

    /// The number of a word that is a variable.
    pub fn variable(&self, word: Word) -> Option<usize> {
        self.numbers.get(&word).copied()
    }

    fn fresh(&mut self) -> Emitted<usize> {
        self.count += 1;
        if self.count > MOST_VARIABLES { Err(TooLarge) } else { Ok(self.count - 1) }
    }
}

impl Analyser<'_> {
    /// A body that its cuts do not reach beyond.
    fn opaque(&mut self, body: Word, note_level: fn(usize) -> Action) -> Emitted<Vec<Goal>> {
        let mut barrier = None;
        let mut goals = self.body(body, &mut barrier)?;
        if let Some(level) = barrier {
            goals.insert(0, level_goal(note_level, level));
        }
        Ok(goals)
    }

    fn body(&mut self, body: Word, barrier: &mut Barrier) -> Emitted<Vec<Goal>> {
        let (mut goals, mut pending) = (Vec::new(), vec![body]);
        let (succeed, fail) = (Word::atom(Atom::TRUE), Word::atom(Atom::FAIL));
        while let Some(term) = pending.pop() {
            let stored = self.stored;
            let Some((name, _)) = stored.functor(term) else {
                goals.push(self.predication(Atom::CALL, &[term])?);
                continue;
            };
            match (name.text(), stored.arguments(term)) {
                (",", &[first, second]) => pending.extend([second, first]),
                ("$indexed", &[goal, _]) => pending.push(goal),
                ("true", []) => {}
                ("!", []) if self.at_neck => goals.push(self.goal(Action::NeckCut, &[])?),
                ("!", []) => {
                    let level = barrier.map_or_else(|| self.analysis.fresh(), Ok)?;
                    goals.push(level_goal(Action::Cut, *barrier.insert(level)));
                }
                (";", &[left, right]) => goals.extend(self.disjunction(left, right, barrier)?),
                ("->" | "*->", [_, _]) => goals.extend(self.disjunction(term, fail, barrier)?),
                ("\\+", &[goal]) if self.is_body(goal) => {
                    let condition = self.condition(goal)?;
                    goals.extend(self.conditional(condition, Action::Cut, [fail, succeed], barrier)?);
                }
                ("once", &[goal]) if self.is_body(goal) => {
                    let condition = self.condition(goal)?;
                    goals.extend(self.conditional(condition, Action::Cut, [succeed, fail], barrier)?);
                }
                ("\\=", terms @ [_, _]) => {
                    let condition = vec![self.goal(Action::Unify, terms)?];
                    goals.extend(self.conditional(condition, Action::Cut, [fail, succeed], barrier)?);
                }
                (_, arguments) => goals.push(self.predication(name, arguments)?),
            }
        }
        Ok(goals)
    }

    /// Whether a term has no number where a goal belongs. If it has, the error is left to run time.
    fn is_body(&self, term: Word) -> bool {
        let Some((name, arity)) = self.stored.functor(term) else { return term.is_variable() };
        self.stored.arguments(term)[..inner_goals(name, arity)].iter().all(|&part| self.is_body(part))
    }

    fn disjunction(&mut self, left: Word, right: Word, barrier: &mut Barrier) -> Emitted<Vec<Goal>> {
        if let (Some((name @ (Atom::IF | Atom::SOFT_IF), _)), &[condition, then]) =
            (self.stored.functor(left), self.stored.arguments(left))
        {
            let commit = if name == Atom::IF { Action::Cut } else { Action::SoftCut };
            let condition = self.condition(condition)?;
            return self.conditional(condition, commit, [then, right], barrier);
        }
        self.at_neck = false;
        Ok(vec![either(self.body(left, barrier)?, self.body(right, barrier)?)])
    }

    fn condition(&mut self, condition: Word) -> Emitted<Vec<Goal>> {
        self.at_neck = false;
        self.opaque(condition, Action::CurrentLevel)
    }

    fn conditional(
        &mut self,
        mut condition: Vec<Goal>,
        commit: fn(usize) -> Action,
        [then, otherwise]: [Word; 2],
        barrier: &mut Barrier,
    ) -> Emitted<Vec<Goal>> {
        self.at_neck = false;
        let (then, otherwise) = (self.body(then, barrier)?, self.body(otherwise, barrier)?);
        if condition.iter().all(|goal| matches!(goal.action, Action::Test(_))) {
            let mentions = mentioned(&condition) | mentioned(&then) | mentioned(&otherwise);
            return Ok(vec![Goal {
                action: Action::Branch { tests: condition, then, otherwise },
                terms: vec![],
                mentions,
            }]);
        }
        let level = self.analysis.fresh()?;
        condition.push(level_goal(commit, level));
        condition.extend(then);
        Ok(vec![level_goal(Action::CurrentLevel, level), either(condition, otherwise)])
    }

    fn predication(&mut self, name: Atom, arguments: &[Word]) -> Emitted<Goal> {
        let indicator = Indicator { name, arity: arguments.len() };
        let test = match (name.text(), arguments.len()) {
            ("==", 2) => Some(Test::Identical(true)),
            ("\\==", 2) => Some(Test::Identical(false)),
            (text, 2) => Orders::named(text).map(Test::Compare),
            (_, 1) => TypeTest::named(name).map(Test::Type),
            _ => None,
        };
        let action = match (name.text(), arguments, test) {
            (_, _, Some(test)) => Action::Test(test),
            ("=", [_, _], _) => Action::Unify,
            ("is", [_, _], _) => Action::Is,
            ("fail" | "false", [], _) => Action::Fail,
            _ => match (self.program.inline_builtins)(indicator, self.scope) {
                Some(builtin) => Action::Builtin(builtin),
                None => {
                    self.at_neck = false;
                    Action::Call(self.program.id(self.scope, indicator))
                }
            },
        };
        self.goal(action, arguments)
    }

    fn goal(&mut self, action: Action, terms: &[Word]) -> Emitted<Goal> {
        Ok(Goal { action, terms: terms.to_vec(), mentions: self.mentions(terms)? })
    }

    fn mentions(&mut self, terms: &[Word]) -> Emitted<VariableSet> {
        let mut set = VariableSet::default();
        for word in self.stored.variable_occurrences(terms) {
            let number = self.analysis.variable(word).map_or_else(|| self.analysis.fresh(), Ok)?;
            self.analysis.numbers.insert(word, number);
            set = set.with(number);
        }
        Ok(set)
    }
}

fn level_goal(action: fn(usize) -> Action, level: usize) -> Goal {
    Goal { action: action(level), terms: Vec::new(), mentions: VariableSet::default().with(level) }
}

fn either(first: Vec<Goal>, second: Vec<Goal>) -> Goal {
    let mentions = mentioned(&first) | mentioned(&second);
    Goal { action: Action::Either(first, second), terms: Vec::new(), mentions }
}
