//! The text of a `sat` record: only what changed since the last model, as the record has it.

use super::replay::{Replay, rational, word};
use crate::model::{Model, Subject, Value, ValueId};
use crate::terms::{Sort, SortKind, Terms, Text};
use rustc_hash::FxHashMap;
use sworn_format as format;

pub fn show(replay: &Replay, change: &format::Model, line: &mut Text) -> Option<()> {
    let terms = &replay.problem.terms;
    for &(slot, size) in &change.sizes {
        line.push("\n  (size ").sort(terms, replay.sort(slot)?).display(format_args!(" {size})"));
    }
    let (model, imported) = Default::default();
    let mut values = Values { terms, written: &change.values, model, imported };
    let mut declared = Vec::new();
    for format::Interpretation { subject, table, default } in &change.interpretations {
        let subject = read_subject(replay, *subject)?;
        if let Subject::Symbol(symbol) = subject {
            declared.push(symbol);
        }
        let (domain, range) = (subject.domain(terms), subject.range(terms));
        let default = values.import(*default, range)?;
        values.model.define(subject, &[], default);
        for row in table.chunks(domain.len() + 1) {
            let cells = row.iter().zip(domain.iter().chain([&range]));
            let cell = |(&index, &sort)| values.import(index, sort);
            let row: Vec<ValueId> = cells.map(cell).collect::<Option<_>>()?;
            values.model.define(subject, &row[..row.len() - 1], *row.get(domain.len())?);
        }
    }
    values.model.print_definitions(line, terms, &declared);
    Some(())
}

fn read_subject(replay: &Replay, subject: format::Subject) -> Option<Subject> {
    Some(match subject {
        format::Subject::Symbol(position) => {
            Subject::Symbol(*replay.problem.symbols.get(&position)?)
        }
        format::Subject::DivideByZero => Subject::DivideByZero,
        format::Subject::DivByZero => Subject::DivByZero,
        format::Subject::ModByZero => Subject::ModByZero,
        format::Subject::Selector { sort, constructor, field } => {
            let sort = replay.sort(sort)?;
            let constructors = replay.problem.terms.sorts.constructors(sort);
            constructors.get(constructor as usize)?.fields.get(field as usize)?;
            Subject::Selector { sort, constructor, field }
        }
    })
}

/// A written value has no sort of its own, so it is read once at each sort that it is used at.
struct Values<'a> {
    terms: &'a Terms,
    written: &'a [format::Value],
    model: Model,
    imported: FxHashMap<(u32, Sort), ValueId>,
}

impl Values<'_> {
    fn import(&mut self, index: u32, sort: Sort) -> Option<ValueId> {
        let mut pending = vec![(index, sort)];
        while let Some(&(index, sort)) = pending.last() {
            if self.imported.contains_key(&(index, sort)) {
                pending.pop();
                continue;
            }
            let parts =
                self.parts(index, sort).filter(|parts| parts.iter().all(|p| p.0 < index))?;
            match parts.iter().map(|part| self.imported.get(part).copied()).collect() {
                Some(parts) => {
                    let value = self.assemble(index, sort, parts)?;
                    self.imported.insert((index, sort), self.model.intern(value));
                }
                None => pending.extend(parts),
            }
        }
        self.imported.get(&(index, sort)).copied()
    }

    fn parts(&self, index: u32, sort: Sort) -> Option<Vec<(u32, Sort)>> {
        Some(match self.written.get(index as usize)? {
            format::Value::Array { entries, default } => {
                let (index, element) = self.terms.sorts.array(sort)?;
                let entries =
                    entries.iter().flat_map(|&(at, value)| [(at, index), (value, element)]);
                [(*default, element)].into_iter().chain(entries).collect()
            }
            format::Value::Constructed { constructor, fields } => {
                let declared =
                    &self.terms.sorts.constructors(sort).get(*constructor as usize)?.fields;
                (declared.len() == fields.len()).then_some(())?;
                fields.iter().zip(declared).map(|(&value, field)| (value, field.sort)).collect()
            }
            _ => Vec::new(),
        })
    }

    fn assemble(&self, index: u32, sort: Sort, parts: Vec<ValueId>) -> Option<Value> {
        use format::Value as Written;
        Some(match (&self.written[index as usize], self.terms.sorts.kind(sort)) {
            (Written::Bool(value), SortKind::Bool) => Value::Bool(*value),
            (Written::Number(numer, denom), SortKind::Int | SortKind::Real) => Value::Number(
                rational(numer, denom).filter(|n| sort == Sort::REAL || n.is_integer())?,
            ),
            (Written::Element(element), SortKind::Declared { .. }) => Value::Element(*element),
            (Written::Word(value), &SortKind::BitVec(width)) => Value::Word(word(width, value)?),
            (Written::Array { .. }, _) => {
                let entries = parts[1..].chunks(2).map(|entry| (entry[0], entry[1])).collect();
                Value::Array { entries, default: parts[0] }
            }
            (&Written::Constructed { constructor, .. }, _) => {
                Value::Constructed { constructor, fields: parts.into() }
            }
            _ => return None,
        })
    }
}
