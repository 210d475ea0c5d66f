//! `:ports`: Byrd's box model.
//!
//! The branch is a list of calls and exits. Backtracking reads it backwards: an undone exit is a `REDO`, and an undone
//! call a `FAIL`. A box whose call and exit are undone together had no choice left, and is passed in silence.

use rustc_hash::FxHashSet;

use super::watch::{Close, Instance, Journal, PAGE_WEIGHT, Progress, Recorder, Scene, Solution, formula_weight};
use crate::derivation::{Derivation, Event, GoalId, Item};
use crate::limits::Stop;
use crate::machine::World;
use crate::store::Store;
use crate::term::Word;

/// About how many bytes it takes to show a line, besides its goal.
const LINE_WEIGHT: usize = 700;

/// A stretch of a derivation in the box model.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Ports {
    /// In the order of time.
    pub lines: Vec<PortLine>,
    /// How many lines after these are left out, for want of room.
    pub left_out: usize,
    /// Where the stretch ends.
    pub progress: Progress,
}

/// A line of [`Ports`].
#[derive(Clone, Debug)]
pub enum PortLine {
    /// Control passes a port of a box. Boxes count from 1, and the query's goals have depth 0.
    Passage { number: usize, depth: usize, port: Port, goal: Instance },
    /// The query is proved.
    Answer(Solution),
    /// A breadth-first or deepening search starts its next round.
    Round,
}

/// A way into or out of a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    /// The goal is selected.
    Call,
    /// It is proved, and has no choice left.
    Exit,
    /// It is proved, and has choices left.
    ExitWithChoices,
    /// Backtracking asks it for another proof.
    Redo,
    /// It has no further proof.
    Fail,
    /// An exception leaves it.
    Throw,
    /// A fair rule puts it aside. It will be called again.
    Delay,
}

#[derive(Clone)]
struct Call {
    goal: GoalId,
    term: Word,
    number: usize,
    depth: usize,
    instance: Instance,
}

enum Mark {
    Called(Call),
    /// Also where it was put aside.
    Left(Call),
}

impl Mark {
    fn call(&self) -> Option<&Call> {
        if let Self::Called(call) = self { Some(call) } else { None }
    }
}

pub(crate) struct PortRecorder {
    branch: Journal<Mark>,
    boxes: usize,
    lines: Vec<PortLine>,
    weight: usize,
    left_out: usize,
    /// The branch has not failed, but is left for a later round.
    is_at_horizon: bool,
}

impl Recorder for PortRecorder {
    type Page = Ports;

    const STEPS: u64 = 150;

    fn new(store: &mut Store) -> Self {
        Self { branch: Journal::new(store), boxes: 0, lines: Vec::new(), weight: 0, left_out: 0, is_at_horizon: false }
    }

    fn notice(&mut self, event: Event<'_>, scene: &mut Scene) -> Result<(), Stop> {
        let undone = self.branch.catch_up(scene.store());
        match event {
            Event::Round => {}
            Event::Caught { .. } => self.unwind(undone, Port::Throw),
            Event::Waits { .. } | Event::GaveWay { .. } => self.unwind(undone, Port::Delay),
            _ => self.unwind(undone, Port::Fail),
        }
        self.is_at_horizon = false;
        match event {
            Event::Selected { goal, term } => {
                self.exit_proved(scene)?;
                self.call(goal, term, scene)?;
            }
            Event::Applied { .. } | Event::Succeeded { .. } => self.exit_proved(scene)?,
            Event::Waits { goal } | Event::GaveWay { goal } => self.delay(goal, scene),
            Event::Horizon => self.is_at_horizon = true,
            Event::Round => self.add(PortLine::Round),
            Event::Answer => {
                self.exit_proved(scene)?;
                self.add(PortLine::Answer(scene.solution()?));
            }
            _ => {}
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.weight >= PAGE_WEIGHT
    }

    fn bytes(&self) -> usize {
        self.branch.len() * LINE_WEIGHT
    }

    fn page(&mut self, progress: Progress, _: &mut Derivation, _: &mut World) -> Result<Ports, Stop> {
        if progress.close != Close::Paused {
            let undone = self.branch.take();
            self.unwind(undone, if progress.close == Close::Aborted { Port::Throw } else { Port::Fail });
        }
        self.weight = 0;
        Ok(Ports { lines: std::mem::take(&mut self.lines), left_out: std::mem::take(&mut self.left_out), progress })
    }
}

impl PortRecorder {
    fn call(&mut self, goal: GoalId, term: Word, scene: &mut Scene) -> Result<(), Stop> {
        if scene.is_construct(term) {
            return Ok(());
        }
        let delayed = self.branch.iter().filter_map(Mark::call).find(|call| call.goal == goal);
        let number = delayed.map_or(self.boxes + 1, |call| call.number);
        self.boxes = self.boxes.max(number);
        let depth = scene.derivation.lineage(goal).depth;
        let call = Call { goal, term, number, depth, instance: scene.instance(term)? };
        self.pass(Port::Call, call.clone());
        self.branch.push(scene.store(), Mark::Called(call));
        Ok(())
    }

