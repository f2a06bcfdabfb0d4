//! Carries out SMT-LIB commands: keeps the assertions in scope and the last answer.

use super::info::ScriptOptions;
use super::reply::Reply;
use super::run::{Run, Settings};
use crate::Error;
use crate::inspect::Problem;
use crate::parallel;
use crate::prover::{Assertion, Core, Outcome, Query, Unknown};
use crate::read::{Command, Format, Input, Kind, Reader, Refusal};
use crate::terms::{Sort, Term, Text};
use std::io::Read;

/// Items that last as long as the scope in which they were added, each with that scope's depth.
pub(super) struct Scoped<T>(Vec<(u32, T)>);

impl<T> Scoped<T> {
    fn keep_to(&mut self, depth: Option<u32>) {
        while self.0.pop_if(|(added, _)| Some(*added) > depth).is_some() {}
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &T> {
        self.0.iter().map(|(_, item)| item)
    }
}

/// What reading a command gave.
pub(super) enum Next {
    Command(Command),
    Refused(Refusal),
    Unreadable(std::io::Error),
    End,
}

pub struct Script {
    pub(super) run: Run,
    pub(super) reader: Reader,
    pub(super) options: ScriptOptions,
    /// The settings that `reset` restores.
    pub(super) settings: Settings,
    /// The text of each assertion, while `:produce-assertions` is on.
    assertions: Scoped<Vec<u8>>,
    /// The position and name of each tracked assertion.
    tracked: Scoped<(u32, Box<[u8]>)>,
    /// The named Boolean terms.
    pub(super) labels: Scoped<(Box<[u8]>, Term)>,
    /// One item for each refused assertion.
    taints: Scoped<()>,
    /// A global recursive definition was refused, which only `reset` undoes.
    globally_tainted: bool,
    /// Whether the script goes on after a refused assertion. A file does only if it was told so.
    pub(super) always_continues: bool,
    /// The last query's outcome and the text of its assumptions, until the assertions change.
    pub(super) last: Option<(Outcome, Vec<Vec<u8>>)>,
    /// What `get-proof` needs to name assertions, from `:produce-proofs` on.
    pub(super) noted: Option<Problem>,
    asserted: bool,
    ended: bool,
}

impl Script {
    pub fn new(run: Run, mut input: Input, settings: &Settings) -> Script {
        if settings.evidence.is_some() {
            input.start_copy();
        }
        Script {
            run,
            reader: Reader::new(input),
            options: ScriptOptions::default(),
            settings: settings.clone(),
            assertions: Scoped(Vec::new()),
            tracked: Scoped(Vec::new()),
            labels: Scoped(Vec::new()),
            taints: Scoped(Vec::new()),
            globally_tainted: false,
            always_continues: settings.conversation,
            last: None,
            noted: None,
            asserted: false,
            ended: false,
        }
    }

    /// Reads and carries out one command. `None` when the script has ended.
    pub fn step(&mut self) -> Option<Result<Reply, Error>> {
        let next = self.read();
        self.carry_out(next)
    }

    pub(super) fn read(&mut self) -> Next {
        if self.ended {
            return Next::End;
        }
        match (self.reader.next(&mut self.run.prover.terms), self.reader.input().take_error()) {
            (_, Some(error)) => Next::Unreadable(error),
            (Some(Ok(command)), None) => Next::Command(command),
            (Some(Err(refusal)), None) => Next::Refused(refusal),
            (None, None) => Next::End,
        }
    }

    pub(super) fn carry_out(&mut self, next: Next) -> Option<Result<Reply, Error>> {
        match next {
            Next::Command(command) => Some(self.execute(command)),
            Next::Refused(refusal) => Some(Err(self.refuse(refusal))),
            Next::Unreadable(error) => Some(Err(Error::Input(error))),
            Next::End => None,
        }
    }

    fn refuse(&mut self, Refusal { kind, location, message }: Refusal) -> Error {
        match kind {
            Kind::Assertion | Kind::Recursion => {
                self.taints.0.push((self.reader.depth(), ()));
                self.globally_tainted |=
                    kind == Kind::Recursion && self.options.global_declarations;
                self.ended = !self.always_continues;
                self.last = None;
            }
            Kind::Query => {
                self.last = None;
                let position = self.reader.position();
                if let Err(error) = self.keep_evidence().and_then(|()| self.run.skip(position)) {
                    return error;
                }
            }
            Kind::Other => {}
        }
        Error::Refused(format!("{location}: {message}"))
    }

