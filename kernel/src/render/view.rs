//! Which module shows which [`View`].

use prolog3_engine::View;

use super::Display;

/// The name of the command behind a view, and the view's plain-text form.
pub fn text(view: &View) -> (&'static str, String) {
    match view {
        View::Text { kind, text } => (kind, text.clone()),
        View::Comparison(comparison) => ("compare", comparison.to_string()),
        other => ("unknown", format!("{other:?}")),
    }
}

/// A view in all its forms.
pub fn display(view: &View) -> Display {
    Display::plain(text(view).1)
}
