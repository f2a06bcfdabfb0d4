//! The InToHyLo reader, by operator precedence: an operator waits on a stack until a looser one,
//! a closing parenthesis or the end shows that its operands are complete.

use crate::prelude::*;

const MALFORMED: &str = "the formula is malformed";

/// The binary operators, loosest first.
const INFIX: [Op; 4] = [Op::Equal, Op::Implies, Op::Or, Op::And];

/// How tightly `op` binds. The prefixes bind most tightly.
fn strength(op: Op) -> usize {
    INFIX.iter().position(|&infix| infix == op).unwrap_or(INFIX.len())
}

struct Parser<'a, 'b> {
    source: &'a mut Source<'b>,
    terms: &'a mut Terms,
    propositions: Interner<Space, u8>,
    relations: Interner<Space, u8>,
    /// Each waiting operator and its number of operands, or `None` for an opening parenthesis.
    waiting: Vec<Option<(Op, usize)>>,
    operands: Vec<Term>,
}

pub fn read(source: &mut Source) -> Result<Problem> {
    require(name(source)? == b"begin", "the file does not start with `begin`")?;
    let mut problem = Problem::new(Format::Modal);
    let (propositions, relations, waiting, operands) = Default::default();
    let terms = &mut problem.terms;
    let formula = Parser { source, terms, propositions, relations, waiting, operands }.formula()?;
    let has_ended = name(source)? == b"end" && source.skip_space().is_none();
    require(has_ended, "the formula is not followed by `end` alone")?;
    problem.assert(formula);
    Ok(problem)
}

fn name<'a>(source: &'a mut Source) -> Result<&'a [u8]> {
    require(source.skip_space().is_some_and(|byte| byte.is_ascii_alphabetic()), MALFORMED)?;
    Ok(source.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_'))
}

impl Parser<'_, '_> {
    fn formula(mut self) -> Result<Term> {
        loop {
            self.operand()?;
            while self.eat(b")") {
                self.reduce(0)?;
                require(self.waiting.pop().is_some(), MALFORMED)?;
            }
            let op = match self.source.skip_space() {
                Some(b'&') if self.eat(b"&") => Op::And,
                Some(b'|') if self.eat(b"|") => Op::Or,
                Some(b'-') => require(self.eat(b"->"), MALFORMED).and(Ok(Op::Implies))?,
                Some(b'<') => require(self.eat(b"<->"), MALFORMED).and(Ok(Op::Equal))?,
                _ => break,
            };
            self.reduce(strength(op) + 1)?;
            match self.waiting.last_mut() {
                Some(Some((run @ (Op::And | Op::Or), count))) if *run == op => *count += 1,
                _ => self.waiting.push(Some((op, 2))),
            }
        }
        self.reduce(0)?;
        require(self.waiting.is_empty(), MALFORMED).and(Ok(self.operands[0]))
    }

    fn eat(&mut self, token: &[u8]) -> bool {
        self.source.skip_space();
        token.iter().all(|&byte| self.source.eat(byte))
    }

    /// Reads prefixes and opening parentheses, up to and including a name.
    fn operand(&mut self) -> Result<()> {
        let not = Some((Op::Not, 1));
        loop {
            if self.eat(b"(") {
                self.waiting.push(None);
            } else if self.eat(b"~") {
                self.waiting.push(not);
            } else if self.eat(b"[") {
                let op = self.relation(b"]")?;
                self.waiting.push(Some((op, 1)));
            } else if self.eat(b"<") {
                let op = self.relation(b">")?;
                self.waiting.extend([not, Some((op, 1)), not]);
            } else {
                break;
            }
        }
        let op = match name(self.source)? {
            b"true" => Op::True,
            b"false" => Op::False,
            b"begin" | b"end" => return Err(MALFORMED),
            name => Op::Symbol(intern(&mut self.propositions, Space::Symbols, name)?),
        };
        self.terms.propositions.end = self.propositions.len() as u32;
        self.operands.push(self.terms.make(op, &[])?);
        Ok(())
    }

    fn relation(&mut self, bracket: &[u8]) -> Result<Op> {
        let relation = intern(&mut self.relations, Space::Symbols, name(self.source)?)?;
        require(self.eat(bracket), MALFORMED).and(Ok(Op::Box(relation)))
    }

    /// Applies the waiting operators of at least that strength, back to the last parenthesis.
    fn reduce(&mut self, least: usize) -> Result<()> {
        let binds = |last: &mut Option<(Op, _)>| last.is_some_and(|(op, _)| strength(op) >= least);
        while let Some(Some((op, count))) = self.waiting.pop_if(binds) {
            let first = self.operands.len() - count;
            let term = self.terms.make(op, &self.operands[first..])?;
            self.operands.truncate(first);
            self.operands.push(term);
        }
        Ok(())
    }
}
