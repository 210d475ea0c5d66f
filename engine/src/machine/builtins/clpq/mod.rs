//! Linear constraints as Edinburgh terms, and optima: the interface of library(clpq) and Prolog III's own rules.

mod expression;

use crate::machine::arguments;
use crate::store::Kind;
use expression::Translator;

use crate::machine::table::Action::Test;
use crate::machine::table::{Builtin, Topic};
use crate::machine::{Context, Fault};
use crate::solver::linear::Direction::{self, Maximize, Minimize};
use crate::solver::linear::Relation;
use crate::store::{Constraint, Sum};
use crate::term::{Atom, Word};

const INFIMUM: &str = "Bound is the greatest lower bound of Expression. Fails if there is none.";
const SUPREMUM: &str = "Bound is the least upper bound of Expression. Fails if there is none.";
const MINIMUM: &str = "Value is the least value of Expression. Fails if none is reached.";
const MAXIMUM: &str = "Value is the greatest value of Expression. Fails if none is reached.";

const LINEAR_ONLY: &str = "Optima are sought under the linear constraints alone. A waiting product or an unknown integer \
    is in the way here, so there may be an optimum that was not found. `minimize(enum(x), t)` searches over integers.";

pub const TOPIC: Topic = Topic {
    title: "Linear constraints and optimisation",
    builtins: &[
        Builtin::new(
            "{}",
            "+Constraints",
            Test(constrain),
            "Adds constraints on exact numbers, written with =, =\\=, <, =<, > and >=. A product waits until it is linear, and ; tries each side in turn.",
        ),
        Builtin::new("entailed", "+Constraints", Test(entailed), "The linear constraints so far imply these."),
        Builtin::new("inf", "+Expression, -Bound", Test(|context, terms| bound(context, terms, Minimize)), INFIMUM),
        Builtin::new("sup", "+Expression, -Bound", Test(|context, terms| bound(context, terms, Maximize)), SUPREMUM),
        Builtin::new(
            "lower_bound",
            "+Expression, -Bound",
            Test(|context, terms| bound(context, terms, Minimize)),
            INFIMUM,
        ),
        Builtin::new(
            "upper_bound",
            "+Expression, -Bound",
            Test(|context, terms| bound(context, terms, Maximize)),
            SUPREMUM,
        ),
        Builtin::new(
            "minimum",
            "+Expression, -Value",
            Test(|context, terms| optimum(context, terms, Minimize)),
            MINIMUM,
        ),
        Builtin::new(
            "maximum",
            "+Expression, -Value",
            Test(|context, terms| optimum(context, terms, Maximize)),
            MAXIMUM,
        ),
        Builtin::new(
            "min_value",
            "+Expression, -Value",
            Test(|context, terms| optimum(context, terms, Minimize)),
            MINIMUM,
        ),
        Builtin::new(
            "max_value",
            "+Expression, -Value",
            Test(|context, terms| optimum(context, terms, Maximize)),
            MAXIMUM,
        ),
        Builtin::new(
            "minimize",
            "+Expression",
            Test(|context, terms| fix(context, terms[0], Minimize)),
            "Fixes Expression at its least value.",
        ),
        Builtin::new(
            "maximize",
            "+Expression",
            Test(|context, terms| fix(context, terms[0], Maximize)),
            "Fixes Expression at its greatest value.",
        ),
    ],
};

fn constrain(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    each_conjunct(context, arguments[0], |context, constraint| {
        let Some(sides) = context.store.matching::<2>(constraint, Atom::SEMICOLON) else {
            return relation(context, constraint)?
                .map_or(Ok(false), |(sum, relation)| post(context, &sum.related(relation)));
        };
        // The choice is left to a goal that wakes at once.
        let sides = sides.map(|side| context.store.new_compound(Atom::CURLY, &[side]));
        let choice = context.store.new_compound(Atom::SEMICOLON, &sides);
        Ok(context.store.post(&Kind::Freeze, &[Word::NIL, choice])?)
    })
}

fn entailed(context: &mut Context, arguments: &[Word]) -> Result<bool, Fault> {
    each_conjunct(context, arguments[0], |context, constraint| {
        relation(context, constraint)?.map_or(Ok(false), |(sum, relation)| Ok(context.store.entails(&sum, relation)?))
    })
}

