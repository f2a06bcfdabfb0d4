//! Values as SMT-LIB text, for `get-value`.

use super::{Model, Subject, Value};
use crate::read::{Asked, quote};
use crate::{Number, Result, Sort, Sorts, Terms, limits::VALUE_BYTES, require};

const TOO_LONG: &str = "the values are over the limit of 128 MiB";

/// What is still to write of a value: some text, and then perhaps a part.
type Piece<'a> = (&'static str, Option<(&'a Value, Sort)>);

impl Model {
    pub fn print(&mut self, terms: &mut Terms, asked: &[Asked]) -> Result<Vec<String>, String> {
        let (mut text, mut texts) = (String::new(), Vec::new());
        for item in asked {
            let start = text.len();
            match *item {
                Asked::Function(position) => self.write_function(terms, position, &mut text)?,
                Asked::Term(term) => {
                    let value = self.evaluate(terms, term)?;
                    let sort = terms.sort(term);
                    self.write(&mut terms.sorts, &value, sort, &mut text)?;
                }
            }
            texts.push(text[start..].into());
        }
        require(text.len() <= VALUE_BYTES, TOO_LONG)?;
        Ok(texts)
    }

    /// Writes a `lambda` that tries the rows of the function's table in the order of their text.
    fn write_function(&self, terms: &mut Terms, position: u32, out: &mut String) -> Result<()> {
        let (parameters, result) = terms.signature(position)?;
        let (parameters, sorts) = (parameters.to_vec(), &mut terms.sorts);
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
            for (index, (arg, &sort)) in args.iter().zip(&parameters).enumerate() {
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

    fn write(&self, sorts: &mut Sorts, value: &Value, sort: Sort, out: &mut String) -> Result<()> {
        let mut stack = vec![("", Some((value, sort)))];
        while let Some((text, part)) = stack.pop() {
            require(out.len() <= VALUE_BYTES, TOO_LONG)?;
            *out += text;
            if let Some((value, sort)) = part {
                stack.extend(self.write_head(sorts, value, sort, out)?.into_iter().rev());
            }
        }
        Ok(())
    }

    /// Writes `value` up to its first part, and returns the rest.
    fn write_head<'a>(
        &'a self,
        sorts: &mut Sorts,
        value: &Value,
        sort: Sort,
        out: &mut String,
    ) -> Result<Vec<Piece<'a>>> {
        let mut rest = Vec::new();
        match value {
            Value::Bool(truth) => *out += &truth.to_string(),
            Value::Number(number) => *out += &number_text(sorts, number, sort),
            Value::Element(index) => *out += &quote(&sorts.element_name(sort, *index)?),
            Value::Array(array) => {
                let (index_sort, element_sort) = sorts.array(sort).expect("the term is an array");
                let (default, entries) = self.domain.arrays.entries(*array, index_sort);
                *out += &"(store ".repeat(entries.len());
                *out += "((as const ";
                sorts.write(sort, out)?;
                rest.push((") ", Some((default, element_sort))));
                for (index, element) in entries {
                    rest.push((") ", Some((index, index_sort))));
                    rest.push((" ", Some((element, element_sort))));
                }
            }
            Value::Constructed(_) => {
                let (constructor, values) = self.domain.take_apart(value);
                let fields = sorts.fields(sort, constructor)?;
                let variant = &sorts.variants(sort)?[constructor as usize];
                let name = quote(&String::from_utf8_lossy(&variant.name));
                *out += if fields.is_empty() { "" } else { "(" };
                if variant.instance(sorts, sorts.args(sort).len(), &fields).is_some() {
                    *out += &name;
                } else {
                    *out += &format!("(as {name} ");
                    sorts.write(sort, out)?;
                    *out += ")";
                }
                rest.extend(values.iter().zip(&*fields).map(|(v, &sort)| (" ", Some((v, sort)))));
            }
        }
        rest.extend((!rest.is_empty()).then_some((")", None)));
        Ok(rest)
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
