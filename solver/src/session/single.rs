//! The one query of a DIMACS or InToHyLo file, from its search to its checked answer.

use super::Run;
use crate::Error;
use crate::env::Env;
use crate::model::Model;
use crate::proof::Step;
use crate::prover::{Core, Outcome, Unknown};
use crate::stop::Stopped;
use sworn_format::{Ids, Record};

/// An answer, with the model in the form that its language prints.
pub enum Decision<M> {
    Sat(M),
    Unsat,
    Unknown,
}

impl Run {
    /// Answers the query at position 0 and ends the certificate. `search` gives a model, which
    /// `record` puts in the certificate's form, or else the step that derives the empty clause.
    pub(super) fn decide<M>(
        &mut self,
        search: impl FnOnce(&mut Env) -> Result<Result<M, Step>, Stopped>,
        record: impl FnOnce(&M) -> Record<'static>,
    ) -> Result<Decision<M>, Error> {
        let mut decision = Decision::Unknown;
        self.answer(0, |prover| {
            let env = &mut prover.env();
            let outcome = match search(env) {
                Ok(Ok(model)) => {
                    if env.log.is_on() {
                        env.log.write(record(&model));
                    }
                    decision = Decision::Sat(model);
                    Outcome::Sat(Model::default())
                }
                Ok(Err(step)) => {
                    if env.log.is_on() {
                        let (clause, none) = (env.log.slot(env.terms, step), Ids::default());
                        env.log.write(Record::Unsat {
                            query: 0,
                            clause,
                            tracked: none,
                            assumptions: none,
                        });
                    }
                    decision = Decision::Unsat;
                    Outcome::Unsat(Core::default())
                }
                Err(reason) => {
                    env.log.write(Record::Unknown { query: 0 });
                    Outcome::Unknown(Unknown::Stopped(reason))
                }
            };
            env.log.flush();
            outcome
        })?;
        self.finish(false)?;
        Ok(decision)
    }
}
