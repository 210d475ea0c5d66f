//! Which module shows which [`View`].

use prolog3_engine::View;

use super::derivation::{ports, proof, search_tree, trace, why};
use super::{Display, comparison, drawing, plot, unification};

/// The name of the command behind a view, and the view's plain-text form.
pub fn text(view: &View) -> (&'static str, String) {
    match view {
        View::Text { kind, text } => (kind, text.clone()),
        View::Comparison(comparison) => ("compare", comparison.to_string()),
        View::Trace(shown) => ("trace", trace::text(shown, trace::Command::Trace)),
        View::Step(shown) => ("step", trace::text(shown, trace::Command::Step)),
        View::Ports(shown) => ("ports", ports::text(shown)),
        View::Tree(shown) => ("tree", search_tree::text(shown)),
        View::Proofs(shown) => ("proof", proof::text(shown)),
        View::Why(shown) => ("why", why::text(shown)),
        View::Unification(shown) => ("unify", unification::text(shown)),
        View::Plot(shown) => ("plot", plot::text(shown)),
        View::Drawing(shown) => ("draw", drawing::text(shown)),
        other => ("unknown", format!("{other:?}")),
    }
}

/// A view in all its forms.
pub fn display(view: &View) -> Display {
    match view {
        View::Comparison(shown) => comparison::display(shown),
        View::Trace(shown) => trace::display(shown, trace::Command::Trace),
        View::Step(shown) => trace::display(shown, trace::Command::Step),
        View::Ports(shown) => ports::display(shown),
        View::Tree(shown) => search_tree::display(shown),
        View::Proofs(shown) => proof::display(shown),
        View::Why(shown) => why::display(shown),
        View::Unification(shown) => unification::display(shown),
        View::Plot(shown) => plot::display(shown),
        View::Drawing(shown) => drawing::display(shown),
        _ => Display::plain(text(view).1),
    }
}
