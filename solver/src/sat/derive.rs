//! Turns an analysis into a resolve record, and gives each root literal its unit.
//!
//! Outside all scopes, root literals are the checker's silent units and go unmentioned. Inside a
//! scope they are listed, so that the checker finds a level no higher than the scope computed here.
//! So they are if two variables mean one term: the checker may then meet the conflict early, and it
//! does not look for a silent unit in an antecedent that has only one literal left.

use super::analyse::Mark;
use super::arena::ClauseRef;
use super::{Basis, Lit, Reason, Sat, Theories, Var};
use crate::env::Env;
use crate::proof::Step;

impl Sat {
    /// Derives `analysis.learned` from `analysis.resolved` and the reasons of removed literals.
    pub(super) fn derive_learned(&mut self, env: &mut Env) -> Basis {
        let in_scope = self.scopes.depth() > 0;
        if !in_scope && !env.log.is_on() {
            return Basis { step: Step::NONE, scope: 0 };
        }
        let resolved = self.analysis.resolved.len();
        self.analysis.resolved.reverse();
        for index in 0..self.analysis.removed.len() {
            self.collect_reasons(self.analysis.removed[index].var());
        }
        self.analysis.resolved.rotate_left(resolved);

        let analysis = &self.analysis;
        let units = analysis.root_vars.iter().map(|var| self.units[var.index()].scope);
        let clauses = analysis.resolved.iter().map(|&clause| self.arena.scope(clause));
        let scope = if in_scope { units.chain(clauses).max().unwrap_or(0) } else { 0 };
        let list_units = in_scope || self.meanings_repeat;
        let step = if env.log.is_on() { self.write_learned(list_units, env) } else { Step::NONE };
        Basis { step, scope }
    }

    fn write_learned(&mut self, list_units: bool, env: &mut Env) -> Step {
        let mut antecedents = std::mem::take(&mut self.analysis.antecedents);
        antecedents.clear();
        for var in &self.analysis.root_vars {
            let unit = self.units[var.index()].step;
            env.log.slot(env.terms, unit);
            antecedents.extend(list_units.then_some(unit));
        }
        for &clause in &self.analysis.resolved {
            let step = self.arena.step(clause);
            antecedents.push(if clause.0 < self.analysis.first_explanation {
                step
            } else {
                let lemma = &self.analysis.lemmas[step.code() as usize];
                let props = lemma.lits.iter().map(|&lit| self.prop(lit));
                env.log.scratch_lemma(env.terms, props, lemma.witness())
            });
        }
        let props = self.analysis.learned.iter().map(|&lit| self.prop(lit));
        let step = env.log.resolve_now(env.terms, props, &antecedents);
        env.log.reuse_scratch();
        self.analysis.antecedents = antecedents;
        step
    }

    /// Appends the reasons that imply a removed literal, each after those that it needs.
    fn collect_reasons(&mut self, root: Var) {
        let analysis = &mut self.analysis;
        if analysis.marks[root.index()] != Mark::Removable {
            return;
        }
        let reason = |var: Var| {
            self.assigned[var.index()].reason.as_clause().expect("minimisation explained it")
        };
        analysis.marks[root.index()] = Mark::Derived;
        analysis.stack.push((root, reason(root), 0));
        'reasons: while let Some((var, clause, next)) = analysis.stack.pop() {
            for (index, lit) in self.arena.lits(clause).iter().enumerate().skip(next) {
                let child = lit.var();
                match analysis.marks[child.index()] {
                    Mark::Removable => {
                        analysis.marks[child.index()] = Mark::Derived;
                        analysis
                            .stack
                            .extend([(var, clause, index + 1), (child, reason(child), 0)]);
                        continue 'reasons;
                    }
                    Mark::Unseen => {
                        analysis.mark(child, Mark::Derived);
                        analysis.root_vars.push(child);
                    }
                    _ => {}
                }
            }
            analysis.resolved.push(clause);
        }
    }

    /// Gives a unit to each root literal that has none yet, so that its reason may be forgotten.
    #[inline]
    pub(super) fn settle_units(&mut self, theories: &mut Theories, env: &mut Env) {
        let end = self.levels.first().map_or(self.trail.len(), |&start| start as usize);
        while self.settled < end {
            let lit = self.trail[self.settled];
            self.settled += 1;
            if self.assigned[lit.var().index()].reason == Reason::NONE {
                continue;
            }
            self.begin_analysis();
            let reason = self.reason_clause(lit.var(), theories, env);
            self.units[lit.var().index()] = self.derive_unit(lit, reason, env);
            self.end_analysis();
            self.assigned[lit.var().index()].reason = Reason::NONE;
        }
    }

    fn derive_unit(&self, lit: Lit, reason: ClauseRef, env: &mut Env) -> Basis {
        let lits = self.arena.lits(reason);
        let mut step = self.arena.step(reason);
        if reason.0 >= self.analysis.first_explanation {
            let witness = self.analysis.lemmas[step.code() as usize].witness();
            step = env.log.lemma(lits.iter().map(|&lit| self.prop(lit)), witness);
        }
        let units = lits.iter().filter(|&&other| other != lit);
        let units = units.map(|other| self.units[other.var().index()]);
        let scope =
            units.clone().fold(self.arena.scope(reason), |scope, unit| scope.max(unit.scope));
        let unit = env.log.strengthen([self.prop(lit)], units.map(|unit| unit.step), step);
        // A written reason is released when it is forgotten, so the unit cannot wait.
        let step = if step.is_written() { env.log.persist_unit(env.terms, unit) } else { unit };
        Basis { step, scope }
    }

    /// The step that derives a literal that is true at the root. It lasts as long as the current
    /// scope does.
    pub fn unit_step(&self, lit: Lit) -> Step {
        debug_assert!(self.is_fixed(lit));
        self.units[lit.var().index()].step
    }
}
