//! What is known of each variable, and the trail that takes it back.

use std::collections::VecDeque;
use std::mem::replace;

use super::diagram::{Node, bytes_of};
use super::{Event, Var};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Open,
    Fixed(bool),
    /// Equal to another variable, which stands for it.
    Follows(Var),
}

/// What a variable stands for in a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    Value(bool),
    Open(Var),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Life {
    Live,
    /// The caller has forgotten it, so no event may name it; but a live variable links to it.
    Dead,
    Vacant,
}

pub struct Entry {
    pub life: Life,
    pub status: Status,
    /// The variables that follow this one directly, oldest first.
    pub followers: Vec<Var>,
    /// A link towards the leader of its group.
    pub group: Option<Var>,
    /// For a leader the group's constraint, else `TRUE`.
    pub diagram: Node,
    /// The serial number of the level that last saved `diagram` on the trail.
    saved_in: u64,
}

impl Entry {
    fn new(life: Life) -> Self {
        Self { life, status: Status::Open, followers: Vec::new(), group: None, diagram: Node::TRUE, saved_in: 0 }
    }

    pub fn followed(&self) -> Option<Var> {
        if let Status::Follows(followed) = self.status { Some(followed) } else { None }
    }
}

/// What happened to a variable.
#[derive(Clone, Copy)]
pub enum Change {
    Made,
    Placed,
    Settled,
    Joined,
    Constrained { diagram: Node, saved_in: u64 },
}

pub struct Level {
    /// The length of the trail when the level was pushed.
    pub start: usize,
    serial: u64,
}

#[derive(Default)]
pub struct System {
    pub entries: Vec<Entry>,
    vacant: Vec<Var>,
    pub trail: Vec<(Var, Change)>,
    pub levels: Vec<Level>,
    levels_pushed: u64,
    pub events: VecDeque<Event>,
}

/// Linking to the variable of higher priority keeps trees shallow, as ranks would, with nothing more to undo.
pub fn priority(var: Var) -> u32 {
    let mixed = var.0.wrapping_mul(0x9E37_79B9);
    (mixed ^ mixed >> 15).wrapping_mul(0x85EB_CA6B)
}

impl System {
    #[inline]
    pub fn push_level(&mut self) {
        self.levels_pushed += 1;
        self.levels.push(Level { start: self.trail.len(), serial: self.levels_pushed });
    }

    #[inline]
    pub fn pop_level(&mut self, mut unplace: impl FnMut(Var)) {
        self.events.clear();
        let Some(level) = self.levels.pop() else { return };
        while self.trail.len() > level.start
            && let Some((var, change)) = self.trail.pop()
        {
            let entry = &mut self.entries[var.index()];
            match change {
                Change::Made => self.vacate(var),
                Change::Placed => unplace(var),
                Change::Joined => entry.group = None,
                Change::Constrained { diagram, saved_in } => (entry.diagram, entry.saved_in) = (diagram, saved_in),
                Change::Settled => {
                    if let Status::Follows(followed) = replace(&mut entry.status, Status::Open) {
                        self.entries[followed.index()].followers.pop();
                    }
                }
            }
        }
    }

    pub fn record(&mut self, var: Var, change: Change) {
        if !self.levels.is_empty() {
            self.trail.push((var, change));
        }
    }

    pub fn variable(&mut self) -> Var {
        let var = self.vacant.pop().unwrap_or_else(|| {
            self.entries.push(Entry::new(Life::Vacant));
            Var::from_index(self.entries.len() - 1)
        });
        self.entries[var.index()].life = Life::Live;
        self.record(var, Change::Made);
        var
    }

    pub fn vacate(&mut self, var: Var) {
        self.entries[var.index()] = Entry::new(Life::Vacant);
        self.vacant.push(var);
    }

    pub fn meaning(&self, mut var: Var) -> Meaning {
        loop {
            match self.entries[var.index()].status {
                Status::Open => return Meaning::Open(var),
                Status::Fixed(value) => return Meaning::Value(value),
                Status::Follows(followed) => var = followed,
            }
        }
    }

    /// The open variable that stands for this one, unless it is fixed.
    pub fn open(&self, var: Var) -> Option<Var> {
        match self.meaning(var) {
            Meaning::Open(open) => Some(open),
            Meaning::Value(_) => None,
        }
    }

    pub fn leader(&self, mut var: Var) -> Var {
        while let Some(next) = self.entries[var.index()].group {
            var = next;
        }
        var
    }

    /// The leaders of the variables' groups, each once.
    pub fn leaders(&self, variables: impl IntoIterator<Item = Var>) -> Vec<Var> {
        let mut leaders: Vec<Var> = variables.into_iter().map(|var| self.leader(var)).collect();
        leaders.sort_unstable();
        leaders.dedup();
        leaders
    }

    pub fn diagram(&self, leader: Var) -> Node {
        self.entries[leader.index()].diagram
    }

    /// Makes one group of several, with this constraint in place of theirs.
    pub fn unite(&mut self, leaders: &[Var], diagram: Node) {
        let Some(&chief) = leaders.iter().max_by_key(|&&leader| priority(leader)) else { return };
        for &leader in leaders.iter().filter(|&&leader| leader != chief) {
            self.constrain(leader, Node::TRUE);
            self.entries[leader.index()].group = Some(chief);
            self.record(leader, Change::Joined);
        }
        self.constrain(chief, diagram);
    }

    pub fn constrain(&mut self, leader: Var, diagram: Node) {
        let entry = &mut self.entries[leader.index()];
        let old = replace(&mut entry.diagram, diagram);
        if let Some(level) = self.levels.last().filter(|level| old != diagram && level.serial != entry.saved_in) {
            let saved_in = replace(&mut entry.saved_in, level.serial);
            self.trail.push((leader, Change::Constrained { diagram: old, saved_in }));
        }
    }

    pub fn fix(&mut self, var: Var, value: bool) {
        self.entries[var.index()].status = Status::Fixed(value);
        self.record(var, Change::Settled);
        self.events.extend(live_members(&self.entries, var).map(|member| Event::Fixed(member, value)));
    }

    pub fn merge(&mut self, follower: Var, followed: Var) {
        let [first, second] = [follower, followed].map(|var| live_members(&self.entries, var).next());
        self.events.extend(first.zip(second).map(|(first, second)| Event::Equal(first, second)));
        self.entries[follower.index()].status = Status::Follows(followed);
        self.entries[followed.index()].followers.push(follower);
        self.record(follower, Change::Settled);
    }

    /// Every diagram that is in force, or that a pop would restore.
    pub fn roots(&mut self) -> impl Iterator<Item = &mut Node> {
        let saved = self.trail.iter_mut().filter_map(|(_, change)| match change {
            Change::Constrained { diagram, .. } => Some(diagram),
            _ => None,
        });
        self.entries.iter_mut().map(|entry| &mut entry.diagram).chain(saved)
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.entries) + bytes_of(&self.vacant) + bytes_of(&self.trail) + bytes_of(&self.levels)
    }
}

/// The live ones among a variable and all that follow it.
fn live_members(entries: &[Entry], var: Var) -> impl Iterator<Item = Var> {
    let mut pending = smallvec::SmallVec::<[&[Var]; 4]>::new();
    let members = std::iter::successors(Some(var), move |member| {
        pending.push(&entries[member.index()].followers);
        loop {
            if let Some((&next, rest)) = pending.pop()?.split_first() {
                pending.push(rest);
                return Some(next);
            }
        }
    });
    members.filter(|member| entries[member.index()].life == Life::Live)
}
