//! Reads a term with explicit stacks, so that its depth costs memory and never the call stack.

use super::apply::{Application, Misuse};
use super::build::number;
use super::lexer::{Token, excerpt};
use super::names::{Meaning, Name, Names};
use super::{Parse, Reader, fault};
use crate::terms::{Op, Sort, Term, Terms};

/// A list whose next item is a term.
#[derive(Clone, Copy)]
enum Frame {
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
}

#[derive(Default)]
pub struct Stacks {
    frames: Vec<Frame>,
    args: Vec<Term>,
    bindings: Vec<(Name, Term)>,
    shadowed: Vec<(Name, Meaning)>,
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
                    _ => Some(self.unbound_constant(terms, name)?),
                },
                Token::Open => self.open_list(terms)?,
                Token::Close => Some(self.close_application(terms)?),
                _ => Some(self.literal(terms, token)?),
            };
            if let Some(term) = term {
                if let Some(Frame::Apply { .. }) = self.stacks.frames.last() {
                    self.stacks.args.push(term);
                } else if self.deliver(terms, term)? {
                    return Ok(term);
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

    /// Refuses a list of parameters, all shadowed by now, that holds a name twice.
    pub(super) fn require_distinct_parameters(&self) -> Parse<()> {
        self.lexer.require_distinct(self.stacks.shadowed.iter().map(|&(name, _)| name))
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

    /// Reads what follows `(`. Only `(as name sort)` is a whole term at once.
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
            Token::Reserved(Name::INDEXED) => {
                let name = self.lexer.name()?;
                return self.unknown("indexed constant", name, at);
            }
            Token::Name(name) => (name, self.lexer.names.meaning(name)),
            Token::Open => self.compound_head(terms)?,
            _ => return self.lexer.expected("a function"),
        };
        match meaning {
            Meaning::Unbound => return self.unknown("function", name, self.lexer.start),
            Meaning::Term(_) => {
                return fault(at, format!("{} takes no arguments", self.lexer.names.show(name)));
            }
            _ => {}
        }
        self.stacks.frames.push(Frame::Apply { name, meaning, first: self.stacks.args.len(), at });
        Ok(None)
    }

    #[inline]
    fn close_application(&mut self, terms: &mut Terms) -> Parse<Term> {
        let Some(Frame::Apply { name, meaning, first, at }) = self.stacks.frames.pop() else {
            return self.lexer.expected("a term");
        };
        let args = &mut self.stacks.args[first..];
        let mut application = Application { builder: &mut self.builder, terms, args, at };
        let result: Result<Term, Misuse> = match meaning {
            Meaning::Operator(op) => application.operator(op),
            Meaning::Function(symbol) => application.operator(Op::Symbol(symbol)),
            Meaning::Definition(index) => {
                let (domain, body) = &self.definitions[index as usize];
                application.definition(domain, *body)
            }
            Meaning::Unbound | Meaning::Term(_) => unreachable!("refused when the list opened"),
        };
        let term =
            result.or_else(|misuse| application.refuse(&self.lexer.names.show(name), misuse))?;
        self.stacks.args.truncate(first);
        Ok(term)
    }

    /// Hands a term to the lists that wait for it. True if it completes the outermost.
    fn deliver(&mut self, terms: &mut Terms, term: Term) -> Parse<bool> {
        while let Some(&frame) = self.stacks.frames.last() {
            if let Frame::Apply { .. } = frame {
                self.stacks.args.push(term);
                return Ok(false);
            }
            self.stacks.frames.pop();
            match frame {
                Frame::Binding { name, first } => {
                    self.stacks.bindings.push((name, term));
                    self.lexer.close()?;
                    self.next_binding(first)?;
                    return Ok(false);
                }
                Frame::Body { first } => {
                    self.lexer.close()?;
                    self.unshadow(first);
                }
                Frame::Qualified { sort, at } => require_sort(terms, term, sort, at)?,
                _ => self.attributes(term)?,
            }
        }
        Ok(true)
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

    fn attributes(&mut self, term: Term) -> Parse<()> {
        let (depth, mut may_be_value) = (self.lexer.depth, false);
        loop {
            may_be_value = match self.lexer.token() {
                Token::Close => return Ok(()),
                Token::Keyword if self.lexer.text() == b":named" => {
                    self.name_term(term).map(|()| false)?
                }
                Token::Keyword => true,
                token if may_be_value && token != Token::End => {
                    self.lexer.skip_to_depth(depth);
                    false
                }
                _ => return self.lexer.expected("an attribute"),
            };
        }
    }

    fn name_term(&mut self, term: Term) -> Parse<()> {
        let (name, at) = (self.lexer.name()?, self.lexer.start);
        if self.builder.holds_parameter(term) {
            return fault(at, "a named term cannot hold a parameter");
        }
        // If a `let` or a parameter shadows the name, it is defined beneath them.
        let names = &mut self.lexer.names;
        let mut beneath = match names.meaning(name) {
            Meaning::Unbound => None,
            _ => self.stacks.shadowed.iter_mut().find(|(shadowed, _)| *shadowed == name),
        };
        let mut swap = |names: &mut Names| {
            if let Some((_, meaning)) = &mut beneath {
                *meaning = names.bind(name, *meaning);
            }
        };
        swap(names);
        let defined = self.scopes.define(names, (name, at), Meaning::Term(term), None);
        swap(names);
        self.named.push((name, term));
        if self.stacks.frames.is_empty() {
            self.stacks.outer_name.get_or_insert(name);
        }
        defined
    }

    /// Reads `(as const sort)`, `(as name sort)` or `(_ divisible n)` after its `(`.
    fn compound_head(&mut self, terms: &mut Terms) -> Parse<(Name, Meaning)> {
        let at = self.lexer.start;
        let indexed = match self.lexer.token() {
            Token::Reserved(Name::AS) => false,
            Token::Reserved(Name::INDEXED) => true,
            Token::Name(name) if self.lexer.text() == b"lambda" => {
                return self.unknown("function", name, at);
            }
            _ => return self.lexer.expected("`as` or `_`"),
        };
        let name = self.lexer.name()?;
        let meaning = if indexed {
            if name != Name::DIVISIBLE {
                return self.unknown("indexed function", name, at);
            }
            let token = self.lexer.token();
            let divisor = self.literal(terms, token)?;
            if terms.sort(divisor) != Sort::INT
                || terms.constant(divisor).is_some_and(|n| n.is_zero())
            {
                return self.lexer.expected("a positive numeral");
            }
            Meaning::Operator(Op::Divisible(divisor))
        } else {
            let sort = self.sort(&mut terms.sorts)?;
            self.stacks.frames.push(Frame::Qualified { sort, at });
            match self.lexer.names.meaning(name) {
                Meaning::Unbound if name == Name::CONST => match terms.sorts.array(sort) {
                    Some(_) => Meaning::Operator(Op::ConstArray(sort)),
                    None => return fault(at, "`const` needs an array sort"),
                },
                meaning => meaning,
            }
        };
        self.lexer.close()?;
        Ok((name, meaning))
    }

    fn qualified_constant(&mut self, terms: &mut Terms, at: usize) -> Parse<Term> {
        let name = self.lexer.name()?;
        let term = match self.lexer.names.meaning(name) {
            Meaning::Term(term) => term,
            _ => self.unbound_constant(terms, name)?,
        };
        let sort = self.sort(&mut terms.sorts)?;
        self.lexer.close()?;
        require_sort(terms, term, sort, at)?;
        Ok(term)
    }

    /// A name that stands alone and is not a constant can still be a negative number.
    fn unbound_constant(&mut self, terms: &mut Terms, name: Name) -> Parse<Term> {
        let (names, at) = (&self.lexer.names, self.lexer.start);
        if names.meaning(name) != Meaning::Unbound {
            return fault(at, format!("{} needs arguments", names.show(name)));
        }
        let text = names.text(name);
        let negative = if text.starts_with(b"-") { number(terms, text, at)? } else { None };
        negative.map_or_else(|| self.unknown("constant", name, at), Ok)
    }

    fn literal(&mut self, terms: &mut Terms, token: Token) -> Parse<Term> {
        let (text, at) = (self.lexer.text(), self.lexer.start);
        let feature = match token {
            Token::Number => {
                return number(terms, text, at)?.map_or_else(|| self.lexer.expected("a term"), Ok);
            }
            Token::String => "strings",
            Token::Other if text.starts_with(b"#b") || text.starts_with(b"#x") => "bit-vectors",
            _ => return self.lexer.expected("a term"),
        };
        fault(at, format!("{feature} are not supported: {}", excerpt(text)))
    }
}

pub fn require_sort(terms: &Terms, term: Term, sort: Sort, at: usize) -> Parse<()> {
    if terms.sort(term) == sort {
        return Ok(());
    }
    let (found, expected) = (terms.show_sort(terms.sort(term)), terms.show_sort(sort));
    fault(at, format!("the term has sort {found}, not {expected}"))
}
