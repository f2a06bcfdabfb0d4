//! Values as SMT-LIB text, for `get-value`. The recursions follow the nesting of sorts.

use super::{Model, Value};
use crate::{Number, Result, Sort, Sorts, Term, Terms, require};
use crate::{limits::VALUE_BYTES, read::is_symbol_character};

const TOO_LONG: &str = "the values are over the limit of 128 MiB";

impl Model {
    pub fn print(&mut self, terms: &Terms, asked: &[Term]) -> Result<Vec<String>, String> {
        let (mut text, mut texts) = (String::new(), Vec::new());
        for &term in asked {
            let (value, start) = (self.evaluate(terms, term)?, text.len());
            self.write(&terms.sorts, &value, terms.sort(term), &mut text)?;
            texts.push(text[start..].into());
        }
        Ok(require(text.len() <= VALUE_BYTES, TOO_LONG).and(Ok(texts))?)
    }

    fn write(&self, sorts: &Sorts, value: &Value, sort: Sort, out: &mut String) -> Result<()> {
        require(out.len() <= VALUE_BYTES, TOO_LONG)?;
        match value {
            Value::Bool(truth) => *out += &truth.to_string(),
            Value::Number(number) => *out += &number_text(number, sort),
            Value::Element(element) => {
                let mut name = String::new();
                write_sort(sorts, sort, &mut name)?;
                *out += &format!("@{}_{element}", name.replace(|c| !is_symbol_character(c), "_"));
            }
            Value::Array(array) => {
                let (index_sort, element_sort) = sorts.array(sort).expect("the term is an array");
                let (default, entries) = self.arrays.entries(*array, index_sort);
                *out += &"(store ".repeat(entries.len());
                *out += "((as const ";
                write_sort(sorts, sort, out)?;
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

fn write_sort(sorts: &Sorts, sort: Sort, out: &mut String) -> Result<()> {
    require(out.len() <= VALUE_BYTES, TOO_LONG)?;
    // No term has a sort with a parameter.
    let name = &sorts.known[&sorts.constructor(sort)].0;
    if sorts.args(sort).is_empty() {
        *out += name;
        return Ok(());
    }
    *out += &format!("({name}");
    for &arg in sorts.args(sort) {
        *out += " ";
        write_sort(sorts, arg, out)?;
    }
    *out += ")";
    Ok(())
}
