//! Boolean algebra on decision diagrams.
