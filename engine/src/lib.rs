//! The Prolog III engine.

mod limits;
mod number;
mod session;
mod solver;
mod syntax;
mod term;

pub use limits::Interrupter;
pub use number::Number;
pub use session::{
    Answer, Binding, Completeness, Completions, End, Error, ErrorKind, Event, Host, Input, Mode, Outcome, Session,
    TreePicture, TruthTable, View,
};
pub use syntax::{Formula, Role, Syntax};
