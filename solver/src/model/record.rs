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
    /// The divisions by zero and the selectors that the last model interpreted.
    partial: Vec<Subject>,
}

impl ModelRecorder {
    /// Answers the query at `query` with `model`.
    pub fn record(&mut self, log: &mut Log, terms: &Terms, query: u32, model: &Model) {
        let shrinks = |(sort, size): (&Sort, &u32)| *size < self.sent.size(*sort);
        if model.sizes.iter().any(shrinks) {
            *self = ModelRecorder::default();
        }
        let mut change = format::Model::default();
        for (&sort, &size) in &model.sizes {
            if self.sent.sizes.insert(sort, size) != Some(size) {
                change.sizes.push((log.sort_slot(terms, sort), size));
            }
        }
        let changed = self.mirror(terms, model);
        let mut values =
            Values { model: &self.sent, indices: FxHashMap::default(), list: Vec::new() };
        for subject in changed {
            let function = &self.sent.functions[&subject];
            let cells = function.rows.iter().flat_map(|(args, result)| args.iter().chain([result]));
            let table = cells.map(|&id| values.index(id)).collect();
            let (subject, default) = (written(log, terms, subject), values.index(function.default));
            change.interpretations.push(format::Interpretation { subject, table, default });
        }
        change.values = values.list;
        log.write(format::Record::Sat { query, model: change });
    }

    /// Copies the functions of `model`, and gives the subjects that this changed.
    fn mirror(&mut self, terms: &Terms, model: &Model) -> Vec<Subject> {
        let mut copy =
            Import { source: model, target: &mut self.sent, images: FxHashMap::default() };
        let functions = model.functions.iter();
        let mut functions: Vec<_> = functions.map(|(&at, it)| (at, copy.function(it))).collect();
        // A partial operator that `model` leaves out has its first value, whatever was sent before.
        for &subject in self.partial.iter().filter(|&&subject| model.function(subject).is_none()) {
            let default = self.sent.any_value(&terms.sorts, subject.range(terms));
            functions.push((subject, Function { rows: Default::default(), default }));
        }
        let is_partial = |subject: &Subject| !matches!(subject, Subject::Symbol(_));
        self.partial = model.functions.keys().copied().filter(is_partial).collect();
        functions.retain(|(subject, function)| self.sent.function(*subject) != Some(function));
        let changed = functions.iter().map(|&(subject, _)| subject).collect();
        self.sent.functions.extend(functions);
        changed
    }
}

fn written(log: &mut Log, terms: &Terms, subject: Subject) -> format::Subject {
    match subject {
        Subject::Symbol(symbol) => format::Subject::Symbol(terms.symbol(symbol).position),
        Subject::DivideByZero => format::Subject::DivideByZero,
        Subject::DivByZero => format::Subject::DivByZero,
        Subject::ModByZero => format::Subject::ModByZero,
        Subject::Selector { sort, constructor, field } => {
            format::Subject::Selector { sort: log.sort_slot(terms, sort), constructor, field }
        }
    }
}

/// Copies values from one model to another.
struct Import<'a> {
    source: &'a Model,
    target: &'a mut Model,
    images: FxHashMap<ValueId, ValueId>,
}

impl Import<'_> {
    fn function(&mut self, function: &Function) -> Function {
        let mut import = |&id: &ValueId| self.value(id);
        let default = import(&function.default);
        let rows = function.rows.iter();
        let rows =
            rows.map(|(args, result)| (args.iter().map(&mut import).collect(), import(result)));
        Function { rows: rows.collect(), default }
    }

    fn value(&mut self, root: ValueId) -> ValueId {
        let value = self.source.value(root);
        if !matches!(value, Value::Array { .. } | Value::Constructed { .. }) {
            return self.target.intern(value.clone());
        }
        for id in self.source.parts_first(root, |id| self.images.contains_key(&id)) {
            let image = |part: &ValueId| self.images[part];
            let image = match self.source.value(id) {
                Value::Array { entries, default } => {
                    let entries = entries.iter().map(|(at, element)| (image(at), image(element)));
                    self.target.array(entries.collect(), image(default))
                }
                &Value::Constructed { constructor, ref fields } => {
                    let fields = fields.iter().map(image).collect();
                    self.target.intern(Value::Constructed { constructor, fields })
                }
                scalar => self.target.intern(scalar.clone()),
            };
            self.images.insert(id, image);
        }
        self.images[&root]
    }
}

/// The values of one record.
struct Values<'a> {
    model: &'a Model,
    indices: FxHashMap<ValueId, u32>,
    list: Vec<format::Value>,
}

impl Values<'_> {
    fn index(&mut self, root: ValueId) -> u32 {
        if let Some(&index) = self.indices.get(&root) {
            return index;
        }
        for id in self.model.parts_first(root, |id| self.indices.contains_key(&id)) {
            let index = |part: &ValueId| self.indices[part];
            let value = match self.model.value(id) {
                Value::Bool(value) => format::Value::Bool(*value),
                Value::Number(value) => {
                    format::Value::Number(value.numer().into(), value.denom().into())
                }
                Value::Element(element) => format::Value::Element(*element),
                Value::Array { entries, default } => format::Value::Array {
                    entries: entries
                        .iter()
                        .map(|(at, element)| (index(at), index(element)))
                        .collect(),
                    default: index(default),
                },
                Value::Word(word) => format::Value::Word((&word.to_int()).into()),
                &Value::Constructed { constructor, ref fields } => format::Value::Constructed {
                    constructor,
                    fields: fields.iter().map(index).collect(),
                },
            };
            self.indices.insert(id, self.list.len() as u32);
            self.list.push(value);
        }
        self.indices[&root]
    }
}
