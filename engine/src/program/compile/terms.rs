//! Code that matches terms, and code that builds them.

use super::goals::VariableSet;
use super::{Compiler, Emitted, TooLarge};
use crate::program::{Instruction, PARTS, Part, Register};
use crate::term::{Tag, Word};

impl Compiler<'_> {
    pub(super) fn head(&mut self, arguments: &[Word], live_after: VariableSet) -> Emitted {
        self.begin(arguments, live_after);
        let arity = Register::try_from(arguments.len()).map_err(|_| TooLarge)?;
        self.reserved.extend(0..arity);
        // Variables first: they take no code, and output arguments can then be built from them in one go.
        let (variables, patterns): (Vec<_>, Vec<_>) =
            (0..arity).zip(arguments.iter().copied()).partition(|&(_, argument)| self.is_new_variable(argument));
        let mut matches: Vec<(Register, Word)> = Vec::new();
        for (register, argument) in variables {
            if self.is_new_variable(argument) {
                self.get(argument, register)?;
            } else {
                matches.push((register, argument));
            }
        }
        matches.extend(patterns);
        // Constants next, since they fail soonest.
        matches.sort_by_key(|&(register, argument)| (argument.is_pointer(), register));
        matches.into_iter().try_for_each(|(register, argument)| self.get(argument, register))
    }

    pub(super) fn unification(&mut self, left: Word, right: Word) -> Emitted {
        let is_fresh_for = |one: Word, other: Word| {
            self.is_new_variable(one) && !self.stored.variable_occurrences(&[other]).contains(&one)
        };
        let builds_right = is_fresh_for(left, right) || (right.is_variable() && !is_fresh_for(right, left));
        let (built, pattern) = if builds_right { (right, left) } else { (left, right) };
        let wanted = self.analysis.variable(pattern).and_then(|variable| self.wanted_register(variable));
        let register = self.put(built, wanted)?;
        self.get(pattern, register)
    }

    fn is_new_variable(&self, term: Word) -> bool {
        self.analysis.variable(term).is_some_and(|variable| !self.places.exists(variable))
    }

    /// Counts off an occurrence of the term if it is a variable.
    fn occurrence(&mut self, term: Word) -> Option<usize> {
        let variable = self.analysis.variable(term)?;
        self.occurrences[variable] -= 1;
        Some(variable)
    }

    /// Unifies the term with a reserved register, and releases that.
    pub(super) fn get(&mut self, term: Word, from: Register) -> Emitted {
        if let Some(variable) = self.analysis.variable(term).filter(|_| self.is_new_variable(term)) {
            self.occurrence(term);
            self.places.registers[variable] = Some(from);
            self.release(from);
            return Ok(());
        }
        self.places.unsettled = true;
        if term.is_compound() {
            return self.get_compound(term, from);
        }
        let instruction = if term.is_pointer() {
            let left = self.put(term, None)?;
            self.release(left);
            Instruction::GetValue { left, right: from }
        } else {
            Instruction::GetConstant { value: term, from }
        };
        self.emit(instruction);
        self.release(from);
        Ok(())
    }

    fn get_compound(&mut self, term: Word, from: Register) -> Emitted {
        let arguments = self.stored.arguments(term);
        let first = &arguments[..arguments.len().min(PARTS)];
        let is_known = |word: Word| word.is_variable() && !self.is_new_variable(word);
        let known: Vec<bool> = first.iter().map(|&argument| is_known(argument)).collect();
        let loaded = self.put_where(first, &known)?;
        self.release(from);
        let (mut parts, mut nested) = ([Part::Void; PARTS], Vec::new());
        for (position, &argument) in first.iter().enumerate() {
            parts[position] = match loaded[position] {
                None if argument.is_pointer() && !argument.is_variable() => {
                    Part::Variable(self.receive(argument, &mut nested)?)
                }
                loaded => self.part(argument, loaded)?,
            };
        }
        self.emit(match (term.tag(), parts) {
            (Tag::List, [Part::Variable(head), Part::Variable(tail), _]) => {
                Instruction::GetListVariables { from, head, tail }
            }
            (Tag::List, [Part::Value(head), Part::Variable(tail), _]) => {
                Instruction::GetListValueVariable { from, head, tail }
            }
            (Tag::List, [head, tail, _]) => Instruction::GetList { from, parts: [head, tail] },
            _ => Instruction::GetStructure { functor: self.stored.cells()[term.address()], from, parts },
        });
        for (offset, &argument) in (0..).zip(arguments) {
            if usize::from(offset) >= PARTS || !argument.is_pointer() {
                self.get_argument(argument, offset, &mut nested)?;
            }
        }
        nested.into_iter().try_for_each(|(term, register)| self.get(term, register))
    }

    /// Reserved registers for the chosen terms. Compounds come first and from the right, so a list needs only a few.
    fn put_where(&mut self, terms: &[Word], chosen: &[bool]) -> Emitted<Vec<Option<Register>>> {
        let mut order: Vec<usize> = (0..terms.len()).rev().filter(|&position| chosen[position]).collect();
        order.sort_by_key(|&position| !terms[position].is_compound());
        let mut registers = vec![None; terms.len()];
        for position in order {
            registers[position] = Some(self.put(terms[position], None)?);
        }
        Ok(registers)
    }

    /// An argument that is in a reserved register, or else a constant or a variable that its compound introduces.
    fn part(&mut self, argument: Word, loaded: Option<Register>) -> Emitted<Part> {
        if let Some(register) = loaded {
            self.release(register);
            return Ok(Part::Value(register));
        }
        Ok(match self.occurrence(argument).map(|variable| (variable, self.places.registers[variable])) {
            Some((_, Some(register))) => Part::Value(register),
            Some((variable, None)) if self.is_needed(variable) => Part::Variable(self.place(variable)?),
            _ => Part::Void,
        })
    }

    fn get_argument(&mut self, argument: Word, offset: u16, nested: &mut Vec<(Word, Register)>) -> Emitted {
        let instruction = match self.analysis.variable(argument) {
            Some(variable) if self.places.exists(variable) => {
                let with = self.put(argument, None)?;
                self.release(with);
                Instruction::ArgumentValue { offset, with }
            }
            Some(variable) if self.occurrences[variable] == 1 && !self.live_after.contains(variable) => return Ok(()),
            None if !argument.is_pointer() => Instruction::ArgumentConstant { offset, value: argument },
            _ => Instruction::ArgumentVariable { offset, to: self.receive(argument, nested)? },
        };
        self.emit(instruction);
        Ok(())
    }

    /// The register for an argument that is a new variable, or a term to be matched once its siblings are.
    fn receive(&mut self, argument: Word, nested: &mut Vec<(Word, Register)>) -> Emitted<Register> {
        if let Some(variable) = self.occurrence(argument) {
            return self.place(variable);
        }
        let register = self.reserve(None)?;
        nested.push((argument, register));
        Ok(register)
    }

    /// Gives a reserved register that holds the term: a variable's own, else the wanted one if it is free.
    pub(super) fn put(&mut self, term: Word, wanted: Option<usize>) -> Emitted<Register> {
        if let Some(variable) = self.analysis.variable(term) {
            let register = self.fetch(variable)?;
            self.occurrence(term);
            self.reserved.push(register);
            return Ok(register);
        }
        if term.is_compound() {
            return self.put_compound(term, wanted);
        }
        let to = self.reserve(wanted)?;
        self.emit(match term.tag() {
            Tag::Boxed => Instruction::PutBoxed { value: Box::new(self.stored.numeric(term)), to },
            _ => Instruction::PutConstant { value: term, to },
        });
        Ok(to)
    }

    pub(super) fn put_all(&mut self, terms: &[Word]) -> Emitted<Vec<Register>> {
        terms.iter().map(|&term| self.put(term, None)).collect()
    }

    fn put_compound(&mut self, term: Word, wanted: Option<usize>) -> Emitted<Register> {
        let arguments = self.stored.arguments(term);
        let needs_register = |(position, &argument): (usize, &Word)| match argument.is_variable() {
            true => !self.is_new_variable(argument),
            false => argument.is_pointer() || position < PARTS,
        };
        let chosen: Vec<bool> = arguments.iter().enumerate().map(needs_register).collect();
        let loaded = self.put_where(arguments, &chosen)?;
        let mut parts = [Part::Void; PARTS];
        for (position, &argument) in arguments.iter().enumerate().take(PARTS) {
            parts[position] = self.part(argument, loaded[position])?;
        }
        let to = self.reserve(wanted)?;
        self.emit(match term.tag() {
            Tag::List => Instruction::PutList { parts: [parts[0], parts[1]], to },
            _ => Instruction::PutStructure { functor: self.stored.cells()[term.address()], parts, to },
        });
        for (&argument, loaded) in arguments.iter().zip(loaded).skip(PARTS) {
            let instruction = match self.part(argument, loaded)? {
                Part::Value(from) => Instruction::PushValue { from },
                Part::Variable(to) => Instruction::PushVariable { to },
                Part::Void if argument.is_variable() => Instruction::PushVariable { to: self.scratch()? },
                Part::Void => Instruction::PushConstant { value: argument },
            };
            self.emit(instruction);
        }
        Ok(to)
    }

    /// A register whose value no one will read.
    fn scratch(&mut self) -> Emitted<Register> {
        let register = self.reserve(None)?;
        self.release(register);
        Ok(register)
    }
}
