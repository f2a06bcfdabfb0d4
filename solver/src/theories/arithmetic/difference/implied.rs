//! The trail of theory propagation: the literals that the graph implies, each explained only when a
//! conflict needs it. Their own edges would add nothing to the graph.

use super::path::Path;
use crate::sat::{Lit, Sat};
use crate::theories::arithmetic::Arithmetic;

pub struct Implication {
    lit: Lit,
    /// The number of edges that it follows from.
    pub edges: u32,
    /// Empty until a conflict needs it, and then kept for the conflicts that follow.
    pub path: Path,
}

#[derive(Default)]
pub struct Implied {
    by_lit: Vec<bool>,
    /// A literal's hint is its place here.
    stack: Vec<Implication>,
}

impl Implied {
    pub fn grow(&mut self, lits: usize) {
        self.by_lit.resize(lits, false);
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.by_lit[lit.index()]
    }

    #[inline]
    pub fn at(&mut self, hint: u32) -> &mut Implication {
        &mut self.stack[hint as usize]
    }

    #[inline]
    pub fn imply(&mut self, lit: Lit, edges: usize, sat: &mut Sat) {
        sat.imply(lit, Arithmetic::CHANNEL, self.stack.len() as u32);
        self.by_lit[lit.index()] = true;
        self.stack.push(Implication { lit, edges: edges as u32, path: Path::new() });
    }

    /// Keeps what follows from the first `edges` edges.
    #[inline]
    pub fn retract(&mut self, edges: usize) {
        while let Some(gone) = self.stack.pop_if(|top| top.edges as usize > edges) {
            self.by_lit[gone.lit.index()] = false;
        }
    }
}
