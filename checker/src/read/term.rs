//! Terms in a script. The constructs that are open wait on a stack of frames, so that the depth
//! of a term costs memory and never recursion.

use super::Script;
use super::application::{apply, coerce};
use super::lexer::{MALFORMED, Token, classify};
use super::names::{Meaning, Name};
use crate::{Number, Op, Result, Sort, Term, require};

const UNDECLARED: &str = "a symbol is not declared";

/// A construct that waits for a term.
#[derive(Clone, Copy)]
enum Frame {
    /// Its arguments are the operands from `first` on. `sort` is what an `as` demands.
    Application { head: Meaning, first: usize, sort: Option<Sort> },
    /// A binding of the `let` whose bindings start at index `first`.
    Binding { name: Name, first: usize },
    /// The body of such a `let`.
    LetBody { first: usize },
    /// The term of a `!`.
    Annotation,
}

#[derive(Default)]
pub struct TermStack {
    frames: Vec<Frame>,
    operands: Vec<Term>,
    /// Whether the outermost form of the last term was an annotation with `:named`.
    pub outermost_is_named: bool,
    /// Whether the names of a model's elements are terms.
    pub takes_elements: bool,
}

impl Script<'_> {
    /// Reads the term that starts with `token`.
    pub(super) fn term(&mut self, mut token: Token) -> Result<Term> {
        self.stack.frames.clear();
        self.stack.operands.clear();
        self.stack.outermost_is_named = false;
        loop {
            let finished = match token {
                Token::Open => self.open()?,
                Token::Close => Some(self.close_application()?),
                Token::Numeral | Token::Decimal => {
                    Some(self.number(Number::parse(self.lexer.text())?, token)?)
                }
                _ => Some(self.name(token).and_then(|name| self.constant(name))?),
            };
            if let Some(term) = finished
                && self.deliver(term)?
            {
                return Ok(term);
            }
            token = self.lexer.next();
        }
    }

    fn number(&mut self, value: Number, token: Token) -> Result<Term> {
        let sort = if token == Token::Numeral { Sort::INT } else { Sort::REAL };
        self.problem.terms.make_number(value, sort)
    }

    /// The term that `name` is by itself.
    fn constant(&mut self, name: Name) -> Result<Term> {
        match self.names.meaning(name) {
            Some(Meaning::Term(term) | Meaning::Named(term)) => Ok(term),
            Some(Meaning::Op(op @ (Op::True | Op::False))) => self.problem.terms.make(op, &[]),
            Some(_) => Err("a function has no arguments"),
            None if self.stack.takes_elements && self.names.text(name).starts_with(b"@") => {
                let element = self.element(name).ok_or(UNDECLARED)?;
                self.problem.terms.make(element, &[])
            }
            None => {
                let digits = self.names.text(name).strip_prefix(b"-").ok_or(UNDECLARED)?;
                let token = classify(digits);
                require(matches!(token, Token::Numeral | Token::Decimal), UNDECLARED)?;
                self.number(Number::parse(digits)?.negate()?, token)
            }
        }
    }

    /// Reads what follows an opening parenthesis. Only `(as name sort)` is a whole term.
    fn open(&mut self) -> Result<Option<Term>> {
        let (head, sort) = match self.lexer.next() {
            Token::Let => {
                self.lexer.expect(Token::Open)?;
                return self.next_binding(self.names.binding_count()).and(Ok(None));
            }
            Token::Bang => {
                self.stack.frames.push(Frame::Annotation);
                return Ok(None);
            }
            Token::As => {
                let (name, sort) = self.qualified_name()?;
                let mut term = self.constant(name)?;
                if self.problem.terms.constant(term).is_some() && !self.version.is_first() {
                    term = coerce(&mut self.problem.terms, term, sort)?;
                }
                return self.require_sort(term, Some(sort)).map(Some);
            }
            Token::Open => self.compound_head()?,
            token => {
                let name = self.name(token)?;
                (self.names.meaning(name).ok_or(UNDECLARED)?, None)
            }
        };
        self.stack.frames.push(Frame::Application { head, first: self.stack.operands.len(), sort });
        Ok(None)
    }

    /// Reads the rest of `(as name sort)` or `(_ divisible n)` at the head of an application.
    fn compound_head(&mut self) -> Result<(Meaning, Option<Sort>)> {
        match self.lexer.next() {
            Token::As => {
                let (name, sort) = self.qualified_name()?;
                let is_const = self.names.text(name) == b"const";
                let theory = is_const.then_some(Meaning::Op(Op::ConstArray(sort)));
                Ok((self.names.meaning(name).or(theory).ok_or(UNDECLARED)?, Some(sort)))
            }
            Token::Underscore => {
                self.lexer.expect(Token::Symbol)?;
                require(self.lexer.text() == b"divisible", UNDECLARED)?;
                self.lexer.expect(Token::Numeral)?;
                let op = self.problem.terms.divisible(Number::parse(self.lexer.text())?)?;
                self.close().and(Ok((Meaning::Op(op), None)))
            }
            _ => Err(MALFORMED),
        }
    }

    fn qualified_name(&mut self) -> Result<(Name, Sort)> {
        let qualified = (self.next_name()?, self.next_sort()?);
        self.close().and(Ok(qualified))
    }

    fn require_sort(&self, term: Term, sort: Option<Sort>) -> Result<Term> {
        let fits = sort.is_none_or(|sort| sort == self.problem.terms.sort(term));
        require(fits, "a term does not have the sort that `as` gives it").and(Ok(term))
    }

    fn close_application(&mut self) -> Result<Term> {
        let Some(Frame::Application { head, first, sort }) = self.stack.frames.pop() else {
            return Err(MALFORMED);
        };
        let (terms, args) = (&mut self.problem.terms, &mut self.stack.operands[first..]);
        let term = match head {
            Meaning::Op(op) if op != Op::True && op != Op::False => apply(terms, op, args),
            Meaning::Iff => {
                let is_boolean = args.iter().all(|&arg| terms.sort(arg) == Sort::BOOL);
                require(is_boolean, "`iff` needs Boolean arguments")?;
                terms.make(Op::Equal, args)
            }
            Meaning::Definition(index) => self.expander.expand(terms, index, args),
            _ => Err("a constant is applied"),
        }?;
        self.stack.operands.truncate(first);
        self.require_sort(term, sort)
    }

    /// Reads the start of a `let`'s next binding, or the end of its bindings.
    fn next_binding(&mut self, first: usize) -> Result<()> {
        let frame = match self.lexer.next() {
            Token::Open => Frame::Binding { name: self.next_name()?, first },
            Token::Close => self.names.activate(first).and(Ok(Frame::LetBody { first }))?,
            _ => return Err(MALFORMED),
        };
        self.stack.frames.push(frame);
        Ok(())
    }

    /// Gives `term` to the frames that wait for it, and says whether it is the whole term.
    fn deliver(&mut self, term: Term) -> Result<bool> {
        loop {
            match self.stack.frames.last() {
                None => return Ok(true),
                Some(Frame::Application { .. }) => {
                    self.stack.operands.push(term);
                    return Ok(false);
                }
                Some(&Frame::Binding { name, first }) => {
                    self.close()?;
                    self.names.bind(name, term);
                    self.stack.frames.pop();
                    return self.next_binding(first).and(Ok(false));
                }
                Some(&Frame::LetBody { first }) => {
                    self.close()?;
                    self.names.unbind(first);
                }
                Some(Frame::Annotation) => self.attributes(term)?,
            }
            self.stack.frames.pop();
        }
    }

    /// Reads the attributes of `term`, up to the end of its annotation.
    fn attributes(&mut self, term: Term) -> Result<()> {
        let depth = self.lexer.depth;
        let mut value_may_follow = false;
        while let Some(token) = self.lexer.next_item() {
            let is_named = token == Token::Keyword && self.lexer.text() == b":named";
            if is_named {
                let name = self.next_name()?;
                require(!self.problem.terms.has_parameter(term), "a named term holds a parameter")?;
                self.names.declare(name, Meaning::Named(term))?;
                self.stack.outermost_is_named = self.stack.frames.len() == 1;
            } else if token != Token::Keyword {
                require(value_may_follow, MALFORMED)?;
                self.lexer.skip_to(depth);
            }
            value_may_follow = token == Token::Keyword && !is_named;
        }
        Ok(())
    }
}
