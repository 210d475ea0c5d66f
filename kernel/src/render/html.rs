//! Mathematics in HTML.

use maud::{Markup, html};

use super::math::{self, Line, Symbol};
use super::style::{CELL, MONOSPACE, ROW, SERIF, TABLE};

/// Unseen but copied, so that a selection reads back as a query.
const UNSEEN: &str = "font-size:0";

/// A word longer than this may break anywhere.
const LONG_WORD: usize = 40;

pub fn formula(symbols: &[Symbol]) -> Markup {
    html! { span style={ (SERIF) "white-space:pre-wrap" } { @for each in symbols { (symbol(each)) } } }
}

pub fn variable(name: &str) -> Markup {
    formula(&[Symbol::Variable(name.to_owned())])
}

/// Lines one above another, aligned on their relations.
pub fn aligned(lines: &[Line]) -> Markup {
    let has_relations = lines.iter().any(|line| !line.relation.is_empty());
    html! {
        table style=(TABLE) {
            @for line in lines {
                tr style=(ROW) {
                    @if line.relation.is_empty() {
                        td colspan=[has_relations.then_some(3)] style={ (CELL) "padding:0.1em 0;text-align:left" } { (formula(&line.right)) }
                    } @else {
                        td style={ (CELL) "padding:0.1em 0;text-align:right" } { (formula(&line.left)) }
                        td style={ (CELL) "padding:0.1em 0.4em;text-align:center" } { (formula(&line.relation)) }
                        td style={ (CELL) "padding:0.1em 0;text-align:left" } { (formula(&line.right)) }
                    }
                }
            }
        }
    }
}

/// `content` behind a brace of its own height, made of four rounded borders.
pub fn braced(content: Markup) -> Markup {
    let quarters = [("left", "top"), ("right", "bottom"), ("right", "top"), ("left", "bottom")];
    html! {
        div style="display:flex" {
            div style="display:flex;flex-direction:column;flex-shrink:0;margin:0.2em 0.45em 0.2em 0" {
                @for (side, end) in quarters {
                    div style={
                        "flex-grow:1;box-sizing:border-box;width:7px;border-" (side) ":2px solid;border-" (end) "-" (side)
                        "-radius:7px;margin-left:" (if side == "left" { "5px" } else { "0" })
                    } {}
                }
            }
            (content)
        }
    }
}

fn symbol(symbol: &Symbol) -> Markup {
    match symbol {
        Symbol::Variable(name) => {
            let (stem, index, primes) = math::variable_parts(name);
            html! { i { (stem) } @if !index.is_empty() { sub { (index) } } (primes) }
        }
        Symbol::Text(text) => html! { span style={ (MONOSPACE) "font-size:0.8em" } { (breakable(text)) } },
        Symbol::Name(text) | Symbol::Sign(text) => breakable(text),
        Symbol::Exponent(text) => html! { sup { (text) } },
        Symbol::Fraction { numerator, bar, denominator, bracketed } => html! {
            @if *bracketed { span style=(UNSEEN) { "(" } }
            (fraction(numerator, *bar, denominator))
            @if *bracketed { span style=(UNSEEN) { ")" } }
        },
    }
}

fn breakable(text: &str) -> Markup {
    html! { @if text.len() > LONG_WORD { span style="word-break:break-all" { (text) } } @else { (text) } }
}

/// The parts are inline blocks as wide as the longer, so they wrap into a stack yet are copied as one line.
fn fraction(numerator: &str, bar: char, denominator: &str) -> Markup {
    // Digits are half an em wide in text faces.
    let width = numerator.len().max(denominator.len()) as f64 * 0.5 + 0.4;
    html! {
        span style={ "display:inline-block;vertical-align:middle;text-align:center;font-size:0.85em;line-height:1.15;margin:0.1em;width:" (format!("{width:.1}")) "em" } {
            span style="display:inline-block;width:100%;border-bottom:1px solid" { (numerator) span style=(UNSEEN) { (bar) } }
            span style="display:inline-block;width:100%" { (denominator) }
        }
    }
}
