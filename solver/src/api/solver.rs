//! The solver of the Rust API: a conversation with itself in SMT-LIB.

use super::name::{original, symbol};
use super::{Answer, Core, Datatype, Function, Interrupter, Model, Reason, Sort, Term, Value};
use crate::Error;
use crate::prover::Unknown;
use crate::session::{Limits, OUT_OF_RESOURCES, Reply, Run, Script, Settings, TAINTED, pipe};
use crate::stop::Stopped;
use std::fmt::{self, Write as _};
use std::io::Write;
use std::time::Duration;

/// How a [`Solver`] is set up. The default has no limits and keeps no certificate.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Config {
    /// The time after which a query gives up. `None` is no limit.
    pub timeout: Option<Duration>,
    /// The resident memory of the whole process at which a query gives up. `None` is no limit.
    pub memory_bytes: Option<u64>,
    /// The seed of the search's random choices.
    pub seed: u64,
    /// The threads that search each query. 0, like 1, is the caller's thread alone.
    pub jobs: usize,
    /// Shrink each core until no member can be dropped.
    pub minimal_cores: bool,
    /// Keep the certificate, in a temporary file, for [`Solver::write_certificate`].
    pub keep_certificate: bool,
}

/// A stack of assertions, and the checker that verifies each answer about them.
///
/// A call that fails changes nothing, except that after a failed assertion a query says
/// [`Answer::Unknown`] where it would say `Sat`, until that scope is popped. After
/// [`Error::Rejected`], later queries may fail too.
///
/// Constants, functions and sorts are known by their names, and last as long as the scope that
/// declared them. Constants, functions, constructors and assertions share one space of names, and
/// sorts have another. A name is any text, except that it cannot start with `@`, hold `|` or `\`, or be one of:
///
/// ```text
/// let ! as _ const true false not and or => xor = distinct ite + - * / div mod rem abs <= < >= >
/// to_real to_int is_int divisible select store Bool Int Real Array
/// ```
pub struct Solver {
    script: Script,
    commands: pipe::Writer,
    problem: String,
    interrupter: Interrupter,
}

impl Solver {
    /// A solver with the default configuration.
    pub fn new() -> Result<Solver, Error> {
        Solver::with_config(&Config::default())
    }

    /// A solver with this configuration.
    pub fn with_config(config: &Config) -> Result<Solver, Error> {
        let Config { timeout, memory_bytes, .. } = *config;
        let limits = Limits { timeout, memory: memory_bytes, ..Limits::default() };
        let mut settings = Settings { limits, conversation: true, ..Settings::default() };
        settings.options.seed = config.seed;
        settings.options.jobs = config.jobs;
        let (commands, source) = pipe::pipe();
        let (run, input) = Run::start(&settings, Box::new(source))?;
        let script = Script::new(run, input, &settings);
        let interrupter = Interrupter(settings.interrupter);
        let mut solver = Solver { script, commands, problem: String::new(), interrupter };
        for (option, on) in [
            ("produce-models", true),
            ("produce-unsat-cores", true),
            ("minimal-unsat-cores", config.minimal_cores),
            ("produce-proofs", config.keep_certificate),
        ] {
            if on {
                solver.send(format_args!("(set-option :{option} true)"))?;
            }
        }
        solver.send(format_args!("(set-logic ALL)"))?;
        Ok(solver)
    }

    /// Declares an uninterpreted sort.
    pub fn declare_sort(&mut self, name: &str) -> Result<Sort, Error> {
        let name = symbol(name)?;
        self.send(format_args!("(declare-sort {name} 0)"))?;
        Ok(Sort::named(name))
    }

    /// Declares datatypes, whose fields may have each other's sorts. Each must have a value that
    /// is finite, and none may hold itself within an array.
    pub fn declare_datatypes(&mut self, datatypes: &[&Datatype]) -> Result<(), Error> {
        let declaration = |datatype: &&Datatype| {
            (format!("({} 0)", datatype.sort()), format!("({})", spaced(&datatype.constructors)))
        };
        let (sorts, constructors): (Vec<_>, Vec<_>) = datatypes.iter().map(declaration).unzip();
        let (sorts, constructors) = (spaced(&sorts), spaced(&constructors));
        self.send(format_args!("(declare-datatypes ({sorts}) ({constructors}))")).map(drop)
    }

    /// Declares a constant.
    pub fn declare(&mut self, name: &str, sort: &Sort) -> Result<Term, Error> {
        self.declare_function(name, &[], sort).map(|function| function.constant())
    }

    /// Declares an uninterpreted function.
    pub fn declare_function(
        &mut self,
        name: &str,
        domain: &[Sort],
        range: &Sort,
    ) -> Result<Function, Error> {
        let name = symbol(name)?;
        self.send(format_args!("(declare-fun {name} ({}) {range})", spaced(domain)))?;
        Ok(Function::new(name, domain, range))
    }

    /// Asserts a Boolean term.
    pub fn assert(&mut self, term: impl Into<Term>) -> Result<(), Error> {
        self.send(format_args!("(assert {})", term.into())).map(drop)
    }

    /// Asserts a Boolean term under a new name, by which a [`Core`] lists it.
    pub fn assert_named(&mut self, name: &str, term: impl Into<Term>) -> Result<(), Error> {
        // The reader must be the one to refuse the assertion, or the scope would not be tainted.
        let name = symbol(name);
        let written = name.as_deref().unwrap_or("\"not a name\"");
        let sent = self.send(format_args!("(assert (! {} :named {written}))", term.into()));
        name.and(sent).map(drop)
    }

    /// Opens a scope.
    pub fn push(&mut self) -> Result<(), Error> {
        self.send(format_args!("(push 1)")).map(drop)
    }

