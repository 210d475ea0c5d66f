//! The machine's part in memory: its account, and the roots that it shows the collector.

use super::stacks::{Choice, FRAME_HEADER, caller};
use super::{Machine, World, wake};
use crate::limits::{Limits, Stop};
use crate::program::{Address, Code, Instruction};
use crate::store::{Mark, Roots, Unchecked};
use crate::term::Word;

/// Frame offsets have 32 bits.
const MAX_STACK_WORDS: usize = 3 << 30;

impl Machine {
    pub(super) fn report_memory(&self) {
        let stacks =
            self.stack_top() * size_of::<Word>() + size_of_val(&self.choices[..]) + size_of_val(&self.searches[..]);
        self.account.set(stacks);
        self.store.update_account();
    }

    /// At a call with this many arguments: collects if that is due, and checks the budget.
    pub(super) fn check_memory(&mut self, arity: usize, world: &mut World) -> Result<(), Stop> {
        self.report_memory();
        if self.collects && (self.store.collection_is_due() || world.program.code.collection_is_due()) {
            let mut roots = MachineRoots {
                registers: &mut self.registers[..arity],
                stack: &mut self.stack,
                choices: &mut self.choices,
                current: (self.frame, self.continuation),
                world,
                addresses: Vec::new(),
            };
            self.store.collect(&mut roots)?;
            let addresses = roots.addresses;
            world.program.code.collect(addresses);
        }
        if self.stack.len() > MAX_STACK_WORDS { Err(Stop::Memory) } else { self.store.reserve(0) }
    }
}

struct MachineRoots<'a> {
    registers: &'a mut [Word],
    stack: &'a mut Unchecked<Word>,
    choices: &'a mut [Choice],
    current: (u32, Address),
    world: &'a World,
    /// The code that the machine may return to.
    addresses: Vec<Address>,
}

impl Roots for MachineRoots<'_> {
    fn words(&mut self, visit: &mut dyn FnMut(&mut Word)) -> Result<(), Stop> {
        let (code, limits): (&Code, &Limits) = (&self.world.program.code, &self.world.limits);
        self.registers.iter_mut().for_each(&mut *visit);
        let mut seen = vec![false; self.stack.len()];
        let mut addresses = rustc_hash::FxHashSet::default();
        let chains = self.choices.iter().map(|choice| (choice.frame, choice.continuation));
        for (mut frame, mut continuation) in std::iter::once(self.current).chain(chains) {
            // A frame's live slots depend on where it is resumed; its ancestors' do not.
            while frame != 0 {
                limits.poll()?;
                let slots = frame as usize + FRAME_HEADER;
                addresses.insert(continuation);
                if continuation == self.world.routines.restore {
                    addresses.insert(self.stack[slots + usize::from(wake::RESUME_AT)].to_count() as Address);
                }
                for slot in live_slots(code, continuation).iter().map(|&slot| slots + usize::from(slot)) {
                    if !std::mem::replace(&mut seen[slot], true) {
                        visit(&mut self.stack[slot]);
                    }
                }
                if std::mem::replace(&mut seen[frame as usize], true) {
                    break;
                }
                (frame, continuation) = caller(self.stack, frame);
            }
        }
        for choice in self.choices.iter() {
            self.stack[choice.arguments()].iter_mut().for_each(&mut *visit);
        }
        self.addresses = addresses.into_iter().collect();
        Ok(())
    }

    fn marks(&mut self, visit: &mut dyn FnMut(&mut Mark)) {
        self.choices.iter_mut().for_each(|choice| visit(&mut choice.mark));
    }
}

fn live_slots(code: &Code, continuation: Address) -> &[u8] {
    match code.at(continuation - 1) {
        Instruction::Call { live, .. } | Instruction::Wake { live } | Instruction::TryElse { live, .. } => {
            live.slots.as_deref().unwrap_or_default()
        }
        other => unreachable!("no continuation follows {other:?}"),
    }
}
