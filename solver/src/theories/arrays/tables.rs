//! Eager read-over-write for lookup tables: chains of stores at constant indices.
//!
//! A candidate model tries one entry of a table, so lemmas on demand would cost a round for each.
//! An index that has been carried through some entries is therefore carried through as many more,
//! which at most doubles its lemmas. They are axioms like the others.
//!
//! ```text
//! t = store(store(.. store(m, 0, e0) .., 998, e998), 999, e999)
//! select(t, k) has lemmas for 999 to 992, and a candidate asks for 991
//! it gets those for 991 to 983
//! ```

use super::StoreGraph;
use crate::terms::{Op, Term};
use crate::theories::Repair;
use crate::theories::combination::Candidate;
use rustc_hash::{FxHashMap, FxHashSet};

/// An index with fewer reads has not shown yet that it is looked up in a table.
const LEAST_READS: usize = 8;

impl Candidate<'_> {
    /// Extends the repairs from the place `first` on, which `graph` has asked for.
    pub(super) fn look_ahead(&mut self, graph: &StoreGraph, first: usize) {
        let asked = self.repairs[first..].iter().filter_map(|repair| match *repair {
            Repair::Read { array, index } => Some((array, index)),
            _ => None,
        });
        let asked: Vec<_> = asked.filter(|&(array, _)| self.is_entry(array)).collect();
        if asked.is_empty() {
            return;
        }
        let mut allowances: FxHashMap<Term, usize> = FxHashMap::default();
        for read in graph.reads.iter().filter(|read| !self.graph.is_value(read.index_node)) {
            *allowances.entry(self.graph.term(read.index_node)).or_default() += 1;
        }
        allowances.retain(|_, count| *count >= LEAST_READS);
        let mut covered: FxHashSet<_> = asked.iter().copied().collect();
        for (mut array, index) in asked {
            let Some(allowance) = allowances.get_mut(&index) else { continue };
            while *allowance > 0 {
                array = self.terms.arg(array, 0);
                if !self.is_entry(array) || !covered.insert((array, index)) {
                    break;
                }
                *allowance -= 1;
                self.repairs.push(Repair::Read { array, index });
            }
        }
    }

    fn is_entry(&self, array: Term) -> bool {
        self.terms.op(array) == Op::Store && self.graph.is_value(self.arg(array, 1))
    }
}
