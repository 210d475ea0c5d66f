//! The Prolog III engine.

mod answer;
mod derivation;
mod limits;
mod machine;
mod number;
mod program;
mod session;
mod solver;
mod store;
mod syntax;
mod term;
mod views;

pub use answer::{Answer, Binding, TreePicture, TruthTable};
pub use limits::Interrupter;
pub use machine::{Drawing, Input, Shape};
pub use number::Number;
pub use session::{
    Comparison, Completeness, Completions, End, Ending, Error, ErrorKind, Event, Host, Mode, Outcome, Run, Session,
    View,
};
pub use syntax::{Formula, Role, Syntax};
pub use views::plot::{Corner, Edge, Plot, Point, Region};
pub use views::ports::{Port, PortLine, Ports};
pub use views::proof::{Proof, Proofs, ProvedGoal};
pub use views::trace::{Action, Arrival, Move, Trace};
pub use views::tree::{Content, SearchNode, SearchTree};
pub use views::unification::{Rewrite, Stage, Unification, Verdict};
pub use views::watch::{Close, Goal, Instance, Progress, Reason, Rule, Solution, SourceLine, Standing, State};
pub use views::why::{Conflict, DeadEnd, Entry, Explanation, Member};
