//! Local search over the phases (probSAT; Balint and Schöning). It flips a variable of a false
//! clause, preferring those that break few others, and keeps the best assignment that it meets as
//! the saved phases. If that is a model, the search then reaches it without a conflict.

use super::arena::{ClauseRef, Flag};
use super::{Lit, Sat, Var};
use crate::env::Env;
use crate::stop::Stopped;

/// The weight of a flip falls by this factor for each clause that it breaks, by the mean length
/// of the clauses from 3 up.
const BASES: [f64; 5] = [2.5, 2.85, 3.7, 5.1, 7.4];
const MAX_BREAKS: usize = 32;

#[derive(Default)]
struct Walker {
    clauses: Vec<ClauseRef>,
    /// By literal: the indices of the clauses that hold it.
    occurrences: Vec<Vec<u32>>,
    /// By clause: how many of its literals are true.
    true_counts: Vec<u32>,
    broken: Vec<u32>,
    /// By clause: its index in `broken`, while it is there.
    places: Vec<u32>,
    values: Vec<bool>,
    work: u64,
}

impl Walker {
    fn note_broken(&mut self, clause: u32) {
        self.places[clause as usize] = self.broken.len() as u32;
        self.broken.push(clause);
    }

    /// How many clauses would become false if `lit` became true.
    fn breaks(&mut self, lit: Lit) -> usize {
        let clauses = &self.occurrences[(!lit).index()];
        self.work += clauses.len() as u64 + 1;
        clauses.iter().filter(|&&clause| self.true_counts[clause as usize] == 1).count()
    }

    fn make_true(&mut self, lit: Lit) {
        self.values[lit.var().index()] = !lit.is_negated();
        for &clause in &self.occurrences[lit.index()] {
            self.true_counts[clause as usize] += 1;
            if self.true_counts[clause as usize] == 1 {
                let place = self.places[clause as usize];
                self.broken.swap_remove(place as usize);
                if let Some(&moved) = self.broken.get(place as usize) {
                    self.places[moved as usize] = place;
                }
            }
        }
        for index in 0..self.occurrences[(!lit).index()].len() {
            let clause = self.occurrences[(!lit).index()][index];
            self.true_counts[clause as usize] -= 1;
            if self.true_counts[clause as usize] == 0 {
                self.note_broken(clause);
            }
        }
    }
}

impl Sat {
    /// Visits about `budget` occurrences. Nothing may be decided.
    pub(super) fn walk(&mut self, budget: u64, env: &Env) -> Result<(), Stopped> {
        let mut walker = self.walker();
        let literals: usize = walker.occurrences.iter().map(Vec::len).sum();
        let base = BASES[(literals / walker.clauses.len().max(1)).clamp(3, 7) - 3];
        let weights: Vec<f64> = std::iter::successors(Some(1.0), |weight| Some(weight / base))
            .take(MAX_BREAKS + 1)
            .collect();
        let (mut fewest, mut flipped, mut choices) =
            (walker.broken.len(), Vec::<Var>::new(), Vec::new());
        while walker.work < budget && !walker.broken.is_empty() {
            env.stop.poll()?;
            let clause = walker.broken[self.phases.random.below(walker.broken.len())];
            let mut total = 0.0;
            choices.clear();
            for &lit in self.arena.lits(walker.clauses[clause as usize]) {
                if self.is_unassigned(lit) {
                    total += weights[walker.breaks(lit).min(MAX_BREAKS)];
                    choices.push((total, lit));
                }
            }
            let point = self.phases.random.fraction() * total;
            let Some(&(_, lit)) = choices.iter().find(|&&(sum, _)| sum >= point) else { break };
            walker.make_true(lit);
            flipped.push(lit.var());
            if walker.broken.len() < fewest {
                fewest = walker.broken.len();
                for var in flipped.drain(..) {
                    self.phases.saved[var.index()] = walker.values[var.index()];
                }
            } else if flipped.len() > 2 * self.var_count() {
                flipped.clear();
                flipped.extend((0..self.var_count()).map(Var::from_index));
            }
        }
        Ok(())
    }

    fn walker(&self) -> Walker {
        let mut walker = Walker {
            occurrences: vec![Vec::new(); self.values.len()],
            values: self.phases.saved.clone(),
            ..Walker::default()
        };
        for clause in self.arena.live() {
            let lits = self.arena.lits(clause);
            if self.arena.has(clause, Flag::Learned) || lits.iter().any(|&lit| self.is_true(lit)) {
                continue;
            }
            let (index, mut true_count) = (walker.clauses.len() as u32, 0);
            for &lit in lits.iter().filter(|&&lit| self.is_unassigned(lit)) {
                walker.occurrences[lit.index()].push(index);
                true_count += u32::from(walker.values[lit.var().index()] != lit.is_negated());
            }
            walker.clauses.push(clause);
            walker.true_counts.push(true_count);
            walker.places.push(0);
            if true_count == 0 {
                walker.note_broken(index);
            }
        }
        walker
    }
}
