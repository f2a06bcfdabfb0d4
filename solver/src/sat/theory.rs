//! The one interface between the SAT core and a theory.
//!
//! A theory subscribes to literals, hears of them in trail order, and answers with conflicts,
//! implied literals and lemmas. Every clause that it gives is valid, and is written over the
//! meanings of the SAT variables. Theories never talk to each other.

use super::{Lit, Sat, Var};
use crate::env::Env;
use crate::number::Int;
use crate::proof::{Step, Witness};
use crate::stop::Stopped;
use crate::terms::{Prop, Term};

/// A theory's index in `Theories`. There are at most four.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channel(pub u8);

pub type Theories<'a> = [&'a mut dyn Theory];

/// Why a theory gave up its work.
#[derive(Clone, Copy, Debug)]
pub enum Halt {
    /// `Sat::conflict` holds a clause that is false now.
    Conflict,
    Stopped(Stopped),
}

impl From<Stopped> for Halt {
    fn from(reason: Stopped) -> Halt {
        Halt::Stopped(reason)
    }
}

pub trait Theory {
    /// Takes in a subscribed literal that became true. It should do only cheap work.
    fn assign(&mut self, lit: Lit, sat: &mut Sat) -> Result<(), Halt>;

    /// Checks all that it has heard, once Boolean propagation is at rest.
    fn propagate(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Halt>;

    /// Checks a complete assignment. To object without a conflict, it implies a literal, queues a
    /// lemma, or makes a new variable for the core to split on.
    fn final_check(&mut self, _sat: &mut Sat, _env: &mut Env) -> Result<(), Halt> {
        Ok(())
    }

    /// Gives the clause that implied `lit`: it holds `lit`, and its other literals were false
    /// before `lit` was implied. `hint` is the one passed to `Sat::imply`.
    fn explain(&mut self, lit: Lit, hint: u32, sat: &Sat, lemma: &mut Lemma);

    /// The value that a decision on a subscribed variable should take, if the theory cares.
    fn phase(&mut self, _var: Var, _sat: &Sat) -> Option<bool> {
        None
    }

    /// Whether the next restart should go all the way down, for `work_at_root`.
    fn has_work_at_root(&self) -> bool {
        false
    }

    /// Adds what can only be added while nothing is decided.
    fn work_at_root(&mut self, _sat: &mut Sat, _env: &mut Env) {}

    /// A decision follows.
    fn push_level(&mut self);

    /// Returns to the state in which only `level` levels were open.
    fn backtrack(&mut self, level: u32);

    /// Opens a scope. Nothing is decided.
    fn push_scope(&mut self);

    /// Forgets all that it was told, and all atoms that it got or made, since `push_scope`.
    fn pop_scope(&mut self);
}

/// A valid clause under construction, with its evidence.
#[derive(Clone, Default)]
pub struct Lemma {
    pub lits: Vec<Lit>,
    /// Empty for a congruence lemma.
    multipliers: Vec<u8>,
    steps: Vec<Term>,
    premises: Vec<(Prop, Step)>,
    logging: bool,
}

impl Lemma {
    pub fn new(logging: bool) -> Lemma {
        Lemma { logging, ..Lemma::default() }
    }

    pub fn clear(&mut self) -> &mut Lemma {
        self.lits.clear();
        self.multipliers.clear();
        self.steps.clear();
        self.premises.clear();
        self
    }

    /// Adds a literal of a Farkas lemma. The multiplier applies to the literal's negation, scaled
    /// to coprime integer coefficients.
    #[inline]
    pub fn weigh(&mut self, lit: Lit, multiplier: &Int) {
        self.lits.push(lit);
        if self.logging {
            multiplier.pack(&mut self.multipliers);
        }
    }

    /// Adds a step of a congruence lemma, after the steps that it needs.
    #[inline]
    pub fn congruent(&mut self, a: Term, b: Term) {
        if self.logging {
            self.steps.extend([a, b]);
        }
    }

    /// Lets a congruence lemma use an equality that the deferred, valid `step` implies when the
    /// lemma's literals are false.
    #[inline]
    pub fn suppose(&mut self, equality: Prop, step: Step) {
        if self.logging {
            self.premises.push((equality, step));
        }
    }

    pub fn witness(&self) -> Witness<'_> {
        if !self.premises.is_empty() {
            Witness::CongruenceFrom { steps: &self.steps, premises: &self.premises }
        } else if self.multipliers.is_empty() {
            Witness::Congruence(&self.steps)
        } else {
            Witness::Farkas(&self.multipliers)
        }
    }
}
