//! Each logic's axioms, rules and evaluation, and what it adds to the reader. An auditor of one
//! logic needs `core` and that logic's folder.

pub mod arithmetic;
pub mod arrays;
pub mod bitvectors;
pub mod core;
pub mod datatypes;
pub mod modal;
pub mod quantifiers;
