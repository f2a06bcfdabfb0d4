//! The main loop: read the problem up to a query, check records until one answers it, and repeat.

use crate::collector::Collector;
use crate::model::Model;
use crate::read::{Command, Script, Source, Version, dimacs, intohylo};
use crate::theories::modal::kripke;
use crate::{Error, Event, Format, Level, Problem, Result, Verdict, require, rules::Proof};
use std::io::Read;
use sworn_format::{ReadError, Reader, Record};

type Listener<'a> = &'a mut dyn FnMut(Event);
type Outcome<T = ()> = Result<T, Error>;

pub fn check(file: &mut dyn Read, certificate: &mut dyn Read, listener: Listener) -> Outcome {
    let reader = Reader::new(certificate).map_err(|why| Error::unreadable("certificate", why))?;
    let version = Version(reader.version());
    let mut session = Session {
        records: Records { reader, count: 0 },
        has_ended: false,
        proof: Proof::default(),
        model: Model::default(),
    };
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

/// The certificate's records.
struct Records<'a> {
    reader: Reader<&'a mut dyn Read>,
    count: u64,
}

impl Records<'_> {
    /// The number of the next record, counted from 1, and the record unless the bytes have ended.
    fn next(&mut self) -> Outcome<(u64, Option<Record<'_>>)> {
        self.count += 1;
        match self.reader.next_record() {
            Ok(record) => Ok((self.count, record.map(|(record, _size)| record))),
            Err(cause @ ReadError::Io(_)) => Err(Error::unreadable("certificate", cause)),
            Err(cause) => Err(Error::rejection(self.count, "undecodable", cause)),
        }
    }

    fn require_next(&mut self) -> Outcome<(u64, Record<'_>)> {
        let (n, record) = self.next()?;
        Ok((n, record.ok_or_else(|| Error::rejection(n, "missing", ReadError::Truncated))?))
    }
}

struct Session<'a> {
    records: Records<'a>,
    /// Whether the `end` record has been read.
    has_ended: bool,
    proof: Proof,
    model: Model,
}

impl Session<'_> {
    fn follow(&mut self, mut script: Script, listener: Listener) -> Outcome {
        let mut model_stands = false;
        let mut collector = Collector::above(&script.problem.terms);
        loop {
            let collected =
                collector.between_commands(&mut script, &mut self.proof, &mut self.model);
            collected.map_err(|reason| Error::unreadable("problem", reason))?;
            let (position, command) = script.next_command()?;
            if let Some(cause) = command.refusal() {
                listener(Event::Refused { position, line: script.line, cause: cause.into() });
            }
            let (problem, model) = (&mut script.problem, &mut self.model);
            let standing = require(model_stands, "there is no verified model");
            match command {
                Command::Nothing => {}
                Command::Refused(_) => model_stands &= problem.taint.is_none(),
                Command::Exit => return self.finish(),
                Command::Change(level) => {
                    model_stands = false;
                    self.proof.clauses.drop_above(level);
                    model.cache.keep_assertions(problem.assertions.len());
                    if level == Level::VALID {
                        model.clear();
                    }
                }
                Command::Query(_) => {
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
                    let values = standing.and(asked).map_err(String::from).and_then(|asked| {
                        let pair =
                            |(name, term)| Ok((name, model.holds(&mut problem.terms, term)?));
                        asked.into_iter().map(pair).collect()
                    });
                    listener(Event::Assignment { position, values });
                }
            }
        }
    }

    /// Checks records until one answers the query at `position`.
    fn answer(&mut self, problem: &mut Problem, position: u32) -> Outcome<Verdict> {
        let mut collector = Collector::above(&problem.terms);
        while !self.has_ended {
            let (number, record) = self.records.require_next()?;
            self.has_ended = matches!(record, Record::End);
            let (kind, is_symmetry) = (record.name(), matches!(record, Record::Symmetry { .. }));
            let checked = check_record(record, problem, position, &mut self.proof, &mut self.model);
            if let Some(verdict) = checked.map_err(|why| Error::rejection(number, kind, why))? {
                self.proof.end_query();
                return Ok(verdict);
            }
            if is_symmetry {
                // The step holds its terms until the query ends.
                collector = Collector::above(&problem.terms);
            }
            let collected = collector.between_records(&mut problem.terms, &mut self.proof);
            collected.map_err(|why| Error::rejection(number, kind, why))?;
        }
        Ok(Verdict::Unknown)
    }

    /// Checks the records after the last query.
    fn finish(&mut self) -> Outcome {
        while !self.has_ended {
            match self.records.require_next()? {
                (_, Record::End) => self.has_ended = true,
                (_, Record::Delete { .. }) => {}
                (n, record) => return Err(Error::rejection(n, record.name(), "no query is left")),
            }
        }
        match self.records.next()? {
            (_, None) => Ok(()),
            (n, Some(record)) => Err(Error::rejection(n, record.name(), "it follows `end`")),
        }
    }
}

