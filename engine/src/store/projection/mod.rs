//! The constraints that remain on some terms.

use super::{Constraint, Store};
use crate::limits::Stop;
use crate::term::Word;

impl Store {
    /// Constraints that say of the variables of `roots` exactly what the system says. Called inside a probe.
    pub(super) fn constraints_on(&mut self, _roots: &[Word]) -> Result<Vec<Constraint>, Stop> {
        unimplemented!()
    }
}
