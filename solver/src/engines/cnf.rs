//! Answers a DIMACS problem with the SAT core alone.

use crate::env::Env;
use crate::proof::Step;
use crate::read::Cnf;
use crate::sat::{Answer, Lit, Sat};
use crate::stats::Stats;
use crate::stop::Stopped;
use sworn_format::{Interpretation, Model, Record, Subject, Value};

/// The value of each used variable from 1 up, or the step that derives the empty clause.
pub fn solve(
    cnf: &Cnf,
    env: &mut Env,
    stats: &mut Stats,
) -> Result<Result<Vec<bool>, Step>, Stopped> {
    let mut sat = Sat::new(env);
    let variables: Vec<Lit> = (1..=cnf.used_variables)
        .map(|number| sat.new_var(env.terms.proposition(b"", number).prop()))
        .collect();
    let mut lits = Vec::new();
    for index in 0..cnf.clause_count() {
        env.stop.poll()?;
        let lit = |&number: &i32| variables[number.unsigned_abs() as usize - 1] ^ (number < 0);
        lits.clear();
        lits.extend(cnf.clause(index).iter().map(lit));
        sat.add_clause(&lits, env.log.assume(index as u32), env);
    }
    sat.try_lucky_phases(env)?;
    let answer = sat.solve(&[], u64::MAX, &mut [], env);
    sat.report(stats);
    Ok(match answer? {
        Answer::Sat => Ok(variables.iter().map(|&lit| sat.is_true(lit)).collect()),
        Answer::Unsat(refutation) => Err(refutation.step),
        Answer::Open => unreachable!("the budget has no end"),
    })
}

/// The record that answers with `values`.
pub fn model_record(values: &[bool]) -> Record<'static> {
    let interpretation = |(number, &value)| Interpretation {
        subject: Subject::Symbol(number),
        table: Vec::new(),
        default: u32::from(value),
    };
    let interpretations = (1..).zip(values).map(interpretation).collect();
    let values = vec![Value::Bool(false), Value::Bool(true)];
    Record::Sat { query: 0, model: Model { sizes: Vec::new(), values, interpretations } }
}
