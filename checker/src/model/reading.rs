//! Reads the interpretations of a `sat` record, each value at the sort that its place demands.

use crate::prelude::*;
use sworn_format::{Interpretation, Value as Written};

const WRONG_SORT: &str = "a value has the wrong sort";

#[derive(PartialEq)]
pub struct Function {
    pub rows: FxHashMap<Vec<Value>, Value>,
    pub default: Value,
    pub holds_trees: bool,
}

/// The index of a written value, and the sort to read it at.
type Place = (u32, Sort);

pub struct Reading<'a> {
    terms: &'a mut Terms,
    domain: &'a mut Domain,
    values: &'a [Written],
    /// The values read so far, since many places may share one.
    done: FxHashMap<Place, Value>,
}

impl<'a> Reading<'a> {
    pub fn new(terms: &'a mut Terms, domain: &'a mut Domain, values: &'a [Written]) -> Self {
        Reading { terms, domain, values, done: FxHashMap::default() }
    }

    pub fn function(&mut self, interpretation: &Interpretation) -> Result<Function> {
        let (parameters, result) = match interpretation.subject {
            Subject::Symbol(at) => self.terms.signature(at).map(|(all, to)| (all.to_vec(), to))?,
            Subject::DivideByZero => (vec![Sort::REAL], Sort::REAL),
            Subject::DivByZero | Subject::ModByZero => (vec![Sort::INT], Sort::INT),
            Subject::Selector { sort, constructor, field } => {
                let fields = self.terms.sorts.fields(Sort(sort), constructor)?;
                (vec![Sort(sort)], *fields.get(field as usize).ok_or("there is no such selector")?)
            }
        };
        let table = interpretation.table.chunks_exact(parameters.len() + 1);
        require(table.remainder().is_empty(), "a table ends in the middle of a row")?;
        let mut rows = FxHashMap::<Vec<Value>, _>::default();
        for row in table {
            require(!parameters.is_empty(), "a constant has a table")?;
            let args = row.iter().zip(&parameters).map(|(&index, &sort)| self.value((index, sort)));
            let args = args.collect::<Result<_>>()?;
            let before = rows.insert(args, self.value((row[parameters.len()], result))?);
            require(before.is_none(), "two rows of a table have equal arguments")?;
        }
        let is_tree = |value: &Value| matches!(value, Value::Array(_) | Value::Constructed(_));
        let default = self.value((interpretation.default, result))?;
        let holds_trees = is_tree(&default) || rows.keys().flatten().any(is_tree);
        Ok(Function { rows, default, holds_trees })
    }

    fn value(&mut self, root: Place) -> Result<Value> {
        let mut stack = vec![root];
        while let Some(place) = stack.pop() {
            if self.done.contains_key(&place) {
                continue;
            }
            let parts = self.parts(place)?;
            let is_ordered = parts.iter().all(|part| part.0 < place.0);
            require(is_ordered, "a value refers to one that is not earlier")?;
            if let Some(parts) = parts.iter().map(|part| self.done.get(part).cloned()).collect() {
                let value = self.build(place, parts)?;
                self.done.insert(place, value);
            } else {
                stack.extend([place].into_iter().chain(parts));
            }
        }
        Ok(self.done[&root].clone())
    }

    /// The fields of a constructor, or the default of an array and then each index and element.
    fn parts(&mut self, (index, sort): Place) -> Result<Vec<Place>> {
        match self.values.get(index as usize).ok_or("a value's index is out of range")? {
            Written::Array { entries, default } => {
                let (from, to) = self.terms.sorts.array(sort).ok_or(WRONG_SORT)?;
                let entries = entries.iter().flat_map(|entry| [(entry.0, from), (entry.1, to)]);
                Ok([(*default, to)].into_iter().chain(entries).collect())
            }
            Written::Constructed { constructor, fields } => {
                let sorts = self.terms.sorts.fields(sort, *constructor).or(Err(WRONG_SORT))?;
                require(fields.len() == sorts.len(), WRONG_SORT)?;
                Ok(fields.iter().copied().zip(sorts.iter().copied()).collect())
            }
            _ => Ok(Vec::new()),
        }
    }

    fn build(&mut self, (index, sort): Place, parts: Vec<Value>) -> Result<Value> {
        let sorts = &mut self.terms.sorts;
        Ok(match (&self.values[index as usize], sorts.constructor(sort)) {
            (&Written::Bool(value), Constructor::Bool) => Value::Bool(value),
            (&Written::Element(element), Constructor::Declared(_)) => {
                let size = self.domain.size(sort)?;
                require(element < size, "an element is not below the size of its sort")?;
                Value::Element(element)
            }
            (Written::Number(numerator, denominator), Constructor::Int | Constructor::Real) => {
                let number = Number::fraction(numerator, denominator)?;
                require(sort == Sort::REAL || number.is_integer(), "an `Int` value is not whole")?;
                Value::Number(number)
            }
            (Written::Word(value), Constructor::BitVec(width)) => {
                let number = Number::integer(value)?;
                bitvectors::require_in_range(&number, width)?;
                Value::Number(number)
            }
            (&Written::Constructed { constructor: c, .. }, _) => {
                self.domain.construct(c, &parts)?
            }
            (Written::Array { .. }, _) => {
                let (from, mut indices) = (sorts.args(sort)[0], FxHashSet::default());
                let mut array = self.domain.arrays.tree(parts[0].clone(), &[])?;
                for [index, element] in parts[1..].as_chunks().0 {
                    let size = self.domain.cardinality(sorts, from)?;
                    array = self.domain.arrays.store(from, size, array, (index, element))?;
                    require(indices.insert(index), "two entries of an array have equal indices")?;
                }
                Value::Array(array)
            }
            _ => return Err(WRONG_SORT),
        })
    }
}
