//! The values that a model is made of, and how many each sort has.

use crate::prelude::*;
use crate::theories::arrays::Arrays;

/// Stands for any cardinality that the indices of an array's entries cannot exhaust.
const INFINITE: u32 = u32::MAX;

/// Two values of one sort are equal exactly if they are equal structures.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    /// An `Int`, a `Real` or a word.
    Number(Number),
    Element(u32),
    /// The root of a tree in `Domain::arrays`.
    Array(u32),
    /// An id in `Domain::constructed`.
    Constructed(u32),
}

impl Value {
    pub fn is_true(&self) -> bool {
        matches!(self, Value::Bool(true))
    }

    pub fn number(&self) -> &Number {
        let Value::Number(number) = self else { unreachable!("the term is numeric or a word") };
        number
    }
}

#[derive(Default)]
pub struct Domain {
    /// The number of elements of each declared sort.
    pub sizes: FxHashMap<Sort, u32>,
    /// Void once a size changes.
    pub cardinalities: FxHashMap<Sort, u32>,
    pub arrays: Arrays,
    /// The index of a constructor, with its fields.
    pub constructed: Interner<u32, Value>,
    pub first_values: FxHashMap<Sort, Value>,
}

impl Domain {
    pub fn size(&self, sort: Sort) -> Result<u32> {
        self.sizes.get(&sort).copied().ok_or("a declared sort has no size")
    }

    /// The number of values of `root`.
    pub fn cardinality(&mut self, sorts: &mut Sorts, root: Sort) -> Result<u32> {
        if let Some(&known) = self.cardinalities.get(&root) {
            return Ok(known);
        }
        for sort in sorts.with_parts(&[root])? {
            // A part that is not counted yet is a recursive datatype.
            let of = |part: &Sort| self.cardinalities.get(part).copied().unwrap_or(INFINITE);
            let product = |fields: &[Sort]| fields.iter().map(of).fold(1, u32::saturating_mul);
            let cardinality = match (sorts.constructor(sort), sorts.args(sort)) {
                (Constructor::Bool, _) => 2,
                (Constructor::BitVec(width), _) => 2u32.saturating_pow(width),
                (Constructor::Declared(_), _) => self.size(sort)?,
                (Constructor::Array, [index, element]) => of(element).saturating_pow(of(index)),
                (Constructor::Datatype(..), _) => {
                    let constructors = sorts.constructors(sort)?;
                    constructors.iter().map(|fields| product(fields)).fold(0, u32::saturating_add)
                }
                _ => INFINITE,
            };
            self.cardinalities.insert(sort, cardinality);
        }
        Ok(self.cardinalities[&root])
    }
}
