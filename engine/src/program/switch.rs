//! The tree of switches that picks the clauses of a small static predicate.
//!
//! It looks at the keys of arguments and at comparisons that guard clauses, so that a call leaves no choice point
//! where those decide.

use std::cmp::Ordering;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::code::Block;
use super::instruction::{KeyTable, OrderTable};
use super::{Address, Clause, Code, Instruction, Operand, Orders, Register};
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::store::{Kind, LinearKind};
use crate::term::{Atom, Tag, Word};

/// No call passes more switches than this.
const MOST_SWITCHES: usize = 3;
/// Bounds the size of the tree.
const BLOCKS_PER_CLAUSE: usize = 8;

/// A comparison of an argument with a later one or with a constant.
type Sides = (Register, Operand);

struct Alternative<'a> {
    clause: &'a Clause,
    entry: Address,
    /// A comparison that the clause fails without.
    guard: Option<(Sides, Orders)>,
    /// Whether a cut comes first in the body, or right after the guard.
    cuts: bool,
}

/// What the switches on the way have found.
#[derive(Clone, Default)]
struct Known {
    /// The arguments that were looked at, and whether each had a value.
    arguments: Vec<(usize, bool)>,
    /// The comparisons that were made, and whether each had an outcome.
    comparisons: Vec<(Sides, bool)>,
}

struct Builder<'a> {
    code: &'a mut Code,
    blocks: &'a mut Vec<Block>,
    arity: usize,
    most_blocks: usize,
    chains: FxHashMap<Vec<Address>, Address>,
}

pub(super) fn build(
    code: &mut Code,
    blocks: &mut Vec<Block>,
    clauses: &[(Rc<Clause>, Address)],
    arity: usize,
) -> Address {
    let alternatives: Vec<Alternative> =
        clauses.iter().map(|(clause, entry)| Alternative::new(clause, *entry)).collect();
    let most_blocks = BLOCKS_PER_CLAUSE * clauses.len();
    let mut builder = Builder { code, blocks, arity, most_blocks, chains: FxHashMap::default() };
    builder.select(&alternatives.iter().collect::<Vec<_>>(), &Known::default())
}

impl Builder<'_> {
    fn select(&mut self, alternatives: &[&Alternative], known: &Known) -> Address {
        let reachable = alternatives.iter().position(|one| one.commits(known)).map_or(alternatives.len(), |at| at + 1);
        let alternatives = &alternatives[..reachable];
        let switches = known.arguments.len() + known.comparisons.len();
        if alternatives.len() < 2 || switches >= MOST_SWITCHES || self.blocks.len() > self.most_blocks {
            return self.chain(alternatives);
        }
        let is_telling = |&position: &usize| {
            known.arguments.iter().all(|&(seen, _)| seen != position)
                && alternatives.iter().any(|one| one.clause.key(position).is_some())
        };
        let mut guards = alternatives.iter().filter_map(|one| Some(one.guard?.0));
        let comparison = guards.find(|sides| known.comparisons.iter().all(|(seen, _)| seen != sides));
        match ((0..self.arity).find(is_telling), comparison) {
            (Some(position), None) | (Some(position @ 0), _) => self.switch_key(alternatives, known, position),
            (_, Some(sides)) => self.switch_order(alternatives, known, sides),
            (None, None) => self.chain(alternatives),
        }
    }

    fn select_where(&mut self, all: &[&Alternative], known: &Known, keep: impl Fn(&Alternative) -> bool) -> Address {
        self.select(&all.iter().copied().filter(|one| keep(one)).collect::<Vec<_>>(), known)
    }

    fn switch_key(&mut self, alternatives: &[&Alternative], known: &Known, position: usize) -> Address {
        let [unbound, bound] = [false, true].map(|has_value| {
            let mut known = known.clone();
            known.arguments.push((position, has_value));
            known
        });
        let variable = self.select(alternatives, &unbound);
        let mut keys: Vec<Word> = alternatives.iter().filter_map(|one| one.clause.key(position)).collect();
        keys.sort_unstable();
        keys.dedup();
        let mut case = |key: Option<Word>| {
            self.select_where(alternatives, &bound, |one| one.clause.key(position).is_none_or(|own| Some(own) == key))
        };
        let table =
            KeyTable { cases: keys.iter().map(|&key| (key, case(Some(key)))).collect(), other: case(None), variable };
        let target = |key: Word| table.cases.iter().find(|case| case.0 == key).map(|case| case.1);
        let (list, nil) = (target(Word::list(0)), target(Word::NIL).unwrap_or(table.other));
        let on = position as Register;
        let other = self.install(vec![Instruction::SwitchKey { on, table: Box::new(table) }]);
        list.map_or(other, |list| self.install(vec![Instruction::SwitchList { on, list, nil, other }]))
    }

    fn switch_order(&mut self, alternatives: &[&Alternative], known: &Known, sides: Sides) -> Address {
        let [undecided, decided] = [false, true].map(|has_outcome| {
            let mut known = known.clone();
            known.comparisons.push((sides, has_outcome));
            known
        });
        let by_order =
            Orders::ALL.map(|order| self.select_where(alternatives, &decided, |one| one.allows(sides, order)));
        let other = self.select(alternatives, &undecided);
        let table = Box::new(OrderTable { left: sides.0, right: sides.1, by_order, other });
        self.install(vec![Instruction::SwitchOrder { table }])
    }

    fn chain(&mut self, alternatives: &[&Alternative]) -> Address {
        let entries: Vec<Address> = alternatives.iter().map(|one| one.entry).collect();
        let (first, middle, last) = match entries[..] {
            [] => return Code::FAIL,
            [only] => return only,
            [first, ref middle @ .., last] => (first, middle, last),
        };
        if let Some(&chain) = self.chains.get(&entries) {
            return chain;
        }
        let mut instructions = vec![Instruction::Try { arity: self.arity as u16, clause: first }];
        instructions.extend(middle.iter().map(|&clause| Instruction::Retry { clause }));
        instructions.push(Instruction::Trust { clause: last });
        let chain = self.install(instructions);
        self.chains.insert(entries, chain);
        chain
    }

    fn install(&mut self, instructions: Vec<Instruction>) -> Address {
        let block = self.code.install(instructions);
        self.blocks.push(block);
        block.start
    }
}

