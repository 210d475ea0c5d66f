//! Gives back the memory of merged levels and of variables that no longer matter.

use std::rc::Rc;

use super::Solver;
use super::form::{Form, Var};
use super::table::{Column, Role, State, Table};

impl Solver {
    /// What the definitions since the last collection may cost if they are dead, as a number of heap cells. Dead
    /// variables are still computed when they become fixed, so the collector should count this towards its next run.
    #[inline]
    pub fn collection_pressure(&self) -> usize {
        self.table.pressure
    }

    /// Merges each level whose `keep_level` is false into the one below, and frees what it can of the variables that
    /// are not live. The caller must never mention those again, even after a pop.
    pub fn collect(&mut self, keep_level: &[bool], is_live: &dyn Fn(Var) -> bool) {
        self.table.merge_levels(keep_level);
        self.expand_disequations();
        self.table.hide(is_live);
        self.fixed.retain(|&(var, _)| self.table[var].role == Role::Visible);
        let needed = self.table.needed();
        self.table.sweep(&needed);
        self.table.rebuild_columns();
        self.account.set(self.table.bytes());
        self.table.pressure = 0;
        self.table.levels.iter_mut().for_each(|level| level.pressure = 0);
    }

    /// A disequation of the newest level will never see fewer equations than now, so it can let go of what they define.
    fn expand_disequations(&mut self) {
        for var in (0..self.table.states.len()).map(Var::from_index) {
            if self.table[var].role == Role::Nonzero && self.table[var].saved >= self.table.stamp {
                let row = self.expanded(&var.into());
                self.table.set_row(var, row);
            }
        }
    }
}

impl Table {
    /// Each variable's present state, and those that a pop can bring back.
    fn versions(&self) -> impl Iterator<Item = (Var, &State)> {
        let present = self.states.iter().enumerate().map(|(index, state)| (Var::from_index(index), state));
        present.chain(self.saved_states.iter().map(|(var, state)| (*var, state)))
    }

    fn merge_levels(&mut self, keep_level: &[bool]) {
        let mut keep = keep_level.iter();
        self.levels.retain(|_| keep.next().is_none_or(|&keep| keep));
        self.stamp = self.levels.last().map_or(0, |level| level.stamp);
        // A state that was itself saved since the level began is not the one that its pop must restore.
        self.retain_saved(|_, state, stamp| state.saved < stamp);
    }

    /// Filters the saved states. The test also gets the stamp of the level that holds each, or 0 for the base.
    fn retain_saved(&mut self, keep: impl Fn(Var, &State, u64) -> bool) {
        let mut levels = self.levels.iter_mut().peekable();
        let (mut position, mut kept, mut stamp) = (0, 0, 0);
        self.saved_states.retain(|(var, state)| {
            while let Some(level) = levels.next_if(|level| level.saved_states <= position) {
                (level.saved_states, stamp) = (kept, level.stamp);
            }
            let stays = keep(*var, state, stamp);
            position += 1;
            kept += usize::from(stays);
            stays
        });
        levels.for_each(|level| level.saved_states = kept);
    }

    fn hide(&mut self, is_live: &dyn Fn(Var) -> bool) {
        let present = self.states.iter_mut().enumerate().map(|(index, state)| (Var::from_index(index), state));
        for (var, state) in present.chain(self.saved_states.iter_mut().map(|(var, state)| (*var, state))) {
            if state.role == Role::Visible && !is_live(var) {
                state.role = Role::Hidden;
            }
        }
    }

    /// The variables that can still bear on a visible one: those in its row, and the constraints on those, and so on.
    fn needed(&self) -> Vec<bool> {
        let mut constrains = vec![false; self.states.len()];
        for (var, state) in self.versions() {
            constrains[var.index()] |= state.is_bounded() || state.role == Role::Nonzero;
        }
        // Influence passes through a plain definition only on the way to a constraint that mentions it.
        let mut mentions: Vec<_> = self.mentions().collect();
        mentions.sort_unstable();
        spread(&mut constrains, &mentions);
        let backwards = mentions.iter().filter(|(user, _)| constrains[user.index()]).map(|&(user, var)| (var, user));
        let mut links: Vec<_> = backwards.chain(mentions.iter().copied()).collect();
        links.sort_unstable();
        let mut needed: Vec<_> = self.states.iter().map(|state| state.role == Role::Visible).collect();
        spread(&mut needed, &links);
        needed
    }

    /// Every pair of a variable and one that some version of its row mentions.
    fn mentions(&self) -> impl Iterator<Item = (Var, Var)> {
        self.versions()
            .flat_map(|(user, state)| state.form().into_iter().flat_map(Form::vars).map(move |var| (user, var)))
    }

    fn sweep(&mut self, needed: &[bool]) {
        self.retain_saved(|var, _, _| needed[var.index()]);
        let length = needed.iter().rposition(|&needed| needed).map_or(0, |last| last + 1);
        self.states.truncate(length);
        self.columns.truncate(length);
        self.vacant.clear();
        for index in (0..length).rev().filter(|&index| !needed[index]) {
            if self.states[index].role != Role::Vacant {
                self.states[index] = State::default();
            }
            self.vacant.push(Var::from_index(index));
        }
        let rows = self.versions().filter_map(|(_, state)| state.row.as_ref());
        let limits = self.versions().flat_map(|(_, state)| state.limits.iter().flatten());
        self.row_bytes =
            rows.map(|row| row.bytes / Rc::strong_count(row)).chain(limits.map(|it| it.heap_bytes())).sum();
        self.levels.iter_mut().for_each(|level| level.row_bytes = level.row_bytes.min(self.row_bytes));
    }

    /// Lists the users of every version at once, so that no pop has anything to undo in the columns.
    fn rebuild_columns(&mut self) {
        let mut columns = std::mem::take(&mut self.columns);
        columns.iter_mut().flatten().for_each(|column| *column = Column::default());
        for (user, state) in self.versions() {
            for var in state.form().into_iter().flat_map(Form::vars) {
                columns[var.index()][state.kind() as usize].users.push(user);
            }
        }
        for column in columns.iter_mut().flatten() {
            column.users.sort_unstable();
            column.users.dedup();
        }
        self.columns = columns;
        self.column_changes.clear();
        self.levels.iter_mut().for_each(|level| level.column_changes = 0);
    }
}

/// Marks all that the sorted `links` lead to from what is marked.
fn spread(marked: &mut [bool], links: &[(Var, Var)]) {
    let mut pending: Vec<_> = (0..marked.len()).filter(|&index| marked[index]).map(Var::from_index).collect();
    while let Some(from) = pending.pop() {
        let start = links.partition_point(|link| link.0 < from);
        for &(_, to) in links[start..].iter().take_while(|link| link.0 == from) {
            if !std::mem::replace(&mut marked[to.index()], true) {
                pending.push(to);
            }
        }
    }
}
