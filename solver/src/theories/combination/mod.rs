//! Model-based theory combination (de Moura and Bjørner, 2007).
//!
//! The theories search on their own. Only where their models disagree in a way that matters does
//! the SAT core get an equality of shared terms to decide.

mod candidate;
mod constants;
mod interface;
mod repairs;
mod shared_terms;
mod strata;

pub use candidate::Candidate;
pub use interface::add_interface_equality;
pub use repairs::make_repairs;

use crate::encode::{Fact, Facts};
use crate::model::{Model, Subject, Value};
use crate::options::Options;
use crate::stop::Stopped;
use crate::terms::{Op, Term};
use crate::theories::equality::map_equality;
use crate::theories::{Encoder, Plugin, Repair, Solvers, Walk};
use interface::{Audience, audience_of, bounds_of, is_arithmetic_equation, map_shared_equality};
use repairs::Repairs;
use shared_terms::Families;

/// How often the theories may change their solutions before their repairs are believed.
const RETRIES: usize = 2;

#[derive(Default)]
pub struct Combination {
    families: Families,
    repairs: Repairs,
}

impl Plugin for Combination {
    fn new(_: &Options) -> Combination {
        Combination::default()
    }

    fn open_scope(&mut self) {
        self.repairs.push_scope();
    }

    fn close_scope(&mut self) {
        self.repairs.pop_scope();
    }

    fn scan(encoder: &mut Encoder) {
        encoder.solvers.combination.families.scan(encoder.env.terms);
    }

    #[inline]
    fn take_fact(encoder: &mut Encoder, fact: Fact, facts: &mut Facts) -> bool {
        let is_whole = audience_of(encoder, fact.prop.term()).is_some();
        if is_whole {
            facts.atoms.push(fact);
            facts.equations.extend(is_arithmetic_equation(encoder, fact.prop).then_some(fact));
        }
        is_whole
    }

    #[inline]
    fn map_atom(encoder: &mut Encoder, term: Term, walk: &mut Walk) -> bool {
        match audience_of(encoder, term) {
            None => return false,
            Some(Audience::Equality) => map_equality(encoder, term),
            Some(Audience::Both) => {
                let bounds = bounds_of(encoder, term);
                encoder.map_after(term, &bounds, walk, move |encoder, _| {
                    map_shared_equality(encoder, term)
                });
            }
        }
        true
    }

    fn repair(encoder: &mut Encoder, repair: &Repair) -> Result<bool, Stopped> {
        let Repair::Interface(nodes) = repair else { return Ok(false) };
        let sides = nodes.map(|node| encoder.solvers.equality.term(node));
        let is_numeric = encoder.env.terms.sort(sides[0]).is_numeric();
        if is_numeric {
            add_interface_equality(encoder, sides)?;
        }
        Ok(is_numeric)
    }
}

/// The model, or the repairs that the theories need to agree on one. The search must have just
/// answered `Sat`.
pub fn model(encoder: &mut Encoder) -> Result<Model, Vec<Repair>> {
    let mut repairs = Vec::new();
    Solvers::read_solution(encoder, &mut repairs);
    if !repairs.is_empty() {
        return Err(repairs);
    }
    let mut outcome = join_solutions(encoder);
    for _ in 0..RETRIES {
        let Err(repairs) = &outcome else { break };
        if !Solvers::avoid_repairs(encoder, repairs) {
            break;
        }
        match join_solutions(encoder) {
            Err(others) if others.len() >= repairs.len() => break,
            better => outcome = better,
        }
    }
    outcome
}

fn join_solutions(encoder: &mut Encoder) -> Result<Model, Vec<Repair>> {
    let mut model = Model::default();
    if !encoder.solvers.equality.is_empty() {
        let mut own = vec![None; encoder.solvers.equality.node_count()];
        Solvers::value_nodes(encoder, &mut model, &mut own);
        let candidate = Candidate::new(&encoder.solvers.equality, encoder.env.terms, &mut model);
        let repairs = candidate.check(encoder.sat, &own);
        if !repairs.is_empty() {
            return Err(repairs);
        }
    }
    let terms = &*encoder.env.terms;
    for &term in encoder.mapped_terms() {
        if let (Op::Symbol(symbol), []) = (terms.op(term), terms.args(term)) {
            let value = model.intern(Value::Bool(encoder.sat.is_true(encoder.lit(term.prop()))));
            model.define(Subject::Symbol(symbol), &[], value);
        }
    }
    Solvers::define_symbols(encoder, &mut model);
    Ok(model)
}
