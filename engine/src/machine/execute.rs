//! The hot loop: the instructions that need only the store and the code.

use super::Machine;
use super::arithmetic::quick;
use super::matching::has_type;
use crate::limits::Stop;
use crate::program::{Address, Binary, Code, Instruction, KeyTable, Operand, Orders, Part, PredicateId, Register};
use crate::store::{Kind, Term};
use crate::term::{Tag, Word};

/// The driver looks at the limits at least once in this many calls.
const CALLS_BETWEEN_POLLS: u32 = 1024;
/// Up to this many keys are scanned rather than searched.
const FEW_KEYS: usize = 8;

/// Why the loop gave way to the driver.
#[repr(u32)]
pub(super) enum Exit {
    /// A predicate is called that has no code yet, or the store or the limits need attention first.
    Enter(PredicateId),
    /// A clause has ended and the store needs attention.
    Return,
    /// The instruction at this address needs the driver.
    At(Address),
    Stopped(Stop),
}

impl Machine {
    pub(super) fn execute(&mut self, code: &Code, start: Address) -> Exit {
        let mut next = code.cursor(start);
        let mut calls_left = CALLS_BETWEEN_POLLS;
        macro_rules! register {
            ($number:expr) => {
                self.registers[$number as usize]
            };
        }
        macro_rules! value {
            ($number:expr) => {
                self.store.deref(register!($number))
            };
        }
        macro_rules! require {
            ($holds:expr) => {
                if !$holds {
                    next.jump(self.restore_choice());
                }
            };
        }
        macro_rules! or_fail {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => {
                        next.jump(self.restore_choice());
                        continue;
                    }
                }
            };
        }
        macro_rules! or_exit {
            ($option:expr) => {
                match $option {
                    Some(value) => value,
                    None => return Exit::At(next.index() - 1),
                }
            };
        }
        macro_rules! or_stop {
            ($result:expr) => {
                match $result {
                    Ok(value) => value,
                    Err(stop) => return Exit::Stopped(stop),
                }
            };
        }
        macro_rules! calculate {
            ($on_integers:expr, $operation:expr, $left:expr, $right:expr) => {
                match $on_integers {
                    Some(result) => result,
                    None => or_exit!(quick::binary(&mut self.store, $operation, $left, $right)),
                }
            };
        }
        macro_rules! order {
            ($left:expr, $right:expr) => {
                match $left.compare_small($right) {
                    Some(order) => order,
                    None => or_exit!(quick::order(&self.store, $left, $right)),
                }
            };
        }
        macro_rules! branch {
            ($holds:expr, $otherwise:expr) => {
                if !$holds {
                    if $otherwise == 0 { next.jump(self.restore_choice()) } else { next.skip($otherwise) }
                }
            };
        }
        macro_rules! enter {
            ($predicate:expr) => {{
                let entry = code.entry($predicate);
                calls_left -= 1;
                if calls_left == 0 || entry == Code::UNLINKED || self.store.needs_attention() {
                    return Exit::Enter($predicate);
                }
                self.entry_level = self.level();
                next.jump(entry);
            }};
        }
        loop {
            match *next.take() {
                Instruction::Move { from, to } => register!(to) = register!(from),
                Instruction::MoveTwo { from, to } => {
                    register!(to[0]) = register!(from[0]);
                    register!(to[1]) = register!(from[1]);
                }
                Instruction::Load { slot, to } => register!(to) = self.slot(slot),
                Instruction::LoadTwo { slots, to } => {
                    register!(to[0]) = self.slot(slots[0]);
                    register!(to[1]) = self.slot(slots[1]);
                }
                Instruction::Save { from, slot } => self.set_slot(slot, register!(from)),
                Instruction::SaveTwo { from, slots } => {
                    self.set_slot(slots[0], register!(from[0]));
                    self.set_slot(slots[1], register!(from[1]));
                }

                Instruction::PutVariable { to } | Instruction::PushVariable { to } => {
                    register!(to) = self.store.new_variable();
                }
                Instruction::PutConstant { value, to } => register!(to) = value,
                Instruction::PutBoxed { ref value, to } => register!(to) = self.new_boxed(value),
                Instruction::PutList { ref parts, to } => register!(to) = self.build_list(parts),
                Instruction::PutStructure { functor, ref parts, to } => {
                    register!(to) = self.build_structure(functor, parts)
                }
                Instruction::PushValue { from } => _ = self.store.push([register!(from)]),
                Instruction::PushConstant { value } => _ = self.store.push([value]),

                Instruction::GetValue { left, right } => require!(self.store.unify(register!(left), register!(right))),
                Instruction::GetConstant { value, from } => require!(self.match_constant(value!(from), value)),
                Instruction::GetList { from, ref parts } => {
                    self.matched = or_fail!(self.match_list(value!(from), parts))
                }
                Instruction::GetStructure { functor, from, ref parts } => {
                    self.matched = or_fail!(self.match_structure(value!(from), functor, parts));
                }
                Instruction::GetListVariables { from, head, tail } => {
                    or_fail!(self.match_list(value!(from), &[Part::Variable(head), Part::Variable(tail)]));
                }
                Instruction::GetListValueVariable { from, head, tail } => {
                    or_fail!(self.match_list(value!(from), &[Part::Value(head), Part::Variable(tail)]));
                }
                Instruction::ArgumentVariable { offset, to } => {
                    register!(to) = self.store.cell(self.matched + offset as usize)
                }
                Instruction::ArgumentVariables { offsets, to } => {
                    register!(to[0]) = self.store.cell(self.matched + offsets[0] as usize);
                    register!(to[1]) = self.store.cell(self.matched + offsets[1] as usize);
                }
                Instruction::ArgumentValue { offset, with } => {
                    require!(self.store.unify(self.store.cell(self.matched + offset as usize), register!(with)));
                }
                Instruction::ArgumentConstant { offset, value } => {
                    require!(
                        self.match_constant(self.store.deref(self.store.cell(self.matched + offset as usize)), value)
                    );
                }

                Instruction::RequireList { register } => {
                    register!(register) = or_fail!(or_stop!(self.store.require_list(register!(register))));
                }
                Instruction::Post { ref constraint } => require!(or_stop!(self.post(&constraint.0, &constraint.1))),
                Instruction::Wake { .. } => or_exit!((!self.store.needs_attention()).then_some(())),

                Instruction::Add { left, right, to } => {
                    let (left, right) = (value!(left), value!(right));
                    register!(to) = calculate!(left.add_small(right), Binary::Add, left, right);
                }
                Instruction::AddConstant { left, right, to } => {
                    let (left, right) = (value!(left), Word::small(right.into()));
                    register!(to) = calculate!(left.add_small(right), Binary::Add, left, right);
                }
                Instruction::Subtract { left, right, to } => {
                    let (left, right) = (value!(left), value!(right));
                    register!(to) = calculate!(left.subtract_small(right), Binary::Subtract, left, right);
                }
                Instruction::Arithmetic { operation, left, right, to } => {
                    let (left, right) = (value!(left), value!(right));
                    let integers = left.to_integer().zip(right.to_integer());
                    let result = integers.and_then(|(left, right)| quick::integers(operation, left, right));
                    register!(to) = calculate!(result.and_then(Word::integer), operation, left, right);
                }
                Instruction::Evaluate { from, to } => register!(to) = or_exit!(quick::value(&self.store, value!(from))),
                Instruction::Compare { accepted, left, right, otherwise } => {
                    branch!(accepted.contains(order!(value!(left), value!(right))), otherwise);
                }
                Instruction::CompareConstant { accepted, left, right, otherwise } => {
                    branch!(accepted.contains(order!(value!(left), Word::small(right.into()))), otherwise);
                }
                Instruction::Identical { wanted, left, right, otherwise } => {
                    branch!(self.store.identical(register!(left), register!(right)) == wanted, otherwise);
                }
                Instruction::HasType { test, register, otherwise } => {
                    branch!(has_type(&self.store, test, value!(register)), otherwise);
                }

                Instruction::Allocate { slots } => self.allocate(slots.into()),
                Instruction::Deallocate => self.deallocate(),
                Instruction::Call { predicate, .. } => {
                    self.continuation = next.index();
                    enter!(predicate);
                }
                Instruction::Execute { predicate } => enter!(predicate),
                Instruction::DeallocateExecute { predicate } => {
                    self.deallocate();
                    enter!(predicate);
                }
                Instruction::Proceed if self.store.needs_attention() => return Exit::Return,
                Instruction::Proceed => next.jump(self.continuation),
                Instruction::Jump { skip } => next.skip(skip),
                Instruction::Fail => next.jump(self.restore_choice()),

                Instruction::EntryLevel { to } => register!(to) = Word::count(self.entry_level),
                Instruction::CurrentLevel { to } => register!(to) = Word::count(self.level()),
                Instruction::NeckCut => self.cut(self.entry_level),
                Instruction::Cut { level } => self.cut(register!(level).to_count()),
                Instruction::SoftCut { level } => self.soft_cut(register!(level).to_count()),
                Instruction::TryElse { skip, .. } => {
                    self.continuation = next.index();
                    self.push_choice(next.index() + Address::from(skip), 0);
                }
                Instruction::TrustElse => self.pop_choice(),

                Instruction::Try { arity, clause } => {
                    self.push_choice(next.index(), arity.into());
                    next.jump(clause);
                }
                Instruction::Retry { clause } => {
                    self.set_alternative(self.level() - 1, next.index());
                    next.jump(clause);
                }
                Instruction::Trust { clause } => {
                    self.pop_choice();
                    next.jump(clause);
                }
                Instruction::SwitchList { on, list, nil, other } => {
                    let word = value!(on);
                    register!(on) = word;
                    if word.tag() == Tag::List {
                        next.jump(list);
                        continue;
                    }
                    // Keeps this a branch: a conditional move would make the next instruction wait for the heap.
                    std::hint::black_box(());
                    next.jump(if word == Word::NIL { nil } else { other });
                }
                Instruction::SwitchKey { on, ref table } => {
                    register!(on) = value!(on);
                    next.jump(find_case(table, self.store.key(register!(on))));
                }
                Instruction::SwitchInnerKey { on, position, ref table } => {
                    let first = register!(on).address() + usize::from(register!(on).tag() == Tag::Structure);
                    next.jump(find_case(table, self.store.key(self.store.cell(first + usize::from(position)))));
                }
                Instruction::SwitchOrder { ref table } => {
                    let right = match table.right {
                        Operand::Register(right) => value!(right),
                        Operand::Constant(right) => right,
                    };
                    let order = value!(table.left).compare_small(right);
                    next.jump(order.map_or(table.other, |order| table.by_order[Orders::position(order)]));
                }
                Instruction::Builtin { .. } | Instruction::Search { .. } | Instruction::Native(_) => {
                    return Exit::At(next.index() - 1);
                }
            }
        }
    }

    #[inline(never)]
    fn new_boxed(&mut self, value: &Term) -> Word {
        match value {
            Term::Float(float) => self.store.new_float(*float),
            Term::Number(number) => self.store.new_number(number),
            other => unreachable!("{other:?} is not boxed"),
        }
    }

    #[inline(never)]
    fn post(&mut self, kind: &Kind, registers: &[Register]) -> Result<bool, Stop> {
        let terms = registers.iter().map(|&number| self.registers[number as usize]);
        if let Kind::Linear(linear) = kind
            && let Some(holds) = self.store.post_if_small(linear, terms.clone())
        {
            return Ok(holds);
        }
        let terms: smallvec::SmallVec<[Word; 8]> = terms.collect();
        self.store.post(kind, &terms)
    }

    fn soft_cut(&mut self, level: usize) {
        if level + 1 == self.level() { self.pop_choice() } else { self.set_alternative(level, Code::DISCARD) }
    }
}

#[inline(always)]
fn find_case(table: &KeyTable, key: Option<Word>) -> Address {
    let Some(key) = key else { return table.variable };
    let position = if table.cases.len() <= FEW_KEYS {
        table.cases.iter().position(|case| case.0 == key)
    } else {
        table.cases.binary_search_by_key(&key, |case| case.0).ok()
    };
    position.map_or(table.other, |position| table.cases[position].1)
}
