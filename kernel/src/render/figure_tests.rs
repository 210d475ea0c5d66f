//! `:unify`, `:plot` and `draw/1` from the real engine: their plain forms, refusals and budgets.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use prolog3_engine::{Event, View};

use super::testing::{events, run};
use super::{Display, view};

fn shown(cell: &str) -> Display {
    let view =
        events("", cell).into_iter().find_map(|event| if let Event::View(view) = event { Some(view) } else { None });
    view::display(&view.unwrap())
}

fn refusal(cell: &str) -> String {
    match run("", cell).1.pop() {
        Some(Event::Error(error)) => error.text,
        other => panic!("{other:?}"),
    }
}

/// The names of the rules that `:unify` applies, and its last line.
fn unified(cell: &str) -> (String, String) {
    let text = shown(cell).text;
    let rules: Vec<&str> =
        text.lines().filter_map(|line| Some(line.strip_prefix("      ")?.split_once(':')?.0)).collect();
    (rules.join(", "), text.lines().last().unwrap().to_owned())
}

#[test]
fn unification_shows_the_system_before_each_rule() {
    let expected = " 1. to solve: f(X,g(a)) = f(g(Z),Z)
      decompose: each side is f/2
 2. to solve: X = g(Z), g(a) = Z
      eliminate: X is replaced everywhere
 3. to solve: g(a) = Z   solved: X = g(Z)
      orient: the variable goes on the left
 4. to solve: Z = g(a)   solved: X = g(Z)
      eliminate: Z is replaced everywhere
 5. solved: X = g(g(a)), Z = g(a)
Solved form: X = g(g(a)), Z = g(a)";
    assert_eq!(shown(":unify f(X, g(a)) = f(g(Z), Z).").text, expected);
}

#[test]
fn unification_names_its_rules_and_its_end() {
    for (cell, rules, end) in [
        (":unify f(a, X, X) = f(a, 1, 1.0).", "decompose, delete, eliminate, clash", "No solution: the terms"),
        (":unify f(X) = f(X, Y).", "clash", "No solution: the terms"),
        (":unify X = f(X), X = f(X).", "tie, unfold, decompose, delete", "Solved form: X = f(X)"),
        (":unify X = f(X), Y = f(Y), X = Y.", "tie, tie, unfold, unfold, decompose, delete", "Solved form: X = f(X)"),
        (":- set_prolog_flag(occurs_check, true).\n:unify X = f(Y), Y = X.", "eliminate, occurs check", "No solution"),
        (":unify ff(x + 1, x) = ff(3, y)?", "decompose, hand over, eliminate", "Solved form: {x = 2, y = 2}"),
        (":unify ff(x + 1, x) = ff(3, 5)?", "decompose, hand over, eliminate", "No solution: the trees agree"),
        (":unify <x>.y = <1>?", "decompose, eliminate, eliminate", "Solved form: {x = 1, y = <>}"),
        (":unify x = <1>.x?", "tie", "No solution: the trees agree"),
    ] {
        let found = unified(cell);
        assert!(found.0 == rules && found.1.starts_with(end), "{cell}: {found:?}");
    }
}

#[test]
fn a_plot_lists_its_regions_with_their_exact_corners() {
    for (query, region) in [
        (
            "x y {x >= 0, y >= 0, 3x + 2y < 1}?",
            "a bounded area; corners (0, 0); without (0, 1/2), (1/3, 0); 1 excluded",
        ),
        ("y x {y = 2x, x >= 1}?", "an unbounded line; ends (2, 1)"),
        ("x y {x = y, 0 <= x <= 2, x # 1}?", "a segment; ends (0, 0), (2, 2); without (1, 1)"),
        ("x y {x = z + 1, y = 2z, 0 <= z <= 1}?", "a segment; ends (1, 0), (2, 2)"),
        ("X Y ?- X = 0.5, {Y >= X}.", "an unbounded line; ends (1/2, 1/2)"),
        ("x y {x * y = 1}?", "Conditional: what still waits is not drawn"),
        ("X Y ?- between(1, inf, X), Y = 0.", "Cut after 1000 answers"),
    ] {
        let text = shown(&format!(":plot {query}")).text;
        assert!(text.contains(region), "{text}");
    }
}

#[test]
fn a_drawing_lists_its_shapes() {
    let text = shown(r#"draw(<rect(0, 0, 1/3, 2), text(1, 1, "Max")>)?"#).text;
    assert_eq!(text, "A drawing of 2 shapes\n  rect(0, 0, 1/3, 2)\n  text(1, 1, Max)");
}

#[test]
fn a_drawing_is_shown_while_its_derivation_is_watched() {
    let events = events("", ":trace draw([circle(0, 0, 1)]).");
    assert!(events.iter().any(|event| matches!(event, Event::View(View::Drawing(_)))));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    for (cell, cause) in [
        (":unify member(X, [1]).", "`:unify` takes equations"),
        (":plot x z {x = y}?", "`z` is not a variable of the query, which has x, y."),
        (":plot x x {x = 1}?", "two different variables"),
        (":plot x y {x = 1, y = beef}?", "`y` is not one in the answer {x = 1, y = beef}"),
        ("?- draw([line(0, 0, 1, _)]).", "instantiation_error"),
        ("?- draw(square).", "type_error(list,square)"),
        ("?- draw([7]).", "type_error(shape,7)"),
        ("?- draw([rect(0, 0)]).", "domain_error(shape,rect(0,0))"),
        ("?- draw([circle(0, 0, -1)]).", "domain_error(not_less_than_zero,-1)"),
        ("?- draw([circle(0, 0, 10^400)]).", "evaluation_error(float_overflow)"),
    ] {
        assert!(refusal(cell).contains(cause), "{cell}: {}", refusal(cell));
    }
}

#[test]
fn large_views_are_cut_and_stay_under_a_megabyte() {
    let letters = "'a', ".repeat(300);
    for cell in [
        format!(":unify <{letters}x> = <{letters}y>?"),
        ":plot X Y ?- between(1, inf, N), {X > N, Y > N, X + Y < 2*N + 1}.".to_owned(),
        format!("?- findall(text(N, N, '{}'), between(1, 3000, N), _L), draw(_L).", "&".repeat(100)),
    ] {
        let display = shown(&cell);
        assert!(display.text.contains("\nCut ") && display.bytes() < 1_000_000, "{cell}: {}", display.bytes());
    }
}

#[test]
fn awkward_text_shows_as_itself() {
    let (atom, escaped) = (r"'<script>&$\\}'", r"&lt;script&gt;&amp;$\");
    assert!(shown(&format!(":unify X = {atom}(1), X = {atom}(Y).")).html.unwrap().matches(escaped).count() > 2);
    let html = shown(&format!("?- draw([text(0, 0, {atom})]).")).html.unwrap();
    let picture = BASE64_STANDARD.decode(html.split("base64,").nth(1).unwrap().split('"').next().unwrap()).unwrap();
    assert!(String::from_utf8(picture).unwrap().contains(&format!(">{escaped}}}</text>")));
}
