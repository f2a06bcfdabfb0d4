//! Writes each model to the certificate as a change to the one before.

use super::{Function, Model, Subject, Value, ValueId};
use crate::proof::Log;
use crate::terms::{Sort, Terms};
use rustc_hash::FxHashMap;
use sworn_format as format;

/// Mirrors the checker's current model.
#[derive(Default)]
pub struct ModelRecorder {
    sent: Model,
}

/// The values of one record.
struct Values<'a> {
    model: &'a Model,
    indices: FxHashMap<ValueId, u32>,
    list: Vec<format::Value>,
}

impl ModelRecorder {
    /// Answers the query at `query` with `model`.
    pub fn record(&mut self, log: &mut Log, terms: &Terms, query: u32, model: &Model) {
        let shrinks = |(sort, size): (&Sort, &u32)| *size < self.sent.size(*sort);
        if model.sizes.iter().any(shrinks) {
            self.sent = Model::default();
        }
        let mut change = format::Model::default();
        for (&sort, &size) in &model.sizes {
            if self.sent.sizes.insert(sort, size) != Some(size) {
                change.sizes.push((log.sort_slot(terms, sort), size));
            }
        }
        let mut values = Values { model, indices: FxHashMap::default(), list: Vec::new() };
        for (&subject, function) in &model.functions {
            let mirrored = self.sent.import_function(model, function);
            if self.sent.functions.get(&subject) != Some(&mirrored) {
                self.sent.functions.insert(subject, mirrored);
                change.interpretations.push(values.interpretation(terms, subject, function));
            }
        }
        change.values = values.list;
        log.write(format::Record::Sat { query, model: change });
    }
}

impl Model {
    fn import(&mut self, source: &Model, id: ValueId) -> ValueId {
        let Value::Array { entries, default } = source.value(id) else {
            return self.intern(source.value(id).clone());
        };
        let mut entry =
            |&(index, element)| (self.import(source, index), self.import(source, element));
        let entries = entries.iter().map(&mut entry).collect();
        let default = self.import(source, *default);
        self.array(entries, default)
    }

    fn import_function(&mut self, source: &Model, function: &Function) -> Function {
        let mut import = |&id: &ValueId| self.import(source, id);
        let default = import(&function.default);
        let rows = function.rows.iter();
        let rows =
            rows.map(|(args, result)| (args.iter().map(&mut import).collect(), import(result)));
        Function { rows: rows.collect(), default }
    }
}

impl Values<'_> {
    fn interpretation(
        &mut self,
        terms: &Terms,
        subject: Subject,
        function: &Function,
    ) -> format::Interpretation {
        let subject = match subject {
            Subject::Symbol(symbol) => format::Subject::Symbol(terms.symbol(symbol).position),
            Subject::DivideByZero => format::Subject::DivideByZero,
            Subject::DivByZero => format::Subject::DivByZero,
            Subject::ModByZero => format::Subject::ModByZero,
        };
        let cells = function.rows.iter().flat_map(|(args, result)| args.iter().chain([result]));
        let table = cells.map(|&id| self.index(id)).collect();
        format::Interpretation { subject, table, default: self.index(function.default) }
    }

    fn index(&mut self, id: ValueId) -> u32 {
        if let Some(&index) = self.indices.get(&id) {
            return index;
        }
        let value = match self.model.value(id) {
            Value::Bool(value) => format::Value::Bool(*value),
            Value::Number(value) => {
                format::Value::Number(value.numer().into(), value.denom().into())
            }
            Value::Element(element) => format::Value::Element(*element),
            Value::Array { entries, default } => format::Value::Array {
                entries: entries.iter().map(|&(i, e)| (self.index(i), self.index(e))).collect(),
                default: self.index(*default),
            },
        };
        self.list.push(value);
        self.indices.insert(id, self.list.len() as u32 - 1);
        self.list.len() as u32 - 1
    }
}
