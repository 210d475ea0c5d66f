//! A query's answers as one output: a single answer is a system, and several are a table.

use maud::{Markup, html};
use prolog3_engine::{Answer, Binding, End};

use super::math::{self, Line, Symbol};
use super::{Display, decimal, html as typeset, latex, style, text, unfold};

/// A table is sent whole at each update, so a long one is continued in a new output.
const MAX_ROWS: usize = 100;
const MAX_TABLE_BYTES: usize = 30_000;

/// Nobody reads a longer answer as mathematics, and plain text is easier on the browser.
const MAX_TYPESET_BYTES: usize = 4000;

/// Values that fit in this many characters share a line.
const MAX_INLINE_BYTES: usize = 60;

/// Answers that follow one another, perhaps with the end of their query.
#[derive(Default)]
pub struct Answers {
    answers: Vec<Answer>,
    bytes: usize,
    end: Option<End>,
}

impl Answers {
    pub fn push(&mut self, answer: Answer) {
        self.bytes += answer.text.len();
        self.answers.push(answer);
    }

    pub fn close(&mut self, end: End) {
        self.end = Some(end);
    }

    pub fn is_full(&self) -> bool {
        self.answers.len() >= MAX_ROWS || self.bytes >= MAX_TABLE_BYTES
    }

    pub fn display(&self) -> Display {
        let last_line = self.end.as_ref().map(last_line);
        let lines = self.answers.iter().map(|answer| text::abridged(&text::answer(answer)).into_owned());
        let plain = lines.chain(last_line.as_ref().map(|parts| parts.concat())).collect::<Vec<_>>().join("\n");
        if self.answers.iter().any(|answer| answer.text.len() > MAX_TYPESET_BYTES) {
            return Display { text: plain, html: None, latex: None };
        }
        let (body, latex) = match self.answers.as_slice() {
            [] => (html! {}, None),
            [answer] => (single(answer), Some(single_in_latex(answer))),
            answers => (table(answers), Some(table_in_latex(answers))),
        };
        let html = html! {
            (body)
            @if let Some([before, command, after]) = &last_line {
                @let line = html! { (before) @if !command.is_empty() { (style::code(command)) (after) } };
                // With no answer above it, this line is the result.
                @if self.answers.is_empty() { (line) } @else { (style::caption(line)) }
            }
        };
        let caption = last_line.map(|parts| format!("\n\n{}", parts.concat())).unwrap_or_default();
        Display { latex: latex.map(|latex| format!("$\\displaystyle {latex}${caption}")), ..Display::rich(plain, html) }
    }
}

/// The sentence under the answers, in three parts: the middle one is a command.
fn last_line(end: &End) -> [String; 3] {
    let tally = text::tally(end);
    if !end.exhausted && end.steps.is_none() {
        return [format!("{tally}. Run "), ":more".into(), " to go on.".into()];
    }
    let ending = if end.answers > 0 && end.steps.is_none() { ", no more." } else { "." };
    [tally + ending, String::new(), String::new()]
}

/// An answer's lines, each long fraction followed by its other forms. An answer that says nothing has one line too.
fn system(answer: &Answer) -> Vec<Line> {
    let value = |binding: &Binding| {
        let mut line = Line::binding(binding, answer.syntax);
        let forms = binding.number.iter().flat_map(|number| [decimal::mixed_form(number), decimal::value(number)]);
        line.right.extend(forms.flatten().flatten());
        line
    };
    let lines: Vec<Line> = answer.bindings.iter().map(value).chain(Line::remaining(answer)).collect();
    if lines.is_empty() { vec![Line { right: vec![truth()], ..Line::default() }] } else { lines }
}

fn truth() -> Symbol {
    Symbol::Name("true".into())
}

fn single(answer: &Answer) -> Markup {
    let lines = system(answer);
    let has_decimal = |binding: &Binding| binding.number.as_ref().and_then(decimal::value).is_some();
    let is_short = lines.len() == answer.bindings.len()
        && answer.text.len() <= MAX_INLINE_BYTES
        && !answer.bindings.iter().any(has_decimal);
    html! {
        @if lines.len() == 1 || is_short {
            div { (typeset::formula(&in_a_row(&lines))) }
        } @else {
            (typeset::braced(typeset::aligned(&lines)))
        }
        (annexes(answer))
        @for binding in &answer.bindings {
            @if let Some(picture) = &binding.picture {
                (style::fold(html! { span style=(style::QUIET) { i { (binding.name) } " as a tree" } }, unfold::picture(&binding.name, picture)))
            }
        }
    }
}

/// An answer on one line, within another view.
pub(super) fn inline(answer: &Answer) -> Markup {
    within_view(answer, |lines| html! { (typeset::formula(&in_a_row(lines))) (annexes(answer)) })
}

