//! A short search for a proof of one clause, with decisions on a few variables only. It serves SAT
//! sweeping, whose questions are many and local. The theories hear nothing of it.

use super::decide::Order;
use super::propagate::Conflict;
use super::{Lit, Sat, Var};
use crate::env::Env;

pub struct Heuristics(Order, Vec<bool>);

impl Sat {
    /// The order and the phases of the main search, at the root. The short ones would scramble them.
    pub fn save_heuristics(&self) -> Heuristics {
        Heuristics(self.order.clone(), self.phases.saved.clone())
    }

    /// No variable may have been added since they were saved.
    pub fn restore_heuristics(&mut self, saved: Heuristics) {
        Heuristics(self.order, self.phases.saved) = saved;
    }

    /// Whether a variable is in the search, and has no value at the root.
    pub fn is_open(&self, var: Var) -> bool {
        self.is_unassigned(var.lit(true)) && !self.eliminated.holds(var)
    }

    /// Adds the clause of `lits` if a search over `vars` refutes its negation within `budget`
    /// conflicts, and says whether it holds now. The root must be propagated, and is so afterwards.
    pub fn try_to_prove(&mut self, lits: &[Lit], vars: &[Var], budget: u64, env: &mut Env) -> bool {
        // No clause of the core may hold a variable twice: strengthening and elimination rely on it.
        if lits.iter().any(|&lit| lits.contains(&!lit)) {
            return true;
        }
        let limit = self.counts.conflicts + budget;
        let mut is_proved = false;
        while self.propagate_and_learn(env) && self.counts.conflicts <= limit && !is_proved {
            match lits.get(self.level() as usize) {
                Some(&lit) if self.is_true(lit) => {
                    self.add_implied(lit, env);
                    is_proved = true;
                }
                Some(&lit) if self.is_false(lit) => self.open_level(&mut []),
                Some(&lit) => self.probe(!lit),
                None => {
                    let open = vars.iter().filter(|var| self.is_unassigned(var.lit(true)));
                    let by_activity =
                        |a: &&Var, b: &&Var| self.activity(**b).total_cmp(&self.activity(**a));
                    let Some(&var) = open.min_by(by_activity) else { break };
                    self.probe(var.lit(self.phase(var)));
                }
            }
        }
        self.retract_probes(0);
        is_proved
    }

    /// Learns from conflicts until there is none, and says whether the clauses may have a model.
    fn propagate_and_learn(&mut self, env: &mut Env) -> bool {
        while !self.is_refuted() {
            let conflict = self.propagate_clauses(None);
            self.settle_units(&mut [], env);
            match conflict {
                Some(clause) => self.resolve_conflict(Conflict::Clause(clause), &mut [], env),
                None => return true,
            }
        }
        false
    }

    /// Adds the clause of a true literal and the negated decisions that make it so.
    fn add_implied(&mut self, lit: Lit, env: &mut Env) {
        if self.is_fixed(lit) {
            return;
        }
        self.begin_analysis();
        self.trace_literal(lit, &mut [], env);
        let basis = self.derive_learned(env);
        self.end_analysis();
        self.retract_probes(0);
        let lits = std::mem::take(&mut self.analysis.learned);
        self.attach_new(&lits, basis);
        if let [unit] = *lits {
            self.scopes.note_learned_unit(unit);
        }
        self.analysis.learned = lits;
    }
}
