//! Clauses compiled for the derivation: they match a goal and build its body without being copied.
//!
//! The machine's code does not serve here, since it runs a body where a derivation must only list it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::limits::Stop;
use crate::program::Clause;
use crate::store::{Kind, Sort, Store, Stored};
use crate::term::{Atom, Tag, Word};

pub(super) type Register = u8;
pub(super) type Registers = [Word; 1 << Register::BITS];

/// A clause with fewer cells needs no more registers than there are, nor a deep recursion to compile.
const MOST_CELLS: usize = 100;

/// An argument of a compound.
#[derive(Clone, Copy)]
enum Slot {
    /// The first occurrence of a variable, which goes to this register.
    Fresh(Register),
    Known(Register),
    Constant(Word),
}

enum Operation {
    Match(Register, Slot),
    MatchList(Register, [Slot; 2]),
    MatchStructure(Register, Word, Box<[Slot]>),
    Put(Register, Slot),
    PutList(Register, [Slot; 2]),
    PutStructure(Register, Word, Box<[Slot]>),
    RequireList(Register),
    Post(Box<(Kind, Vec<Register>)>),
}

/// Takes a goal's arguments in the first registers, and leaves there those of the first goal of the body.
pub(super) struct Template {
    operations: Box<[Operation]>,
    /// Where it leaves the other goals.
    pub others: Box<[Register]>,
}

impl Template {
    /// For a clause with these goals. None if it is large, may share subterms, or holds boxed numbers.
    pub fn compile(clause: &Clause, goals: &[Word]) -> Option<Self> {
        let stored = &clause.stored;
        let is_small = stored.cells().len() <= MOST_CELLS && stored.cells().iter().all(|cell| cell.tag() != Tag::Boxed);
        clause.origin.as_ref().filter(|_| is_small)?;
        let (head, passed) =
            (stored.arguments(clause.head()), goals.first().map_or(&[][..], |&it| stored.arguments(it)));
        let free = head.len().max(passed.len()) as Register;
        let mut compiler =
            Compiler { stored, passed, operations: Vec::new(), homes: FxHashMap::default(), read: 0, free };
        for (register, &argument) in (0..).zip(head) {
            compiler.read = register + 1;
            compiler.match_term(register, argument);
        }
        compiler.read = free;
        for constraint in stored.constraints() {
            compiler.post(&constraint.kind, &stored.cells()[constraint.terms.clone()]);
        }
        let others = goals.iter().skip(1).map(|&goal| compiler.put_apart(goal)).collect();
        compiler.pass_arguments();
        Some(Self { operations: compiler.operations.into(), others })
    }

