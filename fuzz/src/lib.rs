//! What the fuzz targets of the two readers share.

use prolog3_engine::{Completeness, Event, Interrupter, Mode, Outcome, Session};

/// Reads a text in one syntax, and has its errors shown. A text that reads is not run: it might write files.
pub fn read(syntax: &str, text: &str) {
    let mut session = Session::new(Mode::Notebook, Interrupter::default());
    let mut events = Vec::new();
    session.run_cell(&format!(":syntax {syntax}"), None, &mut events);

    if session.completeness(text) != Completeness::Complete {
        assert_eq!(session.run_cell(text, None, &mut events), Outcome::Failed);
        assert!(events.iter().any(|event| matches!(event, Event::Error(_))));
    }
}
