//! The incremental, backtrackable solvers. They see variable ids, never terms.

pub mod boolean;
pub mod linear;
