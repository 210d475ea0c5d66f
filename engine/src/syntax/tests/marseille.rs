use super::{
    cell_in, check, check_contains, edinburgh_term, marseille_sentence, marseille_text, sentence_shape, shape,
};
use crate::limits::Limits;
use crate::syntax::Syntax;
use crate::syntax::edinburgh::{Operators, ReadOptions};
use crate::syntax::marseille::{WriteOptions, write};

fn constraints(text: &str, show: fn(&crate::term::Tree, crate::term::NodeId) -> String) -> String {
    marseille_sentence(&format!("{{{text}}}?")).map_or_else(
        |error| error,
        |it| it.constraints.iter().map(|&id| show(&it.tree, id)).collect::<Vec<_>>().join(", "),
    )
}

#[test]
fn terms_and_constraints() {
    let rows = [
        ("x_max = pâté, D'' # p1", "Equal(?x_max pâté), Differ(?D'' ?p1)"),
        ("2x + 3(y-1)", "Add(Multiply(#2 ?x) Multiply(#3 Subtract(?y #1)))"),
        ("1/2y, (5/4)c, 2_t, 2|u|", "Multiply(#1/2 ?y), Multiply(#5/4 ?c), Multiply(#2 ?_t), Multiply(#2 Length(?u))"),
        ("x/2/3, x/-y*z", "Divide(Divide(?x #2) #3), Multiply(Divide(?x Negate(?y)) ?z)"),
        ("-0.25, -x+y, +x", "#-1/4, Add(Negate(?x) ?y), Plus(?x)"),
        ("~a & b | c => d => e <=> 0'", "Equivalent(Implies(Or(And(Not(?a) ?b) ?c) Implies(?d ?e)) false)"),
        ("a | b = 1'", "Equal(Or(?a ?b) true)"),
        ("|x.y| * 2 = |z|", "Equal(Multiply(Length(Concatenate(?x ?y)) #2) Length(?z))"),
        ("<<>,<1>>=x", "Equal(.([] .(.(#1 []) [])) ?x)"),
        ("x=<1,2>, y=<>", "Equal(?x .(#1 .(#2 []))), Equal(?y [])"),
        ("x=<1, y>2, x<-1", "AtMost(?x #1), Greater(?y #2), Less(?x #-1)"),
        ("x=<1, y>=2", "AtMost(?x #1), AtLeast(?y #2)"),
        ("[a|y], <a>.y", "Concatenate(.(?a []) ?y), Concatenate(.(?a []) ?y)"),
        ("\"k\" = <`k`>", "Equal(.(k []) .(k []))"),
        ("e[u], e(x), 7(x, y)", "Tree(?e ?u), Tree(?e .(?x [])), Tree(#7 .(?x .(?y [])))"),
        ("0 <= x < 9", "AtMost(#0 ?x), Less(?x #9)"),
        ("x : irint, y :: 2", "Sort(Irint)(?x), Equal(Length(?y) #2)"),
        ("⟨x′⟩•u ≐ v·w, 2×x ≠ −1", "Equal(Concatenate(.(?x' []) ?u) Concatenate(?v ?w)), Differ(Multiply(#2 ?x) #-1)"),
        (
            "¬a ∧ b ⊃ c ∨ d ≡ 1′, x ≤ y ≥ z",
            "Equivalent(Implies(And(Not(?a) ?b) Or(?c ?d)) true), AtMost(?x ?y), AtLeast(?y ?z)",
        ),
    ];
    check(&rows, |text| constraints(text, shape));
}

#[test]
fn rules_and_queries() {
    let rows = [
        ("Edge(aa, x) ->;", "Edge(aa ?x) <-  {}"),
        ("Low(x) →, {x < 3};", "Low(?x) <-  {Less(?x #3)}"),
        ("Once(g) -> g / Done ! {};", "Once(?g) <- ?g, !, Done, ! {}"),
        (
            "Walk(x)[5] Stop[n] g[fix] /[fix]?",
            " <- $indexed(Walk(?x) #5), $indexed(Stop ?n), $indexed(?g fix), $indexed(! fix) {}",
        ),
        ("Low(x) % why\n /* not */ ;", " <- Low(?x) {}"),
    ];
    check(&rows, |text| sentence_shape(&marseille_sentence(text).unwrap()));
}

