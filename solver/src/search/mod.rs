//! The search: a SAT core, the theories behind one trait, and the engines that drive them.

pub mod arithmetic;
pub mod arrays;
pub mod cnf;
pub mod combination;
pub mod engines;
pub mod equality;
pub mod modal;
pub mod sat;
mod solvers;
mod theory;
mod trace;

pub use solvers::Solvers;
pub use theory::{Channel, Halt, Lemma, Theories, Theory};

use crate::options::Options;
use crate::proof::Log;
use crate::stop::Stop;
use crate::terms::Terms;

/// What every stage of a query shares.
pub struct Env<'a> {
    pub terms: &'a mut Terms,
    pub log: &'a mut Log,
    pub options: &'a Options,
    pub stop: &'a Stop,
}
