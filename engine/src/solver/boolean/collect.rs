//! Forgetting the variables and the levels that the caller no longer needs.

use std::mem::{replace, take};

use rustc_hash::FxHashSet;

use super::diagram::Fate;
use super::system::{Change, Entry, Life, System};
use super::{Event, Solver, Var};

/// Quantifying can make a diagram explode. Past this much work the dead variables stay in it.
const STEPS_PER_NODE: usize = 16;
const SPARE_STEPS: usize = 1 << 16;

impl Solver {
    /// Merges each open level (oldest first) that is not kept into the one below, and frees the variables that are not
    /// live. Those must never be mentioned again, and no later event names them.
    pub fn collect(&mut self, keep_level: &[bool], is_live: &dyn Fn(Var) -> bool) {
        let mut needed = self.system.mark_dead(is_live);
        self.system.merge_levels(keep_level);
        self.system.spread(&mut needed, |entry| [entry.followed()]);
        let in_diagrams: Vec<Var> = marked(&needed, false).filter(|&var| self.diagrams.order.contains(var)).collect();
        if !self.quantify_everywhere(&in_diagrams) {
            in_diagrams.iter().for_each(|var| needed[var.index()] = true);
        }
        self.system.spread(&mut needed, |entry| [entry.followed(), entry.group]);
        for var in marked(&needed, false) {
            if self.diagrams.order.contains(var) {
                self.diagrams.unplace(var);
            }
            if self.system.entries[var.index()].life == Life::Dead {
                self.system.vacate(var);
            }
        }
        self.system.drop_references(&needed);
        self.account.set(self.system.bytes());
    }

    /// Removes variables from the present diagrams and the saved ones, or from none.
    fn quantify_everywhere(&mut self, variables: &[Var]) -> bool {
        let fates: Vec<_> = variables.iter().map(|&var| (var, Fate::Quantified)).collect();
        let mut roots = self.roots();
        let steps = STEPS_PER_NODE * self.diagrams.size() + SPARE_STEPS;
        let done =
            self.diagrams.within(steps, |diagrams| diagrams.eliminate_in_all(&mut roots, &fates)) == Ok(Some(()));
        if done {
            self.replace_roots(&roots);
        }
        done
    }
}

impl System {
    /// Tells for each variable whether it is still live.
    fn mark_dead(&mut self, is_live: &dyn Fn(Var) -> bool) -> Vec<bool> {
        let mark = |(index, entry): (usize, &mut Entry)| {
            if entry.life == Life::Live && !is_live(Var::from_index(index)) {
                entry.life = Life::Dead;
            }
            entry.life == Life::Live
        };
        let live: Vec<bool> = self.entries.iter_mut().enumerate().map(mark).collect();
        self.events.retain(|event| match *event {
            Event::Fixed(var, _) => live[var.index()],
            Event::Equal(first, second) => live[first.index()] && live[second.index()],
        });
        live
    }

    /// Marks what the needed variables reach by links. A pop only removes links, so it needs no others.
    fn spread<const N: usize>(&self, needed: &mut [bool], links: impl Fn(&Entry) -> [Option<Var>; N]) {
        let mut pending: Vec<Var> = marked(needed, true).collect();
        while let Some(var) = pending.pop() {
            let reached = links(&self.entries[var.index()]).into_iter().flatten();
            pending.extend(reached.filter(|next| !replace(&mut needed[next.index()], true)));
        }
    }

    /// A merged level keeps only the oldest diagram saved for each group.
    fn merge_levels(&mut self, keep_level: &[bool]) {
        let mut keep = keep_level.iter();
        self.levels.retain(|_| keep.next().copied().unwrap_or(true));
        let mut saved = FxHashSet::default();
        self.retain_changes(|level, var, change| {
            !matches!(change, Change::Constrained { .. }) || saved.insert((level, var))
        });
    }

    fn drop_references(&mut self, needed: &[bool]) {
        self.retain_changes(|_, var, _| needed[var.index()]);
        self.entries.iter_mut().for_each(|entry| entry.followers.retain(|follower| needed[follower.index()]));
    }

    /// Filters the trail, given each change's level. What lies below the first level goes.
    fn retain_changes(&mut self, mut keep: impl FnMut(usize, Var, Change) -> bool) {
        let trail = take(&mut self.trail);
        for level in 0..self.levels.len() {
            let end = self.levels.get(level + 1).map_or(trail.len(), |next| next.start);
            let start = replace(&mut self.levels[level].start, self.trail.len());
            self.trail.extend(trail[start..end].iter().filter(|&&(var, change)| keep(level, var, change)));
        }
    }
}

fn marked(marks: &[bool], wanted: bool) -> impl Iterator<Item = Var> {
    (0..marks.len()).filter(move |&index| marks[index] == wanted).map(Var::from_index)
}