/// Checks one record, and returns the verdict if it answers the query at `position`.
fn check_record(
    record: Record,
    problem: &mut Problem,
    position: u32,
    proof: &mut Proof,
    model: &mut Model,
) -> Result<Option<Verdict>, String> {
    let is_modal = problem.format == Format::Modal;
    let answers = |query| require(query == position, "it does not name the current query");
    let terms = &mut problem.terms;
    match record {
        Record::Sort { slot, sort } => proof.sort(terms, slot, sort)?,
        Record::Term { slot, op, args } => proof.term(problem, slot, op, args)?,
        Record::Assume { slot, position } => proof.assume(problem, slot, position)?,
        Record::Axiom { slot, term, axiom } => proof.axiom(terms, slot, term, axiom)?,
        Record::Resolve { slot, clause, antecedents } => {
            proof.derive(slot, clause, |proof| proof.resolve(antecedents.after(slot)))?
        }
        Record::Farkas { slot, clause, multipliers } => {
            proof.derive(slot, clause, |proof| proof.farkas(terms, multipliers))?
        }
        Record::Congruence { slot, clause, steps } => {
            proof.derive(slot, clause, |proof| proof.congruence(terms, steps))?
        }
        Record::Necessitation { slot, clause, premise } => {
            proof.derive(slot, clause, |proof| proof.necessitation(terms, premise))?
        }
        Record::Gate { slot, clause } => proof.derive(slot, clause, |proof| proof.gate(terms))?,
        Record::Blast { slot, clause, leaves } => {
            proof.derive(slot, clause, |proof| proof.blast(terms, leaves))?
        }
        Record::Ring { slot, clause, multipliers, leaves } => {
            proof.derive(slot, clause, |proof| proof.ring(terms, multipliers, leaves))?
        }
        Record::Acyclic { slot, clause } => {
            proof.derive(slot, clause, |proof| proof.acyclic(terms))?
        }
        Record::Instance { slot, quantifier, terms: values } => {
            proof.instance(terms, slot, quantifier, values)?
        }
        Record::Symmetry { slots, member, others, term } => {
            let set = Vec::from_iter([member].into_iter().chain(others));
            proof.symmetry(problem, slots, &set, term)?
        }
        Record::Delete { clauses, terms } => proof.delete(clauses, terms),
        Record::Unsat { query, clause, tracked, assumptions } => {
            answers(query)?;
            let core = proof.unsat(problem, clause, [tracked, assumptions])?;
            return Ok(Some(Verdict::Unsat(core)));
        }
        Record::Sat { query, model: change } => {
            answers(query)?;
            require(!is_modal, "a modal problem needs a Kripke model")?;
            model.update(terms, proof, change)?;
            model.satisfies(problem)?;
            return Ok(Some(Verdict::Sat));
        }
        Record::Kripke { worlds } => {
            require(is_modal, "the problem is not modal")?;
            kripke(terms, problem.assertions[0].term, worlds)?;
            return Ok(Some(Verdict::Sat));
        }
        Record::Unknown { query } => return Ok(answers(query).and(Ok(Some(Verdict::Unknown)))?),
        Record::End => return Ok(Some(Verdict::Unknown)),
    }
    Ok(None)
}
