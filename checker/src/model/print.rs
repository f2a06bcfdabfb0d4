//! Values as SMT-LIB text, for `get-value`. The recursions follow the nesting of sorts.

use super::{Model, Value};
use crate::read::{Asked, quote};
use crate::{Number, Result, Sort, Sorts, Terms, limits::VALUE_BYTES, require};
use sworn_format::Subject;

const TOO_LONG: &str = "the values are over the limit of 128 MiB";

impl Model {
    pub fn print(&mut self, terms: &Terms, asked: &[Asked]) -> Result<Vec<String>, String> {
        let (mut text, mut texts) = (String::new(), Vec::new());
        for item in asked {
            let start = text.len();
            match *item {
                Asked::Function(position) => self.write_function(terms, position, &mut text)?,
                Asked::Term(term) => {
                    let value = self.evaluate(terms, term)?;
                    self.write(&terms.sorts, &value, terms.sort(term), &mut text)?;
                }
            }
            texts.push(text[start..].into());
        }
        require(text.len() <= VALUE_BYTES, TOO_LONG)?;
        Ok(texts)
    }

    /// Writes a `lambda` that tries the rows of the function's table in the order of their text.
    fn write_function(&self, terms: &Terms, position: u32, out: &mut String) -> Result<()> {
        let (sorts, (parameters, result)) = (&terms.sorts, terms.signature(position)?);
        let function = self.functions.get(&Subject::Symbol(position));
        let function = function.ok_or("the function has no interpretation")?;
        *out += "(lambda (";
        for (index, &sort) in parameters.iter().enumerate() {
            *out += &format!("{}(x!{index} ", if index == 0 { "" } else { " " });
            sorts.write(sort, out)?;
            *out += ")";
        }
        *out += ")";
        let (open, close) = if parameters.len() > 1 { (" (and", ")") } else { ("", "") };
        let (mut text, mut rows) = (String::new(), Vec::new());
        for (args, value) in &function.rows {
            let start = text.len();
            text += &format!(" (ite{open}");
            for (index, (arg, &sort)) in args.iter().zip(parameters).enumerate() {
                text += &format!(" (= x!{index} ");
                self.write(sorts, arg, sort, &mut text)?;
                text += ")";
            }
            text += &format!("{close} ");
            self.write(sorts, value, result, &mut text)?;
            rows.push(text[start..].to_owned());
        }
        rows.sort_unstable();
        *out += &(rows.concat() + " ");
        self.write(sorts, &function.default, result, out)?;
        *out += &")".repeat(rows.len() + 1);
        Ok(())
    }

    fn write(&self, sorts: &Sorts, value: &Value, sort: Sort, out: &mut String) -> Result<()> {
        require(out.len() <= VALUE_BYTES, TOO_LONG)?;
        match value {
            Value::Bool(truth) => *out += &truth.to_string(),
            Value::Number(number) => *out += &number_text(number, sort),
            Value::Element(index) => *out += &quote(&sorts.element_name(sort, *index)?),
            Value::Array(array) => {
                let (index_sort, element_sort) = sorts.array(sort).expect("the term is an array");
                let (default, entries) = self.arrays.entries(*array, index_sort);
                *out += &"(store ".repeat(entries.len());
                *out += "((as const ";
                sorts.write(sort, out)?;
                *out += ") ";
                self.write(sorts, default, element_sort, out)?;
                for (index, element) in entries {
                    *out += ") ";
                    self.write(sorts, index, index_sort, out)?;
                    *out += " ";
                    self.write(sorts, element, element_sort, out)?;
                }
                *out += ")";
            }
        }
        Ok(())
    }
}

fn number_text(number: &Number, sort: Sort) -> String {
    let big = number.to_big();
    let (numerator, denominator) = (big.numer.magnitude(), &big.denom);
    let magnitude = match (sort, number.is_integer()) {
        (Sort::INT, _) => format!("{numerator}"),
        (_, true) => format!("{numerator}.0"),
        (_, false) => format!("(/ {numerator}.0 {denominator}.0)"),
    };
    if number.sign().is_lt() { format!("(- {magnitude})") } else { magnitude }
}
