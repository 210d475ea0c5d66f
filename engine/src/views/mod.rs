//! The data behind the displays of commands, one view a module. Hosts draw them.

pub mod plot;
pub mod unification;
