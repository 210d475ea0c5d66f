//! Boolean formulas as Edinburgh terms: the interface of library(clpb).

use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault, arguments};
use crate::solver::boolean::Gate;
use crate::store::{Kind, Store, Truths};
use crate::term::{Atom, Word};

pub const TOPIC: Topic = Topic {
    title: "Boolean constraints",
    builtins: &[
        Builtin::new(
            "sat",
            "+Formula",
            Test(|context, terms| satisfy(context, terms[0], Truths::Bits)),
            "Formula is true. It is over 0 and 1, with ~, *, +, #, ^, =:=, =\\=, =<, <, >=, >, +(List), *(List) and card(Counts, List).",
        ),
        Builtin::new(
            "boolean",
            "+Formula",
            Test(|context, terms| satisfy(context, terms[0], Truths::Booleans)),
            "Like sat/1, over false and true, which are 0' and 1' in Marseille syntax.",
        ),
        Builtin::new(
            "taut",
            "+Formula, -Truth",
            Test(tautology),
            "Truth is 1 if the constraints imply Formula, and 0 if they exclude it.",
        ),
        Builtin::new(
            "sat_count",
            "+Formula, -Count",
            Test(count),
            "Count values of the variables of Formula make it true.",
        ),
        Builtin::new("$greatest_weight", "Weights, Bits, Maximum", Test(greatest_weight), ""),
    ],
};

/// About what a node costs as a task, a gate and a term.
const NODE_BYTES: usize = 32;

enum Task {
    Translate(Word),
    Emit(Gate<usize>),
}

/// Gates in postfix order, over positions among the terms.
#[derive(Default)]
struct Formula {
    gates: Vec<Gate<usize>>,
    terms: Vec<Word>,
}

impl Formula {
    fn read(store: &mut Store, root: Word, truths: Truths) -> Result<Self, Fault> {
        let (mut formula, mut tasks, mut nodes) = (Self::default(), vec![Task::Translate(root)], 0_usize);
        while let Some(task) = tasks.pop() {
            nodes += 1;
            if store.is_walking_a_cycle(root, nodes) {
                return Err(Fault::Type("acyclic_term", root));
            }
            store.limits().afford(nodes * NODE_BYTES)?;
            match task {
                Task::Emit(gate) => formula.gates.push(gate),
                Task::Translate(term) => formula.translate(store, store.deref(term), truths, &mut tasks)?,
            }
        }
        Ok(formula)
    }

    fn translate(&mut self, store: &Store, term: Word, truths: Truths, tasks: &mut Vec<Task>) -> Result<(), Fault> {
        if term.is_variable() || term == truths.word(false) || term == truths.word(true) {
            let position = self.position(term);
            self.gates.push(Gate::Variable(position));
            return Ok(());
        }
        let refusal = || Fault::Domain("clpb_expr", term);
        let (name, _) = store.functor(term).ok_or_else(refusal)?;
        let (gates, operands): (&[Gate<usize>], Vec<Word>) = match (name.text(), store.arguments(term)) {
            ("~", &[operand]) => (&[Gate::Not], vec![operand]),
            ("*", &[left, right]) => (&[Gate::And(2)], vec![left, right]),
            ("+", &[left, right]) => (&[Gate::Or(2)], vec![left, right]),
            ("#" | "=\\=", &[left, right]) => (&[Gate::Xor], vec![left, right]),
            ("=:=", &[left, right]) => (&[Gate::Equivalent], vec![left, right]),
            ("=<", &[left, right]) | (">=", &[right, left]) => (&[Gate::Implies], vec![left, right]),
            (">", &[left, right]) | ("<", &[right, left]) => (&[Gate::Not, Gate::Implies], vec![left, right]),
            ("^", &[variable, operand]) if store.deref(variable).is_variable() => {
                (&[Gate::Exists(self.position(variable))], vec![operand])
            }
            ("*" | "+", &[list]) => {
                let operands = arguments::list(store, store.deref(list))?;
                (&[if name == Atom::STAR { Gate::And } else { Gate::Or }(operands.len() as u32)], operands)
            }
            ("card", &[counts, list]) => {
                let operands = arguments::list(store, store.deref(list))?;
                (&[Gate::Cardinality { operands: operands.len() as u32, allowed: ranges(store, counts)? }], operands)
            }
            _ => return Err(refusal()),
        };
        tasks.extend(gates.iter().cloned().map(Task::Emit).chain(operands.into_iter().rev().map(Task::Translate)));
        Ok(())
    }

    fn position(&mut self, term: Word) -> usize {
        self.terms.push(term);
        self.terms.len() - 1
    }
}

/// A list of counts and ranges `From-To`.
fn ranges(store: &Store, counts: Word) -> Result<Vec<(u32, u32)>, Fault> {
    let count = |term| Ok::<_, Fault>(arguments::natural(store, term)?.min(u32::MAX as usize) as u32);
    let range = |term| {
        let [from, to] = store.matching(term, Atom::MINUS).unwrap_or([term, term]);
        Ok((count(from)?, count(to)?))
    };
    arguments::list(store, store.deref(counts))?.into_iter().map(range).collect()
}

fn satisfy(context: &mut Context, formula: Word, truths: Truths) -> Result<bool, Fault> {
    let Formula { gates, terms } = Formula::read(context.store, formula, truths)?;
    Ok(context.store.post(&Kind::Boolean(truths, gates), &terms)?)
}

fn tautology(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let Formula { gates, terms } = Formula::read(context.store, arguments[0], Truths::Bits)?;
    let truth = context.store.truth(&gates, &terms)?;
    Ok(truth.is_some_and(|truth| context.store.unify(arguments[1], Truths::Bits.word(truth))))
}

fn count(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let Formula { gates, terms } = Formula::read(context.store, arguments[0], Truths::Bits)?;
    let count = context.store.count_solutions(&gates, &terms)?;
    let count = context.store.new_number(&count.into());
    Ok(context.store.unify(arguments[1], count))
}

fn greatest_weight(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    let store = &mut *context.store;
    let (weights, bits) = (arguments::list(store, arguments[0])?, arguments::list(store, arguments[1])?);
    if weights.len() != bits.len() {
        return Err(Fault::Domain("one_weight_for_each_variable", arguments[0]));
    }
    let weighted = |(weight, bit)| Ok((store.number(weight).ok_or(Fault::wrong_type("integer", weight))?, bit));
    let weighted: Vec<_> = weights.into_iter().zip(bits).map(weighted).collect::<Result<_, Fault>>()?;
    let Some(maximum) = store.weighted_maximum(&weighted)? else { return Ok(false) };
    let maximum = store.new_number(&maximum);
    Ok(store.unify(arguments[2], maximum))
}
