//! Running woken goals in the middle of something else, which a frame keeps meanwhile.

use super::driver::{Next, Step};
use super::{Machine, World};
use crate::program::{Address, Instruction, PredicateId};
use crate::term::{Atom, Word};

/// The slots of that frame: where to go on, the entry level, and each live register's number and value.
pub(super) const RESUME_AT: u8 = 0;
const ENTRY_LEVEL: u8 = 1;
const REGISTERS: u8 = 2;
pub(super) const SLOTS: u8 = 3;

impl Machine {
    pub(super) fn wake_before_return(&mut self, world: &mut World) -> Step {
        if !self.store.settle()? {
            return Ok(Next::Fail);
        }
        let goals = self.take_due_goals();
        Ok(if goals.is_empty() { Next::Run(self.continuation) } else { self.run_woken(&goals, world) })
    }

    pub(super) fn run_woken_before_call(
        &mut self,
        callee: PredicateId,
        arity: usize,
        world: &mut World,
    ) -> Option<Next> {
        let goals = self.take_due_goals();
        if goals.is_empty() {
            return None;
        }
        self.set_aside(world.call_of(callee), 0..arity, world);
        Some(self.run_woken(&goals, world))
    }

    pub(super) fn wake_inside_clause(&mut self, address: Address, world: &mut World) -> Step {
        if !self.store.settle()? {
            return Ok(Next::Fail);
        }
        let goals = self.take_due_goals();
        let (Instruction::Wake { live }, false) = (world.program.code.at(address), goals.is_empty()) else {
            return Ok(Next::Run(address + 1));
        };
        if live.slots.is_some() {
            // The clause's frame has the real continuation; this one tells the collector what is live there.
            self.continuation = address + 1;
        }
        self.set_aside(address + 1, live.registers.iter().map(|&number| number.into()), world);
        Ok(self.run_woken(&goals, world))
    }

    /// The cleanups whose guards were cut, then the goals whose wait is over.
    pub fn take_due_goals(&mut self) -> Vec<Word> {
        let mut goals = self.store.take_woken();
        let cleanups = self.take_due_cleanups();
        if !cleanups.is_empty() {
            goals.splice(..0, cleanups);
        }
        goals
    }

    pub fn take_due_cleanups(&mut self) -> Vec<Word> {
        let mut goals = Vec::new();
        for due in self.cleanups.take_due() {
            let Ok(mut goal) = self.store.load(&due.goal) else { continue };
            if due.is_inherited {
                let any_ball = self.store.new_variable();
                goal = self.store.new_compound(Atom::new("catch"), &[goal, any_ball, Atom::TRUE.into()]);
            }
            goals.push(goal);
        }
        goals
    }

    fn set_aside(&mut self, resume_at: Address, live: impl Iterator<Item = usize>, world: &World) {
        let registers: Vec<Word> = live.flat_map(|number| [Word::count(number), self.registers[number]]).collect();
        let registers = self.store.new_compound(Atom::CURLY, &registers);
        self.allocate(SLOTS.into());
        self.set_slot(RESUME_AT, Word::count(resume_at as usize));
        self.set_slot(ENTRY_LEVEL, Word::count(self.entry_level));
        self.set_slot(REGISTERS, registers);
        self.continuation = world.routines.restore;
    }

    fn run_woken(&mut self, goals: &[Word], world: &World) -> Next {
        self.registers[0] = self.store.new_list(goals, Word::NIL);
        Next::Enter(world.routines.call_each)
    }

    pub(super) fn restore_interrupted(&mut self) -> Next {
        let resume_at = self.slot(RESUME_AT).to_count() as Address;
        self.entry_level = self.slot(ENTRY_LEVEL).to_count();
        for pair in self.store.arguments(self.slot(REGISTERS)).chunks_exact(2) {
            self.registers[pair[0].to_count()] = pair[1];
        }
        self.deallocate();
        Next::Run(resume_at)
    }
}
