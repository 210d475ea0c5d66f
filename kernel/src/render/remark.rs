//! Notes and warnings: quiet, but visible.

use maud::{Markup, html};

use super::style::{CAUTION, MONOSPACE, QUIET};
use super::{Display, text};

pub fn note(note: &str) -> Display {
    Display::rich(note.to_owned(), html! { div style=(QUIET) { (prose(note)) } })
}

pub fn warning(warning: &str) -> Display {
    let labelled = text::labelled("warning", warning);
    let body = labelled.trim_start_matches("warning:").trim_start();
    let html = html! {
        div style={ "font-size:0.9em;padding:0.1em 0.7em;border-left:3px solid " (CAUTION) } {
            b style={ "color:" (CAUTION) } { "Warning: " } (prose(body))
        }
    };
    Display::rich(labelled, html)
}

/// A sentence, and under it any further lines in a fixed-width font, where carets line up.
fn prose(text: &str) -> Markup {
    let text = text::abridged(text.trim_end());
    let (sentence, excerpt) = text.split_once('\n').unwrap_or((&text, ""));
    html! {
        span style="white-space:pre-wrap" { (sentence) }
        @if !excerpt.is_empty() { div style={ (MONOSPACE) "white-space:pre" } { (excerpt) } }
    }
}
