//! An arithmetic expression as a linear sum. What is not linear is posted to wait, and a variable stands for it.

use smallvec::SmallVec;

use crate::machine::{Context, Fault, arithmetic};
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::store::{Kind, Sum, Term};
use crate::term::{Atom, Word};

/// A higher power waits for its base, where a lower one is a chain of products.
const HIGHEST_MULTIPLIED_POWER: i64 = 16;
const NODES_BETWEEN_POLLS: usize = 1 << 16;

#[derive(Clone, Copy)]
enum Task {
    Translate(Word),
    Add,
    Subtract,
    Multiply,
    Divide,
    Apply(Atom, usize),
}

pub(super) struct Translator<'a, 'b> {
    context: &'a mut Context<'b>,
    tasks: SmallVec<[Task; 12]>,
    sums: SmallVec<[Sum<Word>; 3]>,
    solvable: bool,
}

impl Translator<'_, '_> {
    /// None if what the expression's products imply makes the system unsolvable.
    pub fn sum(context: &mut Context, expression: Word) -> Result<Option<Sum<Word>>, Fault> {
        let mut translator = Translator { context, tasks: SmallVec::new(), sums: SmallVec::new(), solvable: true };
        let (mut task, mut nodes) = (Some(Task::Translate(expression)), 0_usize);
        while let (Some(current), true) = (task, translator.solvable) {
            nodes += 1;
            if translator.context.store.is_walking_a_cycle(expression, nodes) {
                return Err(Fault::Type("acyclic_term", expression));
            }
            if nodes.is_multiple_of(NODES_BETWEEN_POLLS) {
                let addends = translator.sums.iter().map(|sum| sum.addends.len()).max().unwrap_or(0);
                translator.context.store.reserve(3 * addends)?;
            }
            translator.perform(current)?;
            task = translator.tasks.pop();
        }
        Ok(translator.sums.pop().filter(|_| translator.solvable))
    }

    fn perform(&mut self, task: Task) -> Result<(), Fault> {
        let sum = match task {
            Task::Translate(term) => return self.translate(self.context.store.deref(term)),
            Task::Apply(name, arity) => self.apply(name, arity)?,
            Task::Add | Task::Subtract | Task::Multiply | Task::Divide => {
                let (right, left) = (self.pop(), self.pop());
                match (task, right.known()) {
                    (Task::Add, _) => left.plus(right),
                    (Task::Subtract, _) => left.minus(right),
                    (Task::Multiply, _) => self.multiply(left, right)?,
                    (_, Some(divisor)) if !divisor.is_zero() => left.times(&divisor.recip()),
                    _ => self.wait(&Kind::Quotient, left, right)?,
                }
            }
        };
        self.sums.push(sum);
        Ok(())
    }

    fn pop(&mut self) -> Sum<Word> {
        self.sums.pop().unwrap_or(Sum::of(Number::ZERO))
    }

    /// Pushes the term's sum, or the tasks that will.
    fn translate(&mut self, term: Word) -> Result<(), Fault> {
        let store = &*self.context.store;
        let sum = match store.term(term) {
            Term::Variable => Sum::of_term(term),
            Term::Number(number) => Sum::of(number),
            Term::Atom(_) | Term::Float(_) => self.evaluate(term)?,
            Term::Compound(name, arity) => {
                let operation = match (name, arity) {
                    (Atom::PLUS, 1 | 2) => Task::Add,
                    (Atom::MINUS, 1 | 2) => Task::Subtract,
                    (Atom::STAR, 2) => Task::Multiply,
                    (Atom::SLASH, 2) => Task::Divide,
                    _ => Task::Apply(name, arity),
                };
                self.tasks.push(operation);
                self.tasks.extend(store.arguments(term).iter().rev().map(|&argument| Task::Translate(argument)));
                if !matches!((operation, arity), (Task::Add | Task::Subtract, 1)) {
                    return Ok(());
                }
                Sum::of(Number::ZERO)
            }
        };
        self.sums.push(sum);
        Ok(())
    }

