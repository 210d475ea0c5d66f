//! Code for `is/2` and for tests, which builds no expression on the heap where the machine knows the functions.

use super::goals::Test;
use super::{Compiler, Emitted};
use crate::program::{Binary, Instruction, Register};
use crate::term::{Atom, Tag, Word};

impl Compiler<'_> {
    pub(super) fn evaluation(&mut self, result: Word, expression: Word) -> Emitted {
        let wanted = self.analysis.variable(result).and_then(|variable| self.wanted_register(variable));
        let mut value = self.operand(expression, wanted)?;
        if self.binary(expression).is_none() && !matches!(expression.tag(), Tag::Integer | Tag::Boxed) {
            let from = value;
            self.release(from);
            value = self.reserve(wanted)?;
            self.emit(Instruction::Evaluate { from, to: value });
        }
        self.get(result, value)
    }

    /// Emits a test that fails. It is the last instruction, so the caller may make it jump instead.
    pub(super) fn test(&mut self, test: Test, terms: &[Word]) -> Emitted {
        let otherwise = 0;
        let instruction = match test {
            Test::Type(test) => Instruction::HasType { test, register: self.put(terms[0], None)?, otherwise },
            Test::Identical(wanted) => {
                let sides = self.put_all(terms)?;
                Instruction::Identical { wanted, left: sides[0], right: sides[1], otherwise }
            }
            Test::Compare(accepted) => {
                let left = self.operand(terms[0], None)?;
                match short_constant(terms[1]) {
                    Some(right) => Instruction::CompareConstant { accepted, left, right, otherwise },
                    None => Instruction::Compare { accepted, left, right: self.operand(terms[1], None)?, otherwise },
                }
            }
        };
        self.emit(instruction);
        Ok(())
    }

    fn binary(&self, expression: Word) -> Option<(Binary, Word, Word)> {
        let (name, _) = self.stored.functor(expression).filter(|&(name, _)| name != Atom::DOT)?;
        let &[left, right] = self.stored.arguments(expression) else { return None };
        Some((Binary::named(name)?, left, right))
    }

    /// A reserved register that holds the expression's value, or a term that the next instruction will evaluate.
    fn operand(&mut self, expression: Word, wanted: Option<usize>) -> Emitted<Register> {
        let Some((operation, left, right)) = self.binary(expression) else { return self.put(expression, None) };
        let left = self.operand(left, None)?;
        // Adding the opposite would turn the float -0.0 minus 0 into 0.0.
        let constant = match operation {
            Binary::Add => short_constant(right),
            Binary::Subtract => short_constant(right).filter(|&right| right != 0).and_then(i32::checked_neg),
            _ => None,
        };
        if let Some(right) = constant {
            self.release(left);
            let to = self.reserve(wanted)?;
            self.emit(Instruction::AddConstant { left, right, to });
            return Ok(to);
        }
        let right = self.operand(right, None)?;
        self.release(left);
        self.release(right);
        let to = self.reserve(wanted)?;
        self.emit(match operation {
            Binary::Add => Instruction::Add { left, right, to },
            Binary::Subtract => Instruction::Subtract { left, right, to },
            _ => Instruction::Arithmetic { operation, left, right, to },
        });
        Ok(to)
    }
}

fn short_constant(term: Word) -> Option<i32> {
    term.to_integer()?.try_into().ok()
}
