//! Failed-literal probing that learns new bounds: how far each leaf must lie above one *origin*,
//! whichever path holds.
//!
//! Suppose that the leaves before `x` have such bounds. Each literal `x >= y + c` would then give `x`
//! a bound. If unit propagation shows that the best few of these literals cannot all be false, the
//! least of their bounds holds outright, and becomes a new unit. One pass in the order of the
//! differences thus sums up all paths at once, where DPLL(T) would refute them one by one.
//!
//! ```text
//! known:    y >= o + 1, z >= o + 2
//! clause:   x >= y + 5 or x >= z + 3
//! learned:  x >= o + 5
//! ```

use super::Search;
use super::precedence::{postorder, ranks};
use crate::number::{DeltaRational, Int, Rational};
use crate::proof::Step;
use crate::sat::{Lemma, Lit};
use crate::stop::Stopped;
use crate::theories::arithmetic::{Arithmetic, Column};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// A bound that goes on rising is on a cycle, and would rise for ever.
const MAX_RISES: u8 = 4;

/// A literal that says that a node is at least `source + gain`.
struct Support {
    lit: Lit,
    source: usize,
    gain: DeltaRational,
}

/// A node's distance above an origin. It follows from `lit`, which is true at the root, and from
/// the bound of `source`.
struct Bound {
    origin: usize,
    value: DeltaRational,
    lit: Lit,
    source: usize,
    rises: u8,
}

/// The nodes are the columns, and then one for the number zero.
struct Sweep<'s, 'a, 'e> {
    search: &'s mut Search<'a, 'e>,
    supports: Vec<Vec<Support>>,
    /// By node: those that it supports.
    dependents: Vec<Vec<usize>>,
    bounds: Vec<Option<Bound>>,
    steps: u64,
    learned: u64,
}

/// Sweeps for about `steps` steps, and gives the number of bounds learned. Each `turn` starts from
/// another origin, the best connected first.
pub(super) fn sweep(search: &mut Search, turn: usize, steps: u64) -> Result<u64, Stopped> {
    search.propagate_root()?;
    let mut sweep = Sweep::new(search, steps);
    let count = sweep.supports.len();
    let (mut certain, mut degrees) = (vec![Vec::new(); count], vec![0; count]);
    for (node, supports) in sweep.supports.iter().enumerate() {
        for support in supports.iter().filter(|support| sweep.search.sat.is_true(support.lit)) {
            certain[support.source].push(node);
            degrees[support.source] += 1;
            degrees[node] += 1;
        }
    }
    let mut origins: Vec<_> = (0..count).filter(|&node| !certain[node].is_empty()).collect();
    origins.sort_by_key(|&node| Reverse(degrees[node]));
    let first = turn % origins.len().max(1);
    origins.rotate_left(first);
    let ranks = ranks(postorder(&certain, origins.iter().copied()).into_iter().rev(), count);
    let mut is_queued = vec![false; count];
    for origin in origins {
        if sweep.bounds[origin].is_none() {
            sweep.spread(origin, &ranks, &mut is_queued)?;
            sweep.close_cycles(origin);
        }
    }
    let learned = sweep.learned;
    search.propagate_root()?;
    if learned > 0 {
        search.solvers.arithmetic.move_to_least_point();
    }
    Ok(learned)
}

impl<'s, 'a, 'e> Sweep<'s, 'a, 'e> {
    fn new(search: &'s mut Search<'a, 'e>, steps: u64) -> Self {
        let (atoms, sat) = (&search.solvers.arithmetic.atoms, &search.sat);
        let zero = atoms.column_count();
        let mut supports: Vec<Vec<Support>> = (0..=zero).map(|_| Vec::new()).collect();
        let mut dependents = vec![Vec::new(); zero + 1];
        for atom in atoms.all() {
            let Some((x, y)) = atoms.difference(atom.column) else { continue };
            let (x, y) = (x.index(), y.map_or(zero, Column::index));
            for (lit, node, source) in [(atom.lit, y, x), (!atom.lit, x, y)] {
                if sat.is_subscribed(lit, Arithmetic::CHANNEL) && !sat.is_false(lit) {
                    let gain = if lit == atom.lit { -&atom.at_most } else { atom.at_least.clone() };
                    supports[node].push(Support { lit, source, gain });
                    dependents[source].push(node);
                }
            }
        }
        let bounds = (0..=zero).map(|_| None).collect();
        Sweep { search, supports, dependents, bounds, steps, learned: 0 }
    }

    /// Bounds the nodes that `origin` reaches, in rounds, each by rank.
    fn spread(
        &mut self,
        origin: usize,
        ranks: &[usize],
        is_queued: &mut [bool],
    ) -> Result<(), Stopped> {
        let (value, lit) = (DeltaRational::ZERO, Lit::TRUE);
        self.bounds[origin] = Some(Bound { origin, value, lit, source: origin, rises: MAX_RISES });
        let mut queue = BinaryHeap::from([Reverse((0, ranks[origin], origin))]);
        while let Some(Reverse((round, rank, node))) = queue.pop() {
            self.search.env.stop.poll()?;
            is_queued[node] = false;
            if self.steps == 0 || node != origin && !self.raise(node, origin) {
                continue;
            }
            for &next in &self.dependents[node] {
                if next != origin && !std::mem::replace(&mut is_queued[next], true) {
                    queue.push(Reverse((
                        round + usize::from(ranks[next] <= rank),
                        ranks[next],
                        next,
                    )));
                }
            }
        }
        Ok(())
    }

