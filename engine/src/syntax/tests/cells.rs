use super::{cell_in, cell_options, check, check_contains, sentence_shape};
use crate::limits::Limits;
use crate::syntax::cell::{Cell, CellOptions, Item, MAX_DIAGNOSTICS, completeness, read_cell};
use crate::syntax::edinburgh::Operators;
use crate::syntax::{Diagnostic, Sentence};
use crate::term::Span;

/// Each item's kind and the initial of its syntax, then each error's place.
fn outline(cell: &Cell, text: &str) -> String {
    let initial = |sentence: &Sentence| format!("{:?}", sentence.syntax)[..1].to_owned();
    let items = cell.items.iter().map(|item| match item {
        Item::Rule(sentence) => format!("rule {}", initial(sentence)),
        Item::Query(sentence) => format!("query {}", initial(sentence)),
        Item::Directive(sentence) => format!("directive {}", initial(sentence)),
        Item::Command { name, argument, query, .. } => {
            format!("{name}({argument}){}", query.as_ref().map(initial).unwrap_or_default())
        }
    });
    items.chain(cell.errors.iter().map(|error| format!("error {:?}", error.place(text)))).collect::<Vec<_>>().join(", ")
}

fn read(text: &str) -> String {
    outline(&cell_in(None, text), text)
}

#[test]
fn a_cell_is_in_the_syntax_in_which_it_reads() {
    let rows = [
        ("% nothing", ""),
        ("aa(x) -> ; aa(x)?", "rule M, query M"),
        ("aa(X) ; bb(X).", "rule E"),
        ("aa -> bb ; cc.", "rule E"),
        ("p(1). :- p(X). s --> []. ?- p(X)", "rule E, directive E, rule E, query E"),
        (
            "aa -> ;\n:syntax edinburgh\naa.\n:syntax auto\naa?",
            "rule M, syntax(edinburgh), rule E, syntax(auto), query M",
        ),
        (":syntax marseille\naa.", "syntax(marseille), error (2, 3)"),
        ("#!/usr/bin/env prolog3\np.", "rule E"),
    ];
    check(&rows, read);
}

#[test]
fn commands_take_text_numbers_and_queries() {
    let rows = [
        ("  :load my 100%.pl % note\np.", "load(my 100%.pl), rule E"),
        ("/*\n:load x\n*/ p :- m\n:goal.", "rule E"),
        (":step\n:step 5\n:step Go(5)?", "step(), step(5), step()M"),
        (":count Aa(x)\n  Bb(x)?\np.", "count()M, rule E"),
        (":count ?- p(X),\n  q(X).\nAa -> ;", "count()E, rule M"),
        (":count aa(X) ; bb(X)", "count()E"),
        (":count aa(X)\n?- aa(Y).", "count()E, query E"),
        (":count Aa(x)\n:count aa(X)\naa(1).", "count()M, count()E, rule E"),
        (":count edge(a, b)\n:count edge(x, y)", "count()E, count()M"),
        ("edge(x, y).\n:count edge(x, y)", "rule E, count()E"),
        (":unify f(X) = f(a).\n:unify f(X) = f(a)", "unify()E, unify()E"),
        (":unify ff(x) = ff(1)\n:unify <a>.u = <1>?", "unify()M, unify()M"),
        (":plot x y' {x >= y'}?\n:plot X Y {X >= Y}.", "plot(x y')M, plot(X Y)E"),
        (":count\n:plot Aa(x)?\n:count p :- q.", "error (1, 1), error (2, 1), error (3, 8)"),
    ];
    check(&rows, read);
    assert!(cell_in(None, ":count edge(x, y)").warnings[0].message.contains("both syntaxes"));
}

#[test]
fn declarations_hold_for_the_rest_of_the_cell() {
    let rows = [
        (":- op(700, xfx, [likes, hates]), true.\na likes b.", "likes(a b) <-  {}"),
        ("?- op(200, xf, !).\n3! .", "!(#3) <-  {}"),
        (":- module(m, [p/1, op(200, fy, @)]).\n@ a.", "@(a) <-  {}"),
        (":- use_module(library(clpb)).\np(~A # A).", "p(#(~(?A) ?A)) <-  {}"),
        (":- set_prolog_flag(double_quotes, atom).\np(\"ab\").", "p(ab) <-  {}"),
    ];
    check(&rows, |text| match cell_in(None, text).items.pop() {
        Some(Item::Rule(sentence)) => sentence_shape(&sentence),
        other => format!("{other:?}"),
    });
}