    /// A small power is a chain of products. Any other function of unknowns waits until they are known.
    fn apply(&mut self, name: Atom, arity: usize) -> Result<Sum<Word>, Fault> {
        let operands: Vec<Sum<Word>> = self.sums.drain(self.sums.len() - arity..).collect();
        let is_power = arity == 2 && matches!(name.text(), "^" | "**" | "pow" | "exp");
        let exponent = operands.last().and_then(Sum::known).and_then(Number::to_i64).filter(|_| is_power);
        let mut terms = operands.into_iter().map(|operand| self.name(operand)).collect::<Result<Vec<_>, _>>()?;
        if let Some(exponent) = exponent.filter(|&exponent| exponent < 0) {
            terms[1] = self.context.store.new_integer(exponent.saturating_neg());
            let power = self.context.store.new_compound(name, &terms);
            let power = Self::sum(self.context, power)?;
            self.solvable &= power.is_some();
            return self.wait(&Kind::Quotient, Sum::of(Number::ONE), power.unwrap_or(Sum::of(Number::ONE)));
        }
        if let Some(exponent @ 1..=HIGHEST_MULTIPLIED_POWER) = exponent {
            let base = || Sum::of_term(terms[0]);
            return (1..exponent).try_fold(base(), |power, _| self.multiply(power, base()));
        }
        let store = &mut *self.context.store;
        let function = store.new_compound(if is_power { Atom::CARET } else { name }, &terms);
        if store.first_variable(function).is_none() {
            return self.evaluate(function);
        }
        if !arithmetic::is_function(store.functor(function).map_or(name, |(name, _)| name), arity) {
            return Err(Fault::Type("evaluable", store.new_indicator((name, arity).into())));
        }
        let result = store.new_variable();
        let equation = store.new_compound(Atom::EQUALS, &[result, function]);
        let goal = store.new_compound(Atom::CURLY, &[equation]);
        self.post(&Kind::Delay, &[function, goal, goal])?;
        Ok(Sum::of_term(result))
    }

    /// The value of a ground term. A float is the simplest fraction that it stands for.
    fn evaluate(&mut self, term: Word) -> Result<Sum<Word>, Fault> {
        let store = &mut *self.context.store;
        let exact = store.new_compound(Atom::new("rationalize"), &[term]);
        let value = arithmetic::evaluate(store, self.context.world, exact)?;
        Ok(Sum::of(store.number(value).ok_or(Fault::Type("rational", value))?))
    }

    fn multiply(&mut self, left: Sum<Word>, right: Sum<Word>) -> Result<Sum<Word>, Fault> {
        match (left.known(), right.known()) {
            (Some(factor), _) => Ok(right.times(factor)),
            (_, Some(factor)) => Ok(left.times(factor)),
            _ => self.wait(&Kind::Product, left, right),
        }
    }

    fn wait(&mut self, kind: &Kind, left: Sum<Word>, right: Sum<Word>) -> Result<Sum<Word>, Fault> {
        let terms = [self.context.store.new_variable(), self.name(left)?, self.name(right)?];
        self.post(kind, &terms)?;
        Ok(Sum::of_term(terms[0]))
    }

    /// A number or variable that is equal to the sum.
    fn name(&mut self, sum: Sum<Word>) -> Result<Word, Fault> {
        if let Some(term) = sum.lone_term() {
            return Ok(term);
        }
        let variable = self.context.store.new_variable();
        let definition = Sum::of_term(variable).minus(sum).related(Relation::Equal);
        self.post(&definition.kind, &definition.terms)?;
        Ok(variable)
    }

    fn post(&mut self, kind: &Kind, terms: &[Word]) -> Result<(), Fault> {
        self.solvable = self.solvable && self.context.store.post(kind, terms)?;
        Ok(())
    }
}
