//! General containers, which know nothing of logic.

pub mod interner;
pub mod marks;
pub mod slots;
