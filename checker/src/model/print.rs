//! Values as SMT-LIB text, for `get-value`.

use crate::prelude::*;

/// What is still to write of a value.
enum Piece<'a> {
    Text(String),
    Part(&'a Value, Sort),
}
use Piece::{Part, Text};

impl Model {
    pub fn print(&mut self, terms: &mut Terms, asked: &[Asked]) -> Result<Vec<String>, String> {
        let (mut texts, mut room) = (Vec::new(), VALUE_BYTES);
        for item in asked {
            texts.push(match *item {
                Asked::Function(position) => self.function_text(terms, position, &mut room)?,
                Asked::Term(term) => {
                    let (value, sort) = (self.evaluate(terms, term)?, terms.sort(term));
                    self.text(&mut terms.sorts, Part(&value, sort), &mut room)?
                }
            });
        }
        Ok(texts)
    }

    /// A `lambda` that tries the rows of the function's table in the order of their text.
    fn function_text(&self, terms: &mut Terms, position: u32, room: &mut usize) -> Result<String> {
        let (parameters, result) = terms.signature(position).map(|(all, to)| (all.to_vec(), to))?;
        let function = self.functions.get(&Subject::Symbol(position));
        let function = function.ok_or("the function has no interpretation")?;
        let mut text = |value, sort| self.text(&mut terms.sorts, Part(value, sort), room);
        let (default, mut rows) = (text(&function.default, result)?, Vec::new());
        for (args, value) in &function.rows {
            let test = |n: usize| Ok(format!("(= x!{n} {})", text(&args[n], parameters[n])?));
            let tests = (0..args.len()).map(test).collect::<Result<Vec<_>>>()?.join(" ");
            let all = if args.len() > 1 { format!("(and {tests})") } else { tests };
            rows.push(format!("(ite {all} {} ", text(value, result)?));
        }
        rows.sort_unstable();
        let bind = |(n, &sort)| Ok(format!("(x!{n} {})", terms.sorts.text(sort)?));
        let bound = zip(0.., &parameters).map(bind).collect::<Result<Vec<_>>>()?.join(" ");
        Ok(format!("(lambda ({bound}) {}{default}{})", rows.concat(), ")".repeat(rows.len())))
    }

    /// The text of `root`, which takes its bytes from `room`.
    fn text(&self, sorts: &mut Sorts, root: Piece, room: &mut usize) -> Result<String> {
        let (mut all, mut stack) = (String::new(), vec![root]);
        while let Some(piece) = stack.pop() {
            match piece {
                Part(v, sort) => stack.extend(self.pieces(sorts, v, sort)?.into_iter().rev()),
                Text(text) => {
                    *room = room.checked_sub(text.len()).ok_or(TOO_LONG)?;
                    all += &text;
                }
            }
        }
        Ok(all)
    }

    fn pieces(&self, sorts: &mut Sorts, value: &Value, sort: Sort) -> Result<Vec<Piece<'_>>> {
        let (head, parts): (_, Vec<_>) = match value {
            Value::Bool(truth) => (truth.to_string(), vec![]),
            Value::Number(number) => (number_text(sorts, number, sort), vec![]),
            Value::Element(index) => (quote(&sorts.element_name(sort, *index)?), vec![]),
            Value::Array(array) => {
                let (from, to) = sorts.array(sort).expect("the term is an array");
                let (default, entries) = self.domain.arrays.entries(*array, from);
                let head = "(store ".repeat(entries.len()) + "((as const " + &sorts.text(sort)?;
                let entries = entries.iter().flat_map(|&(i, e)| [(") ", i, from), (" ", e, to)]);
                (head, [(") ", default, to)].into_iter().chain(entries).collect())
            }
            Value::Constructed(_) => {
                let (constructor, values) = self.domain.take_apart(value);
                let fields = sorts.fields(sort, constructor)?;
                let variant = &sorts.variants(sort)?[constructor as usize];
                let mut name = quote(&String::from_utf8_lossy(&variant.name));
                if variant.instance(sorts, sorts.args(sort).len(), &fields).is_none() {
                    name = format!("(as {name} {})", sorts.text(sort)?);
                }
                let head = if fields.is_empty() { name } else { format!("({name}") };
                (head, zip(values, &*fields).map(|(value, &sort)| (" ", value, sort)).collect())
            }
        };
        let close = (!parts.is_empty()).then(|| Text(")".into()));
        let parts = parts.into_iter().flat_map(|(gap, v, sort)| [Text(gap.into()), Part(v, sort)]);
        Ok([Text(head)].into_iter().chain(parts).chain(close).collect())
    }
}

fn number_text(sorts: &Sorts, number: &Number, sort: Sort) -> String {
    let big = number.to_big();
    let (numerator, denominator) = (big.numer.magnitude(), &big.denom);
    if let Some(width) = sorts.width(sort) {
        let digits = numerator.to_str_radix(2);
        return format!("#b{}{digits}", "0".repeat(width as usize - digits.len()));
    }
    let magnitude = match (sort, number.is_integer()) {
        (Sort::INT, _) => format!("{numerator}"),
        (_, true) => format!("{numerator}.0"),
        (_, false) => format!("(/ {numerator}.0 {denominator}.0)"),
    };
    if number.sign().is_lt() { format!("(- {magnitude})") } else { magnitude }
}