#[test]
fn errors_name_their_cause() {
    let rows = [
        ("q(x) -> ;", "`q` is a variable, but a head must be labelled by an identifier, which starts with two letters"),
        ("12 -> ;", "labelled by an identifier"),
        ("Aa -> Bb(x)\nCc -> ;", "a `;` is missing after `Bb(x)`"),
        ("Aa ->\nCc -> ;", "a `;` is missing before the next rule"),
        ("Aa -> {x = 1}\nCc -> ;", "a `;` is missing after `}`"),
        ("Aa(x), Bb(x)?", "separated by spaces"),
        ("Aa (x)?", "remove the space"),
        ("x = 1?", "constraints go in braces"),
        ("{2xy = 1}?", "`x*y`"),
        ("{x != 1}?", "`#`"),
        ("{x : int}?", "irint"),
        ("Aa(<1, 2)?", "`<` is still open"),
    ];
    check_contains(&rows, |text| marseille_sentence(text).unwrap_err());
}

#[test]
fn terms_that_can_never_be_defined_draw_a_warning() {
    let rows = [
        ("{s = k(k+1)/2}?", "`k(k+1)` is a tree where a number is needed"),
        ("{s = <1>.10}?", "`10` is a number where a list is needed"),
        ("Duo(+x, x | y)?", "`x` is a number where a Boolean is needed"),
        ("{Total > 0}?", "`Total` is a constant where a number is needed"),
        ("{x = 1/0}?", "division by 0"),
        ("q(x)?", "names no rule"),
        ("Apply(q, x) -> q(x), {|x| > 0, x = <1>.y, a | b, e[u] >= 0};", "none"),
    ];
    let warning = |text: &str| cell_in(Some(Syntax::Marseille), text).warnings.pop();
    check_contains(&rows, |text| warning(text).map_or("none".to_owned(), |warning| warning.message));
}

#[test]
fn the_writer_uses_few_brackets() {
    let unchanged = [
        "<1, -2, 1/3>",
        "ff(x, <>)",
        "<a>.y",
        "\"it's\"",
        "'k'",
        "'two words'('f'(0'))",
        "x : num",
        "|x| = 2",
        "p & q => r",
        "(p => q) => ~(r | s)",
        "1210 - (31/10)i",
        "-2i + 3j",
        "x - (y - z)",
        "x*(y + 1)/z",
        "x/(2y)",
        "x*(-3)",
        "7[<1>]",
        "(1/2)[u]",
        "|(a | b)|",
        "(x.y).z",
        "-(x + y)",
    ];
    check(&unchanged.map(|text| (text, text)), |text| constraints(text, marseille_text));
}

#[test]
fn trees_from_edinburgh_text_are_written_too() {
    let operators = Operators::default();
    let term = |text: &str| edinburgh_term(text, &ReadOptions::new(&operators)).unwrap();
    let rows = [
        ("[1,2|T]", "<1, 2>.T"),
        ("[a,b|T]", "\"ab\".T"),
        ("[aa|bb]", "'.'(aa, bb)"),
        ("1+2.0e3", "'+'(1, 2000.0)"),
        ("'$labelled'(7, aa, true)", "7[<aa, 1'>]"),
    ];
    check(&rows, |text| {
        let (tree, root) = term(text);
        marseille_text(&tree, root)
    });
    let (tree, root) = term("'Two words'(k, \"a string\")");
    let bare = write(&tree, root, &WriteOptions { quoted: false, max_length: None }, &Limits::default());
    assert_eq!(bare.unwrap().text(), "Two words(k, a string)");
}
