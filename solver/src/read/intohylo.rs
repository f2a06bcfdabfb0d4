//! Reads a modal formula in the InToHyLo syntax, by operator precedence with explicit stacks.

use super::{Input, MAX_TERMS, Parse, fault};
use crate::Error;
use crate::terms::{Op, Term, Terms};
use rustc_hash::FxHashMap;

pub struct ModalFormula {
    pub root: Term,
    /// The names by number, which is the order of first appearance.
    pub propositions: Vec<String>,
    pub relations: Vec<String>,
}

impl ModalFormula {
    pub fn read(input: &mut Input, terms: &mut Terms) -> Result<ModalFormula, Error> {
        input.parse_whole(|text| {
            let (operands, prefixes, propositions, relations) = Default::default();
            Parser { text, at: 0, terms, operands, prefixes, propositions, relations }.file()
        })
    }
}

/// The infix operators, tightest first.
const INFIXES: [(&str, Op); 4] =
    [("&", Op::And), ("|", Op::Or), ("->", Op::Implies), ("<->", Op::Equal)];

enum Prefix {
    Not,
    Box(u32),
    Diamond(u32),
}

/// The whole formula, or one in parentheses.
struct Group {
    /// The prefixes before this index belong to outer groups.
    first_prefix: usize,
    /// By infix operator: where its current run of operands begins.
    runs: [usize; INFIXES.len()],
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    terms: &'a mut Terms,
    operands: Vec<Term>,
    prefixes: Vec<Prefix>,
    propositions: FxHashMap<&'a [u8], Term>,
    relations: FxHashMap<&'a [u8], u32>,
}

impl<'a> Parser<'a> {
    fn file(mut self) -> Parse<ModalFormula> {
        self.keyword("begin", "expected begin")?;
        let root = self.formula()?;
        self.keyword("end", "expected an operator or end")?;
        if self.skip_space() < self.text.len() {
            return fault(self.at, "expected nothing after end");
        }
        Ok(ModalFormula {
            root,
            propositions: names(self.propositions),
            relations: names(self.relations),
        })
    }

    fn formula(&mut self) -> Parse<Term> {
        let (mut group, mut outer) = (self.open_group(), Vec::new());
        loop {
            self.read_prefixes()?;
            if self.take("(") {
                outer.push(std::mem::replace(&mut group, self.open_group()));
                continue;
            }
            let mut operand = self.atom()?;
            loop {
                self.push_operand(operand, &group)?;
                let infix = INFIXES.iter().position(|(symbol, _)| self.take(symbol));
                self.close_runs(&mut group, infix.unwrap_or(INFIXES.len()));
                if infix.is_some() {
                    break;
                }
                operand = self.operands.pop().expect("a closed group is one operand");
                let Some(next) = outer.pop() else { return Ok(operand) };
                group = next;
                if !self.take(")") {
                    return fault(self.at, "expected an operator or )");
                }
            }
        }
    }

    fn open_group(&self) -> Group {
        Group { first_prefix: self.prefixes.len(), runs: [self.operands.len(); INFIXES.len()] }
    }

    fn read_prefixes(&mut self) -> Parse<()> {
        loop {
            let prefix = if self.take("~") {
                Prefix::Not
            } else if self.take("[") {
                Prefix::Box(self.relation("]")?)
            } else if self.take("<") {
                Prefix::Diamond(self.relation(">")?)
            } else {
                return Ok(());
            };
            self.prefixes.push(prefix);
        }
    }

    fn relation(&mut self, closer: &str) -> Parse<u32> {
        let Some(name) = self.name() else {
            return fault(self.at, "expected the name of a relation");
        };
        if !self.take(closer) {
            return fault(self.at, format!("expected {closer}"));
        }
        let next = self.relations.len() as u32;
        Ok(*self.relations.entry(name).or_insert(next))
    }

    fn atom(&mut self) -> Parse<Term> {
        let start = self.skip_space();
        let position = self.propositions.len() as u32;
        match self.name() {
            None | Some(b"begin" | b"end") => fault(start, "expected a formula"),
            Some(b"true") => Ok(Term::TRUE),
            Some(b"false") => Ok(Term::FALSE),
            Some(name) => Ok(*self
                .propositions
                .entry(name)
                .or_insert_with(|| self.terms.proposition(name, position))),
        }
    }

    fn push_operand(&mut self, mut term: Term, group: &Group) -> Parse<()> {
        for prefix in self.prefixes.drain(group.first_prefix..).rev() {
            term = match prefix {
                Prefix::Not => self.terms.not(term),
                Prefix::Box(relation) => self.terms.app(Op::Box(relation), &[term]),
                Prefix::Diamond(relation) => {
                    let body = self.terms.not(term);
                    let necessity = self.terms.app(Op::Box(relation), &[body]);
                    self.terms.not(necessity)
                }
            };
        }
        self.operands.push(term);
        if self.terms.count() > MAX_TERMS {
            return fault(self.at, format!("more than {MAX_TERMS} terms are not supported"));
        }
        Ok(())
    }

    /// Makes one operand of the run of each of the `count` tightest operators.
    fn close_runs(&mut self, group: &mut Group, count: usize) {
        for (&(_, op), &start) in INFIXES.iter().zip(&group.runs).take(count) {
            while self.operands.len() > start + 1 {
                let nests = matches!(op, Op::Implies | Op::Equal);
                let first = if nests { self.operands.len() - 2 } else { start };
                let term = self.terms.app(op, &self.operands[first..]);
                self.operands.truncate(first);
                self.operands.push(term);
            }
        }
        group.runs[..count].fill(self.operands.len());
    }

    fn keyword(&mut self, word: &str, complaint: &str) -> Parse<()> {
        let start = self.skip_space();
        if self.name() == Some(word.as_bytes()) { Ok(()) } else { fault(start, complaint) }
    }

    fn name(&mut self) -> Option<&'a [u8]> {
        let rest = &self.text[self.skip_space()..];
        rest.first().filter(|byte| byte.is_ascii_alphabetic())?;
        let length =
            rest.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
        self.at += length;
        Some(&rest[..length])
    }

    fn take(&mut self, symbol: &str) -> bool {
        let found = self.text[self.skip_space()..].starts_with(symbol.as_bytes());
        self.at += if found { symbol.len() } else { 0 };
        found
    }

    fn skip_space(&mut self) -> usize {
        self.at +=
            self.text[self.at..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
        self.at
    }
}

/// The names in the order of their values, which grow with each new name.
fn names<T: Ord>(table: FxHashMap<&[u8], T>) -> Vec<String> {
    let mut entries: Vec<_> = table.into_iter().map(|(name, value)| (value, name)).collect();
    entries.sort_unstable();
    entries.into_iter().map(|(_, name)| String::from_utf8_lossy(name).into()).collect()
}
