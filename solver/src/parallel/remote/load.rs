//! Reads a file with one query into a prover.

use crate::Error;
use crate::parallel::search::{Problem, Search};
use crate::prover::{Assertion, Prover, Query, Unknown};
use crate::read::{Cnf, Command, Format, Input, Reader, Refusal};
use crate::terms::{Symbol, Term};
use std::io::Cursor;
use std::sync::Arc;

/// What the prover does not hold. A DIMACS file has its query at position 0.
#[derive(Default)]
pub struct Loaded {
    cnf: Option<Cnf>,
    position: u32,
    assumptions: Vec<Term>,
    symbols: Vec<Symbol>,
}

fn refused(message: &str) -> Error {
    Error::Refused(message.into())
}

impl Loaded {
    pub fn read(problem: Arc<[u8]>, prover: &mut Prover) -> Result<Loaded, Error> {
        let mut input = Input::new(Box::new(Cursor::new(problem)));
        match input.format() {
            Format::SmtLib => Loaded::read_script(Reader::new(input), prover),
            Format::Dimacs => Ok(Loaded { cnf: Some(Cnf::read(&mut input)?), ..Loaded::default() }),
            Format::InToHyLo => Err(refused("a modal formula cannot be split")),
        }
    }

    fn read_script(mut reader: Reader, prover: &mut Prover) -> Result<Loaded, Error> {
        let (mut loaded, mut tracks) = (None, false);
        let describe = |Refusal { location, message, .. }| format!("{location}: {message}");
        while let Some(command) = reader.next(&mut prover.terms) {
            let position = reader.position();
            match command.map_err(describe).map_err(Error::Refused)? {
                Command::Exit => break,
                Command::Check(_) if loaded.is_some() => {
                    return Err(refused("the file has more than one query"));
                }
                Command::Check(assumptions) => {
                    let assumptions = assumptions.into_iter().map(|(term, _)| term).collect();
                    let symbols = reader.symbols().into();
                    loaded = Some(Loaded { cnf: None, position, assumptions, symbols });
                }
                Command::SetOption(setting) => match (&*setting.keyword, setting.value.parse()) {
                    (":produce-unsat-cores", Ok(on)) => tracks = on,
                    (":global-declarations", Ok(on)) => reader.set_global_declarations(on),
                    _ => {}
                },
                _ if loaded.is_some() => {}
                Command::Assert { term, name } => {
                    prover.assert(Assertion { term, position, tracked: tracks && name.is_some() });
                }
                Command::Push(count) => prover.push(count),
                Command::Pop(count) => prover.pop(count),
                Command::ResetAssertions => prover.reset(),
                Command::Reset => {
                    prover.reset();
                    reader.set_global_declarations(false);
                    tracks = false;
                }
                _ => {}
            }
        }
        reader.input().take_error().map_or(Ok(()), |error| Err(Error::Input(error)))?;
        loaded.ok_or_else(|| refused("the file has no query"))
    }

    pub fn query(&self) -> Query<'_> {
        let Loaded { position, ref assumptions, ref symbols, .. } = *self;
        Query { position, assumptions, symbols, minimal_core: false, tainted: false }
    }

    /// Encodes the problem, and passes its search to `work`.
    pub fn search<T>(
        &self,
        prover: &mut Prover,
        work: impl FnOnce(Search) -> T,
    ) -> Result<T, Unknown> {
        let query = self.query();
        let problem = self.cnf.as_ref().map_or(Problem::Query(&query), Problem::Cnf);
        Search::open(problem, prover).map(work)
    }
}
