//! The commands that choose and compare computation rules and search orders.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::comparison::{Comparison, Ending, Run};
use super::query::origin_of;
use super::settings::positive_count;
use super::{Error, Event, Flow, Host, Session, View};
use crate::derivation::{Derivation, INFINITE, Index, Outcome, Rules, Search, Strategy, Surroundings};
use crate::machine::{Abort, Unheard};
use crate::program::{Clause, Scope};
use crate::syntax::cell::without_last_sign;

/// How many steps `:compare` gives each strategy.
const COMPARED_STEPS: u64 = 1_000_000;

impl Session {
    pub(super) fn set_strategy(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        match words(argument).as_str() {
            "" => host.emit(Event::Note(format!("The strategy is {}.", self.settings.rules.strategy))),
            words => self.settings.rules.strategy = read_strategy(words)?,
        }
        Ok(())
    }

    pub(super) fn set_search(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        let name = words(argument);
        if name.is_empty() {
            host.emit(Event::Note(format!("The search is {}.", self.settings.rules.search.name())));
            return Ok(());
        }
        let refusal = || Error::runtime(format!("`:search` takes depth, breadth or deepening, not `{argument}`."));
        self.settings.rules.search =
            Search::ALL.into_iter().find(|search| search.name() == name).ok_or_else(refusal)?;
        Ok(())
    }

    /// Tells the user when the strategy ignores indices that a query can reach.
    pub(super) fn note_ignored_indices(&self, goal: &Clause, host: &mut dyn Host) {
        if !self.settings.rules.strategy.is_fair() && (goal.has_index() || self.reaches_index(goal)) {
            let advice = "`:strategy goal-tree` or `:strategy indexed-stack` obeys them";
            host.emit(Event::Note(format!("The strategy is stack, which ignores the indices on goals; {advice}.")));
        }
    }

    fn reaches_index(&self, goal: &Clause) -> bool {
        let program = &self.world.program;
        if !program.has_indices() {
            return false;
        }
        let (mut pending, mut seen) = (goal.names_in_body(), FxHashSet::default());
        while let Some(name) = pending.pop() {
            let Some(id) = program.defined(Scope::User, name).filter(|&id| seen.insert(id)) else { continue };
            for clause in program.predicate(id).clauses() {
                if clause.has_index() {
                    return true;
                }
                pending.extend(clause.names_in_body());
            }
        }
        false
    }

    pub(super) fn compare(&mut self, goal: Clause, host: &mut dyn Host) -> Flow {
        self.paused = None;
        let (goal, Rules { strategy, search }) = (Rc::new(goal), self.settings.rules);
        let (generation, mut runs) = (self.world.program.user_generation(), Vec::new());
        for strategy in Strategy::all(strategy.default_index().unwrap_or(INFINITE)) {
            runs.push(self.run_within_budget(&goal, Rules { strategy, search })?);
        }
        host.emit(Event::View(View::Comparison(Comparison { runs })));
        if self.world.program.user_generation() != generation {
            host.emit(Event::Note("The query changes the database, and each run saw the changes before it.".into()));
        }
        Ok(())
    }

    fn run_within_budget(&mut self, goal: &Rc<Clause>, rules: Rules) -> Flow<Run> {
        self.renew_budget();
        let (mut derivation, mut answers) = (Derivation::new(goal.clone(), rules, &mut self.world), 0);
        derivation.allow_some_effort();
        let ending = loop {
            let mut around = Surroundings { world: &mut self.world, console: &mut Unheard, observer: None };
            match derivation.run(COMPARED_STEPS.saturating_sub(derivation.steps()), &mut around) {
                Outcome::Answer => answers += 1,
                Outcome::Exhausted => break Ending::Exhausted,
                Outcome::BudgetSpent => break Ending::BudgetSpent,
                Outcome::Aborted(Abort::Uncaught(ball)) => {
                    break Ending::Error(self.uncaught(&ball, origin_of(goal).syntax).text);
                }
                Outcome::Aborted(abort) => return Err(self.aborted(abort, origin_of(goal))),
            }
        };
        self.world.end_query();
        Ok(Run { strategy: rules.strategy.to_string(), answers, steps: derivation.steps(), ending })
    }
}

fn words(argument: &str) -> String {
    without_last_sign(argument).to_lowercase().replace('_', "-")
}

/// `goal-tree`, `goal-tree 5`, `goal-tree [5]`.
fn read_strategy(words: &str) -> Result<Strategy, Error> {
    let (name, index) = words.split_at(words.find([' ', '\t', '[']).unwrap_or(words.len()));
    let index = index.trim_matches([' ', '\t', '[', ']']);
    let named = |index| Strategy::all(index).into_iter().find(|strategy| strategy.name() == name);
    match named(INFINITE) {
        Some(strategy) if index.is_empty() => Ok(strategy),
        Some(strategy) if strategy.default_index().is_some() => {
            let index = positive_count(index, &format!("strategy {name}"))?;
            Ok(named(index.min(INFINITE as u64) as Index).unwrap_or(strategy))
        }
        _ => Err(Error::runtime(format!(
            "`:strategy` takes stack, queue, indexed-stack [N] or goal-tree [N], not `{words}`."
        ))),
    }
}
