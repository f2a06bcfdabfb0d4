//! Writes values and models as SMT-LIB.

use super::{Function, Model, Subject, Value, ValueId};
use crate::terms::{Sort, Symbol, Terms, Text};

/// A value that shares its parts can be too long to write out.
const MAX_TEXT: usize = 1 << 27;

/// The text, unless a value in it was cut short.
pub(super) fn whole(text: Text) -> Result<Text, String> {
    let too_long = || format!("the values are over the limit of {} MiB", MAX_TEXT >> 20);
    if text.0.len() <= MAX_TEXT { Ok(text) } else { Err(too_long()) }
}

enum Piece {
    Text(&'static str),
    Value(ValueId, Sort),
}

impl Model {
    /// The reply to `get-model`.
    pub fn print(&self, terms: &Terms, symbols: &[Symbol]) -> Result<Text, String> {
        let mut text = Text(b"(".into());
        self.print_definitions(&mut text, terms, symbols);
        text.push("\n)");
        whole(text)
    }

    /// Starts a line for each of `symbols` that the model interprets, for each division by zero
    /// that it interprets, under z3's names and signatures, and for each such selector.
    pub fn print_definitions(&self, text: &mut Text, terms: &Terms, symbols: &[Symbol]) {
        for &symbol in symbols {
            let info = terms.symbol(symbol);
            if let Some(function) = self.function(Subject::Symbol(symbol)) {
                text.push("\n  (define-fun ").name(&info.name);
                self.print_definition(text, terms, function, &info.domain, info.range);
            }
        }
        for (subject, name, sort) in [
            (Subject::DivideByZero, "/0", Sort::REAL),
            (Subject::DivByZero, "div0", Sort::INT),
            (Subject::ModByZero, "mod0", Sort::INT),
        ] {
            if let Some(function) = self.function(subject) {
                text.push("\n  (define-fun ").push(name);
                self.print_definition(text, terms, function, &[sort, sort], sort);
            }
        }
        let is_selector = |subject: &&Subject| matches!(subject, Subject::Selector { .. });
        let mut selectors: Vec<&Subject> = self.functions.keys().filter(is_selector).collect();
        selectors.sort_unstable();
        selectors.into_iter().for_each(|&subject| self.print_selector(text, terms, subject));
    }

    /// As in the models of SMT-COMP, the body calls the theory's selector on its own constructor.
    fn print_selector(&self, text: &mut Text, terms: &Terms, subject: Subject) {
        let Subject::Selector { sort, constructor, field } = subject else { return };
        let constructor = &terms.sorts.constructors(sort)[constructor as usize];
        let field = &constructor.fields[field as usize];
        text.push("\n  (define-fun ").name(&field.name);
        print_parameters(text, terms, &[sort]).sort(terms, field.sort);
        text.push(" (ite ((_ is ").name(&constructor.name).push(") x!0) (");
        text.name(&field.name).push(" x!0) ");
        self.print_table(text, terms, &self.functions[&subject], &[sort], field.sort);
        text.push(")");
    }

    /// A function as a `lambda`, in the form that the checker gives to `get-value`.
    pub(super) fn print_lambda(&self, terms: &Terms, symbol: Symbol) -> Option<Text> {
        let (info, mut text) = (terms.symbol(symbol), Text(b"(lambda".into()));
        let function = self.function(Subject::Symbol(symbol))?;
        print_parameters(&mut text, terms, &info.domain);
        self.print_table(&mut text, terms, function, &info.domain, info.range);
        Some(text)
    }

    fn print_definition(
        &self,
        text: &mut Text,
        terms: &Terms,
        function: &Function,
        domain: &[Sort],
        range: Sort,
    ) {
        print_parameters(text, terms, domain).sort(terms, range).push(" ");
        self.print_table(text, terms, function, domain, range);
    }

    /// Writes a chain of `ite`, with the rows in the order of their text, and then `)`.
    fn print_table(
        &self,
        text: &mut Text,
        terms: &Terms,
        function: &Function,
        domain: &[Sort],
        range: Sort,
    ) {
        let mut rows = Vec::new();
        for (args, &result) in &function.rows {
            let mut row = Text::default();
            row.push(if args.len() > 1 { "(ite (and" } else { "(ite" });
            for (index, (&arg, &sort)) in args.iter().zip(domain).enumerate() {
                row.display(format_args!(" (= x!{index} "));
                self.print_value(&mut row, terms, arg, sort).push(")");
            }
            row.push(if args.len() > 1 { ") " } else { " " });
            self.print_value(&mut row, terms, result, range).push(" ");
            rows.push(row.0);
        }
        rows.sort_unstable();
        self.print_value(text.push(rows.concat()), terms, function.default, range);
        text.push(")".repeat(rows.len())).push(")");
    }

    pub fn print_value<'a>(
        &self,
        text: &'a mut Text,
        terms: &Terms,
        id: ValueId,
        sort: Sort,
    ) -> &'a mut Text {
        let mut pending = vec![Piece::Value(id, sort)];
        while let Some(piece) = pending.pop().filter(|_| text.0.len() <= MAX_TEXT) {
            match piece {
                Piece::Text(piece) => _ = text.push(piece),
                Piece::Value(id, sort) => self.open_value(text, terms, id, sort, &mut pending),
            }
        }
        text
    }

    /// Writes the start of a value, and stacks the rest.
    fn open_value(
        &self,
        text: &mut Text,
        terms: &Terms,
        id: ValueId,
        sort: Sort,
        pending: &mut Vec<Piece>,
    ) {
        let (space, close) = (|| Piece::Text(" "), || Piece::Text(")"));
        match self.value(id) {
            Value::Bool(value) => text.display(value),
            Value::Number(value) => text.number(value, sort),
            Value::Word(word) => {
                let digit = |index| b'0' + u8::from(word.bit(index));
                text.push("#b").push((0..word.width()).rev().map(digit).collect::<Vec<u8>>())
            }
            &Value::Element(number) => text.name(&terms.element_name(sort, number)),
            Value::Array { entries, default } => {
                let (index, element) = terms.sorts.array(sort).expect("a value fits its sort");
                for &(at, value) in entries.iter().rev() {
                    let (at, value) = (Piece::Value(at, index), Piece::Value(value, element));
                    pending.extend([close(), value, space(), at, space()]);
                }
                pending.extend([close(), Piece::Value(*default, element)]);
                text.push("(store ".repeat(entries.len()));
                text.push("((as const ").sort(terms, sort).push(") ")
            }
            Value::Constructed { constructor, fields } => {
                if !fields.is_empty() {
                    text.push("(");
                    pending.push(close());
                }
                for (&id, field) in fields.iter().zip(terms.sorts.fields(sort, *constructor)).rev()
                {
                    pending.extend([Piece::Value(id, field.sort), space()]);
                }
                text.constructor(terms, sort, *constructor)
            }
        };
    }
}

fn print_parameters<'a>(text: &'a mut Text, terms: &Terms, domain: &[Sort]) -> &'a mut Text {
    text.push(" (");
    for (index, &sort) in domain.iter().enumerate() {
        text.push(if index > 0 { " " } else { "" });
        text.display(format_args!("(x!{index} ")).sort(terms, sort).push(")");
    }
    text.push(") ")
}
