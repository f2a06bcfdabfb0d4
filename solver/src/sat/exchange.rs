//! Clause sharing (Hamadi, Jabbour and Sais, ManySAT), and the choice of atoms to split on.
//!
//! Workers number their variables differently, so a clause travels as the meanings of its literals.
//! It follows from the assertions over those meanings, so any worker may add it.

use super::{Lit, Sat, Var};
use crate::env::Env;
use crate::proof::Step;
use crate::stop::Stopped;
use crate::terms::{Prop, Term};
use rustc_hash::FxHashMap;

/// The conflicts and decisions between two visits.
const VISIT_INTERVAL: u64 = 128;

/// A learned clause is offered if it is this short, and spans so few levels above the assumptions.
const SHARED_LENGTH: usize = 24;
const SHARED_GLUE: usize = 4;

/// What the search calls now and then, with no conflict pending. An error ends the search.
pub trait Peer: Send {
    fn visit(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Stopped>;
}

#[derive(Default)]
pub(super) struct Exchange {
    peer: Option<Box<dyn Peer>>,
    next_visit: u64,
    /// The levels that the assumptions had at the last visit.
    assumed: u32,
    /// The terms below this index are the same in every worker. 0 turns sharing off.
    common: usize,
    offers: Vec<(Vec<Prop>, Step)>,
    /// How much of the trail has been offered as units.
    units_offered: usize,
    /// The literal that means each term, for the variables below `indexed`.
    lits: FxHashMap<Term, Lit>,
    indexed: usize,
}

impl Sat {
    /// Puts `peer` in place of the last one, and gives that.
    pub fn replace_peer(&mut self, peer: Option<Box<dyn Peer>>) -> Option<Box<dyn Peer>> {
        std::mem::replace(&mut self.exchange.peer, peer)
    }

    /// From now on, offers the clauses whose terms are all among the first `common`.
    pub fn start_sharing(&mut self, common: usize) {
        (self.exchange.common, self.exchange.units_offered) = (common, self.settled);
    }

    #[inline]
    pub(super) fn visiting(&self) -> bool {
        self.exchange.peer.is_some()
            && self.counts.conflicts + self.counts.decisions >= self.exchange.next_visit
    }

    pub(super) fn visit_peer(&mut self, assumed: usize, env: &mut Env) -> Result<(), Stopped> {
        let interval = if env.options.techniques.patience { VISIT_INTERVAL } else { 1 };
        self.exchange.next_visit = self.counts.conflicts + self.counts.decisions + interval;
        self.exchange.assumed = assumed as u32;
        let mut peer = self.exchange.peer.take().expect("a visit is due");
        let result = peer.visit(self, env);
        self.exchange.peer = Some(peer);
        result
    }

    /// Considers the clause that the analysis has just derived. Units are found on the trail.
    #[inline]
    pub(super) fn offer_learned(&mut self, step: Step, env: &mut Env) {
        let learned = &self.analysis.learned;
        if self.exchange.common == 0 || !(2..=SHARED_LENGTH).contains(&learned.len()) {
            return;
        }
        let mut levels: Vec<u32> = learned.iter().map(|lit| self.level_of(lit.var())).collect();
        levels.sort_unstable();
        levels.dedup();
        if levels.iter().filter(|&&level| level > self.exchange.assumed).count() <= SHARED_GLUE {
            self.offer(learned.iter().map(|&lit| self.prop(lit)).collect(), step, env);
        }
    }

    /// The offer gets a slot of its own, which outlasts this worker's use of the clause.
    fn offer(&mut self, mut clause: Vec<Prop>, step: Step, env: &mut Env) {
        if clause.iter().all(|prop| prop.term().index() < self.exchange.common) {
            clause.sort_unstable();
            clause.dedup();
            let step = env.log.resolve_now(env.terms, clause.iter().copied(), &[step]);
            self.exchange.offers.push((clause, step));
        }
    }

    /// The clauses that have been offered since the last call, each with its written step.
    pub fn take_offers(&mut self, env: &mut Env) -> Vec<(Vec<Prop>, Step)> {
        if self.exchange.common > 0 {
            for place in self.exchange.units_offered..self.settled {
                let unit = self.trail[place];
                self.offer(vec![self.prop(unit)], self.unit_step(unit), env);
            }
        }
        self.exchange.units_offered = self.settled;
        std::mem::take(&mut self.exchange.offers)
    }

    /// The literal that means `prop`, if there is one.
    pub fn lit_meaning(&mut self, prop: Prop) -> Option<Lit> {
        let exchange = &mut self.exchange;
        for (index, meaning) in self.meanings.iter().enumerate().skip(exchange.indexed) {
            exchange.lits.insert(meaning.term(), Var::from_index(index).lit(!meaning.is_negated()));
        }
        exchange.indexed = self.meanings.len();
        // A scope may have closed since, and taken the variable with it.
        let lit = *exchange.lits.get(&prop.term())? ^ prop.is_negated();
        (lit.var().index() < self.var_count() && self.prop(lit) == prop).then_some(lit)
    }

    /// Queues another worker's clause, which `source` derives, if it is of use here.
    pub fn adopt(&mut self, clause: &[Prop], source: impl FnOnce(&mut Env) -> Step, env: &mut Env) {
        let lits: Option<Vec<Lit>> = clause.iter().map(|&prop| self.lit_meaning(prop)).collect();
        let is_idle = |&lit: &Lit| self.is_fixed(lit) || self.eliminated.holds(lit.var());
        if let Some(lits) = lits.filter(|lits| !lits.iter().any(is_idle)) {
            let source = source(env);
            self.queue_clause(&lits, env.log.resolve(clause.iter().copied(), [source]), true);
        }
    }

    /// The `count` most active atoms among the first `common` terms that the assumptions of a
    /// search that a peer has ended leave open.
    pub fn most_active(&self, count: usize, common: usize) -> Vec<Prop> {
        let is_open = |&var: &Var| {
            (self.is_unassigned(var.lit(true)) || self.level_of(var) > self.exchange.assumed)
                && !self.eliminated.holds(var)
                && self.meanings[var.index()].term().index() < common
        };
        let mut vars: Vec<Var> =
            (0..self.var_count()).map(Var::from_index).filter(is_open).collect();
        vars.sort_by(|&a, &b| self.activity(b).total_cmp(&self.activity(a)));
        vars.iter().take(count).map(|var| self.meanings[var.index()]).collect()
    }
}
