//! Reasoning about a query as a whole, before or beside its encoding.

pub mod symmetry;
