//! The variables' states and columns, and the trail that undoes changes to them.

use std::ops::Index;
use std::rc::Rc;

use smallvec::SmallVec;

use super::form::{Form, Var};
use super::value::{Limit, Side, Value};
use crate::number::{MAX_FRACTION_BITS, Number};

/// What a variable is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// The id is not in use.
    #[default]
    Vacant,
    /// The caller knows it, and is told when it is fixed.
    Visible,
    /// A slack, or a variable that the caller has forgotten.
    Hidden,
    /// Stands for the form of a disequation.
    Nonzero,
}

/// A definition. Unless it is a disequation's, it mentions only variables that were parameters when it was written.
#[derive(Debug)]
pub struct Row {
    pub form: Form,
    pub written: u64,
    pub bytes: usize,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    /// A parameter has none.
    pub row: Option<Rc<Row>>,
    /// The coordinate of the solution point; see [`Self::has_value`].
    pub value: Value,
    pub limits: [Option<Limit>; 2],
    pub role: Role,
    /// The stamp of the level in which the state was last saved.
    pub saved: u64,
}

impl State {
    #[inline]
    pub fn limit(&self, side: Side) -> Option<&Limit> {
        self.limits[side as usize].as_ref()
    }

    #[inline]
    pub fn form(&self) -> Option<&Form> {
        self.row.as_deref().map(|row| &row.form)
    }

    #[inline]
    pub fn is_bounded(&self) -> bool {
        self.limits.iter().any(Option::is_some)
    }

    /// The kind of the variable's row.
    #[inline]
    pub fn kind(&self) -> Kind {
        match self.role {
            Role::Nonzero => Kind::Disequation,
            _ if self.is_bounded() => Kind::Tableau,
            _ => Kind::Lazy,
        }
    }

    /// Whether `value` is kept up: it is for parameters, and for bounded and fixed variables.
    #[inline]
    pub fn has_value(&self) -> bool {
        self.is_bounded() || self.form().is_none_or(|row| row.terms.is_empty())
    }

    /// The side on which `value` is past a margin.
    #[inline]
    pub fn repels(&self, value: &Value) -> Option<Side> {
        Side::BOTH.into_iter().find(|&side| self.limit(side).is_some_and(|limit| limit.repels(side, value)))
    }

    /// The margin that the variable is past, if any.
    #[inline]
    pub fn broken_margin(&self) -> Option<(Side, Value)> {
        let side = self.repels(&self.value)?;
        Some((side, self.limit(side)?.margin(side)))
    }

    #[inline]
    pub fn can_move(&self, side: Side) -> bool {
        self.limit(side).is_none_or(|limit| limit.at != self.value.real || side.inwards() != self.value.tiny)
    }
}

/// When a row is rewritten.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// At every pivot and equation.
    Tableau,
    /// At an equation.
    Lazy,
    /// Never.
    Disequation,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Tableau, Self::Lazy, Self::Disequation];
}

/// The variables whose rows mention one variable. It may hold repeats, and some whose rows no longer do.
#[derive(Debug, Default)]
pub struct Column {
    pub users: SmallVec<[Var; 4]>,
    /// The stamp of the level that made or replaced the list, and so need not record changes to it.
    pub owned: u64,
}

#[derive(Debug)]
pub enum ColumnChange {
    Pushed(Var, Kind),
    Replaced(Var, Kind, Column),
}

/// What [`Table::pop_level`] returns to.
#[derive(Clone, Copy, Debug)]
pub struct Level {
    pub stamp: u64,
    pub saved_states: usize,
    pub column_changes: usize,
    pub row_bytes: usize,
    pub pressure: usize,
}

#[derive(Debug, Default)]
pub struct Table {
    pub states: Vec<State>,
    pub columns: Vec<[Column; 3]>,
    pub vacant: Vec<Var>,
    pub levels: Vec<Level>,
    pub saved_states: Vec<(Var, State)>,
    pub column_changes: Vec<ColumnChange>,
    /// Also counts the long numbers of limits.
    pub row_bytes: usize,
    /// See [`super::Solver::collection_pressure`].
    pub pressure: usize,
    /// The stamp of the newest level, or 0.
    pub stamp: u64,
    /// Terms and values written so far: a measure of effort that is the same on every machine.
    pub work: usize,
    /// Whether a row of the newest level has a number past the limit, which stops the operation that wrote it.
    pub overflowed: bool,
    clock: u64,
}

impl Index<Var> for Table {
    type Output = State;

    #[inline]
    fn index(&self, var: Var) -> &State {
        &self.states[var.index()]
    }
}

impl Table {
    /// A number above all that it gave before.
    #[inline]
    pub fn tick(&mut self) -> u64 {
        self.clock += 1;
        self.clock
    }

    pub fn push_level(&mut self) {
        self.stamp = self.tick();
        self.levels.push(Level {
            stamp: self.stamp,
            saved_states: self.saved_states.len(),
            column_changes: self.column_changes.len(),
            row_bytes: self.row_bytes,
            pressure: self.pressure,
        });
    }

