//! The garbage collector: it marks live cells in a bitmap and slides them down.
//!
//! Sliding keeps the order of cells, on which marks, trailing and the order of variables rest.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::variable::{BLOCK_CELLS, Owners};
use super::{CONCATENATIONS, GLOBALS, Mark, Store};
use crate::limits::{Limits, Stop};
use crate::term::{Tag, Word};

/// All that a driver holds of the store.
pub trait Roots {
    /// Visits each live word exactly once.
    fn words(&mut self, visit: &mut dyn FnMut(&mut Word)) -> Result<(), Stop>;
    /// Visits each mark that may be returned to, oldest first.
    fn marks(&mut self, visit: &mut dyn FnMut(&mut Mark));
}

const POLL_INTERVAL: usize = 1 << 16;

/// The fewest cells between two collections. Tests lower it to collect at almost every step.
static LEAST_GAP: LazyLock<usize> = LazyLock::new(|| {
    std::env::var("PROLOG3_COLLECT_EVERY").ok().and_then(|cells| cells.parse().ok()).unwrap_or(1 << 20)
});

/// Collecting when the heap has grown in proportion to the last collection's work keeps the cost per cell constant.
pub(super) fn next_gap(work: usize, limits: &Limits) -> usize {
    let gap = *LEAST_GAP + if *LEAST_GAP < POLL_INTERVAL { work / 8 } else { 2 * work };
    gap.min(room(limits) / size_of::<Word>())
}

/// Computing long numbers that no one can see costs far more than a small collection, which spares it.
pub(super) fn bearable_pressure(work: usize) -> usize {
    2048 + 32 * work
}

/// By how many bytes the memory in use may grow before the next collection, so that garbage does not pass for use.
pub(super) fn room(limits: &Limits) -> usize {
    (limits.budget().saturating_sub(limits.used()) / 2).max(limits.budget() / 8)
}

impl Store {
    #[inline]
    pub fn collection_is_due(&self) -> bool {
        self.heap.len() + self.trail.len() > self.collect_at
            || self.linear.collection_pressure() > self.collect_at_pressure
            || self.limits().used() > self.collect_at_bytes
    }

    /// The commonest reason for a collection, and the cheapest to look at.
    #[inline]
    pub fn heap_is_due(&self) -> bool {
        self.heap.len() > self.collect_at
    }

    /// Frees what the roots cannot reach, also in the solvers. Nothing may be left to settle. After an interrupt the
    /// store must not be used again.
    pub fn collect(&mut self, roots: &mut dyn Roots) -> Result<(), Stop> {
        let keep_level = self.tidy_trail(roots);
        self.drop_retired_suspensions();
        let mut seeds = vec![Word::reference(GLOBALS), Word::reference(CONCATENATIONS)];
        roots.words(&mut |word| seeds.extend(word.is_pointer().then_some(*word)))?;
        let root_count = seeds.len();
        seeds.extend(self.suspensions.iter().chain(&self.woken));
        let changes = self.trail.iter().filter(|change| !change.is_level());
        seeds.extend(changes.flat_map(|change| [Word::reference(change.address), change.old]));
        let mut live = self.mark_from(seeds)?;
        live.count();
        self.slide(&live)?;
        self.relocate_references(&live, roots)?;
        self.linear.collect(&keep_level, &|id| self.linear_owners.get(id.index()).is_some());
        self.boolean.collect(&keep_level, &|id| self.boolean_owners.get(id.index()).is_some());
        let size = self.heap.len() + self.trail.len();
        self.update_account();
        self.collect_at = size + next_gap(size + root_count, self.limits());
        self.collect_at_pressure = bearable_pressure(size + root_count);
        self.collect_at_bytes = self.limits().used() + room(self.limits());
        self.heap.shrink_to(2 * self.collect_at);
        Ok(())
    }

    /// Keeps of each stretch between two marks only what returning to the first of them needs.
    fn tidy_trail(&mut self, roots: &mut dyn Roots) -> Vec<bool> {
        let old_trail = std::mem::take(&mut self.trail);
        let mut keep_level = Vec::new();
        let mut earlier: Option<Mark> = None;
        self.levels.clear();
        let mut tidy_up_to = |mark: &mut Mark| {
            let Mark { heap: older_than, trail: start } = earlier.unwrap_or_default();
            let (mut needs_level, mut overwritten) = (earlier.is_some(), FxHashSet::default());
            for &change in &old_trail[start as usize..mark.trail as usize] {
                if change.is_level() {
                    keep_level.push(needs_level);
                    if std::mem::take(&mut needs_level) {
                        self.levels.push(self.trail.len());
                        self.trail.push(change);
                    }
                } else if change.address < older_than as usize
                    && (change.old.is_variable() || overwritten.insert(change.address))
                {
                    self.trail.push(change);
                }
            }
            earlier = Some(*mark);
            mark.trail = self.trail.len() as u32;
        };
        roots.marks(&mut tidy_up_to);
        tidy_up_to(&mut Mark { heap: 0, trail: old_trail.len() as u32 });
        self.occurs_checked = self.occurs_checked.map(|_| self.trail.len());
        keep_level
    }

