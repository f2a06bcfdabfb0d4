//! A search that lies never gets its answer printed, and never hangs the run.

use super::{Run, Settings};
use crate::Error;
use crate::env::Env;
use crate::model::Model;
use crate::prover::{Core, Outcome, Unknown};
use sworn_format::{Chain, Record};

/// What the run makes of `search` as the answer to the query of an unsatisfiable script.
fn answer(search: impl FnOnce(&mut Env) -> Outcome) -> Result<Outcome, Error> {
    let script = "(assert false) (check-sat)".as_bytes();
    let (mut run, mut input) = Run::start(&Settings::default(), Box::new(script))?;
    while input.refill() {}
    run.answer(1, |prover| {
        let env = &mut prover.env();
        let outcome = search(env);
        env.log.flush();
        outcome
    })
}

#[test]
fn a_false_model_is_rejected() {
    let result = answer(|env| {
        env.log.write(Record::Sat { query: 1, model: Default::default() });
        Outcome::Sat(Model::default())
    });
    assert!(matches!(result, Err(Error::Rejected(reason)) if reason.contains("(sat)")));
}

#[test]
fn an_answer_must_be_the_one_in_the_certificate() {
    for claim in [Outcome::Sat(Model::default()), Outcome::Unsat(Core::default())] {
        let result = answer(|env| {
            env.log.write(Record::Unknown { query: 1 });
            claim
        });
        assert!(matches!(result, Err(Error::Rejected(reason)) if reason.contains("different")));
    }
}

#[test]
fn a_rejected_step_stops_the_search() {
    let result = answer(|env| {
        loop {
            env.log.write(Record::Resolve {
                slot: 0,
                clause: Chain::default(),
                antecedents: Chain::default(),
            });
            if let Err(reason) = env.stop.poll() {
                return Outcome::Unknown(Unknown::Stopped(reason));
            }
        }
    });
    assert!(matches!(result, Err(Error::Rejected(reason)) if reason.contains("(resolve)")));
}
