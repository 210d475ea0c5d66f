//! The views of real derivations, as plain text and as pages.

use prolog3_engine::{Event, Outcome};

use crate::render::testing::{events, run};
use crate::render::view;

const LOAN: &str = "Repays(<>, 0) ->;\nRepays(<p>.s, d) -> Repays(s, (6/5)d - p);";
const SHOP: &str = "Basket(a, b) -> Price(a, p) Price(b, q), {p >= 0, q >= 0, p + q <= 7};
Price(cheese, 9) ->;
Price(bread, 3) ->;";
const ROADS: &str = "road(ash, elm).
road(elm, oak).
route(A, A).
route(A, C) :- road(A, B), route(B, C).
sign(N, plus) :- N > 0, !.
sign(_, other).
count(N) :- M is N + 1, count(M).
big(X) :- {X < 100,
           X > 5}.
small(1).
small(2).
wide(X) :- wide(f(X, X, \"some text\")), wide(X).
wide(_).";
const COMMANDS: [&str; 5] = ["trace", "ports", "tree", "proof", "why"];

fn texts(events: &[Event]) -> Vec<String> {
    events.iter().filter_map(|event| if let Event::View(it) = event { Some(view::text(it).1) } else { None }).collect()
}

fn shown(program: &str, cell: &str) -> String {
    texts(&events(program, cell)).join("\n")
}

#[track_caller]
fn assert_in_order(text: &str, pieces: &[&str]) {
    pieces.iter().fold(text, |rest, piece| rest.split_once(piece).unwrap_or_else(|| panic!("no {piece} in\n{text}")).1);
}

/// The members of each conflict.
fn conflicts(program: &str, query: &str) -> Vec<String> {
    let text = shown(program, &format!(":why {query}"));
    let members = |set: &str| {
        let lines = set.lines().skip(1).take_while(|line| line.starts_with("    "));
        lines.filter_map(|line| Some(line.split_once('%')?.0.trim())).collect::<Vec<_>>().join("; ")
    };
    text.split("hold:").skip(1).map(members).collect()
}

#[test]
fn a_trace_has_simplified_states_rules_and_refusals() {
    let expected = "\
State 0: ({p}, Repays(<p, 2p>, 100), {})
    goal Repays(<p, 2p>, 100)
    ✗ rule 1 (cell 1, line 1): Repays(<>, 0) ->;
        refused: <p, 2p> does not match <>
    ✓ rule 2 (cell 1, line 2): Repays(<p>.s, d) -> Repays(s, (6/5)d - p);
State 1: ({p}, Repays(<2p>, 120 - p), {})
    goal Repays(<2p>, 120 - p)
    ✗ rule 1 (cell 1, line 1): Repays(<>, 0) ->;
        refused: <2p> does not match <>
    ✓ rule 2 (cell 1, line 2): Repays(<p>.s, d) -> Repays(s, (6/5)d - p);
State 2: ({p}, Repays(<>, 144 - (16/5)p), {})
    goal Repays(<>, 144 - (16/5)p)
    ✓ rule 1 (cell 1, line 1): Repays(<>, 0) ->;
    new: {p = 45}
State 3: ({p}, Λ, {p = 45})
Answer 1: {p = 45}
    backtrack to state 2
State 2: ({p}, Repays(<>, 144 - (16/5)p), {})
    goal Repays(<>, 144 - (16/5)p)
    ✗ rule 2 (cell 1, line 2): Repays(<p>.s, d) -> Repays(s, (6/5)d - p);
        refused: <> does not match <p'>.s
    fails: no rule is left
The search is complete: 1 answer in 3 steps.";
    assert_eq!(shown(LOAN, ":trace Repays(<p, 2p>, 100)?"), expected);
}

#[test]
fn a_trace_tells_which_constraints_refuse_a_rule() {
    let text = shown(SHOP, ":trace Basket(a, b)?");
    assert_in_order(&text, &["new: {p >= 0, q >= 0, p + q <= 7}", "p = 9 contradicts the", "q <= 4}", "gone: {p >= 0"]);
    assert_in_order(&shown("Old(n) ->, {n > 70};", ":trace Old(8)?"), &["n > 70 cannot hold with n = 8"]);
    assert_in_order(&shown("", ":trace {x > 1, x < 0}?"), &["no solution: x < 0 cannot hold\n"]);
}

#[test]
fn a_trace_shows_indices_and_the_goal_tree() {
    let text = shown(ROADS, ":strategy goal-tree\n:trace ?- route(ash, oak)[1], small(X)[fix], small(Y)[4].");
    assert_in_order(
        &text,
        &["route(ash,oak)[1], small(X)[fix], small(Y)[4]", ")[0 of 1]", "moves behind", ")[1 of 1]"],
    );
}

#[test]
fn a_live_derivation_outlasts_other_queries() {
    let cell = ":step ?- count(0).\n:step 2\n?- small(X).\n:step\n:step 1001";
    let pages = texts(&events(ROADS, cell));
    assert_in_order(&pages[0], &["State 0: ({}, count(0), {})\n0 steps so far"]);
    assert_in_order(&pages[2], &["State 2: ({}, count(1), {})", "State 3: ({}, M' is 1+1", "3 steps so far"]);
    assert_in_order(&pages[3], &["earlier moves left out", "State 1004: ({}, count(502), {})"]);
    assert_eq!(run("", ":step").0, Outcome::Failed);
}

#[test]
fn ports_follow_the_box_model() {
    let expected = "\
(1) 0 CALL small(X)
(1) 0 *EXIT small(1)
(2) 0 CALL \\+sign(1,plus)
(3) 1 CALL sign(1,plus)
(4) 2 CALL 1>0
(4) 2 EXIT 1>0
(3) 1 EXIT sign(1,plus)
(2) 0 FAIL \\+sign(1,plus)
(1) 0 REDO small(X)
(1) 0 EXIT small(2)
(5) 0 CALL \\+sign(2,plus)";
    assert_in_order(&shown(ROADS, ":ports ?- small(X), \\+ sign(X, plus)."), &[expected, "(5) 0 FAIL", "no answer"]);
    let fair = shown(ROADS, ":strategy queue\n:ports ?- X > 1, small(X).");
    assert_in_order(&fair, &["(1) 0 DELAY X>1", "(1) 0 FAIL 1>1", "(2) 0 REDO", "(1) 0 EXIT 2>1", "X = 2"]);
}

#[test]
fn a_tree_tells_its_leaves_apart() {
    let expected = "\
small(N), sign(N,S), N>1
├─ [1] sign(1,S), 1>1, {N = 1}
│  ├─ [1] 1>0, !, 1>1, {N = 1, S = plus}
│  │  !, 1>1, {N = 1, S = plus}
│  │  1>1, {N = 1, S = plus}
│  │  ✗ fails
│  └─ ✂ pruned
└─ [2] sign(2,S), 2>1, {N = 2}";
    assert_in_order(&shown(ROADS, ":tree ?- small(N), sign(N, S), N > 1."), &[expected, "✓ N = 2, S = plus"]);
    assert_in_order(&shown(ROADS, ":tree ?- small(N), count(N)."), &["… unfinished\n└─ … unfinished\nCut short"]);
    assert_in_order(&shown(ROADS, ":tree ?- catch(throw(a), a, true)."), &["! exception", "✓ true"]);
}

#[test]
fn every_search_order_draws_the_same_finite_tree() {
    let tree = |search: &str| {
        let text = shown(ROADS, &format!(":search {search}\n:tree ?- route(ash, Town), small(N)."));
        text.rsplit_once('\n').map(|(drawing, _)| drawing.to_owned())
    };
    assert_eq!(tree("breadth"), tree("depth"));
    assert_eq!(tree("deepening"), tree("depth"));
}

#[test]
fn a_proof_is_the_same_under_every_strategy() {
    let expected = "\
Answer 1: true
route(ash,oak)    % rule 2 (cell 1, line 4)
├─ road(ash,elm)    % rule 1 (cell 1, line 1)
└─ route(elm,oak)    % rule 2 (cell 1, line 4)
   ├─ road(elm,oak)    % rule 2 (cell 1, line 2)
   └─ route(oak,oak)    % rule 1 (cell 1, line 3)
";
    for strategy in ["stack", "queue", "indexed-stack 2", "goal-tree 2"] {
        assert_in_order(&shown(ROADS, &format!(":strategy {strategy}\n:proof ?- route(ash, oak).")), &[expected]);
    }
}

#[test]
fn the_insides_of_phrase_and_setof_are_hidden() {
    for command in ["trace", "ports", "tree", "proof"] {
        let text = shown("word --> [a].", &format!(":{command} ?- phrase(word, [a])."));
        assert!(text.contains("word([a],[])") && !text.contains('$'), "{text}");
        let text = shown("", &format!(":{command} setof(x, eq(x + 1, 3), l)?"));
        assert!(text.contains("setof(x, eq(x + 1, 3), ") && !text.contains('$'), "{text}");
    }
}

#[test]
fn conflicts_are_minimal() {
    assert_eq!(conflicts("", "{a >= 4, c = 1, b >= 1, a < 9, a + b < 5}?"), ["a >= 4; b >= 1; a + b < 5"]);
    assert_eq!(conflicts("", "?- {A >= 4, C = 1}, dif(C, 3), {A < 2}."), ["A>=4; A<2"]);
    assert_eq!(conflicts("", "{p | q, r, ~p, ~q}?"), ["p | q; ~p; ~q"]);
    assert_eq!(conflicts(ROADS, "?- small(X), Y = 1, big(X)."), ["X = 1; X = X'; X'>5", "X = 2; X = X'; X'>5"]);
    assert_eq!(conflicts(SHOP, "Basket(cheese, b)?")[0], "q >= 0; p + q <= 7; p = 9");
    assert_eq!(conflicts(LOAN, "Repays(<9>, 5)?")[0], "<9> = <p>.s; 5 = d; (6/5)d - p = 0");
    assert_eq!(conflicts("", "?- X = 3, Z = 1, Y is X + 1, Y > 5."), ["X=3; Y is X+1; Y>5"]);
    assert_eq!(conflicts(ROADS, "?- Z = 1, X = 2, \\+ small(X)."), ["X=2; \\+small(X)"]);
}

#[test]
fn a_conflict_quotes_operations_as_they_are_written() {
    assert_eq!(conflicts("", "{(6/5)d > (p + 1), d < 0, p > 0}?"), ["(6/5)d > (p + 1); d < 0; p > 0"]);
    assert_eq!(conflicts("Three(u.v.w) ->, {|v| = 3};", "Three(<1>)?"), ["<1> = u.v.w; |v| = 3"]);
    assert_eq!(conflicts("Area(x, y, x*y) ->;", "Area(2, 3, 7)?"), ["2 = x; 3 = y; 7 = x*y"]);
    assert_eq!(conflicts("Opposite(a, ~a) ->;", "Opposite(1', 1')?"), ["1' = a; 1' = ~a"]);
}

#[test]
fn why_gives_source_lines_and_repeats_no_effect() {
    assert_in_order(
        &shown(ROADS, ":why ?- big(1)."),
        &["1 = X", "line 8: big(X) :- {X < 100,", "X>5", "line 9: X > 5}."],
    );
    let all = events(ROADS, ":why ?- write(once), assertz(seen), fail.\n?- findall(x, seen, L).");
    assert_eq!(all.iter().filter(|event| matches!(event, Event::Output(_))).count(), 1);
    assert!(all.iter().any(|event| matches!(event, Event::Answer(found) if found.text == "L = [x]")));
}

#[test]
fn why_says_when_there_is_an_answer_or_may_be_one() {
    assert_in_order(&shown(ROADS, ":why ?- small(X), X > 1."), &["does have an answer", "X = 2"]);
    let pages = texts(&events("", ":why ?- between(1, 6, X), X > 9.\n:more"));
    assert_in_order(&pages.join("\n"), &["has no answer", "6 branches die", "4>9", "`:more` explains", "5>9", "6>9"]);
}

#[test]
fn more_goes_on_where_a_view_was_cut() {
    for (command, sequel) in [("trace", "count(51)"), ("ports", "count(76)"), ("tree", "count(41)")] {
        let pages = texts(&events(ROADS, &format!(":{command} ?- count(0).\n:more")));
        assert!(pages[0].ends_with("`:more` goes on.") && !pages[0].contains(sequel), "{}", pages[0]);
        assert!(pages[1].contains(sequel), "{}", pages[1]);
    }
    assert_in_order(&shown("", ":proof ?- between(1, 12, X).\n:more"), &["X = 10", "`:more`", "X = 12", "complete"]);
    assert_in_order(&shown(ROADS, ":tree ?- count(0).\n:more\n:more\n:more"), &["states shown before", "count(159)"]);
}

#[test]
fn an_error_comes_after_the_view_that_leads_to_it() {
    for (command, last) in [("trace", "stops here"), ("ports", "THROW"), ("tree", "! stopped"), ("why", "stopped")] {
        let (outcome, all) = run(ROADS, &format!(":{command} ?- small(X), write(X), _ is X + none."));
        assert!(matches!((outcome, &all[..]), (Outcome::Failed, [Event::Output(_), Event::View(_), Event::Error(_)])));
        assert_in_order(&texts(&all)[0], &[last]);
    }
}

#[test]
fn views_of_huge_cyclic_and_endless_things_stay_small_and_rich() {
    let fractions = "Grow(s, x) -> Grow(<x/7, x/11, x/13>.s, x + 1/3);";
    let endless = [(ROADS, "?- wide(X)."), (fractions, "Grow(<>, x)?")];
    let large = [
        (ROADS, "?- X = f(X), numlist(1, 20000, L), route(L-X, Y)."),
        (ROADS, "?- numlist(1, 300, L), maplist(sign, L, S)."),
    ];
    let cases = COMMANDS.iter().flat_map(|command| large.map(|case| (*command, case)));
    for (command, (program, query)) in cases.chain(COMMANDS[..3].iter().flat_map(|it| endless.map(|case| (*it, case))))
    {
        let Some(Event::View(made)) = events(program, &format!(":{command} {query}")).pop() else { panic!("no view") };
        let display = view::display(&made);
        assert!(display.html.is_some() && display.bytes() < 1_000_000, ":{command} {query}");
    }
}

#[test]
fn users_text_stays_text() {
    let program = "says('<script>&$}').\nsays(\"<b>\").";
    for command in COMMANDS {
        let rest = if command == "why" { ", X = 1" } else { "" };
        let Some(Event::View(made)) = events(program, &format!(":{command} ?- says(X){rest}.")).pop() else {
            panic!("no view")
        };
        let display = view::display(&made);
        let html = display.html.unwrap();
        assert!(display.text.contains("'<script>&$}'") && !html.contains("<script>&"), "{command}");
        assert!(command == "tree" || html.contains("&lt;script&gt;&amp;$}"), "{command}");
    }
}
