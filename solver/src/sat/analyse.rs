//! First-UIP conflict analysis (Marques-Silva and Sakallah; Zhang and others). The learned clause is a
//! resolvent of the conflict and its reasons.
//!
//! A theory's explanation is asked for only here. It is put at the end of the arena for the length
//! of one analysis, so that all reasons look alike.

use super::arena::{ClauseRef, Flag};
use super::propagate::Conflict;
use super::{Basis, Lemma, Lit, Reason, Sat, Theories, Var};
use crate::env::Env;
use crate::proof::Step;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mark {
    Unseen,
    /// In the learned clause, or resolved on.
    Seen,
    /// Implied by the learned clause's other literals.
    Removable,
    /// Known not to be removable.
    Needed,
    /// Accounted for in the derivation.
    Derived,
}

#[derive(Default)]
pub(super) struct Analysis {
    pub(super) marks: Vec<Mark>,
    pub(super) marked: Vec<Var>,
    pub(super) learned: Vec<Lit>,
    /// The conflict, then each reason resolved with it, latest first.
    pub(super) resolved: Vec<ClauseRef>,
    /// The literals that minimisation dropped.
    pub(super) removed: Vec<Lit>,
    /// The variables that shrinking met between a block and its dominator.
    pub(super) between: Vec<Var>,
    /// The root variables that those clauses hold.
    pub(super) root_vars: Vec<Var>,
    pub(super) antecedents: Vec<Step>,
    pub(super) stack: Vec<(Var, ClauseRef, usize)>,
    /// By level: the number of the last conflict that counted it.
    pub(super) level_stamps: Vec<u64>,
    pub(super) stamp: u64,
    /// Clauses from here on are explanations, and hold an index into `lemmas` as their step.
    pub(super) first_explanation: u32,
    pub(super) lemmas: Vec<Lemma>,
    lemmas_used: usize,
    /// The reasons that explanations stand in for.
    explained: Vec<(Var, Reason)>,
}

impl Analysis {
    #[inline]
    pub(super) fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var.index()] = mark;
        self.marked.push(var);
    }

    /// Takes in a variable of a resolved clause. Returns whether it is new and above the root.
    #[inline]
    pub(super) fn meet(&mut self, var: Var, level: u32) -> bool {
        if self.marks[var.index()] != Mark::Unseen {
            return false;
        }
        self.mark(var, if level == 0 { Mark::Derived } else { Mark::Seen });
        if level == 0 {
            self.root_vars.push(var);
        }
        level > 0
    }
}

impl Sat {
    /// Learns from a conflict and backjumps, or finds the clauses refuted.
    pub(super) fn resolve_conflict(
        &mut self,
        conflict: Conflict,
        theories: &mut Theories,
        env: &mut Env,
    ) {
        self.counts.conflicts += 1;
        self.narrate_trail(env);
        let lits = match conflict {
            Conflict::Clause(clause) => self.arena.lits(clause),
            Conflict::Theory => &self.conflict.lits,
        };
        self.narrate_clause("conflict", lits, env);
        let level = lits.iter().map(|lit| self.level_of(lit.var())).max().unwrap_or(0);
        self.backtrack(level, theories);
        self.settle_units(theories, env);
        self.begin_analysis();
        let clause = match conflict {
            Conflict::Clause(clause) => clause,
            Conflict::Theory => self.adopt_theory_conflict(env),
        };
        if level == 0 {
            self.visit(clause, 0);
            self.refuted = Some(self.derive_learned(env));
            self.end_analysis();
            return;
        }
        self.find_first_uip(clause, theories, env);
        self.counts.analysed += self.analysis.marked.len() as u64;
        self.note_analysed();
        if env.options.techniques.minimise {
            self.minimise(theories, env);
            if env.options.techniques.shrink {
                self.shrink(theories, env);
            }
        }
        self.narrate_clause("learn", &self.analysis.learned, env);
        let basis = self.derive_learned(env);
        if self.is_stable() {
            self.update_target();
        }
        if self.is_stable() || self.restarts.is_plain() {
            self.note_reason_sides();
        }
        self.end_analysis();
        self.bump_noted();
        self.offer_learned(basis.step, env);
        self.learn(basis, theories);
    }

    fn find_first_uip(&mut self, conflict: ClauseRef, theories: &mut Theories, env: &mut Env) {
        let level = self.level();
        self.analysis.learned.push(Lit::FALSE);
        let mut open = self.visit(conflict, level);
        let mut position = self.trail.len();
        loop {
            position -= 1;
            let lit = self.trail[position];
            if self.analysis.marks[lit.var().index()] == Mark::Unseen {
                continue;
            }
            if open == 1 {
                self.analysis.learned[0] = !lit;
                return;
            }
            let reason = self.reason_clause(lit.var(), theories, env);
            open += self.visit(reason, level);
            open -= 1;
        }
    }

    /// Takes a clause into the resolvent. Returns how many new literals of `level` it brings.
    #[inline]
    fn visit(&mut self, clause: ClauseRef, level: u32) -> u32 {
        self.analysis.resolved.push(clause);
        if self.arena.has(clause, Flag::Learned) {
            self.note_use(clause);
        }
        let mut open = 0;
        for &lit in self.arena.lits(clause) {
            let own_level = self.assigned[lit.var().index()].level;
            if !self.analysis.meet(lit.var(), own_level) {
                continue;
            }
            if own_level == level {
                open += 1;
            } else {
                self.analysis.learned.push(lit);
            }
        }
        open
    }

