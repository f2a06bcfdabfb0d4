//! The DIMACS reader. Variable `n` is the symbol at position `n`, and each clause is an `or`.

use crate::prelude::*;

pub fn read(source: &mut Source, version: Version, listener: Listener) -> Result<Problem> {
    let has_header = has_more(source, true) && word(source) == b"p" && word(source) == b"cnf";
    require(has_header, "the line `p cnf VARIABLES CLAUSES` is missing")?;
    let line = source.line();
    let (variables, stated) = (count(word(source))?, count(word(source))? as usize);
    let mut problem = Problem::new(Format::Dimacs);
    problem.terms.propositions = 1..variables + 1;
    let mut clause = Vec::new();
    while has_more(source, false) {
        let is_negated = source.eat(b'-');
        let variable = count(source.take_while(|byte| byte > b' '))?;
        if variable == 0 {
            problem.terms.make(Op::Or, &clause).map(|term| problem.assert(term))?;
            clause.clear();
        } else {
            require(variable <= variables, "a variable is above the stated count")?;
            let atom = problem.terms.make(Op::Symbol(variable), &[])?;
            clause.push(if is_negated { problem.terms.make(Op::Not, &[atom])? } else { atom });
        }
    }
    if !clause.is_empty() {
        problem.terms.make(Op::Or, &clause).map(|term| problem.assert(term))?;
    }
    if problem.assertions.len() == stated + 1 && !version.is_first {
        // The files of SATLIB end with a lone `0`, which is no clause.
        problem.assertions.pop_if(|last| problem.terms.args(last.term).is_empty());
    }
    let found = problem.assertions.len();
    if found != stated {
        let cause = format!("the header states {stated} clauses, but the file has {found}");
        listener(Event::Refused { position: 0, line, cause });
    }
    Ok(problem)
}

/// Passes white space and comments, and says whether the clauses go on. A `c` or a `%` counts
/// only at the start of a line, so that a stray one cannot hide clauses.
fn has_more(source: &mut Source, mut starts_line: bool) -> bool {
    loop {
        let space = source.take_while(|byte| matches!(byte, b' ' | b'\t'..=b'\r'));
        starts_line |= space.iter().any(|byte| matches!(byte, b'\n' | b'\r'));
        match (source.peek(), starts_line) {
            (Some(b'c'), true) => source.skip_line(),
            (None, _) | (Some(b'%'), true) => return false,
            _ => return true,
        }
    }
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
