//! Code for a sequence of goals: calls, cuts and branches.

use super::goals::{Action, Goal, VariableSet, mentioned};
use super::registers::Places;
use super::{Compiler, Emitted, TooLarge};
use crate::program::{Instruction, Live, PredicateId, Register};
use crate::term::Word;

impl Compiler<'_> {
    /// With `last`, nothing follows the goals in the clause, and their code returns.
    pub(super) fn sequence(&mut self, goals: &[Goal], live_after: VariableSet, last: bool) -> Emitted {
        for (position, goal) in goals.iter().enumerate() {
            let rest = &goals[position + 1..];
            let (live_after, last) = (mentioned(rest) | live_after, last && rest.is_empty());
            self.look_ahead(&goals[position..]);
            self.goal(goal, live_after, last)?;
            let returned = matches!(goal.action, Action::Call(_) | Action::Either(..) | Action::Branch { .. });
            if (last && returned) || matches!(goal.action, Action::Fail) {
                return Ok(());
            }
        }
        if last {
            self.deallocate();
            self.emit(Instruction::Proceed);
        }
        Ok(())
    }

    fn goal(&mut self, goal: &Goal, live_after: VariableSet, last: bool) -> Emitted {
        let only_constrains = matches!(goal.action, Action::Equate | Action::RequireList | Action::Post(_));
        if !only_constrains && !matches!(goal.action, Action::Call(_) | Action::EntryLevel(_)) {
            self.settle(goal.mentions | live_after);
        }
        let terms = &goal.terms[..];
        self.begin(terms, live_after);
        let instruction = match &goal.action {
            Action::Unify | Action::Equate => return self.unification(terms[0], terms[1]),
            Action::Is => return self.evaluation(terms[0], terms[1]),
            Action::Test(test) => return self.test(*test, terms),
            Action::Call(predicate) => return self.call(*predicate, terms, live_after, last),
            Action::Either(first, second) => return self.either(first, second, live_after, last),
            Action::Branch { tests, then, otherwise } => {
                return self.branch(tests, [then, otherwise], live_after, last);
            }
            Action::RequireList => Instruction::RequireList { register: self.put(terms[0], None)? },
            Action::Post(kind) => Instruction::Post { constraint: Box::new((kind.clone(), self.put_all(terms)?)) },
            Action::Builtin(builtin) => {
                let arguments = Box::new(Live { registers: self.put_all(terms)?, slots: None });
                Instruction::Builtin { builtin: *builtin, arguments }
            }
            Action::Fail => Instruction::Fail,
            Action::NeckCut => Instruction::NeckCut,
            Action::EntryLevel(level) => Instruction::EntryLevel { to: self.place(*level)? },
            Action::CurrentLevel(level) => Instruction::CurrentLevel { to: self.place(*level)? },
            Action::Cut(level) => Instruction::Cut { level: self.fetch(*level)? },
            Action::SoftCut(level) => Instruction::SoftCut { level: self.fetch(*level)? },
        };
        self.places.unsettled |= only_constrains || matches!(goal.action, Action::Builtin(_));
        self.emit(instruction);
        Ok(())
    }

    fn settle(&mut self, live: VariableSet) {
        if std::mem::take(&mut self.places.unsettled) {
            let live = self.live(live);
            self.emit(Instruction::Wake { live });
        }
    }

    fn deallocate(&mut self) {
        if self.places.framed {
            self.emit(Instruction::Deallocate);
        }
    }

    fn call(&mut self, predicate: PredicateId, arguments: &[Word], live_after: VariableSet, last: bool) -> Emitted {
        if last {
            self.load_arguments(arguments)?;
            self.deallocate();
            self.emit(Instruction::Execute { predicate });
            return Ok(());
        }
        self.save(live_after)?;
        // What is saved may now lose its register.
        let unsaved = (0..self.occurrences.len()).filter(|&one| live_after.contains(one) && !self.places.saved[one]);
        self.live_after = unsaved.fold(VariableSet::default(), VariableSet::with);
        self.load_arguments(arguments)?;
        self.save(live_after)?;
        let live = Box::new(Live { registers: Vec::new(), slots: self.live_slots(live_after) });
        self.emit(Instruction::Call { predicate, live });
        self.places.forget_registers();
        self.places.unsettled = false;
        Ok(())
    }

    /// Builds the compounds, moves what is in registers, then fills in the rest.
    fn load_arguments(&mut self, arguments: &[Word]) -> Emitted {
        let arity = Register::try_from(arguments.len()).map_err(|_| TooLarge)?;
        let numbered = || (0..arity).zip(arguments.iter().copied());
        let mut moves = Vec::new();
        for (to, argument) in numbered().filter(|(_, argument)| argument.is_pointer() && !argument.is_variable()) {
            moves.push((self.put(argument, Some(to.into()))?, to));
        }
        if self.places.framed {
            self.save(self.live_after)?;
        }
        let mut unplaced = Vec::new();
        for (to, argument) in numbered().filter(|(_, argument)| !argument.is_pointer() || argument.is_variable()) {
            match self.analysis.variable(argument).and_then(|variable| self.places.registers[variable]) {
                Some(from) => moves.push((from, to)),
                None => unplaced.push((to, argument)),
            }
        }
        self.move_together(moves)?;
        self.places.forget_registers();
        for (to, argument) in unplaced {
            match self.analysis.variable(argument).map(|variable| (variable, self.places.registers[variable])) {
                Some((_, Some(from))) => self.emit(Instruction::Move { from, to }),
                Some((variable, None)) => self.materialise(variable, to)?,
                None => self.emit(Instruction::PutConstant { value: argument, to }),
            }
        }
        Ok(())
    }

    /// Moves registers as if all at once.
    fn move_together(&mut self, mut moves: Vec<(Register, Register)>) -> Emitted {
        moves.retain(|(from, to)| from != to);
        while let Some(&(blocked, _)) = moves.first() {
            if let Some(ready) = moves.iter().position(|&(_, to)| moves.iter().all(|&(from, _)| from != to)) {
                let (from, to) = moves.remove(ready);
                self.emit(Instruction::Move { from, to });
            } else {
                let spare = self.reserve(None)?;
                self.emit(Instruction::Move { from: blocked, to: spare });
                moves.iter_mut().filter(|(from, _)| *from == blocked).for_each(|(from, _)| *from = spare);
            }
        }
        Ok(())
    }

    /// Makes and saves the variables that branches share with what follows them, so that both leave one state.
    fn prepare_join(&mut self, inside: VariableSet, live_after: VariableSet) -> Emitted {
        self.live_after = inside | live_after;
        for variable in 0..self.occurrences.len() {
            if inside.contains(variable) && live_after.contains(variable) && !self.places.exists(variable) {
                self.fetch(variable)?;
            }
        }
        self.save(live_after)
    }

    fn either(&mut self, first: &[Goal], second: &[Goal], live_after: VariableSet, last: bool) -> Emitted {
        self.prepare_join(mentioned(first) | mentioned(second), live_after)?;
        let live_in_second = mentioned(second) | live_after;
        self.save(live_in_second)?;
        let live = Box::new(Live { registers: Vec::new(), slots: self.live_slots(live_in_second) });
        self.emit(Instruction::TryElse { skip: 0, live });
        let (fork, mut at_fork) = (self.code.len() - 1, self.places.clone());
        at_fork.forget_registers();
        self.two_ways([first, second], &[fork], at_fork, live_after, last)
    }

    fn branch(&mut self, tests: &[Goal], ways: [&[Goal]; 2], live_after: VariableSet, last: bool) -> Emitted {
        let in_ways = mentioned(ways[0]) | mentioned(ways[1]);
        if !last {
            self.prepare_join(mentioned(tests) | in_ways, live_after)?;
        }
        let at_fork = self.places.clone();
        let mut forks = Vec::new();
        for (position, test) in tests.iter().enumerate() {
            self.goal(test, mentioned(&tests[position + 1..]) | in_ways | live_after, false)?;
            forks.push(self.code.len() - 1);
        }
        self.two_ways(ways, &forks, at_fork, live_after, last)
    }

    /// The first way goes on from here; the instructions at `forks` lead to the second.
    fn two_ways(
        &mut self,
        [first, second]: [&[Goal]; 2],
        forks: &[usize],
        at_fork: Places,
        live_after: VariableSet,
        last: bool,
    ) -> Emitted {
        self.sequence(first, live_after, last)?;
        let mut exit = None;
        if !last {
            self.places.forget_registers();
            self.settle(live_after);
            exit = Some(self.code.len());
            self.emit(Instruction::Jump { skip: 0 });
        }
        self.last_label = self.code.len();
        forks.iter().for_each(|&fork| self.land(fork));
        if forks.iter().any(|&fork| matches!(self.code[fork], Instruction::TryElse { .. })) {
            self.emit(Instruction::TrustElse);
        }
        self.places = at_fork.clone();
        self.sequence(second, live_after, last)?;
        if let Some(exit) = exit {
            self.places.forget_registers();
            self.settle(live_after);
            self.land(exit);
            self.places = at_fork;
            self.places.forget_registers();
        }
        Ok(())
    }
}
