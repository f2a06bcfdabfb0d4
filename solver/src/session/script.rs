//! Carries out SMT-LIB commands: keeps the assertions in scope and the last answer.

use super::info::ScriptOptions;
use super::reply::Reply;
use super::run::{Run, Settings};
use crate::Error;
use crate::inspect::Problem;
use crate::model::{Evaluator, Model};
use crate::prover::{Assertion, Core, Outcome, Query, Unknown};
use crate::read::{Command, Input, Kind, Reader, Refusal};
use crate::terms::{Sort, Term, Text};
use std::io::Read;
use sworn_checker::Event;

/// Items that last as long as the scope in which they were added, each with that scope's depth.
struct Scoped<T>(Vec<(u32, T)>);

impl<T> Scoped<T> {
    fn keep_to(&mut self, depth: Option<u32>) {
        while self.0.pop_if(|(added, _)| Some(*added) > depth).is_some() {}
    }

    fn iter(&self) -> impl Iterator<Item = &T> {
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
    /// The named Boolean terms, which only a run with no checker needs.
    labels: Scoped<(Box<[u8]>, Term)>,
    /// One item for each refused assertion.
    taints: Scoped<()>,
    /// The last query's outcome and the text of its assumptions, until the assertions change.
    pub(super) last: Option<(Outcome, Vec<Vec<u8>>)>,
    /// What `get-proof` needs to name assertions, from `:produce-proofs` on.
    pub(super) noted: Option<Problem>,
    asserted: bool,
    ended: bool,
}

impl Script {
    pub fn new(run: Run, input: Input, settings: &Settings) -> Script {
        Script {
            run,
            reader: Reader::new(input),
            options: ScriptOptions::default(),
            settings: settings.clone(),
            assertions: Scoped(Vec::new()),
            tracked: Scoped(Vec::new()),
            labels: Scoped(Vec::new()),
            taints: Scoped(Vec::new()),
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
            Kind::Assertion => {
                self.taints.0.push((self.reader.depth(), ()));
                self.ended = !self.settings.conversation;
                self.last = None;
            }
            Kind::Query => {
                self.last = None;
                if let Err(error) = self.run.skip(self.reader.position()) {
                    return error;
                }
            }
            Kind::Other => {}
        }
        Error::Refused(format!("{location}: {message}"))
    }

    pub(super) fn execute(&mut self, command: Command) -> Result<Reply, Error> {
        let depth = self.reader.depth();
        if self.settings.unchecked {
            let terms = &self.run.prover.terms;
            let labels = self.reader.named().filter(|&(_, term)| terms.sort(term) == Sort::BOOL);
            self.labels.0.extend(labels.map(|(name, term)| (depth, (name.into(), term))));
        }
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
            }
            Command::ResetAssertions => {
                self.keep_to(None);
                self.run.prover.reset();
            }
            Command::Reset => {
                self.keep_to(None);
                self.reader.forget_terms(&self.run.prover.terms);
                self.run.prover.restart();
                self.run.certificate.drop_spool();
                (self.noted, self.asserted) = (None, false);
                self.reset_options();
            }
            Command::Exit => self.ended = true,
            Command::Check(assumptions) => return self.check(assumptions),
            Command::SetOption(setting) => return self.set_option(&setting),
            Command::GetOption(keyword) => return Ok(self.get_option(&keyword)),
            Command::GetInfo(keyword) => return self.get_info(&keyword),
            Command::GetValue(terms) => return self.values(terms),
            Command::GetAssignment => return self.assignment(),
            Command::GetModel => {
                let model = self.model()?.print(&self.run.prover.terms, self.reader.symbols());
                return Ok(Reply::Text(model));
            }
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

    /// Drops what was added in scopes deeper than `depth`, or everything.
    fn keep_to(&mut self, depth: Option<u32>) {
        self.assertions.keep_to(depth);
        self.tracked.keep_to(depth);
        self.labels.keep_to(depth);
        self.taints.keep_to(depth);
        self.last = None;
    }

    fn check(&mut self, assumptions: Vec<(Term, Vec<u8>)>) -> Result<Reply, Error> {
        let (assumptions, texts): (Vec<Term>, _) = assumptions.into_iter().unzip();
        let query = Query {
            position: self.reader.position(),
            assumptions: &assumptions,
            symbols: self.reader.symbols(),
            minimal_core: self.options.minimal_unsat_cores,
            tainted: !self.taints.0.is_empty(),
        };
        self.last = None;
        let outcome = self.run.answer(query.position, |prover| prover.check(&query))?;
        let reply = match &outcome {
            Outcome::Sat(_) => Ok(Reply::Sat),
            Outcome::Unsat(_) => Ok(Reply::Unsat),
            Outcome::Unknown(_) => Ok(Reply::Unknown),
        };
        self.last = Some((outcome, texts));
        reply
    }

    pub(super) fn unavailable(&self, message: &str) -> Error {
        Error::Unavailable(format!("{}: {message}", self.reader.location()))
    }

    fn needs_option(&self, option: &str) -> Error {
        self.unavailable(&format!("set {option} to true before the assertions"))
    }

    fn needs_answer(&self, answer: &str) -> Error {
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

    fn model(&self) -> Result<&Model, Error> {
        match &self.last {
            Some((Outcome::Sat(model), _)) => Ok(model),
            _ => Err(self.needs_answer("sat")),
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

    fn values(&mut self, terms: Vec<(Term, Vec<u8>)>) -> Result<Reply, Error> {
        self.model()?;
        let (terms, texts): (Vec<Term>, Vec<Vec<u8>>) = terms.into_iter().unzip();
        let position = self.reader.position();
        let values = match &mut self.run.checker {
            Some(checker) => checker.wait_for(|event| match event {
                Event::Values { position: at, values, .. } if at == position => Some(values),
                _ => None,
            })?,
            None => self.evaluate(&terms),
        };
        let values = values.map_err(|message| self.unavailable(&message))?;
        Ok(Reply::Pairs(texts.into_iter().zip(values).collect()))
    }

    fn assignment(&mut self) -> Result<Reply, Error> {
        self.model()?;
        let position = self.reader.position();
        let pairs = match &mut self.run.checker {
            Some(checker) => {
                let pair = |(name, value): (String, bool)| (name.into(), value.to_string());
                let values = checker.wait_for(|event| match event {
                    Event::Assignment { position: at, values, .. } if at == position => {
                        Some(values)
                    }
                    _ => None,
                })?;
                values.map(|values| values.into_iter().map(pair).collect())
            }
            None => {
                let (names, terms): (Vec<_>, Vec<_>) =
                    self.labels.iter().map(|(name, term)| (symbol(name), *term)).unzip();
                self.evaluate(&terms).map(|values| names.into_iter().zip(values).collect())
            }
        };
        pairs.map(Reply::Pairs).map_err(|message| self.unavailable(&message))
    }

    /// The solver's own values, for a run with no checker.
    fn evaluate(&mut self, roots: &[Term]) -> Result<Vec<String>, String> {
        let Some((Outcome::Sat(model), _)) = &mut self.last else { return Ok(Vec::new()) };
        let mut evaluator = Evaluator::new(&self.run.prover.terms, model);
        roots.iter().map(|&root| evaluator.print(root)).collect()
    }
}

fn symbol(name: &[u8]) -> Vec<u8> {
    let mut text = Text::default();
    text.name(name);
    text.0
}
