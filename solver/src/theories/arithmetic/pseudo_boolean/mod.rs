//! Pseudo-Boolean problems, and others whose leaves are integers with few values.
//!
//! Two strategies suit them, and each is exponentially better somewhere. Simplex counts, so it
//! refutes pigeonholes and budgets at once. Clause learning is far cheaper for each step, and does
//! not mind that one half satisfies nearly every relaxed clause. So each gets the other's
//! constraints in its own form, and they take turns of equal work, each pair twice as long as the
//! last. All that is added follows from the problem, so what one learns is valid for the other.

mod diagram;
mod domain;
mod linear_clauses;

use super::simplex::MAX_PROPAGATED;
use super::{Arithmetic, Atoms};
use crate::env::Env;
use crate::sat::{Lit, Sat};
use crate::stats::Stats;
use diagram::Inequality;
use domain::{Domains, at_most, dense_ends, domains};
use rustc_hash::FxHashSet;

/// The work of the first turn, and what each atom adds to it.
const FIRST_TURN: u64 = 300_000;
const WORK_PER_ATOM: u64 = 100;
/// In operations on an entry of the tableau.
const WORK_PER_PROPAGATION: u64 = 5;
const WORK_PER_EDGE: u64 = 200;
/// The most edges of diagrams that one turn adds, which bounds the memory.
const MAX_EDGES: u64 = 300_000;
/// A leaf is as active as if it had been in this many conflicts when simplex starts a turn.
const LEAF_BUMPS: usize = 20;
/// A smaller relaxation is solved at once.
const LEAST_LEAVES: usize = 32;

#[derive(Default)]
pub(super) struct Turns {
    /// It is the turn of the clauses, and simplex sees only complete assignments.
    pub(super) defers_simplex: bool,
    /// Every bound on a form has its clauses, as of the last turn.
    pub(super) is_complete: bool,
    /// Every leaf had few values when they were last looked at.
    is_finite: bool,
    /// The work at which the turn ends. There are no turns unless the engine has asked for them.
    deadline: Option<u64>,
    /// The turn has ended, and the next starts at the root.
    pub(super) is_over: bool,
    length: u64,
    atoms_considered: usize,
    has_linear_clauses: bool,
    /// The literals that have their clauses, oldest first, and how many at each open scope.
    encoded: Vec<Lit>,
    scopes: Vec<usize>,
    nodes: u64,
    linear_clauses: u64,
}

impl Turns {
    pub(super) fn end(&mut self, sat: &mut Sat) {
        self.is_over = true;
        if self.is_finite {
            sat.request_restart();
        }
    }

    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.encoded.len());
    }

    pub(super) fn pop_scope(&mut self) {
        self.encoded.truncate(self.scopes.pop().expect("a scope is open"));
        (self.defers_simplex, self.is_finite, self.has_linear_clauses) = (false, false, false);
        (self.deadline, self.is_over, self.length) = (None, false, 0);
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("diagram-nodes", self.nodes);
        stats.add("linear-clauses", self.linear_clauses);
    }
}

impl Arithmetic {
    /// Starts a turn for a new search. Nothing may be decided.
    pub fn consider_zero_one(&mut self, sat: &mut Sat, env: &mut Env) {
        let (atoms, turns) = (&self.atoms, &mut self.turns);
        let count = atoms.all().len();
        turns.length = turns.length.max(FIRST_TURN + WORK_PER_ATOM * count as u64);
        turns.is_complete = false;
        if count > 2 * turns.atoms_considered {
            (turns.atoms_considered, turns.has_linear_clauses) = (count, false);
            turns.is_finite =
                atoms.leaves().iter().all(|&leaf| dense_ends(leaf, atoms, sat).is_some());
            turns.defers_simplex = false;
            if turns.is_finite && is_clausal(atoms, sat) && !self.difference.admit(atoms) {
                turns.has_linear_clauses = true;
                self.start_turn_of_clauses(sat, env);
            } else if turns.is_finite && !self.difference.admit(atoms) {
                self.put_leaves_first(1, sat);
            }
        }
        self.set_deadline(sat);
    }

    /// A decision on a leaf follows the point of simplex. One on a partial sum, or on the condition
    /// of an indicator, knows nothing of it.
    fn put_leaves_first(&self, bumps: usize, sat: &mut Sat) {
        for atom in self.atoms.leaves().iter().flat_map(|&leaf| self.atoms.on(leaf)) {
            if sat.is_unassigned(atom.lit) {
                (0..bumps).for_each(|_| sat.bump(atom.lit.var()));
            }
        }
    }

