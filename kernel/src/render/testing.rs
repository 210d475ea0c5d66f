//! Real events for the tests of what shows them.

use prolog3_engine::{Event, Interrupter, Mode, Outcome, Session};

/// The events of `query`, in a notebook whose first cell is `program`.
pub fn events(program: &str, query: &str) -> Vec<Event> {
    let (outcome, events) = run(program, query);
    assert_eq!(outcome, Outcome::Done, "{events:?}");
    events
}

/// The same for a query that may fail.
pub fn run(program: &str, query: &str) -> (Outcome, Vec<Event>) {
    let mut session = Session::new(Mode::Notebook, Interrupter::default());
    let mut events = Vec::new();
    assert_eq!(session.run_cell(program, None, &mut events), Outcome::Done, "{events:?}");
    events.clear();
    (session.run_cell(query, None, &mut events), events)
}
