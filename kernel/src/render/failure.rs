//! Errors in the form that Jupyter wants.

use prolog3_engine::{Error, ErrorKind};
use serde::Serialize;
use serde_json::{Value, json};

use super::text;

/// No colour: the background is red already, and red on it is hard to read in the dark theme.
const BOLD: &str = "\x1b[1m";
const PLAIN: &str = "\x1b[0m";

/// The content of an `error` message.
#[derive(Debug, Serialize)]
pub struct Failure {
    ename: &'static str,
    evalue: String,
    /// Front ends show these lines and nothing else.
    traceback: Vec<String>,
}

impl Failure {
    /// All of a cell's errors, named after the first.
    pub fn of(errors: &[Error]) -> Option<Self> {
        let first = errors.first()?;
        let traceback = errors.iter().map(|error| headed(names(error.kind).1, text::error(error))).collect();
        Some(Self { ename: names(first.kind).0, evalue: text::abridged(&first.text).into_owned(), traceback })
    }

    pub fn bug(report: String) -> Self {
        Self { ename: "InternalError", traceback: vec![headed("Internal error", &report)], evalue: report }
    }

    pub fn bad_request(reason: String) -> Self {
        Self { ename: "RequestError", traceback: vec![headed("Refused", &reason)], evalue: reason }
    }

    /// The content of the reply to the request that failed.
    pub fn reply(&self) -> Value {
        let mut reply = json!(self);
        reply["status"] = "error".into();
        reply
    }
}

/// The name for programs and the heading for people.
fn names(kind: ErrorKind) -> (&'static str, &'static str) {
    match kind {
        ErrorKind::Syntax => ("SyntaxError", "Syntax error"),
        ErrorKind::Resource => ("ResourceError", "Limit reached"),
        ErrorKind::Interrupted => ("Interrupted", "Stopped"),
        _ => ("RuntimeError", "Error"),
    }
}

fn headed(heading: &str, text: &str) -> String {
    format!("{BOLD}{heading}:{PLAIN} {}", text::abridged(text.strip_prefix("error: ").unwrap_or(text)))
}
