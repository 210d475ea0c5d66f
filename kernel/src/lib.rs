//! The `prolog3` command: a command line and a Jupyter kernel, two consumers of the engine's events.

mod bug;
pub mod cli;
mod render;
