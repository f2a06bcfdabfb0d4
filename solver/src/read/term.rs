//! Reads a term with explicit stacks, so that its depth costs memory and never the call stack.

use super::abbreviation::ABBREVIATIONS;
use super::apply::{Application, Misuse};
use super::build::number;
use super::lexer::{Token, excerpt};
use super::names::{Binder, Meaning, Name};
use super::{Parse, Reader, fault};
use crate::number::{Int, Word};
use crate::terms::{Hints, Op, Sort, Term, Terms};

/// A list whose next item is a term.
#[derive(Clone, Copy)]
pub enum Frame {
    /// The arguments so far are `args[first..]`.
    Apply {
        name: Name,
        meaning: Meaning,
        first: usize,
        at: usize,
    },
    /// `((as name sort) ...)`, below the frame of the application itself.
    Qualified {
        sort: Sort,
        at: usize,
    },
    /// The earlier bindings of this `let` are `bindings[first..]`.
    Binding {
        name: Name,
        first: usize,
    },
    /// The body of a `let`, which hides the meanings in `shadowed[first..]`.
    Body {
        first: usize,
    },
    Annotated,
    /// The body of a quantifier, whose variables are `args[first..]`.
    Quantifier {
        exists: bool,
        first: usize,
        at: usize,
    },
    /// The term that a `match` takes apart.
    Subject {
        at: usize,
    },
    /// The result of a case of the `match` whose subject is `args[first]`.
    Case {
        first: usize,
        shadowed: usize,
        at: usize,
    },
}

#[derive(Default)]
pub struct Stacks {
    pub frames: Vec<Frame>,
    pub args: Vec<Term>,
    /// Those of the abbreviations whose lists are open.
    pub indices: Vec<Int>,
    pub bindings: Vec<(Name, Term)>,
    pub shadowed: Vec<(Name, Meaning)>,
    /// The number of variables that the open quantifiers bind.
    pub level: u32,
    /// The last term within a quantifier that had attributes, and their hints.
    pub hints: Option<(Term, Hints)>,
    /// The name that the outermost form of the last term gave to it.
    pub outer_name: Option<Name>,
}

impl Reader {
    pub(super) fn term(&mut self, terms: &mut Terms) -> Parse<Term> {
        let token = self.lexer.token();
        self.term_from(terms, token)
    }

    pub(super) fn term_from(&mut self, terms: &mut Terms, mut token: Token) -> Parse<Term> {
        self.stacks.outer_name = None;
        loop {
            let term = match token {
                Token::Name(name) => match self.lexer.names.meaning(name) {
                    Meaning::Term(term) => Some(term),
                    _ => Some(self.other_constant(terms, name, self.lexer.start)?),
                },
                Token::Open => self.open_list(terms)?,
                Token::Close => Some(self.close_application(terms)?),
                _ => Some(self.literal(terms, token)?),
            };
            if let Some(term) = term {
                if let Some(Frame::Apply { .. }) = self.stacks.frames.last() {
                    self.stacks.args.push(term);
                } else if let Some(whole) = self.deliver(terms, term)? {
                    return Ok(whole);
                }
            }
            token = self.lexer.next();
        }
    }

    /// Gives a name a meaning until `unshadow`.
    #[inline]
    pub(super) fn shadow(&mut self, name: Name, term: Term) {
        self.stacks.shadowed.push((name, self.lexer.names.bind(name, Meaning::Term(term))));
    }

    pub(super) fn unshadow(&mut self, first: usize) {
        for (name, meaning) in self.stacks.shadowed.drain(first..).rev() {
            self.lexer.names.bind(name, meaning);
        }
    }

    /// Forgets a term that was refused part of the way through.
    pub(super) fn abandon_term(&mut self) {
        self.unshadow(0);
        self.stacks = Stacks::default();
    }

