//! Quantifiers and non-linear terms.
