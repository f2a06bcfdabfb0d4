//! The theories, each in a folder of its own, and the one place that lists them.

mod plugin;

pub mod arithmetic;
pub mod arrays;
pub mod bitvectors;
pub mod combination;
pub mod datatypes;
pub mod equality;
pub mod nonlinear;
pub mod quantifiers;

use crate::encode::{self, Atoms, Fact, Facts};
use crate::model::{Model, ValueId};
use crate::options::Options;
use crate::proof::Step;
use crate::sat::{Lit, Theory};
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{Prop, Term};
use combination::Candidate;
use equality::{Node, Shape};
use plugin::{Plugin, theories};

/// A theory's handle on the encoding.
pub type Encoder<'a, 'e> = encode::Encoder<'a, 'e, Solvers>;
type Walk = encode::Walk<Solvers>;

// Where a hook goes to the first theory that wants it, this is the order.
theories! {
    bitvectors: bitvectors::Bitvectors,
    combination: combination::Combination,
    arithmetic: arithmetic::Arithmetic,
    equality: equality::Equality,
    arrays: arrays::Arrays,
    datatypes: datatypes::Datatypes,
    nonlinear: nonlinear::Nonlinear,
    quantifiers: quantifiers::Quantifiers,
}

/// What a candidate model lacks. The same one is never made twice in a scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Repair {
    /// The equality of two terms must mean the same to all theories.
    Interface([Node; 2]),
    /// A `distinct` is false, so two of its arguments must be equal.
    Collision(Term),
    Words(bitvectors::Refinement),
    /// A `store`, or a constant array, must be read at this index.
    Read {
        array: Term,
        index: Term,
    },
    Datatype(datatypes::Instance),
}

impl Solvers {
    /// The theories that take part in the search, each at the index of its channel.
    pub fn all(&mut self) -> [&mut dyn Theory; 2] {
        [&mut self.arithmetic, &mut self.equality]
    }
}
