//! Terms in a script. The constructs that are open wait on a stack of frames, so that the depth
//! of a term costs memory and never recursion.

use crate::prelude::{Op::*, *};

/// A construct that waits for a term.
#[derive(Clone, Copy)]
enum Frame {
    /// Its arguments are the operands from `first` on.
    Application { head: Head, first: usize, sort: Demand },
    /// A binding of the `let` whose bindings start at index `first`.
    Binding { name: Name, first: usize },
    /// The body of such a `let`.
    LetBody { first: usize },
    /// The term of a `!`.
    Annotation,
    /// The body of a quantifier. Its variables are the last `count` operands and bindings.
    Quantifier { is_universal: bool, count: usize },
    /// The subject of a `match`.
    Subject,
    /// The body of a case. The `match` has the cases from `first` on, and the case has the
    /// bindings from `bound` on.
    Case { subject: Term, pattern: Pattern, first: usize, bound: usize },
}

#[derive(Default)]
pub struct TermStack {
    frames: Vec<Frame>,
    pub operands: Vec<Term>,
    cases: Vec<(Pattern, Term)>,
    /// The owner of this command's variables, and how many the open quantifiers bind. A `let` is
    /// only used under more of them, so none of its free variables is bound again there.
    pub owner: u32,
    level: u32,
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
        self.stack.cases.clear();
        (self.stack.level, self.stack.outermost_is_named) = (0, false);
        loop {
            let finished = match token {
                Token::Open => self.open()?,
                Token::Close => Some(self.close_application()?),
                _ => Some(self.leaf(token)?),
            };
            if let Some(term) = finished
                && let Some(whole) = self.deliver(term)?
            {
                return Ok(whole);
            }
            token = self.lexer.next();
        }
    }

    /// The term that is the one `token`.
    pub(super) fn leaf(&mut self, token: Token) -> Result<Term> {
        let (terms, text) = (&mut self.problem.terms, self.lexer.text());
        match token {
            Token::Numeral => terms.make_number(Number::parse(text)?, Sort::INT),
            Token::Decimal => terms.make_number(Number::parse(text)?, Sort::REAL),
            Token::Hash if !self.version.is_first => terms.word_constant(text),
            _ => self.name(token).and_then(|name| self.constant(name, None)),
        }
    }

    /// The term that `name` is by itself.
    fn constant(&mut self, name: Name, sort: Demand) -> Result<Term> {
        let (terms, text) = (&mut self.problem.terms, self.names.text(name));
        match self.names.meaning(name) {
            Some(Meaning::Term(term) | Meaning::Named(term)) => Ok(term),
            Some(Meaning::Op(op @ (True | False))) => terms.make(op, &[]),
            Some(Meaning::Datatype(member)) => apply_member(terms, member, &mut [], sort),
            Some(_) => Err("a function has no arguments"),
            None if text.starts_with(b"@") && self.stack.takes_elements => {
                terms.make(terms.sorts.element(text).ok_or(UNDECLARED)?, &[])
            }
            None => {
                let digits = text.strip_prefix(b"-").ok_or(UNDECLARED)?;
                require(matches!(classify(digits), Token::Numeral | Token::Decimal), UNDECLARED)?;
                let sort = if digits.contains(&b'.') { Sort::REAL } else { Sort::INT };
                terms.make_number(Number::parse(digits)?.negate()?, sort)
            }
        }
    }

    /// Reads what follows an opening parenthesis. Only `(as ...)` and `(_ ...)` are whole terms.
    fn open(&mut self) -> Result<Option<Term>> {
        let first = self.stack.operands.len();
        let frame = match self.lexer.next() {
            Token::Let => {
                self.lexer.expect(Token::Open)?;
                return self.next_binding(self.names.bindings.len()).and(Ok(None));
            }
            Token::Bang => Frame::Annotation,
            Token::Underscore => return self.indexed_constant().map(Some),
            Token::As => {
                let (name, sort) = self.qualified_name()?;
                let later = self.overloaded(name, sort)?;
                let name = if self.names.meaning(later).is_some() { later } else { name };
                let mut term = self.constant(name, Some(sort))?;
                if self.problem.terms.constant(term).is_some() && !self.version.is_first {
                    term = coerce(&mut self.problem.terms, term, sort)?;
                }
                return self.require_sort(term, Some(sort)).map(Some);
            }
            Token::Open => {
                let (head, sort) = self.compound_head()?;
                Frame::Application { head, first, sort }
            }
            token => {
                let name = self.name(token)?;
                // Only a name with no other meaning gives `Head::Word`.
                match (self.head(name)?, self.names.text(name)) {
                    (Head::Word(..), b"forall") => self.quantifier(true)?,
                    (Head::Word(..), b"exists") => self.quantifier(false)?,
                    (Head::Word(..), b"match") => Frame::Subject,
                    (head, _) => Frame::Application { head, first, sort: None },
                }
            }
        };
        self.stack.frames.push(frame);
        Ok(None)
    }

    pub(super) fn qualified_name(&mut self) -> Result<(Name, Sort)> {
        let qualified = (self.next_name()?, self.next_sort()?);
        self.close().and(Ok(qualified))
    }

    fn require_sort(&self, term: Term, sort: Demand) -> Result<Term> {
        let fits = sort.is_none_or(|sort| sort == self.problem.terms.sort(term));
        require(fits, "a term does not have the sort that `as` gives it").and(Ok(term))
    }

    fn close_application(&mut self) -> Result<Term> {
        let Some(Frame::Application { head, first, sort }) = self.stack.frames.pop() else {
            return Err(MALFORMED);
        };
        let term = self.application(head, first, sort)?;
        self.stack.operands.truncate(first);
        self.require_sort(term, sort)
    }

    /// Reads and binds the variables of a quantifier.
    fn quantifier(&mut self, is_universal: bool) -> Result<Frame> {
        let first = self.names.bindings.len();
        self.lexer.expect(Token::Open)?;
        while let Some(token) = self.lexer.next_item() {
            require(token == Token::Open, MALFORMED)?;
            let (name, sort) = self.qualified_name()?;
            let op = self.problem.terms.variable(self.stack.owner, self.stack.level, sort);
            let variable = self.problem.terms.make(op, &[])?;
            self.names.bind(name, variable);
            self.stack.operands.push(variable);
            self.stack.level += 1;
        }
        self.names.activate(first)?;
        Ok(Frame::Quantifier { is_universal, count: self.names.bindings.len() - first })
    }

    fn close_quantifier(&mut self, is_universal: bool, count: usize, body: Term) -> Result<Term> {
        self.close()?;
        self.names.unbind(self.names.bindings.len() - count);
        self.stack.level -= count as u32;
        let (terms, operands) = (&mut self.problem.terms, &mut self.stack.operands);
        let mut args = operands.split_off(operands.len() - count);
        args.push(if is_universal { body } else { term!(terms, (Not body)) });
        let forall = terms.make(Forall, &args)?;
        Ok(if is_universal { forall } else { term!(terms, (Not forall)) })
    }

    /// Reads the start of the next case of a `match`, or its end, and then returns the whole.
    fn next_case(&mut self, subject: Term, first: usize) -> Result<Option<Term>> {
        let Some(token) = self.lexer.next_item() else {
            self.close()?;
            let cases = self.stack.cases.split_off(first);
            return expand_match(&mut self.problem.terms, subject, &cases).map(Some);
        };
        require(token == Token::Open, MALFORMED)?;
        let (bound, pattern) = (self.names.bindings.len(), self.pattern(subject)?);
        self.names.activate(bound)?;
        self.stack.frames.push(Frame::Case { subject, pattern, first, bound });
        Ok(None)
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

    /// Gives `term` to the frames that wait for it, and returns the whole term if that is finished.
    fn deliver(&mut self, mut term: Term) -> Result<Option<Term>> {
        loop {
            if let Some(Frame::Application { .. }) = self.stack.frames.last() {
                self.stack.operands.push(term);
                return Ok(None);
            }
            let finished = match self.stack.frames.pop() {
                None | Some(Frame::Application { .. }) => return Ok(Some(term)),
                Some(Frame::Binding { name, first }) => {
                    self.close()?;
                    self.names.bind(name, term);
                    self.next_binding(first).and(Ok(None))?
                }
                Some(Frame::LetBody { first }) => {
                    self.close()?;
                    self.names.unbind(first);
                    Some(term)
                }
                Some(Frame::Annotation) => self.attributes(Some(term)).and(Ok(Some(term)))?,
                Some(Frame::Quantifier { is_universal, count }) => {
                    Some(self.close_quantifier(is_universal, count, term)?)
                }
                Some(Frame::Subject) => {
                    self.lexer.expect(Token::Open)?;
                    self.next_case(term, self.stack.cases.len())?
                }
                Some(Frame::Case { subject, pattern, first, bound }) => {
                    self.close()?;
                    self.names.unbind(bound);
                    self.stack.cases.push((pattern, term));
                    self.next_case(subject, first)?
                }
            };
            let Some(finished) = finished else { return Ok(None) };
            term = finished;
        }
    }

    /// Reads attributes up to the end of their list. Those of an annotation may name its `term`.
    pub(super) fn attributes(&mut self, term: Option<Term>) -> Result<()> {
        let mut token = self.lexer.next();
        while token == Token::Keyword {
            let Some(term) = term.filter(|_| self.lexer.text() == b":named") else {
                token = self.lexer.skip_value();
                continue;
            };
            let name = self.next_name()?;
            require(!self.problem.terms.has_parameter(term), "a named term holds a parameter")?;
            require(self.problem.terms.is_closed(term), "a named term has a free variable")?;
            self.names.declare(name, Meaning::Named(term))?;
            self.stack.outermost_is_named = self.stack.frames.is_empty();
            token = self.lexer.next();
        }
        require(token == Token::Close, MALFORMED)
    }
}
