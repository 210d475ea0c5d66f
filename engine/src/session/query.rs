//! Queries: finding answers a page at a time.

use std::rc::Rc;
use std::time::Instant;

use super::cell::placed;
use super::directives::files_to_load;
use super::driver::Driver;
use super::event::HostConsole;
use super::settings::{positive_count, size_text};
use super::watching::Showing;
use super::{Break, End, Error, Event, Flow, Host, Session, View};
use crate::answer::{Answer, Style, answer};
use crate::derivation::{Derivation, Rules};
use crate::machine::{Abort, Console, Machine, World};
use crate::program::{Clause, Origin};
use crate::syntax::cell::without_last_sign;
use crate::term::{Atom, Word};

/// A query under way. It can be put aside between two answers.
pub(super) struct Query {
    goal: Rc<Clause>,
    driver: Driver,
    answers: u64,
}

/// What `:more` goes on with.
pub(super) enum Paused {
    Query(Query),
    View(Showing),
}

/// The named variables of a query that has just been proved.
type Solution = Vec<(Atom, Word)>;

pub(super) fn origin_of(goal: &Clause) -> &Origin {
    goal.origin.as_ref().expect("a query comes from a text")
}

impl Query {
    fn on_machine(goal: Clause, world: &mut World) -> Self {
        let goal = Rc::new(goal);
        Self { driver: Driver::Compiled(Machine::new(world), Some(goal.clone())), goal, answers: 0 }
    }

    fn on_resolvent(goal: Clause, rules: Rules, world: &mut World) -> Self {
        let goal = Rc::new(goal);
        Self { driver: Driver::Explicit(Derivation::new(goal.clone(), rules, world).into()), goal, answers: 0 }
    }

    pub fn origin(&self) -> &Origin {
        origin_of(&self.goal)
    }

    fn next(&mut self, world: &mut World, console: &mut dyn Console) -> Result<Option<Solution>, Abort> {
        let Some(values) = self.driver.next(world, console)? else { return Ok(None) };
        self.answers += 1;
        Ok(Some(self.origin().names.iter().map(|&(name, _)| name).zip(values).collect()))
    }

    fn may_have_more(&self) -> bool {
        let shows_variables = self.origin().names.iter().any(|(name, _)| !name.text().starts_with('_'));
        shows_variables && self.driver.may_have_more()
    }
}

impl Session {
    /// Gives up the last query, so that the next has the whole memory budget.
    pub(super) fn make_way(&mut self) {
        self.paused = None;
        self.renew_budget();
    }

    /// A query on the driver that the settings call for.
    pub(super) fn new_query(&mut self, goal: Clause, host: &mut dyn Host) -> Query {
        self.note_ignored_indices(&goal, host);
        if self.settings.rules == Rules::default() && !self.settings.bypasses_machine {
            return Query::on_machine(goal, &mut self.world);
        }
        Query::on_resolvent(goal, self.settings.rules, &mut self.world)
    }

    pub(super) fn ask(&mut self, goal: Clause, host: &mut dyn Host) -> Flow {
        self.make_way();
        if files_to_load(&goal).is_some() {
            return self.load_named_files(&goal, host);
        }
        let query = self.new_query(goal, host);
        self.give_page(query, self.settings.page_size, host)
    }

    pub(super) fn more(&mut self, argument: &str, host: &mut dyn Host) -> Flow {
        let count = match without_last_sign(argument) {
            "" => None,
            "all" => Some(u64::MAX),
            count => Some(positive_count(count, "more")?),
        };
        match self.paused.take() {
            Some(Paused::Query(query)) => self.give_page(query, count.or(self.settings.page_size), host),
            Some(Paused::View(showing)) => self.show_more(showing, count, host),
            None => {
                host.emit(Event::Note("The last query has no more answers.".to_owned()));
                Ok(())
            }
        }
    }

    fn give_page(&mut self, mut query: Query, page: Option<u64>, host: &mut dyn Host) -> Flow {
        let last = page.map(|page| query.answers.saturating_add(page));
        let exhausted = loop {
            let Some(found) = self.next_answer(&mut query, host)? else { break true };
            host.emit(Event::Answer(found));
            if !query.may_have_more() || last == Some(query.answers) {
                break !query.may_have_more();
            }
        };
        host.emit(Event::End(End { answers: query.answers, exhausted, steps: None }));
        if query.answers == 0 {
            self.mistaken_variable(&query.goal).into_iter().for_each(|hint| host.emit(Event::Note(hint)));
        }
        self.paused = (!exhausted).then_some(Paused::Query(query));
        Ok(())
    }

    pub(super) fn next_answer(&mut self, query: &mut Query, host: &mut dyn Host) -> Flow<Option<Answer>> {
        let Some(solution) = self.advance(query, host)? else { return Ok(None) };
        let style = Style { syntax: query.origin().syntax, operators: &self.world.operators };
        let held = query.driver.held_goals();
        let found = answer(query.driver.store(), &solution, &held, &style);
        found.map(Some).map_err(|stop| self.aborted(stop.into(), query.origin()))
    }

    pub(super) fn count(&mut self, goal: Clause, host: &mut dyn Host) -> Flow {
        self.make_way();
        self.note_ignored_indices(&goal, host);
        let mut query = Query::on_resolvent(goal, self.settings.rules, &mut self.world);
        while self.advance(&mut query, host)?.is_some() {}
        host.emit(Event::End(End { answers: query.answers, exhausted: true, steps: query.driver.steps() }));
        Ok(())
    }

    pub(super) fn time(&mut self, goal: Clause, host: &mut dyn Host) -> Flow {
        self.make_way();
        let (start, in_use) = (Instant::now(), self.world.limits.used());
        self.world.limits.take_peak();
        let mut query = self.new_query(goal, host);
        while self.advance(&mut query, host)?.is_some() {
            query.driver.store().update_account();
        }
        let (seconds, memory) = (start.elapsed().as_secs_f64(), self.world.limits.take_peak() - in_use);
        let text = format!("Time: {seconds:.3} s. Memory: {} at most.", size_text(memory));
        host.emit(Event::View(View::Text { kind: "time", text }));
        host.emit(Event::End(End { answers: query.answers, exhausted: true, steps: None }));
        Ok(())
    }

    pub(super) fn advance(&mut self, query: &mut Query, host: &mut dyn Host) -> Flow<Option<Solution>> {
        let next = query.next(&mut self.world, &mut HostConsole(host));
        self.world.end_query();
        next.map_err(|abort| self.aborted(abort, query.origin()))
    }

    pub(super) fn aborted(&self, abort: Abort, origin: &Origin) -> Break {
        let error: Error = match abort {
            Abort::Halt(status) => return Break::Halt(status),
            Abort::Interrupted => Error::interrupted(),
            Abort::Uncaught(ball) => self.uncaught(&ball, origin.syntax),
        };
        placed(error.into(), origin.span, &origin.source)
    }
}
