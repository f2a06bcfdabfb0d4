//! Frees the terms that nothing holds, by mark and compact, so that memory follows the live proof.
//! The others are renumbered in the same order. Whatever holds a term must then be visited, or be
//! emptied: a stale id would name another term.

use crate::limits::TERMS;
use crate::model::Model;
use crate::read::Script;
use crate::rules::Proof;
use crate::{Result, Term, Terms, Visit};

/// The least number of new terms between two collections.
const SPACING: usize = 1 << 15;

pub struct Collector {
    /// The terms before this one stay as they are, and their holders are not visited.
    floor: usize,
    /// The number of terms at which the next collection is due.
    due: usize,
}

impl Collector {
    /// A collector that leaves alone all the terms made so far.
    pub fn above(terms: &Terms) -> Collector {
        Collector { floor: terms.len(), due: due_after(terms.len(), terms.len()) }
    }

    /// Between two records, only the slots and the clauses hold a term above the floor.
    pub fn between_records(&mut self, terms: &mut Terms, proof: &mut Proof) -> Result<()> {
        if terms.len() >= self.due {
            self.collect(terms, proof, &mut |_| ())?;
        }
        Ok(())
    }

    pub fn between_commands(
        &mut self,
        script: &mut Script,
        proof: &mut Proof,
        model: &mut Model,
    ) -> Result<()> {
        let Script { problem, names, substitution, .. } = script;
        if problem.terms.len() < self.due {
            return Ok(());
        }
        let mut holders = |visit: Visit| {
            problem.assertions.iter_mut().for_each(|assertion| visit(&mut assertion.term));
            problem.assumptions.iter_mut().flatten().for_each(&mut *visit);
            names.visit(visit);
        };
        if self.collect(&mut problem.terms, proof, &mut holders)? {
            *substitution = Default::default();
            model.rebuild(&mut problem.terms)?;
        }
        Ok(())
    }

    /// Says whether the terms were renumbered, which is not worth it if few are dead.
    fn collect(
        &mut self,
        terms: &mut Terms,
        proof: &mut Proof,
        holders: &mut dyn FnMut(Visit),
    ) -> Result<bool> {
        let (mut live, mut visits) = (vec![false; terms.len()], 0);
        live[..self.floor].fill(true);
        let mut mark = |term: &mut Term| {
            live[usize::from(*term)] = true;
            visits += 1;
        };
        holders(&mut mark);
        proof.visit(&mut mark);
        mark_arguments(terms, &mut live);
        // The circuit of a live term is kept, or it might be built again for each record.
        proof.circuits.retain(&live);
        proof.circuits.visit(&mut |term| live[usize::from(*term)] = true);
        mark_arguments(terms, &mut live);

        let dead = live.iter().filter(|&&is_live| !is_live).count();
        let is_worthwhile = dead >= terms.len().min(TERMS - terms.len()) / 4;
        if is_worthwhile {
            let renumbered = terms.retain(&live)?;
            let mut renumber = |term: &mut Term| *term = renumbered[usize::from(*term)];
            holders(&mut renumber);
            proof.visit(&mut renumber);
            proof.circuits.visit(&mut renumber);
            (proof.forms, proof.substitution) = Default::default();
        }
        self.due = due_after(terms.len(), terms.len() + visits / 8);
        Ok(is_worthwhile)
    }
}

/// Waits for as many new terms as a collection costs, but not until the limit is reached.
fn due_after(count: usize, cost: usize) -> usize {
    count + cost.min((TERMS - count) / 2).max(SPACING)
}

fn mark_arguments(terms: &Terms, live: &mut [bool]) {
    for term in terms.all().rev() {
        if live[usize::from(term)] {
            terms.args(term).iter().for_each(|&arg| live[usize::from(arg)] = true);
        }
    }
}