    pub(super) fn execute(&mut self, command: Command) -> Result<Reply, Error> {
        let depth = self.reader.depth();
        let terms = &self.run.prover.terms;
        let labels = self.reader.named().filter(|&(_, term)| terms.sort(term) == Sort::BOOL);
        self.labels.0.extend(labels.map(|(name, term)| (depth, (name.into(), term))));
        if let Some(problem) = &mut self.noted {
            problem.note(&self.run.prover.terms, self.reader.position(), &command);
        }
        match command {
            Command::Declared | Command::SetLogic | Command::SetInfo => {}
            Command::Assert { term, name } => self.assert(term, name),
            Command::Push(count) => {
                self.last = None;
                self.run.prover.push(count);
            }
            Command::Pop(count) => {
                self.keep_to(Some(depth));
                self.run.prover.pop(count);
                self.collect_garbage(&mut []);
            }
            Command::ResetAssertions => {
                self.keep_to(None);
                self.run.prover.reset();
                self.collect_garbage(&mut []);
            }
            Command::Reset => {
                self.keep_to(None);
                self.reader.forget_terms();
                self.run.prover.restart();
                self.run.certificate.drop_spool();
                (self.noted, self.asserted, self.globally_tainted) = (None, false, false);
                self.reset_options();
            }
            Command::Exit => self.ended = true,
            Command::Check(assumptions) => return self.check(assumptions),
            Command::SetOption(setting) => return self.set_option(&setting),
            Command::GetOption(keyword) => return Ok(self.get_option(&keyword)),
            Command::GetInfo(keyword) => return self.get_info(&keyword),
            Command::GetValue(asked) => return self.get_value(asked),
            Command::Eval(asked) => return self.eval(asked),
            Command::GetAssignment => return self.assignment(),
            Command::GetModel => return self.print_model(),
            Command::GetAssertions if self.options.produce_assertions => {
                return Ok(Reply::List(self.assertions.iter().cloned().collect()));
            }
            Command::GetAssertions => return Err(self.needs_option(":produce-assertions")),
            Command::GetUnsatCore => return self.unsat_core(),
            Command::GetUnsatAssumptions => {
                let (core, texts) = self.core()?;
                let text = |&index: &u32| texts[index as usize].clone();
                return Ok(Reply::List(core.assumptions.iter().map(text).collect()));
            }
            Command::GetProof if self.options.produce_proofs => {
                return self.core().map(|_| Reply::Proof);
            }
            Command::GetProof => return Err(self.needs_option(":produce-proofs")),
            Command::Echo(string) => return Ok(Reply::Text(Text(string))),
        }
        Ok(Reply::Success)
    }

    fn assert(&mut self, term: Term, name: Option<Box<[u8]>>) {
        let (position, depth) = (self.reader.position(), self.reader.depth());
        let name = name.filter(|_| self.options.produce_unsat_cores);
        (self.last, self.asserted) = (None, true);
        self.run.prover.assert(Assertion { term, position, tracked: name.is_some() });
        self.tracked.0.extend(name.map(|name| (depth, (position, name))));
        if self.options.produce_assertions {
            self.assertions.0.push((depth, self.reader.assertion_text()));
        }
    }

    /// `get-proof` replays the whole certificate over one store, so then nothing is freed.
    fn collect_garbage(&mut self, assumptions: &mut [Term]) {
        if self.noted.is_none() && self.run.prover.needs_collection() {
            self.run.prover.collect(|collector| {
                self.reader.collect(collector);
                assumptions.iter_mut().for_each(|term| collector.keep(term));
                self.labels.0.iter_mut().for_each(|(_, (_, term))| collector.keep(term));
            });
            self.reader.count_live(&self.run.prover.terms);
        }
    }

    /// Drops what was added in scopes deeper than `depth`, or everything.
    fn keep_to(&mut self, depth: Option<u32>) {
        self.assertions.keep_to(depth);
        self.tracked.keep_to(depth);
        self.labels.keep_to(depth);
        self.taints.keep_to(depth);
        self.last = None;
    }

