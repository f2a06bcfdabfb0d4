//! The DIMACS reader. Variable `n` is the symbol at position `n`, and each clause is an `or`.

use super::Source;
use crate::{Format, Op, Problem, Result, require};

pub fn read(source: &mut Source) -> Result<Problem> {
    skip_comments(source);
    let has_header = word(source) == b"p" && word(source) == b"cnf";
    require(has_header, "the line `p cnf VARIABLES CLAUSES` is missing")?;
    // Published files get the number of clauses wrong, so the clauses themselves are the problem.
    let (variables, _clauses) = (count(word(source))?, count(word(source))?);
    let mut problem = Problem::new(Format::Dimacs);
    problem.terms.propositions = 1..variables + 1;
    let mut clause = Vec::new();
    loop {
        let has_ended = matches!(skip_comments(source), None | Some(b'%'));
        if has_ended && clause.is_empty() {
            return Ok(problem);
        }
        let is_negated = source.eat(b'-');
        let variable = if has_ended { 0 } else { count(source.take_while(|b| b > b' '))? };
        if variable == 0 {
            let term = problem.terms.make(Op::Or, &clause)?;
            problem.assert(term);
            clause.clear();
        } else {
            require(variable <= variables, "a variable is above the stated count")?;
            let atom = problem.terms.make(Op::Symbol(variable), &[])?;
            clause.push(if is_negated { problem.terms.make(Op::Not, &[atom])? } else { atom });
        }
    }
}

/// Passes white space and comments, and peeks at what follows.
fn skip_comments(source: &mut Source) -> Option<u8> {
    while source.skip_space() == Some(b'c') {
        source.skip_line();
    }
    source.peek()
}

fn word<'a>(source: &'a mut Source) -> &'a [u8] {
    source.skip_space();
    source.take_while(|byte| byte > b' ')
}

fn count(digits: &[u8]) -> Result<u32> {
    let count = digits.iter().try_fold(0i32, |count, &byte| {
        count.checked_mul(10)?.checked_add(char::from(byte).to_digit(10)? as i32)
    });
    Ok(count.filter(|_| !digits.is_empty()).ok_or("expected a number below 2^31")? as u32)
}