    /// False if the clause does not apply. The store may be left to settle.
    #[inline(always)]
    pub fn apply(&self, registers: &mut Registers, store: &mut Store) -> Result<bool, Stop> {
        for operation in &self.operations {
            let holds = match *operation {
                Operation::MatchList(from, ref slots) => {
                    let term = store.deref(registers[usize::from(from)]);
                    if term.tag() == Tag::List {
                        let cell = term.address();
                        slots[0].matches(store.cell(cell), registers, store)
                            && slots[1].matches(store.cell(cell + 1), registers, store)
                    } else {
                        term.is_variable() && bind(term, new_list(slots, registers, store), store)
                    }
                }
                _ => operation.apply(registers, store)?,
            };
            if !holds {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

impl Operation {
    /// All but the commonest operation, which would only slow that one down in line.
    #[inline(never)]
    fn apply(&self, registers: &mut Registers, store: &mut Store) -> Result<bool, Stop> {
        let (to, term) = match *self {
            Self::Match(from, slot) => return Ok(slot.matches(registers[usize::from(from)], registers, store)),
            Self::MatchList(..) => unreachable!("lists are matched in line"),
            Self::MatchStructure(from, functor, ref slots) => {
                let term = store.deref(registers[usize::from(from)]);
                if term.is_variable() {
                    return Ok(bind(term, new_structure(functor, slots, registers, store), store));
                }
                let mut pairs = slots.iter().zip(store.argument_cells(term));
                return Ok(store.key(term) == Some(functor)
                    && pairs.all(|(slot, cell)| slot.matches(store.cell(cell), registers, store)));
            }
            Self::Put(to, Slot::Fresh(_)) => (to, store.new_variable()),
            Self::Put(to, slot) => (to, slot.value(0, registers)),
            Self::PutList(to, ref slots) => (to, new_list(slots, registers, store)),
            Self::PutStructure(to, functor, ref slots) => (to, new_structure(functor, slots, registers, store)),
            Self::RequireList(register) => match store.require_list(registers[usize::from(register)])? {
                Some(list) => (register, list),
                None => return Ok(false),
            },
            Self::Post(ref constraint) => {
                let terms: SmallVec<[Word; 8]> = constraint.1.iter().map(|&it| registers[usize::from(it)]).collect();
                return store.post(&constraint.0, &terms);
            }
        };
        registers[usize::from(to)] = term;
        Ok(true)
    }
}

impl Slot {
    #[inline(always)]
    fn matches(self, term: Word, registers: &mut Registers, store: &mut Store) -> bool {
        match self {
            Self::Fresh(to) => {
                registers[usize::from(to)] = term;
                true
            }
            Self::Known(from) => unify(registers[usize::from(from)], term, store),
            Self::Constant(constant) => unify(constant, term, store),
        }
    }

    /// What a new cell at this address holds.
    #[inline(always)]
    fn value(self, cell: usize, registers: &mut Registers) -> Word {
        match self {
            Self::Fresh(to) => {
                registers[usize::from(to)] = Word::reference(cell);
                Word::reference(cell)
            }
            Self::Known(from) => registers[usize::from(from)],
            Self::Constant(constant) => constant,
        }
    }
}

#[inline(never)]
fn unify(left: Word, right: Word, store: &mut Store) -> bool {
    store.unify(left, right)
}

#[inline(always)]
fn bind(variable: Word, term: Word, store: &mut Store) -> bool {
    store.bind(variable, term);
    true
}

#[inline(always)]
fn new_list([head, tail]: &[Slot; 2], registers: &mut Registers, store: &mut Store) -> Word {
    let cell = store.top();
    store.new_cons(head.value(cell, registers), tail.value(cell + 1, registers))
}

fn new_structure(functor: Word, slots: &[Slot], registers: &mut Registers, store: &mut Store) -> Word {
    let structure = Word::structure(store.push([functor]));
    for slot in slots {
        store.push([slot.value(store.top(), registers)]);
    }
    structure
}

struct Compiler<'a> {
    stored: &'a Stored,
    /// The arguments of the first goal.
    passed: &'a [Word],
    operations: Vec<Operation>,
    /// The register of each variable that has occurred.
    homes: FxHashMap<Word, Register>,
    /// The argument registers below this one have been matched.
    read: Register,
    /// No register from this one on is in use.
    free: Register,
}

impl Compiler<'_> {
    fn spare(&mut self) -> Register {
        self.free += 1;
        self.free - 1
    }

    fn is_home(&self, register: Register) -> bool {
        self.homes.values().any(|&home| home == register)
    }

    /// For a variable or constant. A new variable goes straight to where the first goal takes it, if that is vacant.
    fn leaf(&mut self, term: Word) -> Slot {
        if !term.is_variable() {
            return Slot::Constant(term);
        }
        if let Some(&home) = self.homes.get(&term) {
            return Slot::Known(home);
        }
        let wanted = self.passed.iter().position(|&argument| argument == term).map(|position| position as Register);
        let home = wanted.filter(|&home| home < self.read && !self.is_home(home)).unwrap_or_else(|| self.spare());
        self.homes.insert(term, home);
        Slot::Fresh(home)
    }

    fn match_term(&mut self, from: Register, term: Word) {
        if term.is_variable() && !self.homes.contains_key(&term) {
            self.homes.insert(term, from);
            return;
        }
        let Some((name, arity)) = self.stored.functor(term).filter(|_| term.is_compound()) else {
            let slot = self.leaf(term);
            return self.operations.push(Operation::Match(from, slot));
        };
        let (mut slots, mut inner) = (Vec::new(), Vec::new());
        for &argument in self.stored.arguments(term) {
            if argument.is_compound() {
                inner.push((self.spare(), argument));
            }
            slots.push(if argument.is_compound() { Slot::Fresh(self.free - 1) } else { self.leaf(argument) });
        }
        self.operations.push(match slots[..] {
            [head, tail] if name == Atom::DOT => Operation::MatchList(from, [head, tail]),
            _ => Operation::MatchStructure(from, Word::functor(name, arity), slots.into()),
        });
        inner.into_iter().for_each(|(register, argument)| self.match_term(register, argument));
    }

    /// Builds a term, and gives its register.
    fn put(&mut self, term: Word) -> Register {
        let Some((name, arity)) = self.stored.functor(term).filter(|_| term.is_compound()) else {
            let slot = self.leaf(term);
            let to = if let Slot::Fresh(home) | Slot::Known(home) = slot { home } else { self.spare() };
            self.operations.extend((!matches!(slot, Slot::Known(_))).then_some(Operation::Put(to, slot)));
            return to;
        };
        // Inner compounds are built first, and so hold the first occurrences of their variables.
        let arguments = self.stored.arguments(term);
        let inner: Vec<_> = arguments.iter().map(|&it| it.is_compound().then(|| Slot::Known(self.put(it)))).collect();
        let slots: Vec<Slot> =
            inner.iter().zip(arguments).map(|(slot, &it)| slot.unwrap_or_else(|| self.leaf(it))).collect();
        let to = self.spare();
        self.operations.push(match slots[..] {
            [head, tail] if name == Atom::DOT => Operation::PutList(to, [head, tail]),
            _ => Operation::PutStructure(to, Word::functor(name, arity), slots.into()),
        });
        to
    }

    /// Like [`Self::put`], in a register that no argument of the first goal overwrites.
    fn put_apart(&mut self, term: Word) -> Register {
        let from = self.put(term);
        if usize::from(from) >= self.passed.len() {
            return from;
        }
        let to = self.spare();
        self.operations.push(Operation::Put(to, Slot::Known(from)));
        to
    }

    fn post(&mut self, kind: &Kind, terms: &[Word]) {
        let registers: Vec<Register> = terms.iter().map(|&term| self.put(term)).collect();
        self.operations.push(match *kind {
            Kind::Equal => Operation::Match(registers[0], Slot::Known(registers[1])),
            Kind::Sort(Sort::LIST) => Operation::RequireList(registers[0]),
            _ => Operation::Post(Box::new((kind.clone(), registers))),
        });
    }

    fn pass_arguments(&mut self) {
        let mut moves = Vec::new();
        for (to, &argument) in (0..).zip(self.passed) {
            if !argument.is_variable() || self.put(argument) != to {
                moves.push(Operation::Put(to, Slot::Known(self.put_apart(argument))));
            }
        }
        self.operations.extend(moves);
    }
}