    fn work(&self, sat: &Sat) -> u64 {
        self.simplex.work() + WORK_PER_PROPAGATION * (sat.propagations() + sat.analysed())
    }

    fn set_deadline(&mut self, sat: &Sat) {
        (self.turns.deadline, self.turns.is_over) =
            (Some(self.work(sat) + self.turns.length), false);
    }

    /// The work that simplex may still do. It is cut short only if clauses can take over.
    #[inline]
    pub(super) fn allowance(&mut self, sat: &mut Sat) -> u64 {
        let Some(deadline) = self.turns.deadline else { return u64::MAX };
        let left = deadline.saturating_sub(self.work(sat));
        if left == 0 {
            self.turns.end(sat);
        }
        match self.turns.is_finite {
            _ if self.turns.defers_simplex => 0,
            true => left,
            false => u64::MAX,
        }
    }

    pub(super) fn start_next_turn(&mut self, sat: &mut Sat, env: &mut Env) {
        if !self.turns.defers_simplex {
            if env.options.techniques.linear_clauses
                && !std::mem::replace(&mut self.turns.has_linear_clauses, true)
            {
                let added = linear_clauses::add(&mut self.atoms, sat, env);
                self.turns.linear_clauses += added;
                if added > 0 {
                    return self.set_deadline(sat);
                }
            }
            self.start_turn_of_clauses(sat, env);
        } else {
            self.turns.defers_simplex = false;
            self.put_leaves_first(LEAF_BUMPS, sat);
        }
        if !self.turns.defers_simplex {
            self.turns.length *= 2;
        }
        self.set_deadline(sat);
    }

    /// Does nothing unless every leaf has few values, and every bound can be propagated.
    fn start_turn_of_clauses(&mut self, sat: &mut Sat, env: &mut Env) {
        let domains = domains(&self.atoms, sat, env);
        self.turns.is_finite = domains.is_some();
        let Some(domains) = domains else { return };
        let Some(inequalities) = self.plan(&domains, sat, env) else { return };
        self.turns.defers_simplex = true;
        for leaf in self.atoms.leaves().to_vec() {
            for &value in &domains[&leaf] {
                at_most(leaf, value, &mut self.atoms, sat, env);
            }
        }
        for (lit, inequality) in inequalities {
            self.turns.nodes += inequality.encode(&mut self.atoms, sat, env) as u64;
            self.turns.encoded.push(lit);
        }
    }

    /// The inequalities that this turn can afford to encode. Short ones may be left to bound
    /// propagation, but without the long ones, clauses would only guess.
    fn plan(&mut self, domains: &Domains, sat: &Sat, env: &Env) -> Option<Vec<(Lit, Inequality)>> {
        let (atoms, turns) = (&self.atoms, &mut self.turns);
        let encoded: FxHashSet<Lit> = turns.encoded.iter().copied().collect();
        let may_bind = |lit: &Lit| {
            sat.is_subscribed(*lit, Arithmetic::CHANNEL)
                && !sat.is_false(*lit)
                && !encoded.contains(lit)
        };
        let mut waiting: Vec<(bool, Lit)> = Vec::new();
        for atom in atoms.all().iter().filter(|atom| !atom.is_auxiliary()) {
            let Some(form) = atoms.form(atom.column) else { continue };
            let lits = [atom.lit, !atom.lit].into_iter().filter(may_bind);
            waiting.extend(lits.map(|lit| (form.len() <= MAX_PROPAGATED, lit)));
        }
        waiting.sort_unstable();
        let edges = MAX_EDGES.min(turns.length / WORK_PER_EDGE) as usize;
        let mut budget = if env.options.techniques.pseudo_boolean { edges } else { 0 };
        let mut inequalities = Vec::new();
        turns.is_complete = true;
        for (is_short, lit) in waiting {
            match Inequality::of(lit, &mut budget, atoms, domains) {
                Some(inequality) => inequalities.push((lit, inequality)),
                None if is_short => turns.is_complete = false,
                None => return None,
            }
        }
        Some(inequalities)
    }
}

/// Whether most forms are asserted and as short as clauses, so that clauses should go first.
fn is_clausal(atoms: &Atoms, sat: &Sat) -> bool {
    let (mut clauses, mut others) = (0, 0);
    let asserted = atoms.all().iter().filter(|atom| !sat.is_unassigned(atom.lit));
    for form in asserted.filter_map(|atom| atoms.form(atom.column)) {
        let is_short = form.len() <= 3 && form.iter().all(|(_, factor)| factor.is_unit());
        *if is_short { &mut clauses } else { &mut others } += 1;
    }
    atoms.leaves().len() >= LEAST_LEAVES && clauses > others.max(atoms.leaves().len())
}
