//! Compiling one clause.
//!
//! Only clauses of bounded size are compiled, which bounds the recursion here and lets a register fit a byte. The
//! machine runs any other clause from its stored form.

mod arithmetic;
mod control;
mod goals;
mod registers;
mod terms;

use goals::{Analysis, VariableSet};
use registers::Places;

use super::{HEAD, Instruction, Program, Register, Scope};
use crate::store::Stored;
use crate::term::Word;

/// The most nodes in a clause that is compiled.
const MOST_NODES: usize = 600;

/// Ends the compilation of a clause that needs more registers or slots than there are.
struct TooLarge;

type Emitted<T = ()> = Result<T, TooLarge>;

struct Compiler<'a> {
    stored: &'a Stored,
    analysis: &'a Analysis,
    code: Vec<Instruction>,
    /// No instruction before this one may be fused with the next, since a jump leads here.
    last_label: usize,
    places: Places,
    /// The frame slot of each variable that was ever saved.
    slots: Vec<usize>,
    /// How often each variable is still to occur in the goal at hand.
    occurrences: Vec<u16>,
    /// The variables that later goals mention.
    live_after: VariableSet,
    /// Registers that hold something other than a variable.
    reserved: Vec<Register>,
    /// The arguments of the next call, where they are variables.
    next_arguments: Vec<Option<usize>>,
}

pub(super) fn compile(stored: &Stored, program: &mut Program, scope: Scope) -> Option<Vec<Instruction>> {
    if !is_small_tree(stored) {
        return None;
    }
    let (analysis, body) = Analysis::of(stored, program, scope).ok()?;
    let mut compiler = Compiler {
        stored,
        analysis: &analysis,
        code: Vec::new(),
        last_label: 0,
        places: Places::new(analysis.variable_count()),
        slots: Vec::new(),
        occurrences: vec![0; analysis.variable_count()],
        live_after: VariableSet::default(),
        reserved: Vec::new(),
        next_arguments: Vec::new(),
    };
    compiler.look_ahead(&body);
    compiler.head(stored.arguments(stored.cells()[HEAD]), goals::mentioned(&body)).ok()?;
    compiler.sequence(&body, VariableSet::default(), true).ok()?;
    Some(compiler.finish())
}

/// Whether the clause has few nodes, counting shared ones each time, and so no cycle.
fn is_small_tree(stored: &Stored) -> bool {
    let roots = stored.constraints().last().map_or(2, |last| last.terms.end);
    let mut pending: Vec<Word> = stored.cells()[..roots].iter().take(MOST_NODES + 1).copied().collect();
    let mut nodes = pending.len();
    while let (Some(word), true) = (pending.pop(), nodes <= MOST_NODES) {
        nodes += stored.arguments(word).len();
        pending.extend(stored.arguments(word).iter().take(MOST_NODES));
    }
    nodes <= MOST_NODES
}

impl Compiler<'_> {
    /// Appends an instruction, fused with the one before where the machine has an instruction for both.
    fn emit(&mut self, next: Instruction) {
        use Instruction::{
            ArgumentVariable, ArgumentVariables, Deallocate, DeallocateExecute, Execute, Load, LoadTwo, Move, MoveTwo,
            Save, SaveTwo,
        };
        let fused = match (self.code[self.last_label..].last(), &next) {
            (Some(&Load { slot: first, to: one }), &Load { slot, to }) => {
                LoadTwo { slots: [first, slot], to: [one, to] }
            }
            (Some(&Save { from: one, slot: first }), &Save { from, slot }) => {
                SaveTwo { from: [one, from], slots: [first, slot] }
            }
            (Some(&ArgumentVariable { offset: first, to: one }), &ArgumentVariable { offset, to }) => {
                ArgumentVariables { offsets: [first, offset], to: [one, to] }
            }
            (Some(&Move { from: first, to: one }), &Move { from, to }) => {
                MoveTwo { from: [first, from], to: [one, to] }
            }
            (Some(Deallocate), &Execute { predicate }) => DeallocateExecute { predicate },
            _ => return self.code.push(next),
        };
        self.code.pop();
        self.emit(fused);
    }

    /// Makes the jumping instruction at `from` lead to the next one to be emitted.
    fn land(&mut self, from: usize) {
        self.last_label = self.code.len();
        let distance = (self.code.len() - from - 1) as u16;
        match &mut self.code[from] {
            Instruction::Jump { skip }
            | Instruction::TryElse { skip, .. }
            | Instruction::Compare { otherwise: skip, .. }
            | Instruction::CompareConstant { otherwise: skip, .. }
            | Instruction::Identical { otherwise: skip, .. }
            | Instruction::HasType { otherwise: skip, .. } => *skip = distance,
            other => unreachable!("{other:?} does not jump"),
        }
    }

    fn finish(mut self) -> Vec<Instruction> {
        for instruction in &mut self.code {
            if let Instruction::Allocate { slots } = instruction {
                *slots = self.slots.len() as u16;
            }
        }
        self.code
    }
}
