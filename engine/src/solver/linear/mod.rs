//! Linear arithmetic over the rationals.
