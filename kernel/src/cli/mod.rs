//! The command line.

mod install;
mod json;
mod plain;
mod run;
mod stdout;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::handlers;

/// Prolog III as a Jupyter kernel and a command
#[derive(Parser)]
#[command(name = "prolog3", version)]
enum Command {
    /// Register the kernel with Jupyter, under the name prolog3
    Install(install::Options),
    /// Serve one Jupyter session (Jupyter starts this itself)
    Kernel {
        /// The ports and the key, as written by Jupyter
        #[arg(short = 'f', long, value_name = "CONNECTION_FILE")]
        connection_file: PathBuf,
        /// Some front ends append arguments of their own, as `jupyter run` does its files.
        #[arg(hide = true, trailing_var_arg = true, allow_hyphen_values = true)]
        _foreign: Vec<String>,
    },
    /// Run each file as a cell, then each query
    Run(run::Options),
}

/// Does what the process's arguments ask. A wrong call exits with status 2.
pub fn main() -> ExitCode {
    let done = match Command::parse() {
        Command::Install(options) => install::install(&options),
        Command::Kernel { connection_file, .. } => handlers::serve(&connection_file).map_err(|error| error.to_string()),
        Command::Run(options) => return run::run(&options),
    };
    done.map_or_else(|reason| fail(&reason), |()| ExitCode::SUCCESS)
}

fn fail(reason: &str) -> ExitCode {
    crate::log(reason);
    ExitCode::FAILURE
}
