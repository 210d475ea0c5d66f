//! The command line.

mod json;
mod plain;
mod run;
mod stdout;

use std::process::ExitCode;

use clap::Parser;

/// Prolog III as a Jupyter kernel and a command
#[derive(Parser)]
#[command(name = "prolog3", version)]
enum Command {
    /// Run each file as a cell, then each query
    Run(run::Options),
}

/// Does what the process's arguments ask. A wrong call exits with status 2.
pub fn main() -> ExitCode {
    match Command::parse() {
        Command::Run(options) => run::run(&options),
    }
}

fn fail(reason: &str) -> ExitCode {
    stdout::to_stderr(&format!("prolog3: {reason}\n"));
    ExitCode::FAILURE
}
