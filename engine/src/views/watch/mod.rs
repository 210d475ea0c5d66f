//! Running an observed derivation a page at a time, for a recorder that makes a view of it.

mod abridge;
mod data;
mod journal;
mod names;
mod refusal;
mod scene;
mod source;
mod state;

use std::rc::Rc;

use crate::machine::Message;

pub use abridge::Abridgement;
pub use data::{Close, Goal, Instance, Progress, Reason, Rule, Solution, SourceLine, Standing, State};
pub use journal::{Bookmark, Journal};
pub use names::renamed;
pub use scene::{QUERY, Scene};
pub use source::{number_of, quotation};
pub use state::formula_weight;

use crate::derivation::{Derivation, Event, Observer, Outcome, Rules, Surroundings};
use crate::limits::{Account, Stop};
use crate::machine::{Abort, Console, Input, World};
use crate::program::Clause;
use crate::store::Store;
use crate::syntax::Syntax;
use scene::Stage;

/// A page is full when it takes about this many bytes to show.
pub const PAGE_WEIGHT: usize = 500_000;
/// How much of what one step prints is kept for a recorder.
const ECHOED_BYTES: usize = 1000;

/// Makes one kind of view of a derivation's events.
pub trait Recorder {
    type Page;

    /// How many steps a page has, unless the user says.
    const STEPS: u64;
    /// Whether it sees also the rules that indexing would skip.
    const SEES_EVERY_RULE: bool = false;
    /// Whether it sees the rules of `phrase/3` being applied.
    const SEES_PHRASE: bool = false;

    fn new(store: &mut Store) -> Self;

    fn notice(&mut self, event: Event<'_>, scene: &mut Scene) -> Result<(), Stop>;

    /// The last step has printed this.
    fn hear(&mut self, _output: &str) {}

    fn is_full(&self) -> bool;

    /// Whether the derivation should go on, if the user asks.
    fn wants_more(&self, close: Close) -> bool {
        close == Close::Paused
    }

    /// About how much memory it holds beyond one page.
    fn bytes(&self) -> usize;

    /// Gives what it has recorded since the last page. After an abort the store cannot be read.
    fn page(&mut self, progress: Progress, derivation: &mut Derivation, world: &mut World) -> Result<Self::Page, Stop>;
}

/// A derivation with its recorder.
pub struct Watch<R> {
    derivation: Derivation,
    watcher: Watcher<R>,
    account: Account,
}

/// A page, and what is to follow it.
pub struct Turn<P> {
    /// None if making it was interrupted.
    pub page: Option<P>,
    /// Whether there is a next page.
    pub sequel: Result<bool, Abort>,
}

struct Watcher<R> {
    recorder: R,
    stage: Stage,
    /// An observer cannot end a run, so this waits for the end of the step.
    stop: Option<Stop>,
}

impl<R: Recorder> Observer for Watcher<R> {
    fn notice(&mut self, event: Event<'_>, derivation: &mut Derivation, world: &World) {
        if self.stop.is_none() {
            self.stage.notice(event, derivation.store());
            let mut scene = Scene { derivation, world, stage: &mut self.stage };
            let event = if R::SEES_PHRASE { Some(event) } else { scene.discreet(event) };
            self.stop = event.and_then(|event| self.recorder.notice(event, &mut scene).err());
        }
    }

    fn wants_every_clause(&self) -> bool {
        R::SEES_EVERY_RULE
    }
}

impl<R: Recorder> Watch<R> {
    pub fn new(query: Rc<Clause>, syntax: Syntax, rules: Rules, world: &mut World) -> Self {
        let mut derivation = Derivation::new(query, rules, world).observed();
        let store = derivation.store();
        let watcher = Watcher { recorder: R::new(store), stage: Stage::new(store, syntax), stop: None };
        Self { derivation, watcher, account: world.limits.account() }
    }

    /// Goes on until the page is full, for at most this many steps.
    pub fn turn(&mut self, steps: Option<u64>, world: &mut World, console: &mut dyn Console) -> Turn<R::Page> {
        let outcome = self.run(steps.unwrap_or(R::STEPS), world, console);
        world.end_query();
        let (Stage { syntax, answers, .. }, close) =
            (&self.watcher.stage, *outcome.as_ref().unwrap_or(&Close::Aborted));
        let progress = Progress { syntax: *syntax, steps: self.derivation.steps(), answers: *answers, close };
        match self.watcher.recorder.page(progress, &mut self.derivation, world) {
            Ok(page) => Turn { page: Some(page), sequel: outcome.map(|close| self.watcher.recorder.wants_more(close)) },
            Err(stop) => Turn { page: None, sequel: outcome.and(Err(stop.into())) },
        }
    }

    fn run(&mut self, steps: u64, world: &mut World, console: &mut dyn Console) -> Result<Close, Abort> {
        let last = self.derivation.steps().saturating_add(steps);
        self.derivation.allow_some_effort();
        loop {
            let mut echo = Echo { console, heard: String::new() };
            let mut around = Surroundings { world, console: &mut echo, observer: Some(&mut self.watcher) };
            let outcome = self.derivation.run(steps.min(1), &mut around);
            self.watcher.recorder.hear(&echo.heard);
            self.watcher.stop.map_or(Ok(()), Err)?;
            match outcome {
                Outcome::Aborted(abort) => return Err(abort),
                Outcome::Exhausted => return Ok(Close::Exhausted),
                Outcome::Answer if !self.derivation.may_have_more() => return Ok(Close::Exhausted),
                Outcome::Answer | Outcome::BudgetSpent => self.account.report(self.watcher.recorder.bytes())?,
            }
            if self.derivation.steps() >= last || self.derivation.is_worn_out() || self.watcher.recorder.is_full() {
                return Ok(Close::Paused);
            }
        }
    }
}

/// The user's console, which also keeps the start of the output.
struct Echo<'a> {
    console: &'a mut dyn Console,
    heard: String,
}

impl Console for Echo<'_> {
    fn tell(&mut self, message: Message) {
        if let Message::Output(text) = message {
            self.heard.extend(text.chars().take(ECHOED_BYTES.saturating_sub(self.heard.len())));
        }
        self.console.tell(message);
    }

    fn read_line(&mut self, prompt: &str) -> Input {
        self.console.read_line(prompt)
    }
}
