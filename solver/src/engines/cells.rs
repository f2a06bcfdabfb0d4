//! Walks the cells of the arrangement of the atoms' hyperplanes (Goldwasser, Strichman and Fine).
//!
//! The assigned atoms bound a cell, and simplex holds a point in it. A decision adds one hyperplane
//! and keeps the point's side. After Boolean propagation, the far side of each other hyperplane is
//! tested, and if it misses the cell, the near side is implied. So no decision leaves an empty cell.

use super::Search;
use crate::env::Env;
use crate::sat::{Answer, Halt, Lemma, Lit, Sat, Theories, Theory, Var};
use crate::stop::Stopped;
use crate::theories::arithmetic::Arithmetic;
use rustc_hash::FxHashMap;

/// The hint of a literal that a test implied. Those of simplex count up from zero.
const TESTED: u32 = 1 << 28;

pub(super) fn solve(search: &mut Search) -> Result<Answer, Stopped> {
    let arithmetic = &mut search.solvers.arithmetic;
    for atom in arithmetic.atoms.all() {
        search.sat.subscribe(atom.lit, Arithmetic::CHANNEL);
        search.sat.subscribe(!atom.lit, Arithmetic::CHANNEL);
    }
    let mut cells = Cells { arithmetic, lemmas: FxHashMap::default() };
    let theories: &mut Theories = &mut [&mut cells, &mut search.solvers.equality];
    search.sat.solve(search.assumptions, u64::MAX, theories, search.env)
}

struct Cells<'a> {
    arithmetic: &'a mut Arithmetic,
    /// The reason for each literal that a test implied.
    lemmas: FxHashMap<Lit, Lemma>,
}

impl Theory for Cells<'_> {
    fn assign(&mut self, lit: Lit, sat: &mut Sat) -> Result<(), Halt> {
        self.arithmetic.assign(lit, sat)
    }

    fn propagate(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Halt> {
        self.arithmetic.propagate(sat, env)?;
        if !sat.is_at_rest() {
            return Ok(());
        }
        self.arithmetic.final_check(sat, env)?;
        for index in 0..self.arithmetic.atoms.all().len() {
            let var = self.arithmetic.atoms.all()[index].lit.var();
            for side in [true, false] {
                let lit = var.lit(side);
                if sat.is_unassigned(lit)
                    && self.arithmetic.truth_at_point(var) != Some(side)
                    && self.arithmetic.refutes(lit, sat, env)?
                {
                    let lemma = std::mem::replace(&mut sat.conflict, Lemma::new(env.log.is_on()));
                    self.lemmas.insert(!lit, lemma);
                    sat.imply(!lit, Arithmetic::CHANNEL, TESTED);
                }
            }
        }
        Ok(())
    }

    fn explain(&mut self, lit: Lit, hint: u32, sat: &Sat, lemma: &mut Lemma) {
        match hint {
            TESTED => lemma.clone_from(&self.lemmas[&lit]),
            _ => self.arithmetic.explain(lit, hint, sat, lemma),
        }
    }

    fn phase(&mut self, var: Var, _sat: &Sat) -> Option<bool> {
        self.arithmetic.truth_at_point(var)
    }

    fn push_level(&mut self) {
        self.arithmetic.push_level();
    }

    fn backtrack(&mut self, level: u32) {
        self.arithmetic.backtrack(level);
    }

    fn push_scope(&mut self) {
        self.arithmetic.push_scope();
    }

    fn pop_scope(&mut self) {
        self.arithmetic.pop_scope();
    }
}
