//! Events as people see them.

pub mod text;
pub mod view;
