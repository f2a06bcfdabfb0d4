//! Writes values and models as SMT-LIB.

use super::{Function, Model, Subject, Value, ValueId};
use crate::terms::{Sort, SortKind, Symbol, Terms, Text};

impl Model {
    /// The reply to `get-model`.
    pub fn print(&self, terms: &Terms, symbols: &[Symbol]) -> Text {
        let mut text = Text(b"(".into());
        self.print_definitions(&mut text, terms, symbols);
        text.push("\n)");
        text
    }

    /// Starts a line for each of `symbols` that the model interprets, and for each division by
    /// zero that it interprets, under z3's names and signatures.
    pub fn print_definitions(&self, text: &mut Text, terms: &Terms, symbols: &[Symbol]) {
        for &symbol in symbols {
            let info = terms.symbol(symbol);
            if let Some(function) = self.function(Subject::Symbol(symbol)) {
                text.push("\n  (define-fun ").name(&info.name);
                self.print_function(text, terms, function, &info.domain, info.range);
            }
        }
        for (subject, name, sort) in [
            (Subject::DivideByZero, "/0", Sort::REAL),
            (Subject::DivByZero, "div0", Sort::INT),
            (Subject::ModByZero, "mod0", Sort::INT),
        ] {
            if let Some(function) = self.function(subject) {
                text.push("\n  (define-fun ").push(name);
                self.print_function(text, terms, function, &[sort, sort], sort);
            }
        }
    }

    fn print_function(
        &self,
        text: &mut Text,
        terms: &Terms,
        function: &Function,
        domain: &[Sort],
        range: Sort,
    ) {
        text.push(" (");
        for (index, &sort) in domain.iter().enumerate() {
            text.push(if index > 0 { " " } else { "" });
            text.display(format_args!("(x!{index} ")).sort(terms, sort).push(")");
        }
        text.push(") ").sort(terms, range).push(" ");
        for (args, &result) in &function.rows {
            text.push(if args.len() > 1 { "(ite (and" } else { "(ite" });
            for (index, (&arg, &sort)) in args.iter().zip(domain).enumerate() {
                text.display(format_args!(" (= x!{index} "));
                self.print_value(text, terms, arg, sort).push(")");
            }
            text.push(if args.len() > 1 { ") " } else { " " });
            self.print_value(text, terms, result, range).push(" ");
        }
        self.print_value(text, terms, function.default, range);
        text.push(")".repeat(function.rows.len())).push(")");
    }

    pub fn print_value<'a>(
        &self,
        text: &'a mut Text,
        terms: &Terms,
        id: ValueId,
        sort: Sort,
    ) -> &'a mut Text {
        match (self.value(id), terms.sorts.kind(sort)) {
            (Value::Bool(value), _) => text.display(value),
            (Value::Number(value), _) => text.number(value, sort),
            (Value::Element(element), SortKind::Declared { name, .. }) => {
                text.name(&[b"@", &name[..], format!("_{element}").as_bytes()].concat())
            }
            (Value::Array { entries, default }, &SortKind::Array { index, element }) => {
                text.push("(store ".repeat(entries.len()));
                text.push("((as const ").sort(terms, sort).push(") ");
                self.print_value(text, terms, *default, element).push(")");
                for &(at, value) in entries {
                    self.print_value(text.push(" "), terms, at, index);
                    self.print_value(text.push(" "), terms, value, element).push(")");
                }
                text
            }
            _ => unreachable!("a value has the shape of its sort"),
        }
    }
}
