//! Where each variable is: in a register, saved in the frame, both, or not made yet.

use super::goals::{Action, Goal, VariableSet};
use super::{Compiler, Emitted, TooLarge};
use crate::program::instruction::Slot;
use crate::program::{Instruction, Live, Register};
use crate::term::Word;

/// The state along one path through the clause.
#[derive(Clone)]
pub(super) struct Places {
    pub registers: Vec<Option<Register>>,
    pub saved: Vec<bool>,
    pub framed: bool,
    /// Whether something may have been bound since the store was last settled.
    pub unsettled: bool,
}

impl Places {
    pub fn new(variables: usize) -> Self {
        Self { registers: vec![None; variables], saved: vec![false; variables], framed: false, unsettled: false }
    }

    pub fn exists(&self, variable: usize) -> bool {
        self.registers[variable].is_some() || self.saved[variable]
    }

    pub fn forget_registers(&mut self) {
        self.registers.fill(None);
    }
}

impl Compiler<'_> {
    /// Starts on a goal that has these terms.
    pub(super) fn begin(&mut self, terms: &[Word], live_after: VariableSet) {
        self.occurrences.fill(0);
        self.reserved.clear();
        for word in self.stored.variable_occurrences(terms) {
            if let Some(variable) = self.analysis.variable(word) {
                self.occurrences[variable] += 1;
            }
        }
        self.live_after = live_after;
    }

    /// Notes where the next call wants its arguments, so that variables are put there from the start.
    pub(super) fn look_ahead(&mut self, goals: &[Goal]) {
        if let Some(call) = first_call(goals) {
            self.next_arguments = call.terms.iter().map(|&term| self.analysis.variable(term)).collect();
        }
    }

    pub(super) fn is_needed(&self, variable: usize) -> bool {
        self.occurrences[variable] > 0 || self.live_after.contains(variable)
    }

    pub(super) fn is_free(&self, register: Register) -> bool {
        let holds_needed =
            |(variable, place): (usize, &Option<Register>)| *place == Some(register) && self.is_needed(variable);
        !self.reserved.contains(&register) && !self.places.registers.iter().enumerate().any(holds_needed)
    }

    /// Reserves a register: the wanted one if it is free, else one that the next call has no use for.
    pub(super) fn reserve(&mut self, wanted: Option<usize>) -> Emitted<Register> {
        let candidates = wanted.into_iter().chain(self.next_arguments.len()..=Register::MAX.into());
        let register = candidates.filter_map(|number| Register::try_from(number).ok()).find(|&one| self.is_free(one));
        let register = register.ok_or(TooLarge)?;
        self.places.registers.iter_mut().filter(|place| **place == Some(register)).for_each(|place| *place = None);
        self.reserved.push(register);
        Ok(register)
    }

    pub(super) fn release(&mut self, register: Register) {
        if let Some(position) = self.reserved.iter().position(|&reserved| reserved == register) {
            self.reserved.swap_remove(position);
        }
    }

    pub(super) fn wanted_register(&self, variable: usize) -> Option<usize> {
        self.next_arguments.iter().position(|&argument| argument == Some(variable))
    }

    /// Picks the register that the next instruction will put a variable in.
    pub(super) fn place(&mut self, variable: usize) -> Emitted<Register> {
        let register = self.reserve(self.wanted_register(variable))?;
        self.release(register);
        self.places.registers[variable] = Some(register);
        Ok(register)
    }

    /// The register that holds a variable, which is loaded or made if need be.
    pub(super) fn fetch(&mut self, variable: usize) -> Emitted<Register> {
        if let Some(register) = self.places.registers[variable] {
            return Ok(register);
        }
        let to = self.place(variable)?;
        self.materialise(variable, to)?;
        Ok(to)
    }

    /// Puts a variable that is in no register into this one.
    pub(super) fn materialise(&mut self, variable: usize, to: Register) -> Emitted {
        let instruction = match self.places.saved[variable] {
            true => Instruction::Load { slot: self.slot(variable)?, to },
            false => Instruction::PutVariable { to },
        };
        self.emit(instruction);
        self.places.registers[variable] = Some(to);
        Ok(())
    }

    fn slot(&mut self, variable: usize) -> Emitted<Slot> {
        if !self.slots.contains(&variable) {
            self.slots.push(variable);
        }
        self.slots.iter().position(|&owner| owner == variable).and_then(|slot| slot.try_into().ok()).ok_or(TooLarge)
    }

    /// Saves in the frame, which is made if need be, those of the variables that exist.
    pub(super) fn save(&mut self, variables: VariableSet) -> Emitted {
        if !std::mem::replace(&mut self.places.framed, true) {
            self.emit(Instruction::Allocate { slots: 0 });
        }
        for variable in (0..self.occurrences.len()).filter(|&variable| variables.contains(variable)) {
            if let (Some(from), false) = (self.places.registers[variable], self.places.saved[variable]) {
                let slot = self.slot(variable)?;
                self.emit(Instruction::Save { from, slot });
                self.places.saved[variable] = true;
            }
        }
        Ok(())
    }

    /// Where these variables are now. The other variables are no longer in registers afterwards.
    pub(super) fn live(&mut self, variables: VariableSet) -> Box<Live> {
        let mut registers = Vec::new();
        for (variable, place) in self.places.registers.iter_mut().enumerate() {
            *place = place.filter(|_| variables.contains(variable));
            registers.extend(place.filter(|register| !registers.contains(register)));
        }
        Box::new(Live { registers, slots: self.live_slots(variables) })
    }

    pub(super) fn live_slots(&self, variables: VariableSet) -> Option<Vec<Slot>> {
        let is_live = |&(_, &variable): &(usize, &usize)| variables.contains(variable) && self.places.saved[variable];
        self.places
            .framed
            .then(|| self.slots.iter().enumerate().filter(is_live).map(|(slot, _)| slot as Slot).collect())
    }
}

fn first_call(goals: &[Goal]) -> Option<&Goal> {
    goals.iter().find_map(|goal| match &goal.action {
        Action::Call(_) => Some(goal),
        Action::Either(first, second) | Action::Branch { then: first, otherwise: second, .. } => {
            first_call(first).or_else(|| first_call(second))
        }
        _ => None,
    })
}
