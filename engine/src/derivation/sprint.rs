//! The tight loop for steps that leave no choice and that nobody observes.
//!
//! While the first goal of each body is also the next to be selected, it stays in registers and never reaches the heap.
//! Anything else goes back to the general path, so a sprint changes no step and no order.

use super::body::{Cause, Place};
use super::goal::{Goal, GoalId, List, NONE};
use super::join::enter_join;
use super::meaning::{Meaning, Nature};
use super::rules::{INFINITE, Index, Search};
use super::template::{Registers, Template};
use super::{Derivation, Next, Progress, Surroundings};
use crate::machine::World;
use crate::program::body::{Cuts, Goals, conjuncts, has_cut, split_index};
use crate::program::{Clause, Indicator, PredicateId, Scope};
use crate::store::Store;
use crate::term::{Atom, Word};

/// A predicate with more clauses is left to its hash indexes.
const MOST_CLAUSES: usize = 16;

struct Rule {
    template: Template,
    first: Option<Indicator>,
    /// The index written on each goal, or [`NONE`].
    written: Box<[Word]>,
    /// The first goal's predicate and index, if no goal waits for another.
    next: Option<(PredicateId, Index)>,
    takes_turns: bool,
}

/// The clauses of a static predicate that a goal's first argument can single out.
#[derive(Default)]
struct Procedure {
    /// The clause for each key. One without a key is the predicate's only clause.
    rules: Vec<(Option<Word>, Rule)>,
    is_compiled: bool,
}

/// By predicate, made on demand.
#[derive(Default)]
pub(super) struct Procedures {
    by_predicate: Vec<Procedure>,
    /// They are out of date when the program has had more declarations than this.
    declarations: u64,
    registers: Option<Box<Registers>>,
}

#[inline(always)]
fn only_rule<'a>(procedures: &'a [Procedure], predicate: PredicateId, first: Word, store: &Store) -> Option<&'a Rule> {
    let rules = &procedures.get(predicate.index())?.rules;
    // Without arguments there is no key to look at, and `first` is stale.
    rules.iter().find(|(key, _)| key.is_none() || *key == store.key(first)).map(|(_, rule)| rule)
}

impl Derivation {
    /// Applies clauses to the selected goal and its first descendants. None if not even one step is plain enough.
    pub(super) fn sprint(
        &mut self,
        goal: &Goal,
        predicate: PredicateId,
        around: &mut Surroundings,
    ) -> Option<Progress> {
        if self.ancestry.is_some() || self.rules.search != Search::Depth || goal.in_library || goal.memo != NONE {
            return None;
        }
        self.compile_procedure(predicate, around.world);
        let mut procedures = std::mem::take(&mut self.procedures);
        let registers = procedures.registers.get_or_insert_with(|| Box::new([Word::NIL; _]));
        let first = self.machine.store.arguments(goal.term).first().copied().unwrap_or(Word::NIL);
        let progress = only_rule(&procedures.by_predicate, predicate, first, &self.machine.store).map(|rule| {
            let arguments = self.machine.store.arguments(goal.term);
            registers[..arguments.len()].copy_from_slice(arguments);
            self.apply_rules(*goal, rule, &procedures.by_predicate, registers, around)
        });
        self.procedures = procedures;
        progress
    }

