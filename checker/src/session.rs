//! The main loop: read the problem up to a query, check records until one answers it, and repeat.

use crate::{collector::Collector, prelude::*};
use std::io::Read;
use sworn_format::{ReadError, Reader};

/// A verdict if the record answers the query, or why the record is rejected.
type Checked = Result<Option<Verdict>, String>;
type Outcome<T = ()> = Result<T, Error>;

pub fn check(file: &mut dyn Read, certificate: &mut dyn Read, listener: Listener) -> Outcome {
    let reader = Reader::new(certificate).map_err(|why| Error::unreadable("certificate", why))?;
    let version = Version { is_first: reader.version() == 1 };
    let mut session = Session { reader, number: 0, has_ended: false, state: State::default() };
    let mut source = Source::new(file);
    let problem = match source.skip_space() {
        Some(b'c' | b'p') => dimacs::read(&mut source, version, listener),
        Some(b'b') => intohylo::read(&mut source),
        _ => return session.follow(Script::new(source, version), listener),
    };
    source.status()?;
    let mut problem = problem.map_err(|reason| Error::unreadable("problem", reason))?;
    listener(Event::Verdict { position: 0, verdict: session.answer(&mut problem, 0)? });
    session.finish()
}

struct Session<'a> {
    reader: Reader<&'a mut dyn Read>,
    /// The number of the last record read, counted from 1.
    number: u64,
    /// Whether the `end` record has been read.
    has_ended: bool,
    state: State,
}

#[derive(Default)]
struct State {
    proof: Proof,
    model: Model,
}

impl Session<'_> {
    fn follow(&mut self, mut script: Script, listener: Listener) -> Outcome {
        let mut model_stands = false;
        let mut collector = Collector::above(&script.problem.terms);
        loop {
            if collector.between_commands(&mut script, &mut self.state.proof) {
                self.state.model.forget_terms(&script.problem.terms);
            }
            let (position, command) = script.next_command(listener)?;
            let (problem, model) = (&mut script.problem, &mut self.state.model);
            let standing = require(model_stands, "there is no verified model");
            match command {
                Command::Nothing => {}
                Command::Refused(_) => model_stands &= problem.taint.is_none(),
                Command::Exit => return self.finish(),
                Command::Change(level) => {
                    model_stands = false;
                    self.state.proof.clauses.drop_above(level);
                    model.cache.keep_assertions(problem.assertions.len());
                    if level == Level::VALID {
                        model.clear();
                    }
                }
                Command::Query => {
                    let verdict = self.answer(problem, position)?;
                    model_stands = verdict == Verdict::Sat;
                    listener(Event::Verdict { position, verdict });
                }
                Command::GetValue(asked) => {
                    let asked = standing.and(asked).map_err(String::from);
                    let values = asked.and_then(|asked| model.print(&mut problem.terms, &asked));
                    listener(Event::Values { position, values });
                }
                Command::GetAssignment(asked) => {
                    let asked = standing.and(asked).map_err(String::from);
                    let pair = |(name, term)| Ok((name, model.holds(&mut problem.terms, term)?));
                    let values = asked.and_then(|asked| asked.into_iter().map(pair).collect());
                    listener(Event::Assignment { position, values });
                }
            }
        }
    }

    /// Checks records until one answers the query at `position`.
    fn answer(&mut self, problem: &mut Problem, position: u32) -> Outcome<Verdict> {
        let mut collector = Collector::above(&problem.terms);
        while !self.has_ended {
            self.number += 1;
            let (number, next) = (self.number, self.reader.next_record());
            let Ok(Some((record, _size))) = next else { return Err(failure(number, next.err())) };
            self.has_ended = matches!(record, Record::End);
            let (kind, is_symmetry) = (record.name(), matches!(record, Record::Symmetry { .. }));
            let checked = self.state.check(record, problem, position);
            if let Some(verdict) = checked.map_err(|why| Error::rejection(number, kind, why))? {
                self.state.proof.end_query();
                return Ok(verdict);
            }
            if is_symmetry {
                // The step holds its terms until the query ends.
                collector = Collector::above(&problem.terms);
            }
            // Within a query, only the slots and the clauses hold a term above the floor.
            collector.run(&mut problem.terms, &mut self.state.proof, &mut |_| ());
        }
        Ok(Verdict::Unknown)
    }

    /// Checks the records after the last query.
    fn finish(&mut self) -> Outcome {
        loop {
            self.number += 1;
            let reason = if self.has_ended { "it follows `end`" } else { "no query is left" };
            match self.reader.next_record() {
                Ok(None) if self.has_ended => return Ok(()),
                Ok(Some((Record::End, _))) if !self.has_ended => self.has_ended = true,
                Ok(Some((Record::Delete { .. }, _))) if !self.has_ended => {}
                Ok(Some((r, _))) => return Err(Error::rejection(self.number, r.name(), reason)),
                next => return Err(failure(self.number, next.err())),
            }
        }
    }
}

/// Why there is no record with that number. With no cause, the bytes have ended.
fn failure(number: u64, cause: Option<ReadError>) -> Error {
    match cause {
        None => Error::rejection(number, "missing", ReadError::Truncated),
        Some(cause @ ReadError::Io(_)) => Error::unreadable("certificate", cause),
        Some(cause) => Error::rejection(number, "undecodable", cause),
    }
}

impl State {
    /// Checks one record, and returns the verdict if it answers the query at `position`.
    fn check(&mut self, record: Record, problem: &mut Problem, position: u32) -> Checked {
        use Record::*;
        let State { proof, model } = self;
        let is_modal = problem.format == Format::Modal;
        if let Unsat { query, .. } | Sat { query, .. } | Unknown { query } = record {
            require(query == position, "it does not name the current query")?;
        }
        match record {
            Sort { slot, sort } => proof.sort(&mut problem.terms, slot, sort)?,
            Term { slot, op, args } => proof.term(problem, slot, op, args)?,
            Assume { slot, position } => proof.assume(problem, slot, position)?,
            Resolve { slot, clause, antecedents } => {
                let level = proof.claim(clause)?.resolve(antecedents.after(slot))?;
                proof.clauses.insert(slot, &proof.clause, level)?
            }
            Symmetry { slots, member, others, term } => {
                let set = Vec::from_iter([member].into_iter().chain(others));
                proof.symmetry(problem, slots, &set, term)?
            }
            Delete { clauses, terms } => proof.delete(clauses, terms),
            Unsat { clause, tracked, assumptions, .. } => {
                let core = proof.unsat(problem, clause, [tracked, assumptions])?;
                return Ok(Some(Verdict::Unsat(core)));
            }
            Sat { model: change, .. } => {
                require(!is_modal, "a modal problem needs a Kripke model")?;
                model.update(&mut problem.terms, proof, change)?;
                return model.satisfies(problem).and(Ok(Some(Verdict::Sat)));
            }
            Kripke { worlds } => {
                require(is_modal, "the problem is not modal")?;
                modal::kripke(&problem.terms, problem.assertions[0].term, worlds)?;
                return Ok(Some(Verdict::Sat));
            }
            Unknown { .. } | End => return Ok(Some(Verdict::Unknown)),
            lemma => proof.lemma(&mut problem.terms, lemma)?,
        }
        Ok(None)
    }
}
