//! The loop around the hot loop: linking, built-ins, arithmetic beyond small integers, and the limits.

use smallvec::SmallVec;

use super::execute::Exit;
use super::table::{Action, MAX_BUILTIN_ARITY, SystemTable};
use super::{Abort, Console, Fault, Machine, Message, Outcome, Unknown, World, arithmetic};
use crate::limits::Stop;
use crate::program::{Address, Binary, BuiltinId, Indicator, Instruction, Native, Orders, PredicateId, Register};
use crate::term::{Atom, Word};

/// The memory budget is looked at about once in this many exits from the hot loop.
const EXITS_BETWEEN_CHECKS: u32 = 256;

/// What the machine does next. Its fields are whole words, since one that is copied in pieces stalls the processor.
#[derive(Clone, Copy)]
#[repr(u32)]
pub(super) enum Next {
    Run(Address),
    /// Call a predicate on the argument registers.
    Enter(PredicateId),
    /// The current goal is proved.
    Return,
    Fail,
    Solved,
    Barrier,
}

impl Next {
    pub fn unless_failed(self, succeeded: bool) -> Self {
        if succeeded { self } else { Self::Fail }
    }
}

/// A fault, and the predicate or function that it arose in. Boxed, so that every step's result fits two registers.
pub(super) struct Raised(pub Box<(Fault, Option<Indicator>)>);

impl Raised {
    #[cold]
    pub fn by(fault: Fault, culprit: Indicator) -> Self {
        Self(Box::new((fault, Some(culprit))))
    }
}

impl<F: Into<Fault>> From<F> for Raised {
    #[cold]
    fn from(fault: F) -> Self {
        Self(Box::new((fault.into(), None)))
    }
}

pub(super) type Step = Result<Next, Raised>;
pub(super) type Arguments = SmallVec<[Word; 8]>;

impl Machine {
    pub(super) fn drive(
        &mut self,
        mut next: Next,
        world: &mut World,
        console: &mut dyn Console,
    ) -> Result<Outcome, Abort> {
        loop {
            let step = match next {
                Next::Run(address) => match self.execute(&world.program.code, address) {
                    Exit::Enter(predicate) => self.enter(predicate, world, console),
                    Exit::Return => Ok(Next::Return),
                    Exit::At(address) => self.slow_instruction(address, world, console),
                    Exit::Stopped(stop) => Err(stop.into()),
                },
                Next::Enter(predicate) if self.store.needs_attention() => self.enter(predicate, world, console),
                Next::Enter(predicate) => self.enter_settled(predicate, world, console),
                Next::Return if self.store.needs_attention() => self.wake_before_return(world),
                Next::Return => Ok(Next::Run(self.continuation)),
                Next::Fail => Ok(Next::Run(self.restore_choice())),
                Next::Solved => return Ok(Outcome::Solved(self.slot(0))),
                Next::Barrier => return Ok(Outcome::Barrier),
            };
            next = match step {
                Ok(next) => match self.watch_limits(world) {
                    Ok(()) => next,
                    Err(stop) => self.throw(stop.into(), world)?,
                },
                Err(raised) => self.throw(raised, world)?,
            };
        }
    }

    /// The hot loop counts calls from its start, so the limits are also looked at each time that it is left.
    #[inline(always)]
    fn watch_limits(&mut self, world: &World) -> Result<(), Stop> {
        self.exits += 1;
        if self.exits.is_multiple_of(EXITS_BETWEEN_CHECKS) || self.store.heap_is_due() {
            // The next call collects if need be. A loop that only backtracks makes none, and has no garbage.
            self.store.ask_for_attention();
            if self.exits >= 2 * EXITS_BETWEEN_CHECKS {
                self.exits = EXITS_BETWEEN_CHECKS;
                self.report_memory();
                world.limits.afford(0)?;
            }
        }
        world.limits.poll()
    }

    fn enter(&mut self, predicate: PredicateId, world: &mut World, console: &mut dyn Console) -> Step {
        let indicator = world.program.predicate(predicate).indicator;
        self.entry_level = self.level();
        if self.store.needs_attention() && !self.store.settle()? {
            return Ok(Next::Fail);
        }
        if let Some(next) = self.run_woken_before_call(predicate, indicator.arity, world) {
            return Ok(next);
        }
        self.exits = 0;
        self.check_memory(indicator.arity, world)?;
        self.enter_settled(predicate, world, console)
    }

    #[inline(always)]
    fn enter_settled(&mut self, predicate: PredicateId, world: &mut World, console: &mut dyn Console) -> Step {
        self.entry_level = self.level();
        world.entry(predicate).map_or_else(|| self.unknown(predicate, world, console), |entry| Ok(Next::Run(entry)))
    }

    #[cold]
    fn unknown(&mut self, predicate: PredicateId, world: &World, console: &mut dyn Console) -> Step {
        let indicator = world.program.predicate(predicate).indicator;
        match world.flags.unknown {
            Unknown::Error => {
                return Err(Raised::by(Fault::Existence("procedure", self.store.new_indicator(indicator)), indicator));
            }
            Unknown::Warning => {
                let warning = format!("Unknown predicate {}/{} fails.", indicator.name.text(), indicator.arity);
                console.tell(Message::Warning(&warning));
            }
            Unknown::Fail => {}
        }
        Ok(Next::Fail)
    }

