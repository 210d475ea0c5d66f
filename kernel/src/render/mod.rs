//! Events as people see them: plain text always, and HTML, LaTeX and SVG beside it.
//!
//! An untrusted notebook keeps only tables, `<details>`, `<img>` and basic inline styles, and an exported one may have
//! no MathJax. So everything is typeset with those alone, in colours that suit both themes: see [`style`] and [`svg`].

pub mod answers;
mod comparison;
mod decimal;
mod derivation;
mod drawing;
pub mod failure;
#[cfg(test)]
mod figure_tests;
mod html;
mod latex;
mod layout;
mod math;
mod plot;
pub mod remark;
mod style;
mod svg;
#[cfg(test)]
pub mod testing;
#[cfg(test)]
mod tests;
pub mod text;
mod tree;
mod unfold;
mod unification;
pub mod view;

use maud::Markup;
use serde::Serialize;

/// One output in each of its forms: a MIME bundle.
#[derive(Debug, Serialize)]
pub struct Display {
    #[serde(rename = "text/plain")]
    pub text: String,
    #[serde(rename = "text/html", skip_serializing_if = "Option::is_none")]
    html: Option<String>,
    #[serde(rename = "text/latex", skip_serializing_if = "Option::is_none")]
    latex: Option<String>,
}

impl Display {
    pub fn plain(text: String) -> Self {
        Self { text: text::abridged(&text).into_owned(), html: None, latex: None }
    }

    /// `html` shows what `text` says.
    fn rich(text: String, html: Markup) -> Self {
        Self { html: Some(style::frame(html).into_string()), ..Self::plain(text) }
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + self.html.iter().chain(&self.latex).map(String::len).sum::<usize>()
    }
}
