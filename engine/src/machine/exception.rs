//! `catch/3` and unwinding.
//!
//! A `catch/3` makes a frame and a choice point. It is active while that frame is an ancestor of the current one.

use super::driver::{Next, Raised};
use super::stacks::caller;
use super::{Abort, Machine, World};
use crate::limits::Stop;
use crate::store::Stored;
use crate::term::Word;

/// The registers that the choice point keeps after the goal.
const CATCHER: usize = 1;
const RECOVERY: usize = 2;
const OPEN_BAGS: usize = 3;

impl Machine {
    pub(super) fn enter_catch(&mut self, world: &World) -> Next {
        self.allocate(0);
        self.continuation = world.routines.leave_catch;
        self.registers[OPEN_BAGS] = Word::count(self.bags.open_count());
        self.push_choice(world.routines.catch_marker, OPEN_BAGS + 1);
        Next::Enter(world.routines.call)
    }

    pub(super) fn leave_catch(&mut self, world: &World) -> Next {
        let newest = self.newest_choice();
        if newest.alternative == world.routines.catch_marker && newest.frame == self.frame {
            self.pop_choice();
        }
        self.deallocate();
        Next::Return
    }

    /// Goes on with the recovery of the innermost active `catch/3` that takes the exception.
    #[inline(never)]
    pub(super) fn throw(&mut self, raised: Raised, world: &mut World) -> Result<Next, Abort> {
        let (fault, culprit) = *raised.0;
        let mut ball = fault.into_ball(&mut self.store, culprit)?;
        while let Some(level) = self.active_catch(world) {
            self.return_to(level);
            self.bags.keep(self.registers[OPEN_BAGS].to_count());
            self.report_memory();
            match self.takes(&ball) {
                Ok(true) => {
                    self.pop_choice();
                    self.deallocate();
                    self.registers[0] = self.registers[RECOVERY];
                    // Cleanups may be due.
                    self.store.ask_for_attention();
                    return Ok(Next::Enter(world.routines.call));
                }
                Ok(false) => {}
                Err(stop) => ball = super::Fault::Stop(stop).into_ball(&mut self.store, None)?,
            }
            self.restore_choice();
            self.pop_choice();
        }
        Err(Abort::Uncaught(ball))
    }

    fn active_catch(&self, world: &World) -> Option<usize> {
        let mut ancestor = self.frame;
        self.choices.iter().rposition(|choice| {
            let is_catch = choice.alternative == world.routines.catch_marker;
            while is_catch && ancestor > choice.frame {
                ancestor = caller(&self.stack, ancestor).0;
            }
            is_catch && ancestor == choice.frame
        })
    }

    fn takes(&mut self, ball: &Stored) -> Result<bool, Stop> {
        let ball = self.store.load(ball)?;
        Ok(self.store.unify(self.registers[CATCHER], ball) && self.store.settle()?)
    }
}
