//! Decisions and backtracking. The variable is the most active one, or else the one that was last
//! in a conflict. Its value is the one that a theory asks for, or else its phase.

use super::analyse::Mark;
use super::heap::Heap;
use super::random::Random;
use super::recency::Recency;
use super::{Lit, Reason, Sat, Theories, Var};

const DECAY: f64 = 0.95;
const RESCALE_ABOVE: f64 = 1e100;

#[derive(Clone)]
pub(super) struct Order {
    /// Whether `recency` is in charge. The other structure is not kept up meanwhile.
    by_recency: bool,
    heap: Heap,
    recency: Recency,
    increment: f64,
    /// Breaks the first ties, if there is a seed.
    noise: Option<Random>,
    bumped: Vec<Var>,
}

impl Order {
    pub(super) fn new(seed: u64) -> Order {
        let (heap, recency, bumped) = Default::default();
        let noise = (seed != 0).then(|| Random::new(seed));
        Order { by_recency: false, heap, recency, increment: 1.0, noise, bumped }
    }

    pub(super) fn add(&mut self, var: Var) {
        // Older variables go first: the encoder makes inputs before the gates that they determine.
        let age = -1e-12 * var.index() as f64;
        self.heap.add(var, self.noise.as_mut().map_or(age, |noise| noise.fraction() * 1e-3));
        self.recency.add(var);
    }

    pub(super) fn truncate(&mut self, count: usize) {
        self.heap.truncate(count);
        self.recency.truncate(count);
    }

    /// Notes that a variable can be decided again.
    #[inline]
    pub(super) fn offer(&mut self, var: Var) {
        if self.by_recency { self.recency.offer(var) } else { self.heap.insert(var) }
    }

    fn bump_all(&mut self) {
        if self.by_recency {
            self.bumped.sort_unstable_by_key(|&var| self.recency.stamp(var));
            self.bumped.drain(..).for_each(|var| self.recency.bump(var));
            return;
        }
        self.bumped.drain(..).for_each(|var| self.heap.raise(var, self.increment));
        self.increment /= DECAY;
        if self.increment > RESCALE_ABOVE {
            self.heap.scale(1.0 / RESCALE_ABOVE);
            self.increment /= RESCALE_ABOVE;
        }
    }
}

impl Sat {
    /// Raises a variable's activity as one conflict would.
    pub fn bump(&mut self, var: Var) {
        self.order.heap.raise(var, self.order.increment);
        self.order.recency.bump(var);
        self.order.recency.offer(var);
    }

    /// Puts the variables from the index `first` on before all others.
    pub fn decide_first(&mut self, first: usize) {
        let heap = &mut self.order.heap;
        let lead = heap.top().map_or(0.0, |top| heap.activity(top)) + self.order.increment;
        (first..self.meanings.len()).for_each(|index| heap.raise(Var::from_index(index), lead));
    }

    /// Of two unassigned variables, the one with more activity is decided first.
    pub fn activity(&self, var: Var) -> f64 {
        let order = &self.order;
        if order.by_recency { order.recency.stamp(var) as f64 } else { order.heap.activity(var) }
    }

    pub(super) fn order_by_recency(&mut self, on: bool) {
        if std::mem::replace(&mut self.order.by_recency, on) != on {
            (0..self.var_count()).for_each(|index| self.order.offer(Var::from_index(index)));
        }
    }

    /// Notes the variables that the analysis has met, for `bump_noted`.
    pub(super) fn note_analysed(&mut self) {
        let seen = |var: &&Var| self.analysis.marks[var.index()] == Mark::Seen;
        self.order.bumped.extend(self.analysis.marked.iter().filter(seen));
    }

    /// Also notes the variables that imply the learned clause's (Liang and others).
    pub(super) fn note_reason_sides(&mut self) {
        let analysis = &mut self.analysis;
        for index in 0..analysis.learned.len() {
            let reason = self.assigned[analysis.learned[index].var().index()].reason;
            for lit in reason.as_clause().map_or(&[][..], |clause| self.arena.lits(clause)) {
                let var = lit.var();
                // The marks of root variables depend on whether the derivation was logged.
                if matches!(analysis.marks[var.index()], Mark::Unseen | Mark::Needed)
                    && self.assigned[var.index()].level > 0
                {
                    analysis.mark(var, Mark::Seen);
                    self.order.bumped.push(var);
                }
            }
        }
    }

    pub(super) fn bump_noted(&mut self) {
        self.order.bump_all();
    }

    /// The first variable in the order that is neither assigned nor eliminated.
    pub(super) fn next_var(&mut self) -> Option<Var> {
        // A complete assignment leaves the heap as it is, which saves emptying and refilling it.
        if self.trail.len() + self.eliminated.surely_unassigned() == self.var_count() {
            return None;
        }
        let is_open =
            |var: Var| self.values[var.lit(true).index()] == 0 && !self.eliminated.holds(var);
        if self.order.by_recency {
            return self.order.recency.next(is_open);
        }
        while let Some(var) = self.order.heap.top() {
            if is_open(var) {
                return Some(var);
            }
            self.order.heap.remove(var);
        }
        None
    }

    /// One bit for each theory that subscribed to either literal of a variable.
    #[inline]
    pub fn channels(&self, var: Var) -> u8 {
        self.subscribers[var.lit(true).index()] | self.subscribers[var.lit(false).index()]
    }

    pub(super) fn choose_value(&self, var: Var, theories: &mut Theories) -> Lit {
        let channels = self.channels(var);
        let asked = (theories.iter_mut().enumerate())
            .filter(|(channel, _)| channels >> channel & 1 != 0)
            .find_map(|(_, theory)| theory.phase(var, self));
        var.lit(asked.unwrap_or_else(|| self.phase(var)))
    }

    pub(super) fn open_level(&mut self, theories: &mut Theories) {
        self.levels.push(self.trail.len() as u32);
        theories.iter_mut().for_each(|theory| theory.push_level());
    }

    pub(super) fn decide(&mut self, lit: Lit, theories: &mut Theories) {
        self.counts.decisions += 1;
        self.open_level(theories);
        self.assign(lit, Reason::NONE);
    }

    /// Undoes the decisions above `level`.
    pub fn backtrack(&mut self, level: u32, theories: &mut Theories) {
        if let Some(&length) = self.levels.get(level as usize) {
            self.unassign_from::<true>(length as usize);
            self.levels.truncate(level as usize);
            theories.iter_mut().for_each(|theory| theory.backtrack(level));
        }
    }

    /// Makes a trial decision, of which neither the theories nor the phases will hear.
    pub(super) fn probe(&mut self, lit: Lit) {
        self.open_level(&mut []);
        self.assign(lit, Reason::NONE);
    }

    /// Undoes the trial decisions above `level`.
    pub(super) fn retract_probes(&mut self, level: u32) {
        if let Some(&length) = self.levels.get(level as usize) {
            self.unassign_from::<false>(length as usize);
            self.levels.truncate(level as usize);
        }
    }

    pub(super) fn unassign_from<const SAVE_PHASES: bool>(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            self.values[lit.index()] = 0;
            self.values[(!lit).index()] = 0;
            if SAVE_PHASES {
                self.phases.saved[lit.var().index()] = !lit.is_negated();
            }
            self.order.offer(lit.var());
        }
        self.propagated = self.propagated.min(length);
        self.told_theories = self.told_theories.min(length);
        self.narrated = self.narrated.min(length);
        self.eliminated.note_backtrack(length);
    }
}
