//! Splits SMT-LIB into tokens without allocating. The text of the current command stays in the
//! input's buffer, so a token is a kind and a range of offsets.

use super::names::{Name, Names};
use super::{Input, Parse, fault};
use smallvec::SmallVec;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token {
    Open,
    Close,
    Name(Name),
    /// One of `let`, `!`, `as` and `_`, without bars.
    Reserved(Name),
    /// A word that starts with a digit.
    Number,
    Keyword,
    String,
    /// A bit-vector literal, or a quotation that is never closed.
    Other,
    End,
}

/// The bytes that do not end a word.
const IN_WORD: [bool; 256] = {
    let (mut table, delimiters, mut index) = ([true; 256], b" \t\n\x0b\x0c\r();\"|", 0);
    while index < delimiters.len() {
        table[delimiters[index] as usize] = false;
        index += 1;
    }
    table
};

/// The number of bytes before the first that may end a word: `;`, `|`, or any up to `)`. Testing
/// eight at once saves the mispredicted branch at the end of each word.
#[inline]
fn surely_in_word(bytes: [u8; 8]) -> usize {
    const EACH: u64 = u64::MAX / 255;
    // A borrow can mark a byte wrongly, but only after one that is rightly marked.
    let below = |word: u64, bound: u8| word.wrapping_sub(EACH * u64::from(bound)) & !word;
    let word = u64::from_le_bytes(bytes);
    let equal = |byte: u8| below(word ^ (EACH * u64::from(byte)), 1);
    let marks = (below(word, b')' + 1) | equal(b';') | equal(b'|')) & (EACH << 7);
    marks.trailing_zeros() as usize / 8
}

#[inline]
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

/// The start of some text, for a message of one line.
pub fn excerpt(text: &[u8]) -> String {
    let shown = String::from_utf8_lossy(&text[..text.len().min(80)]).replace(char::is_control, " ");
    format!("`{shown}{}`", if text.len() > 80 { "..." } else { "" })
}

pub struct Lexer {
    pub input: Input,
    pub names: Names,
    /// The last token is `start..end`.
    pub start: usize,
    pub end: usize,
    /// The number of lists that are open.
    pub depth: usize,
}

/// A place between two tokens of the current command.
#[derive(Clone, Copy)]
pub struct Place {
    end: usize,
    pub depth: usize,
}

impl Lexer {
    pub fn new(input: Input) -> Lexer {
        Lexer { input, names: Names::default(), start: 0, end: 0, depth: 0 }
    }

    /// Lets go of earlier commands, once that frees at least as much as it moves.
    pub fn forget_earlier_text(&mut self) {
        if self.end >= 1 << 12 && self.end >= self.input.text().len() - self.end / 8 {
            self.input.discard(self.end);
            (self.start, self.end) = (0, 0);
        }
    }

    pub fn place(&self) -> Place {
        Place { end: self.end, depth: self.depth }
    }

    pub fn go_back(&mut self, Place { end, depth }: Place) {
        (self.end, self.depth) = (end, depth);
    }

    /// The text of the last token.
    #[inline]
    pub fn text(&self) -> &[u8] {
        &self.input.text()[self.start..self.end]
    }

    #[inline(always)]
    pub fn next(&mut self) -> Token {
        loop {
            self.start = self.end;
            let Some(&byte) = self.input.text().get(self.end) else {
                if self.input.refill() {
                    continue;
                }
                return Token::End;
            };
            self.end += 1;
            match byte {
                _ if is_space(byte) => {}
                b'(' => {
                    self.depth += 1;
                    return Token::Open;
                }
                b')' => {
                    self.depth = self.depth.saturating_sub(1);
                    return Token::Close;
                }
                b';' => _ = self.skip_while(|byte| byte != b'\n' && byte != b'\r'),
                b'|' | b'"' => return self.quotation(byte),
                _ => return self.word(byte),
            }
        }
    }

    #[inline]
    fn word(&mut self, first: u8) -> Token {
        while let Some(&bytes) = self.input.text()[self.end..].first_chunk() {
            let count = surely_in_word(bytes);
            self.end += count;
            if count < bytes.len() {
                break;
            }
        }
        self.skip_while(|byte| IN_WORD[usize::from(byte)]);
        match first {
            b'0'..=b'9' => Token::Number,
            b':' => Token::Keyword,
            b'#' => Token::Other,
            _ => {
                let text = &self.input.text()[self.start..];
                let name = self.names.intern_prefix(text, self.end - self.start);
                if name <= Name::INDEXED { Token::Reserved(name) } else { Token::Name(name) }
            }
        }
    }

