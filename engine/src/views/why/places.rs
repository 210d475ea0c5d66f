//! The places where branches die, and the conflicts of the first branches at each.

use std::collections::VecDeque;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::branch::{Fragment, Step, steps_to};
use super::replay::{Part, Replay};
use super::wording::Wording;
use super::{Conflict, DeadEnd};
use crate::limits::Stop;
use crate::machine::World;
use crate::program::Clause;
use crate::syntax::Syntax;
use crate::term::{Atom, Word};
use crate::views::watch::{Instance, PAGE_WEIGHT};

/// Further branches that die at one place are only counted.
pub const SAMPLES_A_PLACE: usize = 100;
const SAMPLES_A_PAGE: usize = 4;
/// Finding a conflict takes time that grows with the square of this.
const LONGEST_REPLAY: usize = 200;
/// About how many bytes it takes to show a member of a conflict, besides its texts.
const MEMBER_WEIGHT: usize = 900;

/// A goal as it stood, for people and with its constraints for a replay.
#[derive(Clone)]
pub struct Portrait {
    pub instance: Instance,
    pub copy: Fragment,
}

pub struct Death {
    pub last: Step,
    pub portrait: Option<Portrait>,
}

struct Place {
    goal: Option<Fragment>,
    branches: u64,
    samples: VecDeque<Death>,
}

/// A goal's clause and its term there, or else its name and arity.
type Key = (Option<(*const Clause, Word)>, Option<(Atom, usize)>);

#[derive(Default)]
pub struct Places {
    all: Vec<Place>,
    positions: FxHashMap<Key, usize>,
}

impl Places {
    /// Counts some branches that die at a goal, and gives the list for them if that has room.
    pub fn count(&mut self, goal: Option<&Fragment>, branches: usize) -> Option<&mut VecDeque<Death>> {
        let site = goal.filter(|goal| goal.step.is_some()).map(|goal| (Rc::as_ptr(&goal.clause), goal.term));
        let key = (site, goal.and_then(|goal| goal.clause.stored.functor(goal.term)));
        let position = *self.positions.entry(key).or_insert_with(|| {
            self.all.push(Place { goal: goal.cloned(), branches: 0, samples: VecDeque::new() });
            self.all.len() - 1
        });
        let place = &mut self.all[position];
        place.branches += branches as u64;
        (place.samples.len() < SAMPLES_A_PLACE).then_some(&mut place.samples)
    }

    pub fn kept(&self) -> usize {
        self.all.iter().map(|place| place.samples.len()).sum()
    }

    /// Explains as many of the kept deaths as fit a page.
    pub fn explain(
        &mut self,
        steps: &[Step],
        query: &Clause,
        syntax: Syntax,
        world: &mut World,
    ) -> Result<Vec<DeadEnd>, Stop> {
        let (mut ends, mut weight) = (Vec::new(), 0);
        for place in self.all.iter_mut().filter(|place| !place.samples.is_empty()) {
            let mut conflicts = Vec::<Conflict>::new();
            for _ in 0..SAMPLES_A_PAGE {
                let Some(death) = (weight < PAGE_WEIGHT).then(|| place.samples.pop_front()).flatten() else { break };
                let (parts, is_local) = conflicting_parts(&death, steps, world)?;
                let members = Wording::new(query, syntax, world).members(&parts)?;
                let texts =
                    members.iter().map(|it| it.text.len() + it.source.as_ref().map_or(0, |line| line.text.len()));
                weight += MEMBER_WEIGHT + texts.map(|bytes| MEMBER_WEIGHT + 2 * bytes).sum::<usize>();
                let conflict = Conflict { goal: death.portrait.map(|it| it.instance), members, is_local };
                if !conflicts.contains(&conflict) {
                    conflicts.push(conflict);
                }
            }
            if conflicts.is_empty() {
                break;
            }
            let quoted = place.goal.as_ref().map(|goal| Wording::new(query, syntax, world).quote(goal));
            let (goal, source) = quoted.transpose()?.unzip();
            ends.push(DeadEnd { goal, source: source.flatten(), branches: place.branches, conflicts });
        }
        Ok(ends)
    }
}

/// A conflict of the whole branch, or failing that, and then with `true`, of its last step.
fn conflicting_parts(death: &Death, steps: &[Step], world: &mut World) -> Result<(Vec<Part>, bool), Stop> {
    let position = if death.last.before.is_some() { steps.len() } else { 0 };
    if let Some(mut branch) = steps_to(steps, death.last.before, LONGEST_REPLAY) {
        branch.push((position, &death.last));
        if let Some(parts) = Replay::of(&branch, world)?.conflict()? {
            return Ok((parts, false));
        }
    }
    let alone = Step { goal: death.portrait.as_ref().map(|it| it.copy.clone()), ..death.last.clone() };
    Ok((Replay::of(&[(position, &alone)], world)?.conflict()?.unwrap_or_default(), true))
}
