//! Reads the interpretations of a `sat` record, each value at the sort that its place demands.

use super::{Value, arrays::Arrays};
use crate::{Number, Result, Sort, Terms, require};
use rustc_hash::{FxHashMap, FxHashSet};
use sworn_format::{Interpretation, Subject, Value as Written};

#[derive(PartialEq)]
pub struct Function {
    pub rows: FxHashMap<Vec<Value>, Value>,
    pub default: Value,
    pub holds_arrays: bool,
}

pub struct Reading<'a> {
    pub terms: &'a Terms,
    pub arrays: &'a mut Arrays,
    pub values: &'a [Written],
    /// The numbers and arrays read so far, since many places may share one.
    pub done: FxHashMap<(u32, Sort), Value>,
}

impl Reading<'_> {
    pub fn function(&mut self, interpretation: &Interpretation) -> Result<Function> {
        let terms = self.terms;
        let (parameters, result) = match interpretation.subject {
            Subject::Symbol(position) => terms.signature(position)?,
            Subject::DivideByZero => (&[Sort::REAL][..], Sort::REAL),
            Subject::DivByZero | Subject::ModByZero => (&[Sort::INT][..], Sort::INT),
            _ => return Err("the subject is unknown"),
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
        let sorts = &self.terms.sorts;
        let value = match (written, sorts.array(sort)) {
            (&Written::Bool(value), _) if sort == Sort::BOOL => return Ok(Value::Bool(value)),
            (&Written::Element(element), _) if sorts.is_declared(sort) => {
                let size = self.arrays.cardinality(sorts, sort)?;
                require(element < size, "an element is not below the size of its sort")?;
                return Ok(Value::Element(element));
            }
            (Written::Number(numerator, denominator), _) if sort.is_numeric() => {
                let number = Number::fraction(numerator, denominator)?;
                require(sort == Sort::REAL || number.is_integer(), "an `Int` value is not whole")?;
                Value::Number(number)
            }
            (Written::Array { entries, default }, Some((index_sort, element_sort))) => {
                let mut parts = entries.iter().flat_map(|&(key, element)| [key, element]);
                let is_ordered = *default < index && parts.all(|part| part < index);
                require(is_ordered, "an array refers to a value that is not earlier")?;
                let default = self.value(*default, element_sort)?;
                let mut array = self.arrays.tree(default, &[])?;
                let mut indices = FxHashSet::default();
                for entry in entries {
                    let index = self.value(entry.0, index_sort)?;
                    let element = self.value(entry.1, element_sort)?;
                    array = self.arrays.store(sorts, index_sort, array, (&index, &element))?;
                    require(indices.insert(index), "two entries of an array have equal indices")?;
                }
                Value::Array(array)
            }
            _ => return Err("a value has the wrong sort"),
        };
        self.done.insert((index, sort), value.clone());
        Ok(value)
    }
}
