//! The CDCL core. Each variable *means* a Boolean term, and each clause carries the step that
//! derives it over those meanings.
//!
//! Decision level 0, the *root*, holds the consequences of every open scope. Each clause and each
//! root literal knows the innermost scope that it rests on, so closing a scope keeps the rest.

mod add;
mod analyse;
mod arena;
mod cases;
mod decide;
mod derive;
mod eliminate;
mod events;
mod exchange;
mod gates;
mod heap;
mod implication;
mod lit;
mod lucky;
mod minimise;
mod occurrences;
mod phases;
mod propagate;
mod random;
mod recency;
mod reduce;
mod restart;
mod restore;
mod scopes;
mod shrink;
mod solve;
mod subsume;
#[cfg(test)]
mod tests;
mod theory;
mod trace;
mod vivify;
mod walk;

pub use exchange::Peer;
pub use heap::Heap;
pub use lit::{Lit, Var};
pub use random::Random;
pub use solve::{Answer, Refutation};
pub use theory::{Channel, Halt, Lemma, Theories, Theory};

use crate::env::Env;
use crate::proof::Step;
use crate::stats::Stats;
use crate::terms::{Prop, Term, TermTable};
use arena::{Arena, ClauseRef};
use propagate::Watch;
use sworn_format::Axiom;

/// Why a literal is true.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Reason(u32);

impl Reason {
    /// A decision, or a root literal.
    const NONE: Reason = Reason(u32::MAX);
    const THEORY: u32 = 1 << 31;
    const HINT_BITS: u32 = 29;

    #[inline]
    fn clause(clause: ClauseRef) -> Reason {
        Reason(clause.0)
    }

    #[inline]
    fn as_clause(self) -> Option<ClauseRef> {
        (self.0 < Self::THEORY).then_some(ClauseRef(self.0))
    }

    #[inline]
    fn as_theory(self) -> Option<(Channel, u32)> {
        let channel = Channel((self.0 >> Self::HINT_BITS & 3) as u8);
        (self.0 >= Self::THEORY && self != Self::NONE)
            .then_some((channel, self.0 & ((1 << Self::HINT_BITS) - 1)))
    }
}

#[derive(Clone, Copy)]
struct Assigned {
    level: u32,
    reason: Reason,
    position: u32,
}

/// A clause's derivation, and the innermost scope that it rests on.
#[derive(Clone, Copy)]
struct Basis {
    step: Step,
    scope: u32,
}

#[derive(Default)]
struct Counts {
    conflicts: u64,
    theory_conflicts: u64,
    analysed: u64,
    decisions: u64,
    propagations: u64,
    theory_propagations: u64,
    restarts: u64,
    eliminated: u64,
    restored: u64,
    subsumed: u64,
    vivified: u64,
}

pub struct Sat {
    /// By literal: 1 if true, -1 if false, 0 if unassigned.
    values: Vec<i8>,
    /// By literal: the clauses that watch it, to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// By literal: one bit for each theory that wants to hear of it.
    subscribers: Vec<u8>,
    assigned: Vec<Assigned>,
    meanings: Vec<Prop>,
    /// The terms that a variable has meant, and whether one of them has had a second variable.
    meant: TermTable<()>,
    meanings_repeat: bool,
    /// By variable: the basis of its unit, once it is settled at the root.
    units: Vec<Basis>,
    arena: Arena,

    trail: Vec<Lit>,
    /// The trail's length before each decision.
    levels: Vec<u32>,
    propagated: usize,
    told_theories: usize,
    /// How much of the trail `--trace` has printed.
    narrated: usize,
    /// The root literals before this position have their `units`.
    settled: usize,
    /// Root literals that a theory subscribed to after their turn.
    late: Vec<(Lit, Channel)>,
    /// The empty clause, once it is derived.
    refuted: Option<Basis>,

    /// A theory fills this in before it returns `Halt::Conflict`.
    pub conflict: Lemma,
    queue: add::Queue,
    analysis: analyse::Analysis,
    order: decide::Order,
    phases: phases::Phases,
    restarts: restart::Restarts,
    elimination: eliminate::Schedule,
    eliminated: restore::Eliminated,
    vivification: vivify::Schedule,
    reduction: reduce::Schedule,
    scopes: scopes::Scopes,
    exchange: exchange::Exchange,
    counts: Counts,
}

impl Sat {
    pub fn new(env: &mut Env) -> Sat {
        let mut sat = Sat {
            values: Vec::new(),
            watches: Vec::new(),
            subscribers: Vec::new(),
            assigned: Vec::new(),
            meanings: Vec::new(),
            meant: TermTable::default(),
            meanings_repeat: false,
            units: Vec::new(),
            arena: Arena::default(),
            trail: Vec::new(),
            levels: Vec::new(),
            propagated: 0,
            told_theories: 0,
            narrated: 0,
            settled: 0,
            late: Vec::new(),
            refuted: None,
            conflict: Lemma::new(env.log.is_on()),
            queue: add::Queue::default(),
            analysis: analyse::Analysis::default(),
            order: decide::Order::new(env.options.seed),
            phases: phases::Phases::new(env.options.seed),
            restarts: restart::Restarts::default(),
            elimination: eliminate::Schedule::default(),
            eliminated: restore::Eliminated::default(),
            vivification: vivify::Schedule::default(),
            reduction: reduce::Schedule::default(),
            scopes: scopes::Scopes::default(),
            exchange: exchange::Exchange::default(),
            counts: Counts::default(),
        };
        sat.new_var(Prop::TRUE);
        sat.assign_unit(
            Lit::TRUE,
            Basis { step: env.log.axiom(Term::TRUE, Axiom::Truth), scope: 0 },
        );
        sat
    }