    fn note_use(&mut self, clause: ClauseRef) {
        if self.arena.has(clause, Flag::Used) {
            return;
        }
        self.arena.set(clause, Flag::Used, true);
        if self.arena.glue(clause) > 2 {
            let levels =
                self.arena.lits(clause).iter().map(|lit| self.assigned[lit.var().index()].level);
            let glue =
                count_levels(&mut self.analysis.level_stamps, &mut self.analysis.stamp, levels);
            self.arena.set_glue(clause, glue.min(self.arena.glue(clause)));
        }
    }

    /// Adds the learned clause, and asserts its first literal at the highest level of the others.
    fn learn(&mut self, basis: Basis, theories: &mut Theories) {
        let mut lits = std::mem::take(&mut self.analysis.learned);
        if self.eliminated.is_extended() {
            lits.iter().for_each(|lit| self.mention(lit.var()));
        }
        let levels = lits.iter().map(|lit| self.assigned[lit.var().index()].level);
        let glue = count_levels(&mut self.analysis.level_stamps, &mut self.analysis.stamp, levels);
        self.restarts.note_conflict(glue);
        if let Some(second) = (1..lits.len()).max_by_key(|&index| self.level_of(lits[index].var()))
        {
            lits.swap(1, second);
            self.backtrack(self.level_of(lits[1].var()), theories);
            let clause = self.arena.add(&lits, basis.step, basis.scope);
            self.arena.set(clause, Flag::Learned, true);
            self.arena.set(clause, Flag::Used, true);
            self.arena.set_glue(clause, glue);
            self.watch(clause);
            self.assign(lits[0], Reason::clause(clause));
        } else {
            self.backtrack(0, theories);
            self.assign_unit(lits[0], basis);
            self.scopes.note_learned_unit(lits[0]);
        }
        self.analysis.learned = lits;
    }

    pub(super) fn begin_analysis(&mut self) {
        let analysis = &mut self.analysis;
        analysis.learned.clear();
        analysis.resolved.clear();
        analysis.removed.clear();
        analysis.root_vars.clear();
        analysis.first_explanation = self.arena.end().0;
        if analysis.level_stamps.len() <= self.levels.len() {
            analysis.level_stamps.resize(self.levels.len() + 1, 0);
        }
    }

    pub(super) fn end_analysis(&mut self) {
        let analysis = &mut self.analysis;
        analysis.marked.drain(..).for_each(|var| analysis.marks[var.index()] = Mark::Unseen);
        for (var, reason) in analysis.explained.drain(..) {
            self.assigned[var.index()].reason = reason;
        }
        analysis.lemmas_used = 0;
        self.arena.truncate(ClauseRef(analysis.first_explanation));
    }

    /// The clause that implied a variable that was not decided.
    #[inline]
    pub(super) fn reason_clause(
        &mut self,
        var: Var,
        theories: &mut Theories,
        env: &Env,
    ) -> ClauseRef {
        let reason = self.assigned[var.index()].reason;
        reason.as_clause().unwrap_or_else(|| self.explain(var, reason, theories, env))
    }

    fn explain(
        &mut self,
        var: Var,
        reason: Reason,
        theories: &mut Theories,
        env: &Env,
    ) -> ClauseRef {
        let (channel, hint) = reason.as_theory().expect("a decision has no reason");
        let index = self.next_lemma(env);
        let mut lemma = std::mem::take(&mut self.analysis.lemmas[index]);
        let lit = var.lit(self.is_true(var.lit(true)));
        theories[usize::from(channel.0)].explain(lit, hint, self, lemma.clear());
        self.narrate_clause("lemma", &lemma.lits, env);
        debug_assert!(lemma.lits.iter().all(|&other| other == lit
            || self.is_false(other) && self.position_of(other.var()) < self.position_of(var)));
        let clause = self.arena.add(&lemma.lits, Step::from_code(index as u32), 0);
        self.analysis.lemmas[index] = lemma;
        self.analysis.explained.push((var, reason));
        self.assigned[var.index()].reason = Reason::clause(clause);
        clause
    }

    fn adopt_theory_conflict(&mut self, env: &Env) -> ClauseRef {
        debug_assert!(self.conflict.lits.iter().all(|&lit| self.is_false(lit)));
        self.counts.theory_conflicts += 1;
        let index = self.next_lemma(env);
        std::mem::swap(&mut self.analysis.lemmas[index], &mut self.conflict);
        self.arena.add(&self.analysis.lemmas[index].lits, Step::from_code(index as u32), 0)
    }

    fn next_lemma(&mut self, env: &Env) -> usize {
        if self.analysis.lemmas_used == self.analysis.lemmas.len() {
            self.analysis.lemmas.push(Lemma::new(env.log.is_on()));
        }
        self.analysis.lemmas_used += 1;
        self.analysis.lemmas_used - 1
    }
}

/// The number of different levels: a clause's glue.
fn count_levels(stamps: &mut [u64], stamp: &mut u64, levels: impl Iterator<Item = u32>) -> u32 {
    *stamp += 1;
    let is_new = |&level: &u32| std::mem::replace(&mut stamps[level as usize], *stamp) != *stamp;
    levels.filter(is_new).count() as u32
}
