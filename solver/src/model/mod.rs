//! Models: interned values, and a finite table for each symbol.

mod enumerate;
mod evaluate;
mod print;
mod record;

pub use evaluate::Evaluator;
pub use record::ModelRecorder;

use crate::number::{Rational, Word};
use crate::terms::{Sort, SortKind, Sorts, Symbol, Term, Terms};
use rustc_hash::{FxHashMap, FxHashSet};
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
    Word(Word),
    Constructed {
        constructor: u32,
        fields: Box<[ValueId]>,
    },
}

impl Value {
    /// The values that this is made of.
    fn parts(&self) -> Vec<ValueId> {
        match self {
            Value::Array { entries, default } => {
                entries.iter().flat_map(|&(at, element)| [at, element]).chain([*default]).collect()
            }
            Value::Constructed { fields, .. } => fields.to_vec(),
            _ => Vec::new(),
        }
    }
}

/// What a model interprets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Subject {
    Symbol(Symbol),
    DivideByZero,
    DivByZero,
    ModByZero,
    /// A selector of a datatype, on the values of its other constructors.
    Selector {
        sort: Sort,
        constructor: u32,
        field: u32,
    },
}

impl Subject {
    pub fn range(self, terms: &Terms) -> Sort {
        match self {
            Subject::Symbol(symbol) => terms.symbol(symbol).range,
            Subject::DivideByZero => Sort::REAL,
            Subject::DivByZero | Subject::ModByZero => Sort::INT,
            Subject::Selector { sort, constructor, field } => {
                terms.sorts.fields(sort, constructor)[field as usize].sort
            }
        }
    }

    pub fn domain(self, terms: &Terms) -> Vec<Sort> {
        match self {
            Subject::Symbol(symbol) => terms.symbol(symbol).domain.to_vec(),
            Subject::Selector { sort, .. } => vec![sort],
            _ => vec![self.range(terms)],
        }
    }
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
    firsts: FxHashMap<Sort, ValueId>,
    assumed: FxHashMap<Term, bool>,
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

    /// The number of values interned so far.
    pub fn value_count(&self) -> usize {
        self.values.len()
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

    /// Gives a closed quantifier a value that is not checked, in a model that is only a candidate.
    pub fn assume(&mut self, quantifier: Term, holds: bool) {
        self.assumed.insert(quantifier, holds);
    }

    /// Sets the value of a constant, whatever it was.
    pub fn replace(&mut self, constant: Symbol, value: ValueId) {
        let function = Function { rows: BTreeMap::new(), default: value };
        self.functions.insert(Subject::Symbol(constant), function);
    }

    /// The number of elements of a declared sort.
    pub fn size(&self, sort: Sort) -> u32 {
        self.sizes.get(&sort).copied().unwrap_or(1)
    }

    /// The number of values of a sort, or `u64::MAX` if it has at least that many.
    pub fn cardinality(&self, sorts: &Sorts, sort: Sort) -> u64 {
        sorts.cardinality(sort, |declared| self.size(declared).into())
    }

    pub fn set_size(&mut self, sort: Sort, size: u32) {
        self.sizes.insert(sort, size);
    }

    /// Makes the model total: interprets each of `symbols` that the search left free, and gives
    /// each declared sort a size.
    pub fn complete(&mut self, terms: &Terms, symbols: &[Symbol]) {
        let mut sized = FxHashSet::default();
        for &symbol in symbols {
            let info = terms.symbol(symbol);
            if !self.functions.contains_key(&Subject::Symbol(symbol)) {
                let value = self.any_value(&terms.sorts, info.range);
                self.define(Subject::Symbol(symbol), &[], value);
            }
            for &sort in info.domain.iter().chain([&info.range]) {
                if sort > Sort::REAL && !sized.contains(&sort) {
                    self.size_components(&terms.sorts, sort, |part| sized.insert(part));
                }
            }
        }
    }

    /// Gives each declared sort within `sort` a size, 1 unless it has one.
    pub fn give_sizes(&mut self, sorts: &Sorts, sort: Sort) {
        self.size_components(sorts, sort, |_| true);
    }

    fn size_components(&mut self, sorts: &Sorts, root: Sort, opens: impl FnMut(Sort) -> bool) {
        for sort in sorts.components_first(root, opens) {
            if let SortKind::Declared { .. } = sorts.kind(sort) {
                self.sizes.entry(sort).or_insert(1);
            }
        }
    }

    /// The values that `root` is made of, itself too, each after its parts. It leaves out those
    /// that are known, and does not open them.
    fn parts_first(&self, root: ValueId, is_known: impl Fn(ValueId) -> bool) -> Vec<ValueId> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![root]);
        while let Some(id) = pending.pop() {
            if !is_known(id) && seen.insert(id) {
                pending.extend(self.value(id).parts());
            }
        }
        // A value is interned after its parts.
        let mut order: Vec<ValueId> = seen.into_iter().collect();
        order.sort_unstable();
        order
    }
}