    /// Reads what follows `(`. Only `(as ...)` and `(_ ...)` are whole terms at once.
    #[inline]
    fn open_list(&mut self, terms: &mut Terms) -> Parse<Option<Term>> {
        let at = self.lexer.start;
        let (name, meaning) = match self.lexer.next() {
            Token::Reserved(Name::LET) => {
                self.lexer.open()?;
                self.next_binding(self.stacks.bindings.len())?;
                return Ok(None);
            }
            Token::Reserved(Name::BANG) => {
                self.stacks.frames.push(Frame::Annotated);
                return Ok(None);
            }
            Token::Reserved(Name::AS) => return self.qualified_constant(terms, at).map(Some),
            Token::Reserved(Name::INDEXED) => return self.indexed_constant(terms, at).map(Some),
            Token::Name(name) => (name, self.lexer.names.meaning(name)),
            Token::Open => self.compound_head(terms)?,
            _ => return self.lexer.expected("a function"),
        };
        let first = self.stacks.args.len();
        let frame = match meaning {
            Meaning::Unbound => match self.prefixed_tester(name) {
                Some(meaning) => Frame::Apply { name, meaning, first, at },
                None => return self.unknown("function", name, self.lexer.start),
            },
            Meaning::Term(_) => return self.takes_no_arguments(name, at),
            Meaning::Constructor(sort, index) | Meaning::Operator(Op::Constructor(sort, index))
                if terms.sorts.fields(sort, index).is_empty() =>
            {
                return self.takes_no_arguments(name, at);
            }
            Meaning::Binder(Binder::Match) => Frame::Subject { at },
            Meaning::Binder(binder) => {
                return self.open_quantifier(terms, binder == Binder::Exists, at).map(|()| None);
            }
            _ => Frame::Apply { name, meaning, first, at },
        };
        self.stacks.frames.push(frame);
        Ok(None)
    }

    #[cold]
    fn takes_no_arguments<T>(&self, name: Name, at: usize) -> Parse<T> {
        fault(at, format!("{} takes no arguments", self.lexer.names.show(name)))
    }

    #[inline]
    fn close_application(&mut self, terms: &mut Terms) -> Parse<Term> {
        let Some(Frame::Apply { name, meaning, first, at }) = self.stacks.frames.pop() else {
            return self.lexer.expected("a term");
        };
        let args = &mut self.stacks.args[first..];
        let meaning = self.scopes.overload(meaning, args.iter().map(|&arg| terms.sort(arg)));
        let mut application = Application { builder: &mut self.builder, terms, args, at };
        let result: Result<Term, Misuse> = match meaning {
            Meaning::Operator(op) => application.operator(op),
            Meaning::Function(symbol) => application.operator(Op::Symbol(symbol)),
            Meaning::Definition(index) => {
                let (domain, body) = &self.definitions[index as usize];
                application.definition(domain, *body)
            }
            Meaning::Abbreviation { row, indices } => {
                let stack = &mut self.stacks.indices;
                let first = stack.len() - indices as usize;
                let term =
                    application.abbreviation(&ABBREVIATIONS[usize::from(row)], &stack[first..]);
                stack.truncate(first);
                term
            }
            Meaning::Constructor(declared, index) => {
                application.constructor(&mut self.sort_builder, declared, index)
            }
            Meaning::Tester(declared, index) => application.destructor(declared, Op::Tester(index)),
            Meaning::Selector(declared, constructor, field) => {
                application.destructor(declared, Op::Selector(constructor, field))
            }
            Meaning::Unbound | Meaning::Term(_) | Meaning::Binder(_) => {
                unreachable!("no such list is an application")
            }
        };
        let term =
            result.or_else(|misuse| application.refuse(&self.lexer.names.show(name), misuse))?;
        self.stacks.args.truncate(first);
        Ok(term)
    }

