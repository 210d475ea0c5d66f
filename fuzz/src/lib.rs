//! What the fuzz targets of the two readers share.

use prolog3_engine::{Completeness, Event, Host, Interrupter, Mode, Outcome, Session};

struct Errors(usize);

impl Host for Errors {
    fn emit(&mut self, event: Event) {
        self.0 += usize::from(matches!(event, Event::Error(_)));
    }
}

/// Reads a text in one syntax, and has its errors shown. A text that reads is not run: it might write files.
pub fn read(syntax: &str, text: &str) {
    let mut session = Session::new(Mode::Notebook, Interrupter::default());
    let mut errors = Errors(0);
    session.run_cell(&format!(":syntax {syntax}"), None, &mut errors);
    // A cell is normalised before it runs, which could make a faulty text read.
    let is_normal = text.is_ascii() && !text.contains('\r');
    if session.completeness(text) != Completeness::Complete && is_normal {
        assert_eq!(session.run_cell(text, None, &mut errors), Outcome::Failed);
        assert!(errors.0 > 0);
    }
}