    /// A retired suspension comes back only if its retirement is on the trail.
    fn drop_retired_suspensions(&mut self) {
        if self.suspensions.is_empty() {
            return;
        }
        let trailed: FxHashSet<usize> = self.trail.iter().map(|change| change.address).collect();
        let mut suspensions = std::mem::take(&mut self.suspensions);
        suspensions.retain(|&one| !self.is_retired(one) || trailed.contains(&Self::retired_cell(one)));
        self.suspensions = suspensions;
    }

    /// Also finds again which variables own the solvers' ids.
    fn mark_from(&mut self, mut pending: Vec<Word>) -> Result<LiveCells, Stop> {
        let mut live = LiveCells::new(self.heap.len());
        (self.linear_owners, self.boolean_owners) = (Owners::default(), Owners::default());
        let mut visited = 0_usize;
        while let Some(word) = pending.pop() {
            visited += 1;
            if visited.is_multiple_of(POLL_INTERVAL) {
                self.limits().poll()?;
            }
            let address = word.address();
            let cells = match word.tag() {
                Tag::Integer | Tag::Atom | Tag::Header => continue,
                Tag::Structure | Tag::Boxed if !live.insert(address) => continue,
                Tag::Reference => address..address + 1,
                Tag::Structure | Tag::List => self.argument_cells(word),
                Tag::Constrained => {
                    self.note_owner(word);
                    address..address + BLOCK_CELLS
                }
                Tag::Boxed => {
                    for raw in 1..=self.cell(address).raw_length() {
                        live.insert(address + raw);
                    }
                    continue;
                }
            };
            // The last argument goes deepest in the stack, so that a list needs no more of it than one item.
            for cell in cells.rev() {
                if live.insert(cell) && self.cell(cell).is_pointer() {
                    pending.push(self.cell(cell));
                }
            }
        }
        Ok(live)
    }

    fn note_owner(&mut self, variable: Word) {
        if let Some(id) = self.linear_id(variable.address()) {
            self.linear_owners.set(id.index(), variable);
        }
        if let Some(id) = self.boolean_id(variable.address()) {
            self.boolean_owners.set(id.index(), variable);
        }
    }

    fn slide(&mut self, live: &LiveCells) -> Result<(), Stop> {
        let (mut top, mut raw_left) = (0_usize, 0);
        for address in live.addresses() {
            let mut word = self.cell(address);
            if raw_left > 0 {
                raw_left -= 1;
            } else {
                raw_left = word.raw_length();
                live.relocate(&mut word);
            }
            self.heap.set(top, word);
            top += 1;
            if top.is_multiple_of(POLL_INTERVAL) {
                self.limits().poll()?;
            }
        }
        self.heap.truncate(top);
        Ok(())
    }

    fn relocate_references(&mut self, live: &LiveCells, roots: &mut dyn Roots) -> Result<(), Stop> {
        roots.words(&mut |word| live.relocate(word))?;
        self.boundary = Mark::default();
        roots.marks(&mut |mark| {
            mark.heap = live.before(mark.heap as usize) as u32;
            self.boundary = *mark;
        });
        for change in self.trail.iter_mut().filter(|change| !change.is_level()) {
            change.address = live.before(change.address);
            live.relocate(&mut change.old);
        }
        let owners = self.linear_owners.iter_mut().chain(self.boolean_owners.iter_mut());
        owners.chain(&mut self.suspensions).chain(&mut self.woken).for_each(|word| live.relocate(word));
        Ok(())
    }
}

/// A bit for each cell, and for each 64 cells the number of live ones before them.
struct LiveCells {
    bits: Vec<u64>,
    counts: Vec<u32>,
}

impl LiveCells {
    fn new(cells: usize) -> Self {
        Self { bits: vec![0; cells / 64 + 1], counts: Vec::new() }
    }

    /// Whether the cell was not yet known to be live.
    #[inline]
    fn insert(&mut self, address: usize) -> bool {
        let (bits, bit) = (&mut self.bits[address / 64], 1 << (address % 64));
        let new = *bits & bit == 0;
        *bits |= bit;
        new
    }

    fn count(&mut self) {
        let running = |total: &mut u32, bits: &u64| Some(std::mem::replace(total, *total + bits.count_ones()));
        self.counts = self.bits.iter().scan(0, running).collect();
    }

    /// How many live cells come before this address, which is where the cell goes.
    #[inline]
    fn before(&self, address: usize) -> usize {
        let lower_bits = self.bits[address / 64] & ((1 << (address % 64)) - 1);
        (self.counts[address / 64] + lower_bits.count_ones()) as usize
    }

    #[inline]
    fn relocate(&self, word: &mut Word) {
        if word.is_pointer() {
            *word = word.with_address(self.before(word.address()));
        }
    }

    fn addresses(&self) -> impl Iterator<Item = usize> {
        self.bits.iter().enumerate().flat_map(|(index, &bits)| {
            let remaining = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
            remaining.take_while(|&bits| bits != 0).map(move |bits| index * 64 + bits.trailing_zeros() as usize)
        })
    }
}