    /// Hands a term to the lists that wait for it. Gives the outermost, if that is complete.
    fn deliver(&mut self, terms: &mut Terms, mut term: Term) -> Parse<Option<Term>> {
        while let Some(&frame) = self.stacks.frames.last() {
            if let Frame::Apply { .. } = frame {
                self.stacks.args.push(term);
                return Ok(None);
            }
            self.stacks.frames.pop();
            match frame {
                Frame::Binding { name, first } => {
                    self.stacks.bindings.push((name, term));
                    self.lexer.close()?;
                    self.next_binding(first)?;
                    return Ok(None);
                }
                Frame::Body { first } => {
                    self.lexer.close()?;
                    self.unshadow(first);
                }
                Frame::Qualified { sort, at } => require_sort(terms, term, sort, at)?,
                Frame::Quantifier { exists, first, at } => {
                    term = self.close_quantifier(terms, (exists, first, at), term)?;
                }
                Frame::Subject { at } => return self.open_cases(terms, term, at).map(|()| None),
                Frame::Case { first, shadowed, at } => {
                    match self.close_case(terms, (first, shadowed, at), term)? {
                        Some(whole) => term = whole,
                        None => return Ok(None),
                    }
                }
                Frame::Annotated => self.attributes(terms, term)?,
                Frame::Apply { .. } => unreachable!("it stays open"),
            }
        }
        Ok(Some(term))
    }

    /// Starts the next binding of a `let`, or makes all its bindings at once and starts its body.
    fn next_binding(&mut self, first: usize) -> Parse<()> {
        let frame = match self.lexer.token() {
            Token::Open => Frame::Binding { name: self.lexer.name()?, first },
            Token::Close => {
                if let bindings @ [_, _, ..] = &self.stacks.bindings[first..] {
                    self.lexer.require_distinct(bindings.iter().map(|&(name, _)| name))?;
                }
                let body = Frame::Body { first: self.stacks.shadowed.len() };
                for index in first..self.stacks.bindings.len() {
                    let (name, term) = self.stacks.bindings[index];
                    self.shadow(name, term);
                }
                self.stacks.bindings.truncate(first);
                body
            }
            _ => return self.lexer.expected("a binding"),
        };
        self.stacks.frames.push(frame);
        Ok(())
    }

    /// A name that stands alone and is bound to no term can still be a constructor, a negative
    /// number or an element.
    pub(super) fn other_constant(
        &mut self,
        terms: &mut Terms,
        name: Name,
        at: usize,
    ) -> Parse<Term> {
        let names = &self.lexer.names;
        let term = match (names.meaning(name), names.text(name)) {
            (Meaning::Unbound, text @ [b'-', ..]) => number(terms, text, at)?,
            (Meaning::Unbound, [b'@', ..]) => self.element(terms, name),
            (Meaning::Unbound, _) => None,
            (Meaning::Constructor(sort, index), _)
                if terms.sorts.fields(sort, index).is_empty() =>
            {
                if terms.sorts.constructors(sort)[index as usize].needs_sort {
                    return fault(at, format!("{} needs `as` to fix its sort", names.show(name)));
                }
                Some(self.builder.make(terms, Op::Constructor(sort, index), &[], at)?)
            }
            _ => return fault(at, format!("{} needs arguments", names.show(name))),
        };
        term.map_or_else(|| self.unknown("constant", name, at), Ok)
    }

    fn literal(&mut self, terms: &mut Terms, token: Token) -> Parse<Term> {
        let (text, at) = (self.lexer.text(), self.lexer.start);
        let term = match (token, text) {
            (Token::Number, _) => number(terms, text, at)?,
            (Token::Other, [b'#', base @ (b'b' | b'x'), digits @ ..]) => {
                let bits = if *base == b'b' { 1 } else { 4 };
                if digits.len() > (Word::MAX_WIDTH / bits) as usize {
                    return fault(
                        at,
                        format!("the constant has more than {} bits", Word::MAX_WIDTH),
                    );
                }
                self.builder.word(terms, digits.len() as u32 * bits, (digits, 1 << bits), at)?
            }
            (Token::String, _) => {
                return fault(at, format!("strings are not supported: {}", excerpt(text)));
            }
            _ => None,
        };
        term.map_or_else(|| self.lexer.expected("a term"), Ok)
    }
}

pub fn require_sort(terms: &Terms, term: Term, sort: Sort, at: usize) -> Parse<()> {
    if terms.sort(term) == sort {
        return Ok(());
    }
    let (found, expected) = (terms.show_sort(terms.sort(term)), terms.show_sort(sort));
    fault(at, format!("the term has sort {found}, not {expected}"))
}