    #[inline(never)]
    fn apply_rules<'a>(
        &mut self,
        mut goal: Goal,
        mut rule: &'a Rule,
        procedures: &'a [Procedure],
        registers: &mut Registers,
        around: &mut Surroundings,
    ) -> Progress {
        let selections = self.next_check.min(self.trials.deadline()).saturating_sub(self.selections);
        let allowed = selections.min(self.last_step.saturating_sub(self.steps + 1));
        let (strategy, mut taken, mut index) = (self.rules.strategy, 0, goal.limit);
        let (store, state) = (&mut self.machine.store, &mut self.state);
        let applied = loop {
            let applied = rule.template.apply(registers, store);
            let resolvent = &mut state.resolvent;
            let stays_first = resolvent.clock + 1 < resolvent.deadline && (index > 1 || resolvent.goals.is_empty());
            if applied != Ok(true) || taken == allowed || !stays_first || store.needs_attention() {
                break applied;
            }
            let Some((predicate, own_index)) = rule.next else { break applied };
            let Some(next) = only_rule(procedures, predicate, registers[0], store) else { break applied };
            resolvent.clock += 1;
            let place = Place::of(strategy, index, Cause::Step, rule.takes_turns);
            if let Place::Below(turn) = place {
                resolvent.open_turn(turn, store);
            }
            goal.id = state.next_goal;
            state.next_goal.0 += rule.written.len();
            if !rule.template.others.is_empty() {
                let others = rule.other_goals(&Goal { limit: place.limit(), ..goal }, registers, store);
                resolvent.push_front(others, store);
            }
            (rule, index, taken) = (next, own_index.min(place.limit()), taken + 1);
        };
        (self.steps, self.selections) = (self.steps + taken, self.selections + taken);
        if applied? {
            self.finish_step(&Goal { limit: index, ..goal }, rule, registers, around)
        } else {
            Ok(Next::Backward)
        }
    }

    /// Hands the body that a rule has built to the general path.
    fn finish_step(&mut self, goal: &Goal, rule: &Rule, registers: &Registers, around: &mut Surroundings) -> Progress {
        let Some(woken) = self.settle(goal)? else { return Ok(Next::Backward) };
        let (store, mut goals) = (&mut self.machine.store, Goals::from_slice(&woken));
        let first = rule.first.map(|first| store.new_compound(first.name, &registers[..first.arity]));
        let others = rule.template.others.iter().map(|&register| registers[usize::from(register)]);
        for (term, &index) in first.into_iter().chain(others).zip(&rule.written) {
            goals.push(if index == NONE { term } else { store.new_compound(Atom::INDEXED, &[term, index]) });
        }
        self.count_step(goal);
        self.replace(goal, &goals, Cause::Step, around);
        Ok(Next::Forward)
    }

    fn compile_procedure(&mut self, id: PredicateId, world: &mut World) {
        let Procedures { by_predicate, declarations, .. } = &mut self.procedures;
        if std::mem::replace(declarations, world.program.declarations()) != *declarations {
            by_predicate.clear();
        }
        by_predicate.resize_with(by_predicate.len().max(id.index() + 1), Procedure::default);
        let predicate = world.program.predicate(id);
        if std::mem::replace(&mut by_predicate[id.index()].is_compiled, true)
            || predicate.dynamic
            || predicate.clause_count() > MOST_CLAUSES
        {
            return;
        }
        let clauses = predicate.clauses();
        let key = |clause: &Clause| clause.stored.key(*clause.stored.arguments(clause.head()).first()?);
        // Recursive clauses tend to come last, and are the ones looked for most.
        for clause in clauses.iter().rev() {
            let own = key(clause);
            let rivals = clauses.iter().filter(|other| key(other).zip(own).is_none_or(|(other, own)| other == own));
            let rule = (rivals.count() == 1).then(|| self.compile_rule(clause, world)).flatten();
            self.procedures.by_predicate[id.index()].rules.extend(rule.map(|rule| (own, rule)));
        }
    }

    /// None for a clause with a cut, a control construct, or an index that is not a small number.
    fn compile_rule(&mut self, clause: &Clause, world: &mut World) -> Option<Rule> {
        let (stored, strategy) = (&clause.stored, self.rules.strategy);
        clause.origin.as_ref().filter(|_| !has_cut(stored, clause.body(), Cuts::All))?;
        let body = if clause.is_fact() { Goals::new() } else { conjuncts(stored, clause.body()) };
        let (mut terms, mut written, mut meanings) = (Vec::new(), Vec::new(), Vec::new());
        for (term, index) in body.into_iter().map(|goal| split_index(stored, goal)) {
            let (meaning, nature) = self.meaning(stored.functor(term)?.into(), Scope::User, world);
            let is_plain = index.is_none_or(|index| index.to_integer().is_some_and(|index| index > 0));
            (is_plain && !matches!(meaning, Meaning::Body | Meaning::Branching)).then_some(())?;
            terms.push(term);
            written.push(index.unwrap_or(NONE));
            meanings.push((meaning, nature));
        }
        let index = |written: &Word| strategy.index(written.to_integer().map(|index| index.min(INFINITE)));
        let are_free = meanings.iter().all(|&(_, nature)| nature <= Nature::Follower);
        let next = match meanings.first() {
            Some(&(Meaning::Clauses(predicate), _)) if are_free => Some((predicate, index(&written[0]))),
            _ => None,
        };
        Some(Rule {
            template: Template::compile(clause, &terms)?,
            first: terms.first().and_then(|&term| stored.functor(term)).map(Indicator::from),
            takes_turns: written.iter().any(|&written| strategy.takes_turns(written != NONE)),
            written: written.into(),
            next,
        })
    }
}

impl Rule {
    /// The goals after the first, which is `first` but for its term.
    #[inline(never)]
    fn other_goals(&self, first: &Goal, registers: &Registers, store: &mut Store) -> List {
        let mut goals = List::EMPTY;
        for (position, &register) in self.template.others.iter().enumerate() {
            let (term, written) = (registers[usize::from(register)], self.written[position + 1]);
            let goal = Goal { term, written, id: GoalId(first.id.0 + position + 1), ..*first };
            enter_join(store, goal.join);
            goals = goals.then(List::of(goal.record(store)), store);
        }
        goals
    }
}