    fn slow_instruction(&mut self, address: Address, world: &mut World, console: &mut dyn Console) -> Step {
        let next = Next::Run(address + 1);
        let constant = |value: i32| Word::small(value.into());
        let (operation, left, right, to) = match *world.program.code.at(address) {
            Instruction::Native(native) => return self.native(native, world, console),
            Instruction::Search { predicate } => return self.search_clauses(predicate, world),
            Instruction::Wake { .. } => return self.wake_inside_clause(address, world),
            Instruction::Builtin { builtin, ref arguments } => {
                let (values, arity) =
                    (self.arguments(arguments.registers.iter().map(|&it| it.into())), arguments.registers.len());
                return self.builtin(builtin, &values[..arity], next, world, console);
            }
            Instruction::Compare { accepted, left, right, otherwise } => {
                return self.comparison(accepted, [self.value(left), self.value(right)], address, otherwise, world);
            }
            Instruction::CompareConstant { accepted, left, right, otherwise } => {
                return self.comparison(accepted, [self.value(left), constant(right)], address, otherwise, world);
            }
            Instruction::Evaluate { from, to } => {
                let expression = self.value(from);
                self.registers[to as usize] =
                    arithmetic::evaluate(&mut self.store, world, expression).map_err(within("is"))?;
                return Ok(next);
            }
            Instruction::Add { left, right, to } => (Binary::Add, left, self.value(right), to),
            Instruction::AddConstant { left, right, to } => (Binary::Add, left, constant(right), to),
            Instruction::Subtract { left, right, to } => (Binary::Subtract, left, self.value(right), to),
            Instruction::Arithmetic { operation, left, right, to } => (operation, left, self.value(right), to),
            ref other => unreachable!("the hot loop runs {other:?}"),
        };
        let left = self.value(left);
        let result = arithmetic::evaluate_binary(&mut self.store, world, operation, left, right);
        self.registers[to as usize] = result.map_err(within("is"))?;
        Ok(next)
    }

    fn comparison(
        &mut self,
        accepted: Orders,
        sides: [Word; 2],
        address: Address,
        otherwise: u16,
        world: &mut World,
    ) -> Step {
        let holds = arithmetic::compare(&mut self.store, world, accepted, sides[0], sides[1]);
        let holds = holds.map_err(|fault| within(accepted.name())(fault))?;
        let skip = if holds { Some(0) } else { Some(otherwise).filter(|&skip| skip > 0) };
        Ok(skip.map_or(Next::Fail, |skip| Next::Run(address + 1 + Address::from(skip))))
    }

    fn native(&mut self, native: Native, world: &mut World, console: &mut dyn Console) -> Step {
        match native {
            Native::Builtin(builtin) => {
                let arity = SystemTable::builtin(builtin).arity;
                self.builtin(builtin, &self.arguments(0..arity)[..arity], Next::Return, world, console)
            }
            Native::Call(added) => self.call_goal(added.into(), world),
            Native::Body => self.call_body(self.registers[0], self.store.deref(self.registers[1]), world),
            Native::Resume => self.resume_search(world, console),
            Native::EnterCatch => Ok(self.enter_catch(world)),
            Native::LeaveCatch => Ok(self.leave_catch(world)),
            Native::Restore => Ok(self.restore_interrupted()),
            Native::Solved => Ok(Next::Solved),
            Native::Barrier => Ok(Next::Barrier),
        }
    }

    fn builtin(
        &mut self,
        id: BuiltinId,
        arguments: &[Word],
        next: Next,
        world: &mut World,
        console: &mut dyn Console,
    ) -> Step {
        let builtin = SystemTable::builtin(id);
        let blame = |fault| Raised::by(fault, builtin.indicator());
        let mut context = self.context(world, console);
        match builtin.action {
            Action::Test(test) => Ok(next.unless_failed(test(&mut context, arguments).map_err(blame)?)),
            Action::Search(start) => {
                let found = start(&mut context, arguments).map_err(blame)?;
                self.search_solutions(id, found, world, console)
            }
            Action::Routine(_) => unreachable!("a routine is linked to its own code"),
        }
    }

    fn value(&self, register: Register) -> Word {
        self.store.deref(self.registers[register as usize])
    }

    /// The arguments of a built-in from these registers, dereferenced.
    #[inline(always)]
    pub(super) fn arguments(&self, registers: impl Iterator<Item = usize>) -> [Word; MAX_BUILTIN_ARITY] {
        let mut arguments = [Word::NIL; MAX_BUILTIN_ARITY];
        for (argument, register) in arguments.iter_mut().zip(registers) {
            *argument = self.store.deref(self.registers[register]);
        }
        arguments
    }
}

fn within(name: &'static str) -> impl Fn(Fault) -> Raised {
    move |fault| Raised::by(fault, Indicator { name: Atom::new(name), arity: 2 })
}