    fn check(&mut self, assumptions: Vec<(Term, Vec<u8>)>) -> Result<Reply, Error> {
        self.keep_evidence()?;
        let (mut assumptions, texts): (Vec<Term>, _) = assumptions.into_iter().unzip();
        if !assumptions.is_empty() {
            self.collect_garbage(&mut assumptions);
        }
        let query = Query {
            position: self.reader.position(),
            assumptions: &assumptions,
            symbols: self.reader.symbols(),
            minimal_core: self.options.minimal_unsat_cores,
            tainted: self.globally_tainted || !self.taints.0.is_empty(),
        };
        self.last = None;
        let outcome = self.run.answer(query.position, |prover| parallel::check(prover, &query))?;
        let outcome = match outcome {
            // Its candidate would pass for one of the question that was refused.
            Outcome::Unknown(Unknown::Incomplete(_)) if query.tainted => {
                Outcome::Unknown(Unknown::Tainted)
            }
            outcome => outcome,
        };
        let reply = match &outcome {
            Outcome::Sat(_) => Ok(Reply::Sat),
            Outcome::Unsat(_) => Ok(Reply::Unsat),
            Outcome::Unknown(_) => Ok(Reply::Unknown),
        };
        self.last = Some((outcome, texts));
        reply
    }

    /// Adds the commands so far to the evidence, if any is kept.
    pub(super) fn keep_evidence(&mut self) -> Result<(), Error> {
        let Some(text) = self.reader.take_copy() else { return Ok(()) };
        self.run.certificate.add_to_evidence(Format::SmtLib, &text)
    }

    pub(super) fn unavailable(&self, message: &str) -> Error {
        Error::Unavailable(format!("{}: {message}", self.reader.location()))
    }

    fn needs_option(&self, option: &str) -> Error {
        self.unavailable(&format!("set {option} to true before the assertions"))
    }

    pub(super) fn needs_answer(&self, answer: &str) -> Error {
        self.unavailable(&format!(
            "this needs the answer {answer}, with no assert, push or pop since"
        ))
    }

    pub fn reason_unknown(&self) -> Result<&Unknown, Error> {
        match &self.last {
            Some((Outcome::Unknown(reason), _)) => Ok(reason),
            _ => Err(self.needs_answer("unknown")),
        }
    }

    pub fn core(&self) -> Result<(&Core, &[Vec<u8>]), Error> {
        match &self.last {
            Some((Outcome::Unsat(core), assumptions)) => Ok((core, assumptions)),
            _ => Err(self.needs_answer("unsat")),
        }
    }

    /// The name of the tracked assertion at `position`, which must be in scope.
    pub fn tracked_name(&self, position: u32) -> &[u8] {
        let tracked = &self.tracked.0;
        &tracked[tracked.partition_point(|(_, (at, _))| *at < position)].1.1
    }

    /// Starts to keep what `get-proof` prints.
    pub(super) fn keep_proof(&mut self) -> Result<(), Error> {
        if self.noted.is_none() && self.asserted {
            return Err(self.unavailable("set :produce-proofs before the first assertion"));
        }
        self.run.certificate.start_spool().map_err(|why| self.unavailable(why))?;
        self.noted.get_or_insert_default();
        Ok(())
    }

    /// Passes the certificate so far to `read`, if `:produce-proofs` has kept it.
    pub fn with_certificate(
        &self,
        read: impl FnOnce(&mut dyn Read) -> Result<(), Error>,
    ) -> Option<Result<(), Error>> {
        self.run.certificate.read_spool(read)
    }

    /// As with z3, the core names the assumptions that it needs as well.
    fn unsat_core(&self) -> Result<Reply, Error> {
        let (core, texts) = self.core()?;
        if !self.options.produce_unsat_cores && texts.is_empty() {
            return Err(self.needs_option(":produce-unsat-cores"));
        }
        let name = |&position: &u32| symbol(self.tracked_name(position));
        let assumptions = core.assumptions.iter().map(|&index| texts[index as usize].clone());
        Ok(Reply::List(core.tracked.iter().map(name).chain(assumptions).collect()))
    }
}

pub(super) fn symbol(name: &[u8]) -> Vec<u8> {
    let mut text = Text::default();
    text.name(name);
    text.0
}
