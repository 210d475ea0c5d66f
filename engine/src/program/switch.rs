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
const MOST_SWITCHES: usize = 4;
/// Bounds the size of the tree.
const BLOCKS_PER_CLAUSE: usize = 8;

/// How many arguments of a compound a switch may look into.
const INNER_POSITIONS: u8 = 4;

/// An argument, or an argument of an argument.
type Place = (Register, Option<u8>);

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
    /// The places that were looked at, and whether each had a key that the clauses mention.
    places: Vec<(Place, bool)>,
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
        let switches = known.places.len() + known.comparisons.len();
        if alternatives.len() < 2 || switches >= MOST_SWITCHES || self.blocks.len() > self.most_blocks {
            return self.chain(alternatives);
        }
        let mut guards = alternatives.iter().filter_map(|one| Some(one.guard?.0));
        let comparison = guards.find(|sides| known.comparisons.iter().all(|(seen, _)| seen != sides));
        match (self.telling_place(alternatives, known), comparison) {
            (Some(place), None) | (Some(place @ (0, None)), _) => self.switch_key(alternatives, known, place),
            (_, Some(sides)) => self.switch_order(alternatives, known, sides),
            (None, None) => self.chain(alternatives),
        }
    }

    fn select_where(&mut self, all: &[&Alternative], known: &Known, keep: impl Fn(&Alternative) -> bool) -> Address {
        self.select(&all.iter().copied().filter(|one| keep(one)).collect::<Vec<_>>(), known)
    }

    /// The first place where the clauses differ; else, for a call that they all refuse, one where they agree.
    fn telling_place(&self, alternatives: &[&Alternative], known: &Known) -> Option<Place> {
        let is_new = |place: &Place| known.places.iter().all(|(seen, _)| seen != place);
        let differ = |&place: &Place| alternatives.windows(2).any(|pair| pair[0].key(place) != pair[1].key(place));
        let has_key = |&place: &Place| alternatives.iter().any(|one| one.key(place).is_some());
        let arguments = (0..self.arity).map(|position| position as Register);
        let within = |argument| {
            let mut inner =
                (0..INNER_POSITIONS).map(move |position| (argument, Some(position))).filter(is_new).filter(differ);
            match known.places.iter().find(|(place, _)| *place == (argument, None)) {
                Some(&(_, has_key)) => inner.next().filter(|_| has_key),
                None => Some((argument, None)).filter(|place| differ(place) || inner.next().is_some()),
            }
        };
        let mut outer = arguments.clone().map(|argument| (argument, None)).filter(is_new).filter(has_key);
        arguments.into_iter().find_map(within).or_else(|| outer.next().filter(|_| known.places.len() < 2))
    }

    fn switch_key(&mut self, alternatives: &[&Alternative], known: &Known, place: Place) -> Address {
        let [unmatched, matched] = [false, true].map(|has_key| {
            let mut known = known.clone();
            known.places.push((place, has_key));
            known
        });
        let mut keys: Vec<Word> = alternatives.iter().filter_map(|one| one.key(place)).collect();
        keys.sort_unstable();
        keys.dedup();
        let case =
            |key| (key, self.select_where(alternatives, &matched, |one| one.key(place).is_none_or(|own| own == key)));
        let cases = keys.into_iter().map(case).collect();
        let other = self.select_where(alternatives, &unmatched, |one| one.key(place).is_none());
        let table = Box::new(KeyTable { cases, other, variable: self.select(alternatives, &unmatched) });
        let (on, inner) = place;
        if let Some(position) = inner {
            return self.install(vec![Instruction::SwitchInnerKey { on, position, table }]);
        }
        let target = |key: Word| table.cases.iter().find(|case| case.0 == key).map(|case| case.1);
        let (list, nil) = (target(Word::list(0)), target(Word::NIL).unwrap_or(table.other));
        let other = self.install(vec![Instruction::SwitchKey { on, table }]);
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

    fn key(&self, (argument, inner): Place) -> Option<Word> {
        let stored = &self.clause.stored;
        let term = stored.arguments(self.clause.head())[usize::from(argument)];
        stored.key(inner.map_or(Some(term), |position| stored.arguments(term).get(usize::from(position)).copied())?)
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
            let key_matched =
                known.places.contains(&((position as Register, None), true)) && argument.tag() != Tag::Boxed;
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
