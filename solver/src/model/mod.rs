//! Models: interned values, and a finite table for each symbol.

mod evaluate;
mod print;
mod record;

pub use evaluate::Evaluator;
pub use record::ModelRecorder;

use crate::number::Rational;
use crate::terms::{Sort, SortKind, Sorts, Symbol, Terms};
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ValueId(u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Bool(bool),
    Number(Rational),
    /// An element of a declared sort, counted from zero.
    Element(u32),
    /// Entries are sorted by index and differ from the default. Over a finite index sort, equal
    /// arrays can still be written differently.
    Array {
        entries: Box<[(ValueId, ValueId)]>,
        default: ValueId,
    },
}

/// What a model interprets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    Symbol(Symbol),
    DivideByZero,
    DivByZero,
    ModByZero,
}

/// A function as a finite table. A constant has only a default.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Function {
    pub rows: BTreeMap<Box<[ValueId]>, ValueId>,
    pub default: ValueId,
}

#[derive(Clone, Debug, Default)]
pub struct Model {
    values: Vec<Value>,
    ids: FxHashMap<Value, ValueId>,
    functions: FxHashMap<Subject, Function>,
    sizes: BTreeMap<Sort, u32>,
}

impl Model {
    pub fn intern(&mut self, value: Value) -> ValueId {
        *self.ids.entry(value).or_insert_with_key(|value| {
            self.values.push(value.clone());
            ValueId(self.values.len() as u32 - 1)
        })
    }

    pub fn value(&self, id: ValueId) -> &Value {
        &self.values[id.0 as usize]
    }

    /// The array with these entries, whose indices must differ.
    pub fn array(&mut self, mut entries: Vec<(ValueId, ValueId)>, default: ValueId) -> ValueId {
        entries.retain(|&(_, element)| element != default);
        entries.sort_unstable();
        self.intern(Value::Array { entries: entries.into(), default })
    }

    pub fn function(&self, subject: Subject) -> Option<&Function> {
        self.functions.get(&subject)
    }

    /// Sets the value of `subject` at `args`. The first value given is also its default.
    pub fn define(&mut self, subject: Subject, args: &[ValueId], result: ValueId) {
        let function = self.functions.entry(subject);
        let function = function.or_insert(Function { rows: BTreeMap::new(), default: result });
        if result != function.default {
            function.rows.insert(args.into(), result);
        }
    }

    /// The number of elements of a declared sort.
    pub fn size(&self, sort: Sort) -> u32 {
        self.sizes.get(&sort).copied().unwrap_or(1)
    }

    /// The number of values of a sort, or `u64::MAX` if it has at least that many.
    pub fn cardinality(&self, sorts: &Sorts, sort: Sort) -> u64 {
        match *sorts.kind(sort) {
            SortKind::Bool => 2,
            SortKind::Int | SortKind::Real => u64::MAX,
            SortKind::Declared { .. } => self.size(sort).into(),
            SortKind::Array { index, element } => {
                let indices = self.cardinality(sorts, index).min(64) as u32;
                self.cardinality(sorts, element).saturating_pow(indices)
            }
        }
    }

    pub fn set_size(&mut self, sort: Sort, size: u32) {
        self.sizes.insert(sort, size);
    }

    /// Some value of `sort`.
    pub fn any_value(&mut self, sorts: &Sorts, sort: Sort) -> ValueId {
        let value = match *sorts.kind(sort) {
            SortKind::Bool => Value::Bool(false),
            SortKind::Int | SortKind::Real => Value::Number(Rational::ZERO),
            SortKind::Declared { .. } => Value::Element(0),
            SortKind::Array { element, .. } => {
                Value::Array { entries: Box::default(), default: self.any_value(sorts, element) }
            }
        };
        self.intern(value)
    }

    /// Makes the model total: interprets each of `symbols` that the search left free, and gives
    /// each declared sort a size.
    pub fn complete(&mut self, terms: &Terms, symbols: &[Symbol]) {
        for &symbol in symbols {
            let info = terms.symbol(symbol);
            if !self.functions.contains_key(&Subject::Symbol(symbol)) {
                let value = self.any_value(&terms.sorts, info.range);
                self.define(Subject::Symbol(symbol), &[], value);
            }
            for &sort in info.domain.iter().chain([&info.range]) {
                self.give_sizes(&terms.sorts, sort);
            }
        }
    }

    /// Gives each declared sort within `sort` a size, 1 unless it has one.
    pub fn give_sizes(&mut self, sorts: &Sorts, sort: Sort) {
        match *sorts.kind(sort) {
            SortKind::Declared { .. } => drop(self.sizes.entry(sort).or_insert(1)),
            SortKind::Array { index, element } => {
                self.give_sizes(sorts, index);
                self.give_sizes(sorts, element);
            }
            _ => {}
        }
    }
}
