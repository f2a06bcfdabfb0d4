//! Turns assertions into clauses and theory atoms.
//!
//! No term is rewritten. Each Boolean term is *mapped* to a SAT literal, often one that means
//! another, equivalent term; the mapping then holds two deferred steps, a *bridge*, that prove the
//! equivalence. Clauses come from axioms over the user's own terms and cross those bridges.

mod ackermann;
mod assertions;
mod cases;
mod common;
mod comparison;
mod conjunction;
mod elimination;
mod equality;
mod gates;
mod ladders;
mod leaves;
mod lifting;
mod mapping;
mod model;
mod nodes;
mod offsets;
mod polarity;
mod repairs;
mod selection;
mod sharing;
mod symmetry;
mod synonyms;
mod usage;
mod walk;

use crate::number::Rational;
use crate::proof::Step;
use crate::search::equality::Node;
use crate::search::sat::Sat;
use crate::search::{Env, Solvers};
use crate::terms::{Lineariser, Prop, Sort, Term};
use rustc_hash::FxHashMap;

/// What the encoder remembers between assertions.
#[derive(Default)]
pub struct Encoding {
    mappings: mapping::Mappings,
    gates: gates::Gates,
    polarity: polarity::Polarity,
    equations: elimination::Equations,
    tables: cases::Tables,
    sharing: sharing::Sharing,
    definitions: walk::Definitions,
    lineariser: Lineariser,
    /// Terms inside atoms whose defining clauses are still to be added.
    undefined: Vec<Term>,
    undefined_nodes: Vec<Node>,
    families: usage::Families,
    repairs: repairs::Repairs,
    synonyms: synonyms::Synonyms,
    /// For each value, the one constant term that the congruence closure knows to have it.
    values: FxHashMap<(Rational, Sort), Term>,
}

impl Encoding {
    pub fn push_scope(&mut self) {
        self.mappings.push_scope();
        self.gates.push_scope();
        self.polarity.push_scope();
        self.equations.push_scope();
        self.repairs.push_scope();
        self.tables.push_scope();
    }

    /// `vars` is the number of SAT variables that are left.
    pub fn pop_scope(&mut self, vars: usize) {
        self.mappings.pop_scope();
        self.gates.pop_scope();
        self.polarity.pop_scope(vars);
        self.equations.pop_scope();
        self.repairs.pop_scope();
        self.tables.pop_scope();
    }
}

/// A proposition and the deferred step that derives it as a unit.
#[derive(Clone, Copy)]
pub struct Fact {
    pub prop: Prop,
    pub step: Step,
}

/// The encoder at work. The SAT core must be at the root. If a method is stopped, the encoding is
/// incomplete and must be thrown away.
pub struct Encoder<'a, 'e> {
    pub encoding: &'a mut Encoding,
    pub sat: &'a mut Sat,
    pub solvers: &'a mut Solvers,
    pub env: &'a mut Env<'e>,
}
