//! Dynamic Ackermannization (Dutertre and de Moura, 2006), of congruence and of transitivity.
//!
//! A congruence that keeps coming back becomes a clause (dynamic Ackermann reduction), which also
//! works backwards, from different results to different arguments. Two edges that keep following
//! each other get an atom for their ends, which later explanations take as a shortcut.
//!
//! The clauses are instances of congruence, and a new atom constrains nothing.

use super::Equality;
use super::graph::{Node, ordered};
use crate::env::Env;
use crate::sat::{Lemma, Lit, Sat};
use crate::terms::Sort;
use rustc_hash::FxHashMap;

/// The uses that make a step ripe.
const CONGRUENCE_USES: u32 = 10;
const TRANSITIVITY_USES: u32 = 200;
/// The most lemmas of each kind, since every new atom slows propagation down.
const QUOTA: u64 = 1000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Habit {
    Congruence,
    Transitivity,
}

#[derive(Default)]
pub(super) struct Habits {
    counts: FxHashMap<(Habit, [Node; 2]), u32>,
    /// By habit: the uses that make one ripe, or zero if it is ignored.
    thresholds: [u32; 2],
    ripe: Vec<(Habit, [Node; 2])>,
    pub(super) made: [u64; 2],
}

impl Habits {
    pub(super) fn new(congruence: bool, transitivity: bool) -> Habits {
        let thresholds =
            [u32::from(congruence) * CONGRUENCE_USES, u32::from(transitivity) * TRANSITIVITY_USES];
        Habits { thresholds, ..Habits::default() }
    }

    #[inline]
    pub(super) fn is_watched(&self, habit: Habit) -> bool {
        self.thresholds[habit as usize] > 0 && self.made[habit as usize] < QUOTA
    }

    #[inline]
    pub(super) fn note(&mut self, habit: Habit, pair: [Node; 2]) {
        let key = (habit, ordered(pair));
        let count = self.counts.entry(key).or_default();
        *count = count.saturating_add(1);
        if *count == self.thresholds[habit as usize] {
            self.ripe.push(key);
        }
    }

    pub(super) fn has_ripe(&self) -> bool {
        !self.ripe.is_empty()
    }

    pub(super) fn forget(&mut self) {
        self.counts = FxHashMap::default();
        self.ripe.clear();
    }
}

impl Equality {
    /// Over a finite domain, the atoms that give each term its value say all that new ones could.
    pub fn stop_making_atoms(&mut self) {
        self.habits.thresholds = [0; 2];
    }

    pub(super) fn add_ripe_lemmas(&mut self, sat: &mut Sat, env: &mut Env) {
        for (habit, pair) in std::mem::take(&mut self.habits.ripe) {
            if self.roots[pair[0]] == self.roots[pair[1]] || !self.habits.is_watched(habit) {
                continue;
            }
            let before = self.atoms.len();
            match habit {
                Habit::Congruence => self.add_congruence_lemma(pair, sat, env),
                Habit::Transitivity => _ = self.heard_atom(pair, sat, env),
            }
            self.habits.made[habit as usize] +=
                u64::from(self.atoms.len() > before || habit == Habit::Congruence);
        }
    }

    /// The atom of two nodes, with both of its literals subscribed. Booleans have none.
    fn heard_atom(&mut self, sides: [Node; 2], sat: &mut Sat, env: &mut Env) -> Option<Lit> {
        if env.terms.sort(self.nodes[sides[0]].term?) == Sort::BOOL {
            return None;
        }
        let lit = self.atom(sides, sat, env);
        sat.subscribe(lit, Self::CHANNEL);
        sat.subscribe(!lit, Self::CHANNEL);
        Some(lit)
    }

    fn add_congruence_lemma(&mut self, pair: [Node; 2], sat: &mut Sat, env: &mut Env) {
        let [Some(left), Some(right)] = pair.map(|node| self.nodes[node].term) else { return };
        let args = env.terms.args(left).iter().zip(env.terms.args(right)).filter(|(a, b)| a != b);
        if args.clone().any(|(&arg, _)| env.terms.sort(arg) == Sort::BOOL) {
            return;
        }
        let args: Vec<[Node; 2]> =
            args.filter_map(|(&a, &b)| Some([self.find(a)?, self.find(b)?])).collect();
        let premises: Vec<Lit> =
            args.into_iter().filter_map(|sides| self.heard_atom(sides, sat, env)).collect();
        let [one, other] = pair.map(|node| self.nodes[node].lit);
        let conclusions = match self.heard_atom(pair, sat, env) {
            Some(equal) => vec![vec![equal]],
            None => vec![vec![one, !other], vec![!one, other]],
        };
        let mut lemma = Lemma::new(env.log.is_on());
        for conclusion in conclusions {
            lemma.clear().lits.extend(premises.iter().map(|&premise| !premise).chain(conclusion));
            lemma.congruent(left, right);
            sat.queue_lemma(&lemma, false, env);
        }
    }
}
