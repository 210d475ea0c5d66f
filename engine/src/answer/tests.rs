use super::{Style, state};
use crate::limits::Limits;
use crate::number::Number;
use crate::solver::linear::Relation;
use crate::store::{Store, Sum};
use crate::syntax::edinburgh::Operators;
use crate::syntax::{Formula, Syntax};
use crate::term::{Atom, Word};

/// The goal `owes(c', t)` and the system, where `c' = 100 - 2i`, `c' > 0` and `l = <t>`.
fn loan(syntax: Syntax, names: [&str; 4]) -> (String, String) {
    let mut store = Store::new(&Limits::default());
    let [payment, rest, tree] = [(); 3].map(|()| store.new_variable());
    let balance = Sum::of_term(rest).plus(Sum::of_term(payment).times(&2.into())).minus(Sum::of(Number::from(100)));
    for constraint in [balance.related(Relation::Equal), Sum::of_term(rest).related(Relation::Greater)] {
        assert_eq!(store.post(&constraint.kind, &constraint.terms), Ok(true));
    }
    let (list, goal) = (store.new_cons(tree, Word::NIL), store.new_compound(Atom::new("owes"), &[rest, tree]));
    let names: Vec<(Atom, Word)> = names.map(Atom::new).into_iter().zip([payment, list, rest, tree]).collect();
    let style = Style { syntax, operators: &Operators::default() };
    let state = state(&mut store, &names, 2, &[goal], &style).unwrap();
    assert!(store.deref(rest).is_variable(), "the store is left as it was");
    let joined = |formulas: &[Formula]| formulas.iter().map(Formula::text).collect::<Vec<_>>().join(", ");
    (joined(&state.goals), joined(&state.system))
}

#[test]
fn a_state_writes_numbers_through_better_named_ones() {
    let (goals, system) = loan(Syntax::Marseille, ["i", "l", "c'", "t'"]);
    assert_eq!((&*goals, &*system), ("owes(100 - 2i, t')", "l = <t'>, i < 50"));
}

#[test]
fn an_edinburgh_state_keeps_arithmetic_out_of_its_goals() {
    let (goals, system) = loan(Syntax::Edinburgh, ["I", "L", "C1", "T1"]);
    assert_eq!((&*goals, &*system), ("owes(C1,T1)", "L = [T1], {C1+2*I=100}, {I<50}"));
}