    #[inline(never)]
    fn quotation(&mut self, quote: u8) -> Token {
        while self.skip_while(|byte| byte != quote) {
            self.end += 1;
            if quote == b'|' {
                let name = &self.input.text()[self.start + 1..self.end - 1];
                return Token::Name(self.names.intern(name));
            }
            let more = self.end < self.input.text().len() || self.input.refill();
            if !more || self.input.text()[self.end] != quote {
                return Token::String;
            }
            self.end += 1;
        }
        Token::Other
    }

    /// Moves to the first byte that fails the test. False if the input ends first.
    #[inline(always)]
    fn skip_while(&mut self, test: impl Fn(u8) -> bool) -> bool {
        loop {
            let text = self.input.text();
            if let Some(count) = text[self.end..].iter().position(|&byte| !test(byte)) {
                self.end += count;
                return true;
            }
            self.end = text.len();
            if !self.input.refill() {
                return false;
            }
        }
    }

    /// `next`, compiled once for the places where speed does not matter.
    #[inline(never)]
    pub fn token(&mut self) -> Token {
        self.next()
    }

    /// Skips until only `depth` lists are open. False if the input ends first.
    pub fn skip_to_depth(&mut self, depth: usize) -> bool {
        while self.depth > depth {
            if self.token() == Token::End {
                return false;
            }
        }
        true
    }

    /// Refuses the last token.
    #[cold]
    pub fn expected<T>(&self, what: &str) -> Parse<T> {
        let found = if self.text().is_empty() { "the end".into() } else { excerpt(self.text()) };
        fault(self.start, format!("expected {what}, found {found}"))
    }

    #[inline]
    pub fn open(&mut self) -> Parse<()> {
        if self.token() == Token::Open { Ok(()) } else { self.expected("`(`") }
    }

    #[inline]
    pub fn close(&mut self) -> Parse<()> {
        if self.token() == Token::Close { Ok(()) } else { self.expected("`)`") }
    }

    #[inline]
    pub fn name(&mut self) -> Parse<Name> {
        if let Token::Name(name) = self.token() { Ok(name) } else { self.expected("a name") }
    }

    /// The value of the last token, if it is a numeral below 2^32.
    #[inline]
    pub fn small_numeral(&self) -> Option<u32> {
        let append = |value: u32, byte: &u8| {
            value.checked_mul(10)?.checked_add(char::from(*byte).to_digit(10)?)
        };
        self.text().iter().try_fold(0, append).filter(|_| self.end > self.start)
    }

    pub fn numeral(&mut self) -> Parse<u32> {
        self.token();
        self.small_numeral().map_or_else(|| self.expected("a numeral below 2^32"), Ok)
    }

    /// Refuses a list that binds a name twice.
    pub fn require_distinct(&self, names: impl Iterator<Item = Name>) -> Parse<()> {
        let mut names: SmallVec<[Name; 16]> = names.collect();
        names.sort_unstable();
        match names.windows(2).find(|pair| pair[0] == pair[1]) {
            Some(pair) => fault(self.start, format!("{} is bound twice", self.names.show(pair[0]))),
            None => Ok(()),
        }
    }

    /// The text from `start` to the end of the last token, with comments dropped and each run of
    /// white space made one space, so that a reply that echoes it keeps to one line.
    pub fn echo_from(&self, start: usize) -> Vec<u8> {
        let (mut echo, mut until) = (Vec::new(), None);
        for &byte in &self.input.text()[start..self.end] {
            match (until, byte) {
                (Some(b'\n'), b'\n' | b'\r') => until = None,
                (Some(b'\n'), _) => continue,
                (Some(quote), _) => {
                    until = until.filter(|_| byte != quote);
                    echo.push(byte);
                    continue;
                }
                (None, b';') => until = Some(b'\n'),
                (None, b'|' | b'"') => until = Some(byte),
                (None, _) => {}
            }
            if !is_space(byte) && byte != b';' {
                echo.push(byte);
            } else if echo.last().is_some_and(|&last| last != b' ') {
                echo.push(b' ');
            }
        }
        echo
    }
}