    /// Closes the last scope, and drops its assertions and declarations. It fails if none is open.
    pub fn pop(&mut self) -> Result<(), Error> {
        self.send(format_args!("(pop 1)")).map(drop)
    }

    /// Asks whether the assertions have a model.
    pub fn check(&mut self) -> Result<Answer<'_>, Error> {
        self.query(format_args!("(check-sat)"))
    }

    /// Asks whether the assertions and these Boolean terms have a model.
    ///
    /// ```
    /// use sworn::{Answer, Solver, Sort};
    ///
    /// let mut solver = Solver::new()?;
    /// let (p, q) = (solver.declare("p", &Sort::BOOL)?, solver.declare("q", &Sort::BOOL)?);
    /// solver.assert_named("never p", !&p)?;
    ///
    /// let Answer::Unsat(core) = solver.check_assuming(&[q, p])? else { panic!() };
    /// assert_eq!(core.names(), ["never p"]);
    /// assert_eq!(core.assumptions(), [1]);
    /// # Ok::<(), sworn::Error>(())
    /// ```
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Result<Answer<'_>, Error> {
        self.query(format_args!("(check-sat-assuming ({}))", spaced(assumptions)))
    }

    /// A handle with which another thread can end a query.
    ///
    /// ```
    /// use sworn::{Answer, Reason, Solver};
    ///
    /// let mut solver = Solver::new()?;
    /// let interrupter = solver.interrupter();
    /// std::thread::spawn(move || interrupter.interrupt()).join().unwrap();
    ///
    /// assert!(matches!(solver.check()?, Answer::Unknown(Reason::Interrupted)));
    /// assert!(matches!(solver.check()?, Answer::Sat(_)));
    /// # Ok::<(), sworn::Error>(())
    /// ```
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// Every call so far, as the SMT-LIB script that the certificate is about. Its spelling may
    /// differ between releases, so store it with the certificate.
    pub fn problem(&self) -> &str {
        &self.problem
    }

    /// Writes the certificate of every query so far. It needs [`Config::keep_certificate`].
    ///
    /// ```
    /// use sworn::{Config, Solver};
    /// use sworn_checker::{Verdict, check};
    ///
    /// let mut config = Config::default();
    /// config.keep_certificate = true;
    /// let mut solver = Solver::with_config(&config)?;
    /// solver.assert(false)?;
    /// _ = solver.check()?;
    ///
    /// let mut certificate = Vec::new();
    /// solver.write_certificate(&mut certificate)?;
    /// let report = check(solver.problem().as_bytes(), &certificate[..])?;
    /// assert!(matches!(report.verdicts[..], [Verdict::Unsat(_)]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn write_certificate(&mut self, mut out: impl Write) -> Result<(), Error> {
        let copy = |certificate: &mut dyn std::io::Read| {
            std::io::copy(certificate, &mut out).and_then(|_| out.flush()).map_err(Error::Output)
        };
        let unkept = || Error::Unavailable("`Config::keep_certificate` is not set".into());
        self.script.with_certificate(copy).ok_or_else(unkept)?
    }

    /// Runs exactly one whole SMT-LIB command other than `exit`, and gives the reply. It serves the
    /// Python package, and is not part of the API.
    #[doc(hidden)]
    pub fn command(&mut self, text: &str) -> Result<String, Error> {
        let (reply, mut line) = (self.send(format_args!("{text}"))?, Vec::new());
        self.script.write(reply, &mut line)?;
        Ok(String::from_utf8_lossy(line.trim_ascii_end()).into())
    }

    pub(super) fn value(&mut self, term: &Term) -> Result<Value, Error> {
        let value = match self.send(format_args!("(get-value ({term}))"))? {
            Reply::Pairs(pairs) => pairs.first().and_then(|(_, value)| Value::parse(value)),
            _ => None,
        };
        Ok(value.expect("the checker prints one value for one term"))
    }

    fn query(&mut self, command: fmt::Arguments) -> Result<Answer<'_>, Error> {
        Ok(match self.send(command)? {
            Reply::Sat => Answer::Sat(Model(self)),
            Reply::Unsat => {
                let (core, _) = self.script.core()?;
                let name = |&at| {
                    let symbol = String::from_utf8_lossy(self.script.tracked_name(at));
                    original(&symbol).unwrap_or(&symbol).into()
                };
                Answer::Unsat(Core {
                    names: core.tracked.iter().map(name).collect(),
                    assumptions: core.assumptions.iter().map(|&index| index as usize).collect(),
                })
            }
            _ => Answer::Unknown(match self.script.reason_unknown()? {
                Unknown::Stopped(Stopped::Timeout) => Reason::Timeout,
                Unknown::Stopped(Stopped::Memory) => Reason::Memory,
                Unknown::Stopped(Stopped::Interrupted) => Reason::Interrupted,
                Unknown::Stopped(Stopped::Resources) => Reason::Incomplete(OUT_OF_RESOURCES.into()),
                Unknown::Tainted => Reason::Incomplete(TAINTED.into()),
                Unknown::Unsuited(reason) => Reason::Incomplete(reason.clone()),
                Unknown::Incomplete(_) => {
                    Reason::Incomplete("quantifiers or non-linear terms were not decided".into())
                }
            }),
        })
    }

    fn send(&mut self, command: fmt::Arguments) -> Result<Reply, Error> {
        let start = self.problem.len();
        writeln!(self.problem, "{command}").expect("writing to a string cannot fail");
        self.commands.send(&self.problem.as_bytes()[start..], usize::MAX);
        self.script.step().expect("a conversation goes on until `exit`")
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Solver").finish_non_exhaustive()
    }
}

fn spaced(items: &[impl fmt::Display]) -> String {
    items.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}
