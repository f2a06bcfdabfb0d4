//! Turns assertions into clauses and theory atoms.
//!
//! No term is rewritten. Each Boolean term is *mapped* to a SAT literal, often one that means
//! another, equivalent term; the mapping then holds two deferred steps, a *bridge*, that prove the
//! equivalence. Clauses come from axioms over the user's own terms and cross those bridges.
//!
//! This module knows the connectives, and leaves each atom to the theories, through `Atoms`.

mod assertions;
mod conjunction;
mod gates;
mod mapping;
mod polarity;
mod selection;
mod sharing;
mod walk;

pub use assertions::Facts;
pub use conjunction::as_conjunction;
pub use mapping::Bridge;
pub use polarity::Role;
pub use walk::Walk;

use crate::env::Env;
use crate::proof::Step;
use crate::sat::{Lit, Sat};
use crate::stop::Stopped;
use crate::terms::{Prop, Term};

/// What the encoder remembers between assertions.
#[derive(Default)]
pub struct Encoding {
    mappings: mapping::Mappings,
    gates: gates::Gates,
    polarity: polarity::Polarity,
    sharing: sharing::Sharing,
    definitions: walk::Definitions,
}

impl Encoding {
    pub fn push_scope(&mut self) {
        self.mappings.push_scope();
        self.gates.push_scope();
        self.polarity.push_scope();
    }

    /// `vars` is the number of SAT variables that are left.
    pub fn pop_scope(&mut self, vars: usize) {
        self.mappings.pop_scope();
        self.gates.pop_scope();
        self.polarity.pop_scope(vars);
    }
}

/// A proposition and the deferred step that derives it as a unit.
#[derive(Clone, Copy)]
pub struct Fact {
    pub prop: Prop,
    pub step: Step,
}

/// The encoder at work, and a theory's handle on it. The SAT core must be at the root. If a method
/// is stopped, the encoding is incomplete and must be thrown away.
pub struct Encoder<'a, 'e, T> {
    encoding: &'a mut Encoding,
    pub sat: &'a mut Sat,
    pub solvers: &'a mut T,
    pub env: &'a mut Env<'e>,
}

impl<'a, 'e, T> Encoder<'a, 'e, T> {
    pub fn new(
        encoding: &'a mut Encoding,
        sat: &'a mut Sat,
        solvers: &'a mut T,
        env: &'a mut Env<'e>,
    ) -> Self {
        Encoder { encoding, sat, solvers, env }
    }

    /// Whether a term may have more than one parent.
    #[inline]
    pub fn is_shared(&self, term: Term) -> bool {
        self.encoding.sharing.is_shared(term)
    }
}

/// What the encoder asks of the theories, taken together.
pub trait Atoms: Sized {
    /// Terms were made, and some are about to be encoded.
    fn scan(encoder: &mut Encoder<Self>);

    /// Replaces new assertions by others that have a model exactly if they do.
    fn rewrite_facts(encoder: &mut Encoder<Self>, facts: &mut Vec<Fact>) -> Result<(), Stopped>;

    /// Lists an asserted fact that must not be split into conjuncts, and says whether it did.
    fn take_fact(encoder: &mut Encoder<Self>, fact: Fact, facts: &mut Facts) -> bool;

    /// Solves facts for their symbols before any is encoded, and removes those that are used up.
    fn substitute(encoder: &mut Encoder<Self>, facts: &mut Facts) -> Result<(), Stopped>;

    /// Adds consequences of an asserted clause, which `step` derives.
    fn learn_from_clause(
        encoder: &mut Encoder<Self>,
        clause: &[Prop],
        step: Step,
    ) -> Result<(), Stopped>;

    /// Maps a Boolean term, now or through `walk`, and says whether it was a theory's to map.
    fn map_atom(encoder: &mut Encoder<Self>, term: Term, walk: &mut Walk<Self>) -> bool;

    /// Maps an application that is no connective, and that `map_atom` declined.
    fn map_predicate(encoder: &mut Encoder<Self>, term: Term);

    /// A literal with the role `Circuit` is required. Its clauses can wait for `define_next`.
    fn require_output(encoder: &mut Encoder<Self>, lit: Lit);

    /// Adds the axioms of one term that was met inside an atom, and says whether one was waiting.
    fn define_next(encoder: &mut Encoder<Self>) -> Result<bool, Stopped>;
}
