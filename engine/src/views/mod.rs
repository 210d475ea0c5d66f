//! The data behind the displays of commands, one view a module. Hosts draw them.

pub mod plot;
pub mod ports;
pub mod proof;
pub mod trace;
pub mod tree;
pub mod unification;
pub mod watch;
pub mod why;
