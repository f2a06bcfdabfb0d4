//! Exact numbers that cost a machine word while they are small.

mod content;
mod delta;
mod int;
mod rational;
#[cfg(test)]
mod tests;
mod word;

pub use delta::DeltaRational;
pub use int::Int;
pub use rational::Rational;
pub use word::Word;

/// Derives the by-value and assigning forms of an operator from its form on two references.
macro_rules! forward_operator {
    ($type:ty, $trait:ident, $method:ident) => {
        impl std::ops::$trait<&$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: &$type) -> $type {
                std::ops::$trait::$method(&self, other)
            }
        }
        impl std::ops::$trait<$type> for $type {
            type Output = $type;
            #[inline]
            fn $method(self, other: $type) -> $type {
                std::ops::$trait::$method(&self, &other)
            }
        }
    };
    ($type:ty, $trait:ident, $method:ident, $assign_trait:ident, $assign:ident) => {
        forward_operator!($type, $trait, $method);
        impl std::ops::$assign_trait<&$type> for $type {
            #[inline]
            fn $assign(&mut self, other: &$type) {
                *self = std::ops::$trait::$method(&*self, other);
            }
        }
    };
}
use forward_operator;
