//! Frees the terms that nothing holds, by mark and compact, so that memory follows the live proof.
//! The others are renumbered in the same order. Whatever holds a term must then be visited, or be
//! emptied: a stale id would name another term.

use crate::prelude::*;

/// The least number of new terms between two collections.
const SPACING: usize = 1 << 15;

/// Shows the terms that anything but the proof holds.
type Holders<'a> = &'a mut dyn FnMut(Visit);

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

    pub fn between_commands(&mut self, script: &mut Script, proof: &mut Proof) -> bool {
        let Script { problem, names, .. } = script;
        self.run(&mut problem.terms, proof, &mut |visit| {
            problem.assertions.iter_mut().for_each(|assertion| visit(&mut assertion.term));
            problem.assumptions.iter_mut().flatten().for_each(&mut *visit);
            names.visit(visit);
        })
    }

    /// Says whether the terms were renumbered, which is not worth it if few are dead.
    pub fn run(&mut self, terms: &mut Terms, proof: &mut Proof, holders: Holders) -> bool {
        if terms.len() < self.due {
            return false;
        }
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
            let renumbered = terms.retain(&live).expect("fewer terms are within every limit");
            let mut renumber = |term: &mut Term| *term = renumbered[usize::from(*term)];
            holders(&mut renumber);
            proof.visit(&mut renumber);
            proof.circuits.visit(&mut renumber);
            proof.forms = Default::default();
        }
        self.due = due_after(terms.len(), terms.len() + visits / 4);
        is_worthwhile
    }
}

/// Waits for as many new terms as a collection costs, but not until the limit is reached.
fn due_after(count: usize, cost: usize) -> usize {
    count + cost.min((TERMS - count) / 2).max(SPACING)
}

fn mark_arguments(terms: &Terms, live: &mut [bool]) {
    for term in (0..terms.len() as u32).rev().map(Term) {
        if live[usize::from(term)] {
            terms.args(term).iter().for_each(|&arg| live[usize::from(arg)] = true);
        }
    }
}
