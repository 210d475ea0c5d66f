//! Prolog III and ISO Prolog: two syntaxes, exact constraint solvers and an abstract machine.
//!
//! A [`Session`] holds a program and runs cells. It tells its [`Host`] what happens in [`Event`]s, and knows nothing
//! of terminals or notebooks.
//!
//! ```
//! use prolog3_engine::{Event, Host, Interrupter, Mode, Session};
//!
//! struct Answers(Vec<String>);
//!
//! impl Host for Answers {
//!     fn emit(&mut self, event: Event) {
//!         if let Event::Answer(answer) = event {
//!             self.0.push(answer.text);
//!         }
//!     }
//! }
//!
//! let (mut session, mut answers) = (Session::new(Mode::Batch, Interrupter::default()), Answers(Vec::new()));
//! session.run_cell("Twice(x, 2x) ->;", None, &mut answers);
//! session.run_query("Twice(x, 3)?", &mut answers);
//! session.run_query("'Twice'(X, Y), {Y >= 1}.", &mut answers);
//! assert_eq!(answers.0, ["{x = 3/2}", "{2*X=Y}, {Y>=1}"]);
//! ```
//!
//! The language is that of A. Colmerauer, *An Introduction to Prolog III* (1990), with these departures: answers are
//! projected onto the query's variables, any operation may stand in a head or a goal, a length must be an integer once
//! it is known, and Booleans are solved on decision diagrams rather than clauses. The fair computation rules are those
//! of S. Janot's thesis (1991); here the goal tree runs on deadlines, and ordinary programs stay safe under them.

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