    /// The boxes that control is in, innermost first.
    fn open_boxes(&self) -> impl Iterator<Item = &Call> {
        let mut seen = FxHashSet::default();
        self.branch.iter().rev().filter_map(move |mark| match mark {
            Mark::Called(call) => seen.insert(call.goal).then_some(call),
            Mark::Left(call) => {
                seen.insert(call.goal);
                None
            }
        })
    }

    /// Leaves the boxes that have no goal left in the resolvent.
    fn exit_proved(&mut self, scene: &mut Scene) -> Result<(), Stop> {
        let pending = scene.derivation.outline().into_iter().filter_map(|line| match line.item {
            Item::Goal { id: goal, .. } | Item::Seal { goal, .. } => Some(goal),
            Item::Turn { .. } | Item::Upcoming(_) => None,
        });
        let unproved = with_ancestors(pending, scene.derivation);
        let proved: Vec<Call> = self.open_boxes().filter(|call| !unproved.contains(&call.goal)).cloned().collect();
        let with_choices = with_ancestors(scene.derivation.open_choices(0), scene.derivation);
        for call in proved {
            let port = if with_choices.contains(&call.goal) { Port::ExitWithChoices } else { Port::Exit };
            self.pass(port, Call { instance: scene.instance(call.term)?, ..call });
            self.branch.push(scene.store(), Mark::Left(call));
        }
        Ok(())
    }

    fn delay(&mut self, goal: GoalId, scene: &mut Scene) {
        let delayed = self.open_boxes().find(|call| call.goal == goal).cloned();
        if let Some(call) = delayed {
            self.pass(Port::Delay, call.clone());
            self.branch.push(scene.store(), Mark::Left(call));
        }
    }

    /// Goes back over undone marks. The boxes that were open are left through `port`.
    fn unwind(&mut self, undone: Vec<Mark>, port: Port) {
        let gone: FxHashSet<GoalId> = undone.iter().filter_map(Mark::call).map(|call| call.goal).collect();
        let mut closed = FxHashSet::default();
        for mark in undone.into_iter().rev() {
            match mark {
                Mark::Left(call) if gone.contains(&call.goal) => _ = closed.insert(call.goal),
                Mark::Left(call) if port == Port::Fail => self.pass(Port::Redo, call),
                Mark::Called(call) if !self.is_at_horizon && closed.insert(call.goal) => self.pass(port, call),
                _ => {}
            }
        }
    }

    fn pass(&mut self, port: Port, Call { number, depth, instance, .. }: Call) {
        self.weight += instance.constraints.iter().chain([&instance.goal]).map(formula_weight).sum::<usize>();
        self.add(PortLine::Passage { number, depth, port, goal: instance });
    }

    /// One step can leave any number of boxes, so a page that is full may still overflow.
    fn add(&mut self, line: PortLine) {
        self.weight += LINE_WEIGHT;
        if self.weight < PAGE_WEIGHT * 3 / 2 || matches!(line, PortLine::Answer(_)) {
            self.lines.push(line);
        } else {
            self.left_out += 1;
        }
    }
}

fn with_ancestors(goals: impl IntoIterator<Item = GoalId>, derivation: &Derivation) -> FxHashSet<GoalId> {
    let mut all = FxHashSet::default();
    for mut goal in goals {
        while all.insert(goal) {
            goal = derivation.lineage(goal).parent;
        }
    }
    all
}
