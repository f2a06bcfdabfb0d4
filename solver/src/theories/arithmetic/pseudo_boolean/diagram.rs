//! The clauses of a linear inequality, through its decision diagram (Eén and Sörensson, 2006), whose
//! nodes are merged by intervals (Abío and others, 2012).
//!
//! A node is a new variable that *means* a bound on the sum of the terms from some place on. So each
//! clause is a Farkas lemma of three literals, and unit propagation finds all that the inequality
//! implies. Learning over these partial sums is what lets resolution count.
//!
//! ```text
//! 3x + 2y + z <= 4 and x >= 1 imply 2y + z <= 1, which with y >= 1 implies z <= -1
//! ```

use super::domain::{Domains, at_most};
use crate::env::Env;
use crate::number::{Int, Rational};
use crate::sat::{Lit, Sat};
use crate::terms::{Op, Sort, Term};
use crate::theories::arithmetic::{Atoms, Column};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// Sums stay far from overflow.
const MAX_BITS: u64 = 56;

struct Addend {
    leaf: Column,
    factor: Int,
    /// The least value of the product.
    least: i64,
    /// Each amount by which the product may exceed that, ascending from zero, with the leaf's value.
    amounts: SmallVec<[(i64, i64); 2]>,
}

/// `lit` says that the amounts of the addends come to at most `room`.
pub(super) struct Inequality {
    lit: Lit,
    addends: Vec<Addend>,
    room: i64,
    /// Each after those that it leads to, so the last is the whole. There are none if the
    /// inequality is a clause, or always holds.
    nodes: Vec<Node>,
}

/// The amounts of the addends from `level` on come to at most `high`.
struct Node {
    level: usize,
    high: i64,
    /// For each amount that leaves less than the one before does: its place, and the node that is
    /// left, if any addend is.
    edges: SmallVec<[(usize, Option<usize>); 2]>,
}

/// An interval of rooms, and what they ask of the remaining addends.
#[derive(Clone, Copy)]
struct Class {
    low: i64,
    high: i64,
    demand: Demand,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Demand {
    Nothing,
    Impossible,
    Node(usize),
}

impl Inequality {
    /// `None` if the numbers are too large, or the diagram has more edges than the `budget` has left.
    pub(super) fn of(
        lit: Lit,
        budget: &mut usize,
        atoms: &Atoms,
        domains: &Domains,
    ) -> Option<Inequality> {
        let atom = atoms.of_var(lit.var())?;
        let upper = lit == atom.lit;
        let mut room = if upper { atom.at_most.floor() } else { -atom.at_least.floor() };
        let (mut addends, mut size) = (Vec::new(), room.abs());
        for (leaf, factor) in atoms.form(atom.column)? {
            let factor = if upper { factor.clone() } else { -factor };
            let mut amounts = SmallVec::<[(i64, i64); 2]>::new();
            for &value in &domains[leaf] {
                let product = &factor * &Int::from(value);
                size += &product.abs();
                amounts.push((product.small().filter(|_| size.bits() <= MAX_BITS)?, value));
            }
            amounts.sort_unstable();
            let least = amounts[0].0;
            amounts.iter_mut().for_each(|(amount, _)| *amount -= least);
            room -= &Int::from(least);
            addends.push(Addend { leaf: *leaf, factor, least, amounts });
        }
        addends.sort_by_key(|addend| std::cmp::Reverse(addend.top()));
        let mut inequality = Inequality { lit, addends, room: room.small()?, nodes: Vec::new() };
        let excess = inequality.excess();
        if !inequality.addends.iter().all(|addend| addend.last_step() >= excess) {
            inequality.nodes = inequality.diagram(budget)?;
        }
        Some(inequality)
    }

    fn excess(&self) -> i64 {
        self.addends.iter().map(Addend::top).sum::<i64>() - self.room
    }

    /// Queues the clauses, and gives the number of nodes.
    pub(super) fn encode(&self, atoms: &mut Atoms, sat: &mut Sat, env: &mut Env) -> usize {
        if !self.nodes.is_empty() {
            self.queue_nodes(atoms, sat, env);
        } else if self.excess() > 0 {
            let below_top = |addend: &Addend| {
                (!addend.reaches(addend.amounts.len() - 1, atoms, sat, env), addend.factor.abs())
            };
            let clause: SmallVec<[_; 4]> = self.addends.iter().map(below_top).collect();
            queue_farkas(clause.into_iter().chain([(!self.lit, Int::ONE)]), sat, env);
        }
        self.nodes.len()
    }