/// An answer as a list of its lines, within another view. Values alone share a line.
pub(super) fn listed(answer: &Answer) -> Markup {
    within_view(answer, |lines| match lines.len() == answer.bindings.len() {
        true => typeset::formula(&in_a_row(lines)),
        false => typeset::aligned(lines),
    })
}

fn within_view(answer: &Answer, typeset: impl FnOnce(&[Line]) -> Markup) -> Markup {
    match answer.text.len() > MAX_TYPESET_BYTES {
        true => style::code(&format!("{} …", text::prefix(&answer.text, MAX_TYPESET_BYTES))),
        false => typeset(&system(answer)),
    }
}

fn in_a_row(lines: &[Line]) -> Vec<Symbol> {
    lines.iter().map(Line::joined).collect::<Vec<_>>().join(&Symbol::sign(",  "))
}

/// An answer's caveats and its truth table.
fn annexes(answer: &Answer) -> Markup {
    html! {
        @if let Some(caveats) = text::caveats(answer) { (style::caution(&caveats)) }
        @if let Some(table) = &answer.truth_table { (unfold::truth_table(table)) }
    }
}

/// The variables that have a value in some answer, each before the one that it precedes there.
fn columns(answers: &[Answer]) -> Vec<&str> {
    let mut columns: Vec<&str> = Vec::new();
    for answer in answers {
        let mut next = columns.len();
        for binding in answer.bindings.iter().rev() {
            let known = columns.iter().position(|name| *name == binding.name);
            if known.is_none() {
                columns.insert(next, &binding.name);
            }
            next = known.unwrap_or(next);
        }
    }
    columns
}

/// Whether a table needs a last column for what is not a value.
fn has_remainders(answers: &[Answer]) -> bool {
    let is_values_only = |answer: &Answer| answer.constraints.is_empty() && text::caveats(answer).is_none();
    !answers.iter().all(is_values_only) || answers.iter().all(|answer| answer.bindings.is_empty())
}

fn remainder(answer: &Answer) -> Vec<Symbol> {
    let lines: Vec<Line> = Line::remaining(answer).collect();
    if lines.is_empty() && answer.bindings.is_empty() { vec![truth()] } else { in_a_row(&lines) }
}

fn binding_of<'a>(answer: &'a Answer, name: &str) -> Option<&'a Binding> {
    answer.bindings.iter().find(|binding| binding.name == name)
}

fn table(answers: &[Answer]) -> Markup {
    let (columns, has_remainders) = (columns(answers), has_remainders(answers));
    let mut head: Vec<Markup> = columns.iter().map(|name| typeset::variable(name)).collect();
    if has_remainders && !columns.is_empty() {
        head.push(html! { span style=(style::QUIET) { "where" } });
    }
    let row = |answer: &Answer| {
        let last = has_remainders.then(|| html! { (typeset::formula(&remainder(answer))) (annexes(answer)) });
        columns.iter().map(|name| cell(answer, name)).chain(last).collect()
    };
    style::book_table(&head, &answers.iter().map(row).collect::<Vec<_>>())
}

/// A variable without a value stands for itself, faintly. A value with a picture unfolds to it.
fn cell(answer: &Answer, name: &str) -> Markup {
    let Some(binding) = binding_of(answer, name) else {
        return html! { span style="opacity:0.45" { (typeset::variable(name)) } };
    };
    let value = html! {
        (typeset::formula(&math::term(&binding.value, answer.syntax)))
        @if let Some(decimal) = binding.number.as_ref().and_then(decimal::value) {
            span style=(style::QUIET) { (typeset::formula(&decimal)) }
        }
    };
    match &binding.picture {
        Some(picture) => style::fold(value, unfold::picture(name, picture)),
        None => value,
    }
}

fn caveats_in_latex(answer: &Answer) -> String {
    text::caveats(answer).map(|caveats| format!(r"\quad {}", latex::words("textrm", &caveats))).unwrap_or_default()
}

fn single_in_latex(answer: &Answer) -> String {
    latex::system(&system(answer)) + &caveats_in_latex(answer)
}

fn table_in_latex(answers: &[Answer]) -> String {
    let (columns, has_remainders) = (columns(answers), has_remainders(answers));
    let variable = |name: &str| latex::symbols(&[Symbol::Variable(name.to_owned())]);
    let head: Vec<String> = columns.iter().map(|name| variable(name)).chain(has_remainders.then(String::new)).collect();
    let row = |answer: &Answer| {
        let value = |binding: &Binding| latex::symbols(&math::term(&binding.value, answer.syntax));
        let last = has_remainders.then(|| latex::symbols(&remainder(answer)) + &caveats_in_latex(answer));
        columns.iter().map(|name| binding_of(answer, name).map_or_else(|| variable(name), value)).chain(last).collect()
    };
    latex::table(&head, &answers.iter().map(row).collect::<Vec<_>>())
}
