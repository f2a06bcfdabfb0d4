//! The tokens of SMT-LIB. The lexer counts open parentheses, so that the rest of a refused
//! command can be skipped, and it looks at nothing beyond a closing one.

use crate::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Open,
    Close,
    /// A simple or a quoted symbol.
    Symbol,
    Keyword,
    Numeral,
    Decimal,
    /// It starts with `#`, as a word constant does.
    Hash,
    Let,
    Bang,
    Underscore,
    As,
    String,
    /// Anything else.
    Other,
    End,
}

/// Whether `byte` can be part of a token that is not quoted.
fn is_plain(byte: u8) -> bool {
    !matches!(byte, b' ' | b'\t'..=b'\r' | b'(' | b')' | b'"' | b'|' | b';')
}

pub struct Lexer<'a> {
    pub source: Source<'a>,
    /// The lists that are open.
    pub depth: usize,
}

impl Lexer<'_> {
    pub fn next(&mut self) -> Token {
        loop {
            match self.source.skip_space() {
                None => return Token::End,
                Some(b';') => self.source.skip_line(),
                Some(b'(') => {
                    self.source.advance();
                    self.depth += 1;
                    return Token::Open;
                }
                Some(b')') => {
                    self.source.advance();
                    self.depth = self.depth.saturating_sub(1);
                    return Token::Close;
                }
                Some(b'|') => return self.quoted_symbol(),
                Some(b'"') => return self.string(),
                Some(_) => return classify(self.source.take_while(is_plain)),
            }
        }
    }

    fn quoted_symbol(&mut self) -> Token {
        self.source.advance();
        self.source.take_while(|byte| byte != b'|');
        if self.source.eat(b'|') { Token::Symbol } else { Token::Other }
    }

    /// Two quotes in a row stand for one, and the string goes on.
    fn string(&mut self) -> Token {
        while self.source.eat(b'"') {
            self.source.take_while(|byte| byte != b'"');
            self.source.eat(b'"');
        }
        Token::String
    }

    /// The text of the last symbol, keyword or number, without bars.
    pub fn text(&self) -> &[u8] {
        let text = self.source.text();
        text.strip_suffix(b"|").unwrap_or(text)
    }

    /// The value of the last numeral, or the greatest that fits if it is larger.
    pub fn count(&self) -> u32 {
        String::from_utf8_lossy(self.text()).parse().unwrap_or(u32::MAX)
    }

    pub fn expect(&mut self, token: Token) -> Result<()> {
        require(self.next() == token, MALFORMED)
    }

    /// The first token of a list's next item, or `None` at its closing parenthesis.
    pub fn next_item(&mut self) -> Option<Token> {
        Some(self.next()).filter(|&token| token != Token::Close)
    }

    /// Passes the optional value that follows a keyword, and returns the token after it.
    pub fn skip_value(&mut self) -> Token {
        let depth = self.depth;
        match self.next() {
            token @ (Token::Close | Token::Keyword) => token,
            _ => {
                self.skip_to(depth);
                self.next()
            }
        }
    }

    /// Skips tokens until only `depth` lists are open, or the file ends.
    pub fn skip_to(&mut self, depth: usize) {
        while self.depth > depth && self.next() != Token::End {}
    }
}

pub const MALFORMED: &str = "the command is malformed";

/// The kind of a token that is not quoted.
pub fn classify(text: &[u8]) -> Token {
    let is_numeral = |part: &[u8]| !part.is_empty() && part.iter().all(u8::is_ascii_digit);
    match text {
        [b'0'..=b'9', ..] => match text.iter().position(|&byte| byte == b'.') {
            None if is_numeral(text) => Token::Numeral,
            Some(at) if is_numeral(&text[..at]) && is_numeral(&text[at + 1..]) => Token::Decimal,
            _ => Token::Other,
        },
        [b':', ..] => Token::Keyword,
        [b'#', ..] => Token::Hash,
        b"let" => Token::Let,
        b"!" => Token::Bang,
        b"_" => Token::Underscore,
        b"as" => Token::As,
        _ => Token::Symbol,
    }
}

/// The reserved words of SMT-LIB 2.6 that this reader takes as symbols. Other readers do not.
const RESERVED: &str = "BINARY DECIMAL HEXADECIMAL NUMERAL STRING exists forall match par \
    assert check-sat check-sat-assuming declare-const declare-datatype declare-datatypes \
    declare-fun declare-sort define-fun define-fun-rec define-funs-rec define-sort echo exit \
    get-assertions get-assignment get-info get-model get-option get-proof get-unsat-assumptions \
    get-unsat-core get-value pop push reset reset-assertions set-info set-logic set-option";

/// A name as SMT-LIB text, with bars if it needs them.
pub fn quote(name: &str) -> String {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || "~!@$%^&*_-+=<>.?/".contains(c);
    let is_simple = !name.is_empty()
        && name.chars().all(is_allowed)
        && classify(name.as_bytes()) == Token::Symbol
        && !RESERVED.split(' ').any(|word| word == name);
    if is_simple { name.into() } else { format!("|{name}|") }
}
