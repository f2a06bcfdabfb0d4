//! Writes sorts and terms as SMT-LIB, with the user's names. A subterm that occurs twice is bound
//! by a `let`, so the text is linear in the size of the graph. Names are bytes, so text is too.

use super::{BvOp, Op, Prop, Sort, Term, Terms, Variable};
use crate::number::Rational;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;
use std::io::Write;
use std::sync::LazyLock;

/// SMT-LIB text. It displays with invalid UTF-8 replaced.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(pub Vec<u8>);

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(&String::from_utf8_lossy(&self.0))
    }
}

/// The standard's reserved words, of which the names of its commands are some.
const RESERVED: &str = "! _ as BINARY DECIMAL exists forall HEXADECIMAL lambda let match NUMERAL par \
    STRING assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes \
    declare-fun declare-sort declare-sort-parameter define-const define-fun define-fun-rec \
    define-funs-rec define-sort echo exit get-assertions get-assignment get-info get-model \
    get-option get-proof get-unsat-assumptions get-unsat-core get-value pop push reset \
    reset-assertions set-info set-logic set-option";

static RESERVED_SET: LazyLock<FxHashSet<&[u8]>> =
    LazyLock::new(|| RESERVED.split(' ').map(str::as_bytes).collect());

impl Text {
    pub fn push(&mut self, text: impl AsRef<[u8]>) -> &mut Text {
        self.0.extend_from_slice(text.as_ref());
        self
    }

    pub fn display(&mut self, value: impl fmt::Display) -> &mut Text {
        write!(self.0, "{value}").expect("writing to a vector cannot fail");
        self
    }

    /// A symbol, between bars if it needs them.
    pub fn name(&mut self, name: &[u8]) -> &mut Text {
        let simple = name.first().is_some_and(|first| !first.is_ascii_digit())
            && name.iter().all(|&byte| is_symbol_byte(byte))
            && !RESERVED_SET.contains(name);
        if simple { self.push(name) } else { self.push("|").push(name).push("|") }
    }

    /// A number of a numeric sort, such as `(- 4)` or `(- (/ 1.0 3.0))`.
    pub fn number(&mut self, value: &Rational, sort: Sort) -> &mut Text {
        let (numer, denom) = (value.numer(), value.denom());
        if value.is_negative() {
            self.push("(- ").number(&-value, sort).push(")")
        } else if sort == Sort::INT {
            self.display(numer)
        } else if value.is_integer() {
            self.display(numer).push(".0")
        } else {
            self.display(format_args!("(/ {numer}.0 {denom}.0)"))
        }
    }

    pub fn sort(&mut self, terms: &Terms, sort: Sort) -> &mut Text {
        if let Some(width) = terms.sorts.width(sort) {
            return self.display(format_args!("(_ BitVec {width})"));
        }
        let (name, args) = (terms.sorts.kind(sort).name(), terms.sorts.arguments(sort));
        if args.is_empty() {
            return self.name(name);
        }
        self.push("(").name(name);
        for arg in args {
            self.push(" ").sort(terms, arg);
        }
        self.push(")")
    }

    /// A term, with a `let` for each closed application that it holds more than once.
    pub fn term(&mut self, terms: &Terms, root: Term) -> &mut Text {
        let (shared, prefix) = shared_subterms(terms, root);
        let mut label = FxHashMap::default();
        for (index, &term) in shared.iter().enumerate() {
            self.display(format_args!("(let (({prefix}{index} "));
            self.tree(terms, term, &label).push(")) ");
            label.insert(term, format!("{prefix}{index}"));
        }
        self.tree(terms, root, &label).push(")".repeat(shared.len()))
    }

    /// A term written out in full, down to the subterms that have a label.
    pub fn tree(
        &mut self,
        terms: &Terms,
        root: Term,
        label: &FxHashMap<Term, String>,
    ) -> &mut Text {
        let mut open: Vec<std::slice::Iter<Term>> = Vec::new();
        let mut term = root;
        loop {
            if let Some(label) = label.get(&term) {
                self.push(label);
            } else if terms.args(term).is_empty() && !matches!(terms.op(term), Op::And | Op::Or) {
                self.operator(terms, term);
            } else if terms.op(term) == Op::Forall {
                let (variables, _) = terms.binder(term);
                self.push("(forall (");
                for (index, &variable) in variables.iter().enumerate() {
                    self.push(if index > 0 { " (" } else { "(" }).operator(terms, variable);
                    self.push(" ").sort(terms, terms.sort(variable)).push(")");
                }
                self.push(")");
                open.push(terms.args(term)[variables.len()..].iter());
            } else {
                self.push("(").operator(terms, term);
                open.push(terms.args(term).iter());
            }
            term = loop {
                match open.last_mut().map(Iterator::next) {
                    None => return self,
                    Some(Some(&arg)) => break arg,
                    Some(None) => _ = (open.pop(), self.push(")")),
                }
            };
            self.push(" ");
        }
    }

