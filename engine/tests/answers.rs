//! What an answer holds besides its text, and answers too large for a transcript.
//!
//! `PROLOG3_SIZE` sets the length of the large terms.

use prolog3_engine::{Answer, Event, Host, Interrupter, Mode, Session};

const PROGRAM: &str = "
    nest(0, T, T) :- !.
    nest(N, T, f(U)) :- M is N - 1, nest(M, T, U).
    items(0, []) :- !.
    items(N, [_|T]) :- M is N - 1, items(M, T).
    rising([_]).
    rising([X,Y|T]) :- {X < Y}, rising([Y|T]).
    apart([]).
    apart([X|T]) :- outside(T, X), apart(T).
    outside([], _).
    outside([Y|T], X) :- dif(X, Y), outside(T, X).
";

struct First(Option<Answer>);

impl Host for First {
    fn emit(&mut self, event: Event) {
        match event {
            Event::Answer(answer) => _ = self.0.get_or_insert(answer),
            Event::Error(error) => panic!("{}", error.text),
            _ => {}
        }
    }
}

fn answer(query: &str) -> Answer {
    let (mut session, mut first) = (Session::new(Mode::Notebook, Interrupter::default()), First(None));
    session.run_cell(PROGRAM, None, &mut first);
    session.run_query(query, &mut first);
    first.0.expect("an answer")
}

fn size() -> usize {
    std::env::var("PROLOG3_SIZE").map_or(50_000, |text| text.parse().expect("a whole number"))
}

fn picture(query: &str) -> Option<String> {
    let nodes = answer(query).bindings.remove(0).picture?.nodes;
    Some(nodes.iter().map(|(label, daughters)| format!("{label}{daughters:?}")).collect::<Vec<_>>().join(" "))
}

#[test]
fn a_small_nested_value_has_a_picture() {
    assert_eq!(picture("{x = ff(<1, y>, \"ab\")}?").unwrap(), "ff[1, 4] <>[2, 3] 1[] y[] \"ab\"[]");
    assert_eq!(picture("{x = ff(aa, x)}?").unwrap(), "ff[1, 0] aa[]");
    assert_eq!(picture("?- X = [a,b|X].").unwrap(), "[][1, 2, 3] a[] b[] |[0]");
    assert_eq!(picture("{x = <1, 2, 3>}?"), None);
    assert_eq!(picture("?- nest(100, a, X)."), None);
}

#[test]
fn a_few_booleans_have_a_truth_table() {
    let table = answer("{b => a, x >= 0}?").truth_table.unwrap();
    assert_eq!(table.variables, ["b", "a"]);
    assert_eq!(table.solutions, [[false, false], [false, true], [true, true]]);
    assert_eq!(answer("{a | b | c | d | e | f | g | h | i | j}?").truth_table.unwrap().solutions.len(), 1023);
    assert!(answer("{a | b | c | d | e | f | g | h | i | j | k}?").truth_table.is_none());
}

#[test]
fn a_conditional_answer_names_what_it_waits_for() {
    assert_eq!(answer("{z = (x + 1)*y}?").waits_for, ["x", "y"]);
    assert_eq!(answer("{z = x.y}?").waits_for, ["x"]);
    assert_eq!(answer("?- freeze(X, Y = 1).").waits_for, ["X"]);
}

#[test]
fn long_and_deep_values_are_written_whole() {
    let size = size();
    assert_eq!(answer(&format!("?- items({size}, L).")).text.matches('_').count(), size);
    assert_eq!(answer(&format!("{{|l| = {size}}}?")).text.matches('_').count(), size);
    assert_eq!(answer(&format!("?- nest({}, a, X).", 2 * size)).text.len(), "X = a".len() + 6 * size);
}

#[test]
fn long_cycles_are_minimised() {
    let size = size();
    assert_eq!(answer(&format!("?- nest({size}, X, X).")).text, "X = f(X)");
    assert_eq!(answer(&format!("?- nest({size}, g(X), X).")).text.len(), "X = g(X)".len() + 3 * size);
}

#[test]
fn many_constraints_stay_minimal() {
    let count = size() / 200;
    let chain = answer(&format!("?- items({count}, L), rising(L)."));
    assert_eq!((chain.constraints.len(), chain.minimal), (count - 1, true));
    let ends = answer(&format!("?- items({count}, _L), _L = [X|_], rising(_L), last(_L, Y)."));
    assert_eq!(ends.text, "{X<Y}");
    let count = size().isqrt() / 4;
    let apart = answer(&format!("?- items({count}, L), apart(L), apart(L)."));
    assert_eq!((apart.constraints.len(), apart.minimal), (count * (count - 1) / 2, true));
}
