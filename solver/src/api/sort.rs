//! Sorts, as the API's user builds them.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

/// A sort. [`Solver::declare_sort`](crate::Solver::declare_sort) and [`Datatype`](crate::Datatype)
/// make new ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort {
    text: Cow<'static, str>,
    pub(super) shape: Shape,
}

/// As much of a sort as tells where it has bit-vectors, for which the operators differ.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    #[default]
    Other,
    Word(u32),
    /// The index and the element.
    Array(Arc<[Shape; 2]>),
}

impl Shape {
    pub fn width(&self) -> Option<u32> {
        if let Shape::Word(width) = *self { Some(width) } else { None }
    }

    pub fn index_and_element(&self) -> [Shape; 2] {
        if let Shape::Array(parts) = self { (**parts).clone() } else { Default::default() }
    }
}

impl Sort {
    /// The truth values.
    pub const BOOL: Sort = Sort { text: Cow::Borrowed("Bool"), shape: Shape::Other };
    /// The integers.
    pub const INT: Sort = Sort { text: Cow::Borrowed("Int"), shape: Shape::Other };
    /// The real numbers.
    pub const REAL: Sort = Sort { text: Cow::Borrowed("Real"), shape: Shape::Other };

    pub(super) fn named(symbol: String) -> Sort {
        Sort { text: symbol.into(), shape: Shape::Other }
    }

    /// The arrays from `index` to `element`.
    pub fn array(index: &Sort, element: &Sort) -> Sort {
        let shape = Shape::Array(Arc::new([index.shape.clone(), element.shape.clone()]));
        Sort { text: format!("(Array {index} {element})").into(), shape }
    }

    /// The bit-vectors of `width` bits. A solver takes widths from 1 to 1,000,000.
    pub fn bit_vec(width: u32) -> Sort {
        Sort { text: format!("(_ BitVec {width})").into(), shape: Shape::Word(width) }
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}
