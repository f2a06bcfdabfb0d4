//! Reads the identifiers that are lists: `(_ name ...)` and `(as name sort)`.

use super::abbreviation::{ABBREVIATIONS, Indices};
use super::build::number;
use super::declare::overloaded;
use super::lexer::Token;
use super::names::{Meaning, Name};
use super::term::{Frame, require_sort};
use super::{Parse, Reader, fault};
use crate::number::{Int, Word};
use crate::terms::{BvOp, Op, Sort, Term, Terms};

impl Reader {
    /// Reads the head of an application from after its `(`.
    pub(super) fn compound_head(&mut self, terms: &mut Terms) -> Parse<(Name, Meaning)> {
        let at = self.lexer.start;
        match self.lexer.token() {
            Token::Reserved(Name::AS) => self.qualified_head(terms, at),
            Token::Reserved(Name::INDEXED) => self.indexed_head(terms, at),
            Token::Name(name) if self.lexer.text() == b"lambda" => {
                self.unknown("function", name, at)
            }
            _ => self.lexer.expected("`as` or `_`"),
        }
    }

    fn indexed_head(&mut self, terms: &mut Terms, at: usize) -> Parse<(Name, Meaning)> {
        let name = self.lexer.name()?;
        let meaning = match self.lexer.names.indexed_meaning(name) {
            Meaning::Operator(op) => Meaning::Operator(match op {
                Op::Bv(BvOp::Extract(..)) => {
                    Op::Bv(BvOp::Extract(self.lexer.numeral()?, self.lexer.numeral()?))
                }
                Op::Bv(BvOp::Repeat(_)) => Op::Bv(BvOp::Repeat(self.lexer.numeral()?)),
                Op::Bv(BvOp::FromInt(_)) => Op::Bv(BvOp::FromInt(self.lexer.numeral()?)),
                Op::Divisible(_) => Op::Divisible(self.divisor(terms)?),
                _ => return self.tester(),
            }),
            Meaning::Abbreviation { row, .. } => {
                let indices = self.indices(terms, ABBREVIATIONS[usize::from(row)].indices)?;
                return Ok((name, Meaning::Abbreviation { row, indices }));
            }
            _ => return self.unknown("indexed function", name, at),
        };
        self.lexer.close()?;
        Ok((name, meaning))
    }

    fn divisor(&mut self, terms: &mut Terms) -> Parse<Term> {
        let token = self.lexer.token();
        match self.integer(terms, token, false)? {
            Some(divisor) if divisor.is_positive() => Ok(terms.number(divisor.into(), Sort::INT)),
            _ => self.lexer.expected("a positive numeral"),
        }
    }

    /// Reads indices onto their stack, and the `)` after them. Gives their number.
    fn indices(&mut self, terms: &mut Terms, kind: Indices) -> Parse<u32> {
        for count in 0.. {
            let token = self.lexer.token();
            match token {
                Token::Close if count > 0 => return Ok(count),
                _ if count > 0 && kind != Indices::Weights => break,
                _ => match self.integer(terms, token, kind != Indices::Numeral)? {
                    Some(index) => self.stacks.indices.push(index),
                    None => return self.lexer.expected("a numeral"),
                },
            }
        }
        self.lexer.expected("`)`")
    }

    /// The integer that the last token is, if any.
    fn integer(&mut self, terms: &mut Terms, token: Token, signed: bool) -> Parse<Option<Int>> {
        let text = match token {
            Token::Number => match self.lexer.small_numeral() {
                Some(numeral) => return Ok(Some(i64::from(numeral).into())),
                None => self.lexer.text(),
            },
            Token::Name(name) if signed && self.lexer.text().starts_with(b"-") => {
                self.lexer.names.text(name)
            }
            _ => return Ok(None),
        };
        let term = number(terms, text, self.lexer.start)?.filter(|&t| terms.sort(t) == Sort::INT);
        Ok(term.and_then(|term| terms.constant(term)).map(|value| value.numer().clone()))
    }

    /// Reads `(_ bvN width)` from after its `_`.
    pub(super) fn indexed_constant(&mut self, terms: &mut Terms, at: usize) -> Parse<Term> {
        let name = self.lexer.name()?;
        let is_numeral = |text: &[u8]| !text.is_empty() && text.iter().all(u8::is_ascii_digit);
        if !self.lexer.names.text(name).strip_prefix(b"bv").is_some_and(is_numeral) {
            return self.unknown("indexed constant", name, at);
        }
        let width = self.width()?;
        self.lexer.close()?;
        let word = self.builder.word(terms, width, (&self.lexer.names.text(name)[2..], 10), at)?;
        Ok(word.expect("the digits were checked"))
    }

    pub(super) fn width(&mut self) -> Parse<u32> {
        match (self.lexer.token(), self.lexer.small_numeral()) {
            (Token::Number, Some(width @ 1..=Word::MAX_WIDTH)) => Ok(width),
            _ => self.lexer.expected(&format!("a width from 1 to {}", Word::MAX_WIDTH)),
        }
    }

    fn qualified_head(&mut self, terms: &mut Terms, at: usize) -> Parse<(Name, Meaning)> {
        let (name, sort) = (self.lexer.name()?, self.sort(&mut terms.sorts)?);
        self.lexer.close()?;
        self.stacks.frames.push(Frame::Qualified { sort, at });
        let meaning = match self.lexer.names.meaning(name) {
            Meaning::Unbound if name == Name::CONST => match terms.sorts.array(sort) {
                Some(_) => Meaning::Operator(Op::ConstArray(sort)),
                None => return fault(at, "`const` needs an array sort"),
            },
            Meaning::Constructor(declared, index) => {
                self.require_instance(terms, name, declared, sort, at)?;
                Meaning::Operator(Op::Constructor(sort, index))
            }
            Meaning::Binder(_) => return self.unknown("function", name, at),
            meaning => meaning,
        };
        Ok((name, meaning))
    }

    /// Reads `(as name sort)` from after its `as`.
    pub(super) fn qualified_constant(&mut self, terms: &mut Terms, at: usize) -> Parse<Term> {
        let (name, name_at) = (self.lexer.name()?, self.lexer.start);
        let sort = self.sort(&mut terms.sorts)?;
        self.lexer.close()?;
        let later = overloaded(&mut self.lexer.names, terms, name, sort);
        let name = if self.lexer.names.meaning(later) == Meaning::Unbound { name } else { later };
        let term = match self.lexer.names.meaning(name) {
            Meaning::Term(term) => term,
            Meaning::Constructor(declared, index)
                if terms.sorts.fields(declared, index).is_empty() =>
            {
                self.require_instance(terms, name, declared, sort, at)?;
                self.builder.make(terms, Op::Constructor(sort, index), &[], at)?
            }
            _ => self.other_constant(terms, name, name_at)?,
        };
        let coerces = sort == Sort::REAL && terms.constant(term).is_some();
        let term = if coerces { self.builder.coerce_to_real(terms, term, at)? } else { term };
        require_sort(terms, term, sort, at)?;
        Ok(term)
    }
}
