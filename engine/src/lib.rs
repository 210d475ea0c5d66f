//! The Prolog III engine.

mod limits;
mod machine;
mod number;
mod program;
mod session;
mod solver;
mod store;
mod syntax;
mod term;

pub use limits::Interrupter;
pub use machine::Input;
pub use number::Number;
pub use session::{
    Answer, Binding, Completeness, Completions, End, Error, ErrorKind, Event, Host, Mode, Outcome, Session,
    TreePicture, TruthTable, View,
};
pub use syntax::{Formula, Role, Syntax};
