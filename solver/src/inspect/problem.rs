//! What a certificate's positions stand for in its problem.

use crate::Error;
use crate::read::{Cnf, Command, Format, Input, ModalFormula, Reader, Setting};
use crate::terms::{Prop, SortKind, Symbol, Term, Terms};
use rustc_hash::FxHashMap;
use std::io::Read;
use std::sync::Arc;

/// The clause that assuming an assertion gives, and the assertion's name if it has one.
pub type Asserted = (Box<[Prop]>, Option<Box<[u8]>>);

#[derive(Clone, Default)]
pub struct Problem {
    pub(super) terms: Terms,
    pub(super) assertions: FxHashMap<u32, Asserted>,
    /// The assumptions of each query that has some.
    pub(super) assumptions: FxHashMap<u32, Vec<Term>>,
    /// By the position of the declaration, and the place in its group of datatypes.
    pub(super) sort_names: FxHashMap<(u32, u32), Arc<[u8]>>,
    pub(super) symbols: FxHashMap<u32, Symbol>,
    pub(super) is_dimacs: bool,
}

impl Problem {
    pub fn read(source: Box<dyn Read + Send>) -> Result<Problem, Error> {
        let (mut problem, mut terms) = (Problem::default(), Terms::default());
        let mut input = Input::new(source);
        match input.format() {
            Format::SmtLib => problem.read_script(input, &mut terms)?,
            Format::Dimacs => problem.add_clauses(&Cnf::read(&mut input)?, &mut terms),
            Format::InToHyLo => {
                let formula = ModalFormula::read(&mut input, &mut terms)?;
                problem.assertions.insert(0, ([terms.prop(formula.root)].into(), None));
                terms.relations = formula.relations;
            }
        }
        Ok(problem.over(terms))
    }

    fn add_clauses(&mut self, cnf: &Cnf, terms: &mut Terms) {
        self.is_dimacs = true;
        let variable =
            |number: u32| terms.proposition(number.to_string().as_bytes(), number).prop();
        let variables: Vec<Prop> = (1..=cnf.used_variables).map(variable).collect();
        for index in 0..cnf.clause_count() {
            let literal = |&n: &i32| variables[n.unsigned_abs() as usize - 1] ^ (n < 0);
            self.assertions
                .insert(index as u32, (cnf.clause(index).iter().map(literal).collect(), None));
        }
    }

    fn read_script(&mut self, input: Input, terms: &mut Terms) -> Result<(), Error> {
        let mut reader = Reader::new(input);
        while let Some(command) = reader.next(terms) {
            match command {
                Ok(Command::Exit) => break,
                Ok(Command::Reset) => reader.set_global_declarations(false),
                Ok(Command::SetOption(Setting { keyword, value })) => {
                    if let (":global-declarations" | ":global-decls", Ok(global)) =
                        (keyword.as_str(), value.parse())
                    {
                        reader.set_global_declarations(global);
                    }
                }
                Ok(command) => self.note(terms, reader.position(), &command),
                Err(_) => {}
            }
        }
        reader.input().take_error().map_or(Ok(()), |error| Err(Error::Input(error)))
    }

    /// Keeps what a certificate may say about the command at `position`.
    pub(crate) fn note(&mut self, terms: &Terms, position: u32, command: &Command) {
        match command {
            Command::Assert { term, name } => {
                self.assertions.insert(position, ([terms.prop(*term)].into(), name.clone()));
            }
            Command::Check(assumptions) if !assumptions.is_empty() => {
                self.assumptions.insert(position, assumptions.iter().map(|a| a.0).collect());
            }
            _ => {}
        }
    }

    /// Takes the terms that the noted commands are made of.
    pub(crate) fn over(mut self, terms: Terms) -> Problem {
        self.symbols =
            terms.symbols().map(|symbol| (terms.symbol(symbol).position, symbol)).collect();
        for kind in terms.sorts.kinds() {
            let (place, name) = match kind {
                SortKind::Declared { position, name, .. } => ((*position, 0), name),
                SortKind::Datatype { position, index, name, .. } => ((*position, *index), name),
                _ => continue,
            };
            self.sort_names.insert(place, name.clone());
        }
        Problem { terms, ..self }
    }
}