    pub fn pop_level(&mut self) {
        let level = self.levels.pop().expect("a level is open");
        for (var, state) in self.saved_states.drain(level.saved_states..).rev() {
            if state.role == Role::Vacant {
                self.vacant.push(var);
            }
            self.states[var.index()] = state;
        }
        for change in self.column_changes.drain(level.column_changes..).rev() {
            match change {
                ColumnChange::Pushed(var, kind) => _ = self.columns[var.index()][kind as usize].users.pop(),
                ColumnChange::Replaced(var, kind, old) => self.columns[var.index()][kind as usize] = old,
            }
        }
        (self.row_bytes, self.pressure) = (level.row_bytes, level.pressure);
        self.overflowed = false;
        self.stamp = self.levels.last().map_or(0, |level| level.stamp);
    }

    pub fn create(&mut self, role: Role) -> Var {
        let var = self.vacant.pop().unwrap_or_else(|| {
            self.states.push(State::default());
            self.columns.push(Default::default());
            Var::from_index(self.states.len() - 1)
        });
        self.edit(var).role = role;
        for column in &mut self.columns[var.index()] {
            column.users.clear();
            column.owned = self.stamp;
        }
        var
    }

    /// The only way to change a state: it is saved first, once in each level.
    #[inline]
    pub fn edit(&mut self, var: Var) -> &mut State {
        self.work += 1;
        let state = &mut self.states[var.index()];
        if state.saved < self.stamp {
            self.saved_states.push((var, state.clone()));
            state.saved = self.stamp;
        }
        state
    }

    /// The row of a variable that has one.
    #[inline]
    pub fn row(&self, var: Var) -> Rc<Row> {
        self[var].row.clone().expect("the variable is defined")
    }

    /// Defines `var` by a tidy form.
    pub fn set_row(&mut self, var: Var, form: Form) {
        let row = Rc::new(Row { bytes: size_of::<Row>() + form.heap_bytes(), form, written: self.tick() });
        let old = self.edit(var).row.take();
        let kind = self[var].kind();
        let mut known = old.as_ref().map_or(&[][..], |old| &old.form.terms);
        for mentioned in row.form.vars() {
            while let [(earlier, _), later @ ..] = known
                && *earlier < mentioned
            {
                known = later;
            }
            if known.first().is_none_or(|term| term.0 != mentioned) {
                self.add_user(mentioned, kind, var);
            }
        }
        self.row_bytes += row.bytes;
        self.overflowed |= row.bytes as u64 > MAX_FRACTION_BITS / 8 && row.form.is_too_large();
        self.work += row.form.terms.len();
        let state = &mut self.states[var.index()];
        if row.form.terms.is_empty() {
            state.value = Value { real: row.form.constant.clone(), tiny: Number::ZERO };
        }
        state.row = Some(row);
        self.release(old);
    }

    /// Makes `var` a parameter.
    pub fn clear_row(&mut self, var: Var) {
        let old = self.edit(var).row.take();
        self.release(old);
    }

    fn release(&mut self, row: Option<Rc<Row>>) {
        if let Some(row) = row.filter(|row| Rc::strong_count(row) == 1) {
            self.row_bytes = self.row_bytes.saturating_sub(row.bytes);
        }
    }

    #[inline]
    pub fn users(&self, var: Var, kind: Kind) -> &[Var] {
        &self.columns[var.index()][kind as usize].users
    }

    /// About how many rows mention `var`.
    pub fn popularity(&self, var: Var) -> usize {
        self.users(var, Kind::Tableau).len() + self.users(var, Kind::Lazy).len()
    }

    #[inline]
    pub fn add_user(&mut self, var: Var, kind: Kind, user: Var) {
        let column = &mut self.columns[var.index()][kind as usize];
        column.users.push(user);
        if column.owned < self.stamp {
            self.column_changes.push(ColumnChange::Pushed(var, kind));
        }
    }

    pub fn clear_users(&mut self, var: Var, kind: Kind) {
        let column = &mut self.columns[var.index()][kind as usize];
        if column.owned < self.stamp && !column.users.is_empty() {
            let old = std::mem::replace(column, Column { users: SmallVec::new(), owned: self.stamp });
            self.column_changes.push(ColumnChange::Replaced(var, kind, old));
        } else {
            column.users.clear();
        }
    }

    /// The value at the solution point of a form over parameters.
    pub fn evaluate(&self, form: &Form) -> Value {
        let constant = Value { real: form.constant.clone(), ..Value::default() };
        form.terms.iter().fold(constant, |sum, (var, coefficient)| sum.add_product(coefficient, &self[*var].value))
    }

    pub fn bytes(&self) -> usize {
        self.row_bytes
            + self.states.len() * (size_of::<State>() + size_of::<[Column; 3]>())
            + self.saved_states.len() * size_of::<(Var, State)>()
            + self.column_changes.len() * size_of::<ColumnChange>()
            + self.levels.len() * size_of::<Level>()
    }
}

/// A set of variables that is emptied in constant time.
#[derive(Debug, Default)]
pub struct Marks {
    rounds: Vec<u64>,
    round: u64,
    occupied: bool,
}

impl Marks {
    pub fn clear(&mut self) {
        self.round += 1;
        self.occupied = false;
    }

    pub fn is_empty(&self) -> bool {
        !self.occupied
    }

    #[inline]
    pub fn contains(&self, var: Var) -> bool {
        self.rounds.get(var.index()).is_some_and(|&round| round > self.round)
    }

    /// Whether `var` is new to the set.
    #[inline]
    pub fn insert(&mut self, var: Var) -> bool {
        if self.rounds.len() <= var.index() {
            self.rounds.resize(var.index() + 1, 0);
        }
        self.occupied = true;
        std::mem::replace(&mut self.rounds[var.index()], self.round + 1) <= self.round
    }
}
