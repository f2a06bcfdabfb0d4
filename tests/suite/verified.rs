//! The checker that is proved in Lean, against the one in Rust.