#[test]
fn a_bare_term_can_be_a_query() {
    let operators = Operators::default();
    let options = CellOptions { bare_is_query: true, ..cell_options(&operators) };
    let rows = [("p(X), q", "query E"), ("aa(x)?", "query M"), ("Aa(x)", "query M"), ("p :- q.", "rule E")];
    check(&rows, |text| outline(&read_cell(text, &options, &Limits::default()).unwrap(), text));
}

#[test]
fn every_error_is_reported_up_to_a_cap() {
    let rows = [
        ("p(.\nq.\né(1 2).\n", "rule E, error (1, 3), error (3, 5)"),
        ("aa(1) -> ;\naa(2 -> ;\naa(,) -> ;", "rule M, error (2, 6), error (3, 4)"),
        ("p('open).\nq.", "rule E, error (1, 3)"),
    ];
    check(&rows, read);
    assert_eq!(cell_in(None, &"p(. ".repeat(100)).errors.len(), MAX_DIAGNOSTICS);
}

#[test]
fn usual_slips_get_a_hint() {
    let rows = [
        ("aa(1)\naa(2).", "a full stop is missing after `)`"),
        ("aa(1)\naa(X) :- bb ; cc(X).", "a full stop is missing after `)`"),
        ("aa(1)", "a full stop is missing"),
        ("aa(1)\n?- aa(X).", "a full stop is missing"),
        ("aa(1).aa(2).", "needs a space"),
        ("aa (X).", "remove the space between `aa` and its `(`"),
        ("Parent(tom, bob).", "`Parent` is a variable"),
        ("aa(‘Bob’).", "curly quote"),
        ("Aa(“Bob”) -> ;", "curly quote"),
        ("aa(X) :- X <= 1.", "`=<`"),
        ("aa(X) :- not bb(X).", "`\\+ Goal`"),
        ("aa(x) -> bb(x)", "a `;` is missing"),
        ("p(x) -> ;", "two letters"),
        ("aa(x, ?", "expected a term, found `?`"),
        (":cuont aa?", "did you mean `:count`?"),
        (":count Aa(x, ?", "expected a term, found `?`"),
        ("aa. /* bb.", "never closed"),
    ];
    check_contains(&rows, |text| cell_in(None, text).errors[0].excerpt(text, None, false));
}

#[test]
fn singletons_draw_a_warning_unless_the_term_may_be_a_query() {
    let cell = cell_in(None, "p(Name, _Rest, X) :- q(Nmae, X, _).\n?- p(A, B, C).");
    let messages: Vec<_> = cell.warnings.iter().map(|warning| warning.message.as_str()).collect();
    assert_eq!(messages, ["singleton variables: `Name`, `Nmae` each occur only once in this clause"]);
    let lone = cell_in(None, "member(X, [1]).");
    assert!(lone.is_lone_term() && lone.warnings.is_empty() && lone.warning_if_fact.is_some());
}

#[test]
fn a_console_knows_when_to_ask_for_more() {
    let rows = [
        ("p.", "Complete"),
        ("?- p", "Complete"),
        (":count Aa(x)", "Complete"),
        ("p :- q ;", "Incomplete"),
        ("Aa(x) ->", "Incomplete"),
        (":count Aa(x,", "Incomplete"),
        ("/* open", "Incomplete"),
        ("p(1 2", "Invalid"),
        ("p(). q(", "Invalid"),
    ];
    check(&rows, |text| format!("{:?}", completeness(text, &cell_options(&Operators::default()))));
}

#[test]
fn an_excerpt_points_at_the_place() {
    let error = Diagnostic::new("wrong", Span::new(8, 11)).with_hint("mend it");
    let expected = "error: wrong\n --> a.pl:2:3\n  |\n2 | é(two).\n  |   ^^^\n  |\n  = help: mend it";
    assert_eq!(error.excerpt("one.\né(two).\n", Some("a.pl"), false), expected);
    let long = Diagnostic::new("wrong", Span::new(50_000, 90_000)).excerpt(&"x".repeat(100_000), Some("a.pl"), true);
    assert!(long.starts_with("warning: wrong (a.pl:1:50001)") && long.len() < 400, "{long}");
}
