//! The order in which the solver's modules may use each other.
