//! The `prolog3` command: a command line and a Jupyter kernel, two consumers of the engine's events.
//!
//! [`cli`] reads the arguments. For a kernel, [`protocol`] moves signed messages, `handlers` answers them, and
//! `render` turns events into text, HTML, LaTeX and SVG.

mod bug;
pub mod cli;
mod handlers;
mod memory;
pub mod protocol;
mod render;

use std::io::Write;

/// Unlike `eprint!`, survives a closed standard error: there is nowhere left to complain.
fn to_stderr(text: &str) {
    let _ = std::io::stderr().write_all(text.as_bytes());
}

/// Tells whoever started the process about something that is not a program's doing.
fn log(text: &str) {
    to_stderr(&format!("prolog3: {text}\n"));
}
