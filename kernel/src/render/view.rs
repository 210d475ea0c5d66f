//! Which module shows which [`View`].

use prolog3_engine::View;

use super::{Display, drawing, plot, unification};

/// The name of the command behind a view, and the view's plain-text form.
pub fn text(view: &View) -> (&'static str, String) {
    match view {
        View::Text { kind, text } => (kind, text.clone()),
        View::Comparison(comparison) => ("compare", comparison.to_string()),
        View::Unification(shown) => ("unify", unification::text(shown)),
        View::Plot(shown) => ("plot", plot::text(shown)),
        View::Drawing(shown) => ("draw", drawing::text(shown)),
        other => ("unknown", format!("{other:?}")),
    }
}

/// A view in all its forms.
pub fn display(view: &View) -> Display {
    match view {
        View::Unification(shown) => unification::display(shown),
        View::Plot(shown) => plot::display(shown),
        View::Drawing(shown) => drawing::display(shown),
        _ => Display::plain(text(view).1),
    }
}