impl<'a> Alternative<'a> {
    fn new(clause: &'a Clause, entry: Address) -> Self {
        let stored = &clause.stored;
        let split = |body: Word| match (stored.functor(body), stored.arguments(body)) {
            (Some((Atom::COMMA, 2)), &[first, rest]) => (first, rest),
            _ => (body, Atom::TRUE.into()),
        };
        let (first, rest) = split(clause.body());
        if stored.constraints().is_empty() {
            let guard = goal_guard(clause, first);
            let after_guard = if guard.is_some() { split(rest).0 } else { first };
            return Self { clause, entry, guard, cuts: after_guard == Atom::CUT.into() };
        }
        let guard = stored.constraints().iter().find_map(|constraint| match &constraint.kind {
            Kind::Linear(linear) => constraint_guard(clause, linear, &stored.cells()[constraint.terms.clone()]),
            _ => None,
        });
        Self { clause, entry, guard, cuts: false }
    }

    /// Whether the clause can apply when two small integers compare in this order.
    fn allows(&self, sides: Sides, order: Ordering) -> bool {
        let value = |operand| match operand {
            Operand::Register(position) => self.clause.key(position as usize),
            Operand::Constant(constant) => Some(constant),
        };
        let by_head = match (value(Operand::Register(sides.0)), value(sides.1)) {
            (Some(left), Some(right)) => {
                left.to_integer().zip(right.to_integer()).is_some_and(|(a, b)| a.cmp(&b) == order)
            }
            _ => true,
        };
        by_head && self.guard.is_none_or(|(own, accepted)| own != sides || accepted.contains(order))
    }

    /// Whether the clause is sure to reach its cut, so that later ones need no choice point.
    fn commits(&self, known: &Known) -> bool {
        let stored = &self.clause.stored;
        let mut variables = Vec::new();
        let mut is_new_variable = |word: Word| {
            let new = word.is_variable() && !variables.contains(&word);
            variables.push(word);
            new
        };
        let surely_matches = |(position, &argument): (usize, &Word)| {
            let key_matched = known.arguments.contains(&(position, true)) && argument.tag() != Tag::Boxed;
            if argument.is_variable() {
                is_new_variable(argument)
            } else {
                key_matched && stored.arguments(argument).iter().all(|&inner| is_new_variable(inner))
            }
        };
        self.cuts
            && self.guard.is_none_or(|(sides, _)| known.comparisons.contains(&(sides, true)))
            && stored.arguments(self.clause.head()).iter().enumerate().all(surely_matches)
    }
}

fn goal_guard(clause: &Clause, goal: Word) -> Option<(Sides, Orders)> {
    let (name, _) = clause.stored.functor(goal)?;
    let &[left, right] = clause.stored.arguments(goal) else { return None };
    guard(clause, left, right, Orders::named(name.text())?)
}

fn constraint_guard(clause: &Clause, linear: &LinearKind, terms: &[Word]) -> Option<(Sides, Orders)> {
    let first = linear.coefficients.first()?;
    let right = match &linear.coefficients[1..] {
        [] if !first.is_zero() => Word::integer((-&(&linear.constant / first)).to_i64()?)?,
        [second] if linear.constant.is_zero() && first.abs() == Number::ONE && *second == -first => terms[1],
        _ => return None,
    };
    let accepted = Orders::satisfying(match linear.relation {
        Relation::Equal => Ordering::is_eq,
        Relation::AtLeast => Ordering::is_ge,
        Relation::Greater => Ordering::is_gt,
        Relation::Differ => Ordering::is_ne,
    });
    guard(clause, terms[0], right, if first.sign().is_gt() { accepted } else { accepted.mirrored() })
}

fn guard(clause: &Clause, left: Word, right: Word, accepted: Orders) -> Option<(Sides, Orders)> {
    let operand = |word: Word| {
        if word.tag() == Tag::Integer {
            return Some(Operand::Constant(word));
        }
        let position = clause.stored.arguments(clause.head()).iter().position(|&argument| argument == word);
        position.filter(|_| word.is_variable()).map(|position| Operand::Register(position as Register))
    };
    match (operand(left)?, operand(right)?) {
        (Operand::Register(left), Operand::Register(right)) if left > right => {
            Some(((right, Operand::Register(left)), accepted.mirrored()))
        }
        (Operand::Register(left), right) => Some(((left, right), accepted)),
        (left, Operand::Register(right)) => Some(((right, left), accepted.mirrored())),
        _ => None,
    }
}