    /// The positive literal of a new variable. This may be called at any level.
    pub fn new_var(&mut self, meaning: Prop) -> Lit {
        let var = Var::from_index(self.meanings.len());
        self.values.extend([0, 0]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.subscribers.extend([0, 0]);
        self.assigned.push(Assigned { level: 0, reason: Reason::NONE, position: 0 });
        self.meanings.push(meaning);
        self.meanings_repeat |= self.meant.contains(meaning.term());
        self.meant.insert(meaning.term(), ());
        self.units.push(Basis { step: Step::NONE, scope: 0 });
        self.analysis.marks.push(analyse::Mark::Unseen);
        self.order.add(var);
        self.phases.resize(self.var_count());
        self.eliminated.resize(self.var_count());
        var.lit(true)
    }

    pub fn var_count(&self) -> usize {
        self.meanings.len()
    }

    /// What a literal means.
    #[inline]
    pub fn prop(&self, lit: Lit) -> Prop {
        self.meanings[lit.var().index()] ^ lit.is_negated()
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    #[inline]
    pub fn is_unassigned(&self, lit: Lit) -> bool {
        self.values[lit.index()] == 0
    }

    /// Whether a literal is true at the root.
    #[inline]
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.level_of(lit.var()) == 0
    }

    /// The number of open decisions.
    #[inline]
    pub fn level(&self) -> u32 {
        self.levels.len() as u32
    }

    /// The level of an assigned variable.
    #[inline]
    pub fn level_of(&self, var: Var) -> u32 {
        self.assigned[var.index()].level
    }

    /// The place of an assigned variable on the trail.
    #[inline]
    pub fn position_of(&self, var: Var) -> u32 {
        self.assigned[var.index()].position
    }

    /// Whether the clauses are contradictory on their own.
    pub fn is_refuted(&self) -> bool {
        self.refuted.is_some()
    }

    pub fn conflicts(&self) -> u64 {
        self.counts.conflicts
    }

    /// The variables that the analyses of conflicts have met.
    pub fn analysed(&self) -> u64 {
        self.counts.analysed
    }

    pub fn propagations(&self) -> u64 {
        self.counts.propagations
    }

    /// Tells the theory on `channel` whenever `lit` is true, until the current scope closes.
    /// Above the root, `lit` must be unassigned.
    pub fn subscribe(&mut self, lit: Lit, channel: Channel) {
        if self.is_subscribed(lit, channel) {
            return;
        }
        self.mention(lit.var());
        self.subscribers[lit.index()] |= 1 << channel.0;
        self.scopes.note_subscription(lit, channel);
        if self.is_true(lit) && (self.position_of(lit.var()) as usize) < self.told_theories {
            self.late.push((lit, channel));
        }
    }

    #[inline]
    pub fn is_subscribed(&self, lit: Lit, channel: Channel) -> bool {
        self.subscribers[lit.index()] & 1 << channel.0 != 0
    }

    /// Makes an unassigned literal true for a theory, which will be asked to explain it with
    /// `hint`, a number below `2^29 - 1`.
    #[inline]
    pub fn imply(&mut self, lit: Lit, channel: Channel, hint: u32) {
        self.counts.theory_propagations += 1;
        self.mention(lit.var());
        let channel = u32::from(channel.0) << Reason::HINT_BITS;
        self.assign(lit, Reason(Reason::THEORY | channel | hint));
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Reason) {
        debug_assert!(self.is_unassigned(lit));
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        let (level, position) = (self.level(), self.trail.len() as u32);
        self.assigned[lit.var().index()] = Assigned { level, reason, position };
        self.trail.push(lit);
    }

    fn assign_unit(&mut self, lit: Lit, basis: Basis) {
        self.assign(lit, Reason::NONE);
        self.units[lit.var().index()] = basis;
        if self.settled + 1 == self.trail.len() {
            self.settled += 1;
        }
    }

    pub fn report(&self, stats: &mut Stats) {
        stats.add("conflicts", self.counts.conflicts);
        stats.add("theory-conflicts", self.counts.theory_conflicts);
        stats.add("decisions", self.counts.decisions);
        stats.add("propagations", self.counts.propagations);
        stats.add("theory-propagations", self.counts.theory_propagations);
        stats.add("restarts", self.counts.restarts);
        stats.add("eliminated-variables", self.counts.eliminated);
        stats.add("restored-variables", self.counts.restored);
        stats.add("subsumed-clauses", self.counts.subsumed);
        stats.add("vivified-clauses", self.counts.vivified);
        stats.add("variables", self.var_count() as u64);
    }
}