fn post(context: &mut Context, constraint: &Constraint) -> Result<bool, Fault> {
    Ok(context.store.post(&constraint.kind, &constraint.terms)?)
}

/// Gives each part of a conjunction, while `take` says true.
fn each_conjunct(
    context: &mut Context,
    constraints: Word,
    take: impl Fn(&mut Context, Word) -> Result<bool, Fault>,
) -> Result<bool, Fault> {
    let mut pending: smallvec::SmallVec<[Word; 4]> = [constraints].into_iter().collect();
    while let Some(constraint) = pending.pop() {
        context.store.reserve(pending.len())?;
        let constraint = arguments::bound(context.store.deref(constraint))?;
        match context.store.matching(constraint, Atom::COMMA) {
            Some([first, rest]) => pending.extend([rest, first]),
            None if take(context, constraint)? => {}
            None => return Ok(false),
        }
    }
    Ok(true)
}

/// A constraint as a sum that stands in a relation to 0. None if its products make the system unsolvable.
fn relation(context: &mut Context, constraint: Word) -> Result<Option<(Sum<Word>, Relation)>, Fault> {
    let name = context.store.functor(constraint).map_or("", |(name, _)| name.text());
    let (greater, lesser, relation) = match (name, context.store.arguments(constraint)) {
        ("=" | "=:=", &[left, right]) => (left, right, Relation::Equal),
        ("=\\=", &[left, right]) => (left, right, Relation::Differ),
        (">", &[left, right]) | ("<", &[right, left]) => (left, right, Relation::Greater),
        (">=", &[left, right]) | ("=<" | "<=", &[right, left]) => (left, right, Relation::AtLeast),
        _ => return Err(Fault::Type("clpq_constraint", constraint)),
    };
    let Some(greater) = Translator::sum(context, greater)? else { return Ok(None) };
    Ok(Translator::sum(context, lesser)?.map(|lesser| (greater.minus(lesser), relation)))
}

/// The bound of an expression under the linear constraints.
struct Limit {
    value: Word,
    /// That the expression has this value.
    equation: Constraint,
    is_reached: bool,
}

fn limit(context: &mut Context, expression: Word, direction: Direction) -> Result<Option<Limit>, Fault> {
    let Some(sum) = Translator::sum(context, expression)? else { return Ok(None) };
    let Some(bound) = context.store.optimum(&sum, direction)?.flatten() else {
        if context.store.nonlinear_parts(&sum.related(Relation::Equal).terms)?.product {
            context.warn_once(LINEAR_ONLY);
        }
        return Ok(None);
    };
    let value = context.store.new_number(&bound.value);
    Ok(Some(Limit {
        value,
        equation: sum.minus(Sum::of(bound.value)).related(Relation::Equal),
        is_reached: bound.reached,
    }))
}

fn bound(context: &mut Context, arguments: &[Word], direction: Direction) -> Result<bool, Fault> {
    Ok(limit(context, arguments[0], direction)?.is_some_and(|limit| context.store.unify(arguments[1], limit.value)))
}

/// Whether a bound is reached is up to all solvers, so it is tried. Gives the bound and its equation, if it is.
fn reach(context: &mut Context, expression: Word, direction: Direction) -> Result<Option<(Word, Constraint)>, Fault> {
    let Some(Limit { value, equation, is_reached }) = limit(context, expression, direction)? else { return Ok(None) };
    let holds = context.store.probe(|store| store.post(&equation.kind, &equation.terms))?;
    if !holds {
        let parts = context.store.nonlinear_parts(&equation.terms)?;
        if parts.product || (is_reached && parts.integer) {
            context.warn_once(LINEAR_ONLY);
        }
    }
    Ok(holds.then_some((value, equation)))
}

fn optimum(context: &mut Context, arguments: &[Word], direction: Direction) -> Result<bool, Fault> {
    Ok(reach(context, arguments[0], direction)?.is_some_and(|(value, _)| context.store.unify(arguments[1], value)))
}

fn fix(context: &mut Context, expression: Word, direction: Direction) -> Result<bool, Fault> {
    reach(context, expression, direction)?.map_or(Ok(false), |(_, equation)| post(context, &equation))
}
