//! The look that all HTML shares.
//!
//! Styles are inline, because untrusted notebooks lose `<style>` and `var(…)`. Text keeps the theme's own colour, and
//! rules and washes are translucent, so one set of styles serves light and dark pages.

use maud::{Markup, html};

pub const SERIF: &str = "font-family:'STIX Two Text',Cambria,'Times New Roman',serif;font-size:1.25em;";
pub const MONOSPACE: &str = "font-family:Menlo,Consolas,'DejaVu Sans Mono',monospace;font-size:0.9em;";

/// For what is said about a result, beside the result itself.
pub const QUIET: &str = "opacity:0.7;font-size:0.9em;";

/// Amber, dark enough for a light page and light enough for a dark one.
pub const CAUTION: &str = "#c77c02";

/// A green and a red of the same kind.
pub const SUCCESS: &str = "#2f9e4f";
pub const FAILURE: &str = "#dd4f47";

/// These three undo the stripes, borders and alignment that Jupyter gives to tables.
pub const TABLE: &str = "border-collapse:collapse;border:none;table-layout:auto;margin:0;font-size:1em;";
pub const ROW: &str = "background:transparent;";
pub const CELL: &str = "vertical-align:baseline;border:none;max-width:none;line-height:1.4;";

const HEAVY_RULE: &str = "2px solid rgba(128,128,128,0.8)";
pub const LIGHT_RULE: &str = "1px solid rgba(128,128,128,0.6)";
pub const HAIRLINE: &str = "1px solid rgba(128,128,128,0.18)";

/// The outermost element of an output. Its classes keep MathJax, old and new, away from a user's `$` and `\`.
pub fn frame(content: Markup) -> Markup {
    html! { div class="prolog3 mathjax_ignore tex2jax_ignore" style="overflow-x:auto;padding:2px 0" { (content) } }
}

/// A table as in a book: ruled above, below and under its head, which it may lack.
pub fn book_table(head: &[Markup], rows: &[Vec<Markup>]) -> Markup {
    let cell = format!("{CELL}text-align:left;padding:0.25em 0.8em");
    html! {
        table style={ (TABLE) "border-top:" (HEAVY_RULE) ";border-bottom:" (HEAVY_RULE) } {
            @if !head.is_empty() {
                thead style={ "border-bottom:" (LIGHT_RULE) } {
                    tr style=(ROW) { @for title in head { th style={ (cell) ";font-weight:normal" } { (title) } } }
                }
            }
            tbody {
                @for row in rows {
                    tr style={ (ROW) "border-bottom:" (HAIRLINE) } { @for entry in row { td style=(cell) { (entry) } } }
                }
            }
        }
    }
}

/// `content`, hidden until the reader clicks on `summary`.
pub fn fold(summary: Markup, content: Markup) -> Markup {
    html! {
        details {
            summary style="cursor:pointer;display:list-item" { (summary) }
            div style="padding:0.5em 0" { (content) }
        }
    }
}

/// A small line of prose under a result.
pub fn caption(content: Markup) -> Markup {
    html! { div style={ (QUIET) "margin-top:0.35em" } { (content) } }
}

/// What a reader must know before trusting a result.
pub fn caution(text: &str) -> Markup {
    html! { div style={ "font-size:0.9em;margin-top:0.2em;color:" (CAUTION) } { (text) } }
}

/// Something that the user could type.
pub fn code(text: &str) -> Markup {
    html! { span style=(MONOSPACE) { (text) } }
}