    fn diagram(&self, budget: &mut usize) -> Option<Vec<Node>> {
        let mut classes = vec![BTreeMap::new(); self.addends.len() + 1];
        let mut most = 0;
        for level in (0..classes.len()).rev() {
            most += self.addends.get(level).map_or(0, Addend::top);
            classes[level]
                .insert(most, Class { low: most, high: i64::MAX, demand: Demand::Nothing });
        }
        let impossible = Class { low: i64::MIN, high: -1, demand: Demand::Impossible };
        classes[self.addends.len()].insert(i64::MIN, impossible);

        let (mut nodes, mut pending) = (Vec::new(), vec![(0, self.room)]);
        'nodes: while let Some(&(level, room)) = pending.last() {
            let mut class =
                Class { low: i64::MIN, high: i64::MAX, demand: Demand::Node(nodes.len()) };
            let (mut edges, mut last) = (SmallVec::<[_; 2]>::new(), Demand::Nothing);
            for (place, &(amount, _)) in self.addends[level].amounts.iter().enumerate() {
                let left = room - amount;
                let found = classes[level + 1].range(..=left).next_back().map(|(_, class)| class);
                let Some(child) = found.filter(|child| left <= child.high) else {
                    pending.push((level + 1, left));
                    continue 'nodes;
                };
                if child.low > i64::MIN {
                    class.low = class.low.max(child.low + amount);
                }
                class.high = class.high.min(child.high.saturating_add(amount));
                if std::mem::replace(&mut last, child.demand) != last {
                    edges.push((
                        place,
                        if let Demand::Node(node) = last { Some(node) } else { None },
                    ));
                }
            }
            *budget = budget.checked_sub(edges.len())?;
            nodes.push(Node { level, high: class.high, edges });
            classes[level].insert(class.low, class);
            pending.pop();
        }
        Some(nodes)
    }

    fn queue_nodes(&self, atoms: &mut Atoms, sat: &mut Sat, env: &mut Env) {
        // For each level from the last: its sum, that sum's least value, and its common factor.
        let mut sums: Vec<(Term, i64, Int)> = Vec::new();
        for Addend { leaf, factor, least, .. } in self.addends.iter().rev() {
            let number = env.terms.number(factor.clone().into(), Sort::INT);
            let product = env.terms.app(Op::Mul, &[number, atoms.leaf_term(*leaf)]);
            sums.push(match sums.last() {
                Some((rest, floor, common)) => {
                    (env.terms.app(Op::Add, &[product, *rest]), floor + least, common.gcd(factor))
                }
                None => (product, *least, factor.abs()),
            });
        }
        sums.reverse();
        let mut lits: Vec<Lit> = Vec::with_capacity(self.nodes.len());
        for Node { level, high, edges } in &self.nodes {
            let ((sum, floor, common), addend) = (&sums[*level], &self.addends[*level]);
            let meaning = env.terms.compare(Op::Le, *sum, Int::from(floor + high).into());
            let lit = sat.new_var(meaning.prop());
            sat.prefer(!lit);
            for &(place, child) in edges {
                let reaches = addend.reaches(place, atoms, sat, env);
                let own = [(!lit, common.clone()), (!reaches, addend.factor.abs())];
                let rest = child.map(|child| (lits[child], sums[level + 1].2.clone()));
                queue_farkas(own.into_iter().chain(rest), sat, env);
            }
            lits.push(lit);
        }
        let whole = lits.last().map(|&whole| (whole, Int::ONE));
        queue_farkas(whole.into_iter().chain([(!self.lit, Int::ONE)]), sat, env);
    }
}

impl Addend {
    fn top(&self) -> i64 {
        self.amounts[self.amounts.len() - 1].0
    }

    /// The literal that says that its amount is at least the one at `place`.
    fn reaches(&self, place: usize, atoms: &mut Atoms, sat: &mut Sat, env: &mut Env) -> Lit {
        let (value, rises) = (self.amounts[place].1, self.factor.is_positive());
        at_most(self.leaf, value - i64::from(rises), atoms, sat, env) ^ rises
    }

    /// The least that is saved if the addend is not at its top.
    fn last_step(&self) -> i64 {
        if self.amounts.len() == 1 { i64::MAX } else { self.factor.abs().small().unwrap_or(0) }
    }
}

fn queue_farkas(clause: impl Iterator<Item = (Lit, Int)>, sat: &mut Sat, env: &mut Env) {
    let (lits, weighted): (SmallVec<[Lit; 4]>, SmallVec<[_; 4]>) =
        clause.map(|(lit, weight)| (lit, (sat.prop(lit), Rational::from(weight)))).unzip();
    sat.queue_clause(&lits, env.log.farkas(&weighted), false);
}
