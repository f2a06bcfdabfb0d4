//! Gives a DIMACS problem to the SAT core alone.

use crate::env::Env;
use crate::read::Cnf;
use crate::sat::{Lit, Sat};
use crate::stop::Stopped;
use sworn_format::{Interpretation, Model, Record, Subject, Value};

/// The SAT core with the clauses in it, and the literal of each used variable from 1 up.
pub fn load(cnf: &Cnf, env: &mut Env) -> Result<(Sat, Vec<Lit>), Stopped> {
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
    Ok((sat, variables))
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