    fn operator(&mut self, terms: &Terms, term: Term) -> &mut Text {
        let value = |term| terms.constant(term).expect("a number is constant");
        match terms.op(term) {
            Op::Symbol(symbol) => self.name(&terms.symbol(symbol).name),
            Op::Number(_) => self.number(value(term), terms.sort(term)),
            Op::Parameter(index) => self.display(format_args!("x!{index}")),
            Op::Element(number, sort) => self.name(&terms.element_name(sort, number)),
            Op::Divisible(divisor) => {
                self.display(format_args!("(_ divisible {})", value(divisor)))
            }
            Op::ConstArray(sort) => self.push("(as const ").sort(terms, sort).push(")"),
            Op::Box(relation) => match terms.relations.get(relation as usize) {
                Some(name) => self.display(format_args!("(_ box {name})")),
                None => self.display(format_args!("(_ box {relation})")),
            },
            Op::Bv(BvOp::Constant(_)) => self.display(terms.word(term).expect("it is constant")),
            Op::Bv(BvOp::Extract(high, low)) => {
                self.display(format_args!("(_ extract {high} {low})"))
            }
            Op::Bv(BvOp::Gate(table)) => self.display(format_args!("(_ gate {table})")),
            op @ (Op::Bv(BvOp::Repeat(index) | BvOp::FromInt(index) | BvOp::Bit(index))
            | Op::Witness(index)) => self.display(format_args!("(_ {} {index})", op.name())),
            Op::Constructor(sort, index) => self.constructor(terms, sort, index),
            Op::Selector(constructor, field) => {
                let fields = terms.sorts.fields(terms.sort(terms.arg(term, 0)), constructor);
                self.name(&fields[field as usize].name)
            }
            Op::Tester(index) => {
                let constructors = terms.sorts.constructors(terms.sort(terms.arg(term, 0)));
                self.push("(_ is ").name(&constructors[index as usize].name).push(")")
            }
            Op::Variable(_) => match terms.as_variable(term).expect("it is a variable") {
                Variable { owner: 0, level, .. } => self.display(format_args!("@v{level}")),
                Variable { owner, level, .. } => self.display(format_args!("@v{level}.{owner}")),
            },
            op => self.push(op.name()),
        }
    }

    /// A constructor, with its sort if its arguments would not fix that.
    pub fn constructor(&mut self, terms: &Terms, sort: Sort, index: u32) -> &mut Text {
        let constructor = &terms.sorts.constructors(sort)[index as usize];
        if !constructor.needs_sort {
            return self.name(&constructor.name);
        }
        self.push("(as ").name(&constructor.name).push(" ").sort(terms, sort).push(")")
    }
}

/// The closed applications that occur more than once in `root`, arguments first, and a prefix for their
/// labels with which no symbol of `root` starts.
fn shared_subterms(terms: &Terms, root: Term) -> (Vec<Term>, String) {
    let mut occurrences = FxHashMap::<Term, u32>::default();
    let (mut pending, mut shared, mut marks) = (vec![root], Vec::new(), 0);
    while let Some(term) = pending.pop() {
        let count = occurrences.entry(term).or_default();
        *count += 1;
        if *count == 1 {
            pending.extend(terms.args(term));
            if let Op::Symbol(symbol) = terms.op(term) {
                let name = &terms.symbol(symbol).name;
                marks = marks.max(name.iter().take_while(|&&byte| byte == b'?').count());
            }
        } else if *count == 2 && !terms.args(term).is_empty() && terms.is_closed(term) {
            shared.push(term);
        }
    }
    shared.sort_unstable();
    (shared, "?".repeat(marks + 1))
}

impl Terms {
    pub fn show(&self, term: Term) -> Text {
        let mut text = Text::default();
        text.term(self, term);
        text
    }

    pub fn show_prop(&self, prop: Prop) -> Text {
        let mut text = Text::default();
        match prop.is_negated() {
            true => text.push("(not ").term(self, prop.term()).push(")"),
            false => text.term(self, prop.term()),
        };
        text
    }

    /// The name of an element of a declared sort. It holds the sort's text, with the bars escaped,
    /// so that different sorts give different names.
    pub fn element_name(&self, sort: Sort, number: u32) -> Vec<u8> {
        let mut name = Text(b"@".into());
        for byte in self.show_sort(sort).0 {
            match byte {
                b'%' => name.push("%25"),
                b'\'' => name.push("%27"),
                b'|' => name.push("'"),
                _ => name.push([byte]),
            };
        }
        name.push("_").display(number);
        name.0
    }

    pub fn show_sort(&self, sort: Sort) -> Text {
        let mut text = Text::default();
        text.sort(self, sort);
        text
    }
}

/// Whether the standard lets this byte be part of a symbol without bars.
fn is_symbol_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte)
}