    /// The bound that each support of a node would give it.
    fn offers(&self, node: usize, origin: usize, rises: u8) -> Vec<Bound> {
        let offer = |&Support { lit, source, ref gain }: &Support| {
            let below = self.bounds[source].as_ref().filter(|below| below.origin == origin)?;
            let mut value = &below.value + gain;
            value.delta = value.delta.min(Rational::ONE);
            Some(Bound { origin, value, lit, source, rises })
        };
        let open =
            self.supports[node].iter().filter(|support| !self.search.sat.is_false(support.lit));
        open.filter_map(offer).collect()
    }

    /// Gives a node the best bound that its supports prove. Returns whether it rose.
    fn raise(&mut self, node: usize, origin: usize) -> bool {
        let old = self.bounds[node].as_ref();
        if old.is_some_and(|old| old.origin != origin || old.rises == MAX_RISES) {
            return false;
        }
        let rises = old.map_or(0, |old| old.rises + 1);
        let mut offers = self.offers(node, origin, rises);
        offers.retain(|offer| old.is_none_or(|old| offer.value > old.value));
        let sat = &mut *self.search.sat;
        let is_certain = |offer: &Bound| sat.is_true(offer.lit);
        offers.sort_by(|a, b| b.value.cmp(&a.value).then(is_certain(b).cmp(&is_certain(a))));
        let uncertain = offers.iter().position(is_certain).unwrap_or(offers.len());

        let lits: Vec<Lit> = offers[..uncertain].iter().map(|offer| offer.lit).collect();
        let before = sat.propagations();
        let cases = sat.find_cases(&lits, self.search.env);
        let work = self.supports[node].len() as u64 + sat.propagations() - before;
        self.steps = self.steps.saturating_sub(work);
        let bound = match cases {
            Some((cases, step)) => {
                offers.retain(|offer| cases.contains(&offer.lit));
                self.conclude(node, offers, step)
            }
            None => offers.into_iter().nth(uncertain),
        };
        bound.map(|bound| self.bounds[node] = Some(bound)).is_some()
    }

    /// Learns the last of the `offers` as a unit. `step` derives that one of their literals holds.
    fn conclude(&mut self, node: usize, offers: Vec<Bound>, step: Step) -> Option<Bound> {
        let Bound { origin, ref value, rises, .. } = *offers.last()?;
        let Search { sat, solvers, env, .. } = self.search;
        let (atoms, zero) = (&mut solvers.arithmetic.atoms, self.bounds.len() - 1);
        let ends = [(origin, Int::ONE), (node, Int::MINUS_ONE)].into_iter();
        let ends = ends.filter(|&(end, _)| end != zero);
        let mut sum: Vec<_> = ends.map(|(end, sign)| (Column::from_index(end), sign)).collect();
        let (column, negated) = atoms.column(&mut sum);
        let limit = if negated { value.real.clone() } else { -&value.real };
        let strict = value.delta.is_positive() != negated;
        let shortcut = atoms.at_most(column, limit, strict, None, sat, env) ^ negated;

        let mut antecedents = Vec::new();
        for offer in &offers {
            self.prove(offer, Some(shortcut), &mut antecedents)?;
        }
        antecedents.push(step);
        self.add_unit(shortcut, antecedents);
        self.search.sat.subscribe(shortcut, Arithmetic::CHANNEL);
        self.learned += 1;
        let bound = Bound { origin, value: value.clone(), lit: shortcut, source: origin, rises };
        self.search.sat.is_true(shortcut).then_some(bound)
    }

    /// Refutes the literals that would put the origin above itself.
    fn close_cycles(&mut self, origin: usize) {
        for offer in self.offers(origin, origin, 0) {
            let mut antecedents = Vec::new();
            if offer.value > DeltaRational::ZERO
                && self.steps > 0
                && self.prove(&offer, None, &mut antecedents).is_some()
            {
                self.add_unit(!offer.lit, antecedents);
            }
        }
    }

    /// Adds the units behind an offer, and the lemma that with them its literal implies `goal`.
    fn prove(&mut self, offer: &Bound, goal: Option<Lit>, steps: &mut Vec<Step>) -> Option<()> {
        let Search { sat, env, .. } = self.search;
        let mut lemma = Lemma::new(env.log.is_on());
        goal.into_iter().chain([!offer.lit]).for_each(|lit| lemma.weigh(lit, &Int::ONE));
        let mut link = offer.source;
        while let Some(below) = self.bounds[link].as_ref().filter(|_| link != offer.origin) {
            // New units may have closed a cycle, which the theory has yet to see.
            if lemma.lits.len() > self.bounds.len() + 2 {
                self.steps = 0;
                return None;
            }
            lemma.weigh(!below.lit, &Int::ONE);
            steps.push(sat.unit_step(below.lit));
            link = below.source;
        }
        self.steps = self.steps.saturating_sub(lemma.lits.len() as u64 / 4);
        steps.push(env.log.lemma(lemma.lits.iter().map(|&lit| sat.prop(lit)), lemma.witness()));
        Some(())
    }

    fn add_unit(&mut self, unit: Lit, antecedents: Vec<Step>) {
        let Search { sat, env, .. } = self.search;
        let step = env.log.resolve([sat.prop(unit)], antecedents);
        sat.add_clause(&[unit], step, env);
    }
}
