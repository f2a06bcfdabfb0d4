//! Reads the interpretations of a `sat` record, each value at the sort that its place demands.

use super::{Value, arrays::Arrays};
use crate::error::{Result, require};
use crate::logic::{Number, Sort, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
use sworn_format::{self as written, Interpretation, Subject};

#[derive(PartialEq)]
pub struct Function {
    pub rows: FxHashMap<Vec<Value>, Value>,
    pub default: Value,
    pub holds_arrays: bool,
}

pub struct Reading<'a> {
    terms: &'a Terms,
    sizes: &'a FxHashMap<Sort, u32>,
    arrays: &'a mut Arrays,
    values: &'a [written::Value],
    /// The numbers and arrays read so far, since many places may share one.
    done: FxHashMap<(u32, Sort), Value>,
}

impl<'a> Reading<'a> {
    pub fn new(
        terms: &'a Terms,
        sizes: &'a FxHashMap<Sort, u32>,
        arrays: &'a mut Arrays,
        values: &'a [written::Value],
    ) -> Self {
        Reading { terms, sizes, arrays, values, done: FxHashMap::default() }
    }

    pub fn function(&mut self, interpretation: &Interpretation) -> Result<Function> {
        let terms = self.terms;
        let (parameters, result) = match interpretation.subject {
            Subject::Symbol(position) => terms.signature(position)?,
            Subject::DivideByZero => (&[Sort::REAL][..], Sort::REAL),
            Subject::DivByZero | Subject::ModByZero => (&[Sort::INT][..], Sort::INT),
        };
        let table = interpretation.table.chunks_exact(parameters.len() + 1);
        require(table.remainder().is_empty(), "a table ends in the middle of a row")?;
        let mut rows = FxHashMap::default();
        for row in table {
            require(!parameters.is_empty(), "a constant has a table")?;
            let args = row.iter().zip(parameters).map(|(&index, &sort)| self.value(index, sort));
            let args = args.collect::<Result<_>>()?;
            let before = rows.insert(args, self.value(row[parameters.len()], result)?);
            require(before.is_none(), "two rows of a table have equal arguments")?;
        }
        let mut sorts = parameters.iter().chain([&result]);
        let holds_arrays = sorts.any(|&sort| terms.sorts.array(sort).is_some());
        Ok(Function { rows, default: self.value(interpretation.default, result)?, holds_arrays })
    }

    /// The recursion follows the nesting of `sort`.
    fn value(&mut self, index: u32, sort: Sort) -> Result<Value> {
        if let Some(value) = self.done.get(&(index, sort)) {
            return Ok(value.clone());
        }
        let written = self.values.get(index as usize).ok_or("a value's index is out of range")?;
        let value = match (written, self.terms.sorts.array(sort)) {
            (&written::Value::Bool(value), _) if sort == Sort::BOOL => {
                return Ok(Value::Bool(value));
            }
            (&written::Value::Element(element), _) if self.terms.sorts.is_declared(sort) => {
                let size = self.sizes.get(&sort).ok_or(super::arrays::NO_SIZE)?;
                require(element < *size, "an element is not below the size of its sort")?;
                return Ok(Value::Element(element));
            }
            (written::Value::Number(numerator, denominator), _) if sort.is_numeric() => {
                let number = Number::fraction(numerator, denominator)?;
                require(sort == Sort::REAL || number.is_integer(), "an `Int` value is not whole")?;
                Value::Number(number)
            }
            (written::Value::Array { entries, default }, Some(sorts)) => {
                let mut parts = entries.iter().flat_map(|&(key, element)| [key, element]);
                let is_ordered = *default < index && parts.all(|part| part < index);
                require(is_ordered, "an array refers to a value that is not earlier")?;
                self.array(entries, *default, sorts)?
            }
            _ => return Err("a value has the wrong sort"),
        };
        self.done.insert((index, sort), value.clone());
        Ok(value)
    }

    fn array(
        &mut self,
        entries: &[(u32, u32)],
        default: u32,
        sorts: (Sort, Sort),
    ) -> Result<Value> {
        let (index_sort, element_sort) = sorts;
        let default = self.value(default, element_sort)?;
        let mut array = self.arrays.constant(default)?;
        let mut indices = FxHashSet::default();
        for &(index, element) in entries {
            let (index, element) =
                (self.value(index, index_sort)?, self.value(element, element_sort)?);
            require(indices.insert(index.clone()), "two entries of an array have equal indices")?;
            let size = self.arrays.cardinality(&self.terms.sorts, self.sizes, index_sort)?;
            array = self.arrays.store(array, (index_sort, size), index, element)?;
        }
        Ok(Value::Array(array))
    }
}
