//! General containers, which know nothing of logic.

mod interner;
mod marks;
mod slots;

pub use interner::Interner;
pub use marks::Marks;
pub use slots::Slots;
