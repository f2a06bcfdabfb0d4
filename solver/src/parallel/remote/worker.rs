//! One task, from the bytes of the problem to a part. It keeps no state, so it can run anywhere.

use super::load::Loaded;
use super::{Canceller, Order, Report, Scratch, codes, props};
use crate::Error;
use crate::engines::cnf::model_record;
use crate::inspect::{self, trim};
use crate::options::Options;
use crate::parallel::search::{Finding, Search};
use crate::parallel::threads::{Alarm, SPLIT_ATOMS};
use crate::prover::{Outcome, Prover, Unknown};
use crate::stop::Stopped;
use std::io::{self, Cursor, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};
use sworn_format::{Ids, Record};

/// Carries out an order, and writes the part to `out` if there is one. A refutation's part is a
/// trimmed certificate whose `unsat` record names the slot of the clause.
pub fn work(
    problem: Arc<[u8]>,
    order: &Order,
    canceller: &Canceller,
    out: &mut dyn Write,
) -> Result<Report, Error> {
    let mut scratch = Scratch::new();
    let options = Options { seed: order.id as u64, ..Options::default() };
    let mut prover = Prover::new(options, scratch.log(), canceller.0.clone());
    let loaded = Loaded::read(problem.clone(), &mut prover)?;
    let finding = match loaded.search(&mut prover, |search| solve(search, order)) {
        Ok(Ok(finding)) => finding,
        Ok(Err(report)) => return Ok(report),
        Err(reason) => Finding::Outcome(Outcome::Unknown(reason)),
    };
    let (query, is_symmetric) = (loaded.query(), prover.has_broken_symmetry());
    let env = prover.env();
    if let Finding::Denial(denial) = &finding {
        let (clause, none) = (env.log.slot(env.terms, denial.step), Ids::default());
        env.log.write(Record::Unsat {
            query: query.position,
            clause,
            tracked: none,
            assumptions: none,
        });
    } else {
        // A model needs none of the search's records.
        scratch = Scratch::new();
        *env.log = scratch.log();
    }
    let report = match finding {
        Finding::Denial(denial) => Report::Refuted(codes(&denial.clause)),
        Finding::Outcome(Outcome::Unknown(reason)) => return Ok(Report::Unknown(describe(reason))),
        Finding::Outcome(model) => {
            prover.conclude(&query, Ok(model));
            Report::Sat
        }
        Finding::Values(values) => {
            env.log.write(model_record(&values));
            Report::Sat
        }
    };
    prover.finish();
    drop(prover);
    // The driver tells symmetry records by their order, so none may be dropped.
    if matches!(report, Report::Sat) || is_symmetric {
        io::copy(&mut scratch.rewound()?, out).map_err(Error::Output)?;
    } else {
        trim(
            inspect::Problem::read(Box::new(Cursor::new(problem)))?,
            &mut scratch.rewound()?,
            out,
        )?;
    }
    Ok(report)
}

/// What the search finds, or else the report that needs no part.
fn solve(mut search: Search, order: &Order) -> Result<Finding, Report> {
    let (_, env) = search.core();
    let common = env.terms.count();
    let foreign = || Report::Unknown("the cube is not of this problem".into());
    let cube = props(&order.cube, env.terms, common).ok_or_else(foreign)?;
    let budget = order.budget.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let deadline = budget.and_then(|budget| Instant::now().checked_add(budget));
    search.solve(&cube, deadline.map(|deadline| Box::new(Alarm(deadline)) as _)).or_else(|reason| {
        let (sat, env) = search.core();
        match (reason, env.stop.poll()) {
            (Stopped::Interrupted, Ok(())) => {
                Err(Report::Split(codes(&sat.most_active(SPLIT_ATOMS, common))))
            }
            _ => Ok(Finding::Outcome(Outcome::Unknown(reason.into()))),
        }
    })
}

fn describe(reason: Unknown) -> String {
    match reason {
        Unknown::Stopped(reason) => format!("{reason:?}").to_lowercase(),
        _ => "incomplete".into(),
    }
}
