//! Assertion scopes. Closing one removes its variables and what rests on it, at a cost that follows
//! what was added since it opened. Clauses and units learned from outer scopes alone stay.

use super::arena::ClauseRef;
use super::{Basis, Channel, Lit, Sat, Theories};
use crate::env::Env;
use crate::stop::Stopped;

struct Scope {
    vars: usize,
    trail: usize,
    first_clause: ClauseRef,
    subscriptions: usize,
}

#[derive(Default)]
pub(super) struct Scopes {
    open: Vec<Scope>,
    subscriptions: Vec<(Lit, Channel)>,
    /// Units learned inside a scope, to restore if they outlast it.
    learned_units: Vec<Lit>,
}

impl Scopes {
    #[inline]
    pub(super) fn depth(&self) -> u32 {
        self.open.len() as u32
    }

    /// The index of the innermost scope's first variable.
    pub(super) fn first_var(&self) -> usize {
        self.open.last().map_or(0, |scope| scope.vars)
    }

    /// Where the innermost scope's clauses begin.
    #[inline]
    pub(super) fn first_clause(&self) -> ClauseRef {
        self.open.last().map_or(ClauseRef(0), |scope| scope.first_clause)
    }

    pub(super) fn note_subscription(&mut self, lit: Lit, channel: Channel) {
        if !self.open.is_empty() {
            self.subscriptions.push((lit, channel));
        }
    }

    pub(super) fn note_learned_unit(&mut self, lit: Lit) {
        if !self.open.is_empty() {
            self.learned_units.push(lit);
        }
    }

    /// Where each scope's clauses begin, in ascending order.
    pub(super) fn clause_marks(&mut self) -> impl Iterator<Item = &mut ClauseRef> {
        self.open.iter_mut().map(|scope| &mut scope.first_clause)
    }
}

impl Sat {
    /// Opens a scope here, in the theories and in the log, after all that the outer ones imply.
    pub fn push_scope(&mut self, theories: &mut Theories, env: &mut Env) -> Result<(), Stopped> {
        self.restore_all();
        self.propagate_root(theories, env)?;
        self.scopes.open.push(Scope {
            vars: self.var_count(),
            trail: self.trail.len(),
            first_clause: self.arena.end(),
            subscriptions: self.scopes.subscriptions.len(),
        });
        theories.iter_mut().for_each(|theory| theory.push_scope());
        env.log.push_scope();
        Ok(())
    }

    pub fn pop_scope(&mut self, theories: &mut Theories, env: &mut Env) {
        self.backtrack(0, theories);
        let scope = self.scopes.open.pop().expect("a scope is open");
        let depth = self.scopes.depth();
        self.refuted = self.refuted.filter(|basis| basis.scope <= depth);
        let units = self.take_lasting_units(&scope);
        self.unassign_from::<true>(scope.trail);
        self.settled = scope.trail;
        self.late.clear();
        self.queue.clear();
        for (lit, channel) in self.scopes.subscriptions.drain(scope.subscriptions..) {
            self.subscribers[lit.index()] &= !(1 << channel.0);
        }
        self.eliminated.discard(env);
        self.drop_clauses(&scope, env);
        self.drop_vars(scope.vars);
        for (lit, basis) in units {
            self.assign_unit(lit, basis);
            self.scopes.note_learned_unit(lit);
        }
        theories.iter_mut().for_each(|theory| theory.pop_scope());
        env.log.pop_scope();
        env.log.delete_released();
    }

    fn take_lasting_units(&mut self, scope: &Scope) -> Vec<(Lit, Basis)> {
        let is_outer = |lit: &Lit| (self.position_of(lit.var()) as usize) < scope.trail;
        let inner = self.scopes.learned_units.partition_point(is_outer);
        let units = self.scopes.learned_units.split_off(inner).into_iter();
        let units = units.map(|lit| (lit, self.units[lit.var().index()]));
        let depth = self.scopes.depth();
        units
            .filter(|(lit, basis)| basis.scope <= depth && lit.var().index() < scope.vars)
            .collect()
    }

    fn drop_clauses(&mut self, scope: &Scope, env: &mut Env) {
        let clauses: Vec<_> = self.arena.live_from(scope.first_clause).collect();
        let mut watched: Vec<Lit> =
            clauses.iter().flat_map(|&clause| &self.arena.lits(clause)[..2]).copied().collect();
        watched.sort_unstable();
        watched.dedup();
        for lit in watched {
            self.watches[lit.index()].retain(|watch| watch.clause() < scope.first_clause);
        }
        for clause in clauses {
            let holds_new_var =
                self.arena.lits(clause).iter().any(|lit| lit.var().index() >= scope.vars);
            if holds_new_var || self.arena.scope(clause) > self.scopes.depth() {
                self.forget(clause, env);
            }
        }
        self.arena.compact(scope.first_clause, |_| {});
        for clause in self.arena.live_from(scope.first_clause).collect::<Vec<_>>() {
            self.watch(clause);
        }
    }

    fn drop_vars(&mut self, count: usize) {
        self.values.truncate(2 * count);
        self.watches.truncate(2 * count);
        self.subscribers.truncate(2 * count);
        self.assigned.truncate(count);
        self.meanings.truncate(count);
        self.units.truncate(count);
        self.analysis.marks.truncate(count);
        self.order.truncate(count);
        self.phases.resize(count);
        self.eliminated.resize(count);
    }
}
