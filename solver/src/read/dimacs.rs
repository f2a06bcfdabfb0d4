//! Reads DIMACS CNF: comment lines, the header, then clauses up to the end or SATLIB's `%`.

use super::{Input, MAX_TERMS, Parse, fault};
use crate::Error;

/// Clauses exactly as the file has them, each a list of signed variable numbers.
pub struct Cnf {
    /// The counts that the header states. That of the clauses is often wrong in real files.
    pub variables: u32,
    pub stated_clauses: usize,
    /// The highest variable that a clause holds.
    pub used_variables: u32,
    literals: Vec<i32>,
    /// Where each clause begins, and then the end of the last.
    bounds: Vec<usize>,
}

impl Cnf {
    pub fn read(input: &mut Input) -> Result<Cnf, Error> {
        input.parse_whole(|text| Words { text, at: 0, start: 0, opens_line: true }.cnf())
    }

    pub fn clause_count(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn clause(&self, index: usize) -> &[i32] {
        &self.literals[self.bounds[index]..self.bounds[index + 1]]
    }
}

struct Words<'a> {
    text: &'a [u8],
    at: usize,
    /// Where the last word began.
    start: usize,
    /// Whether only white space lies between the start of the line and `at`.
    opens_line: bool,
}

impl<'a> Words<'a> {
    fn cnf(&mut self) -> Parse<Cnf> {
        if self.next() != Some(b"p") || self.next() != Some(b"cnf") {
            return fault(self.start, "expected the header, p cnf VARIABLES CLAUSES");
        }
        let variables = self.count("variables", MAX_TERMS as u32 - 2)?;
        let stated_clauses = self.count("clauses", u32::MAX)? as usize;
        let mut cnf = Cnf {
            variables,
            stated_clauses,
            used_variables: 0,
            literals: Vec::new(),
            bounds: vec![0],
        };
        while let Some(word) = self.next() {
            let digits = word.strip_prefix(b"-").unwrap_or(word);
            match number(digits) {
                Some(0) => cnf.bounds.push(cnf.literals.len()),
                Some(variable) if variable <= variables => {
                    cnf.used_variables = cnf.used_variables.max(variable);
                    let sign = if digits.len() < word.len() { -1 } else { 1 };
                    cnf.literals.push(sign * variable as i32);
                }
                Some(_) => {
                    return fault(
                        self.start,
                        format!("the header states only {variables} variables"),
                    );
                }
                None => return fault(self.start, "expected a literal, or 0 to end the clause"),
            }
        }
        if cnf.bounds.last() != Some(&cnf.literals.len()) {
            cnf.bounds.push(cnf.literals.len());
        }
        // SATLIB's files end with `%` and a lone `0`, and some copies have lost the `%`.
        if cnf.clause_count() == stated_clauses + 1 && cnf.clause(stated_clauses).is_empty() {
            cnf.bounds.pop();
        }
        Ok(cnf)
    }

    fn count(&mut self, what: &str, limit: u32) -> Parse<u32> {
        let line_end = self.at;
        let word = self.next();
        let on_the_line = self.text[line_end..self.start].iter().all(|byte| b" \t".contains(byte));
        match word.filter(|_| on_the_line).and_then(number) {
            Some(count) if count <= limit => Ok(count),
            Some(_) => fault(self.start, format!("more than {limit} {what} are not supported")),
            None => fault(self.start, format!("expected the number of {what}")),
        }
    }

    /// The next word outside comments.
    #[inline]
    fn next(&mut self) -> Option<&'a [u8]> {
        loop {
            self.start = self.at;
            match *self.text.get(self.at)? {
                b'%' if self.opens_line => return None,
                b'c' if self.opens_line => self.skip_until(|byte| byte == b'\n' || byte == b'\r'),
                byte if byte.is_ascii_whitespace() => {
                    self.opens_line |= byte == b'\n' || byte == b'\r';
                    self.at += 1;
                }
                _ => {
                    self.opens_line = false;
                    self.skip_until(|byte| byte.is_ascii_whitespace());
                    return Some(&self.text[self.start..self.at]);
                }
            }
        }
    }

    #[inline]
    fn skip_until(&mut self, ends: impl Fn(u8) -> bool) {
        self.at += self.text[self.at..].iter().take_while(|&&byte| !ends(byte)).count();
    }
}

/// A decimal number. One that is too large reads as `u32::MAX`.
#[inline]
fn number(digits: &[u8]) -> Option<u32> {
    let append = |number: u32, &digit: &u8| {
        digit
            .is_ascii_digit()
            .then(|| number.saturating_mul(10).saturating_add(u32::from(digit - b'0')))
    };
    digits.iter().try_fold(0, append).filter(|_| !digits.is_empty())
}
