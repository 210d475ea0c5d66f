//! Answers from the real engine, in each of their forms.

use prolog3_engine::Event;

use super::Display;
use super::answers::Answers;
use super::testing::events;

fn display(query: &str) -> Display {
    let mut answers = Answers::default();
    for event in events("", query) {
        match event {
            Event::Answer(answer) => answers.push(answer),
            Event::End(end) => answers.close(end),
            _ => {}
        }
    }
    answers.display()
}

/// What a browser shows, with a bar after each cell of a table.
fn page_text(query: &str) -> String {
    let html = display(query).html.unwrap().replace("</td>", "¦").replace("</th>", "¦").replace("</tr>", "\n");
    html.split('<').filter_map(|element| Some(element.split_once('>')?.1)).collect()
}

fn latex(query: &str) -> String {
    display(query).latex.unwrap().replace(' ', "")
}

#[test]
fn a_long_fraction_comes_with_its_mixed_and_decimal_forms() {
    assert_eq!(page_text("{641i = 133100}?"), "i = 133100/641 = 207 + 413/641 ≈ 207.6441 answer, no more.");
    assert!(latex("{641i = 133100}?").contains(r"i&=\dfrac{133100}{641}=207+\dfrac{413}{641}\approx207.644"));
}

#[test]
fn a_system_is_aligned_on_its_relations() {
    assert!(page_text("{x = 3, y >= 1/2}?").starts_with("x¦=¦3¦\ny¦≥¦1/2¦\n"));
    assert!(page_text("?- X = 1r3, {Y + 2*Z >= 1}.").starts_with("X¦=¦1r3¦\nY + 2Z¦≥¦1¦\n"));
    assert!(latex("{x = 3, y >= 1/2}?").contains(r"x&=3\\y&\ge\dfrac{1}{2}"));
}

#[test]
fn marseille_gets_the_papers_signs_and_edinburgh_terms_keep_their_spelling() {
    assert!(page_text("{x = <1', <>>}?").starts_with("x = ⟨1′, ⟨⟩⟩"));
    assert!(page_text("?- X = (a*b-c =< d).").contains("a*b-c=&lt;d"));
}

#[test]
fn several_answers_have_a_column_for_each_variable_and_one_for_the_rest() {
    let table = page_text("?- X = 1, Y = a ; dif(Y, b), Z = 2.");
    assert_eq!(table, "X¦Y¦Z¦where¦\n1¦a¦Z¦¦\nX¦Y¦2¦dif(Y, b)¦\n2 answers, no more.");
}

#[test]
fn a_conditional_answer_says_what_it_waits_for() {
    for form in [display("{x * y = 1}?").text, page_text("{x * y = 1}?")] {
        assert!(form.contains("conditional: waits for x, y"), "{form}");
    }
}

#[test]
fn a_users_text_stays_text() {
    let shown = display(r#"{x = "<script>&$\\}"}?"#);
    assert!(shown.html.unwrap().contains(r"&lt;script&gt;&amp;$\\}"));
    assert!(shown.latex.unwrap().contains(r"{<}\texttt{script}{>}{\&}{\$}{\backslash }{\backslash }{\}}"));
}

#[test]
fn a_huge_answer_is_plain_text() {
    let shown = display("?- numlist(1, 2000, X).");
    assert!(shown.html.is_none() && shown.latex.is_none() && shown.text.contains(",2000]"));
}
