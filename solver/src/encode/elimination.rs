//! Gaussian elimination on the equalities that are asserted outright.
//!
//! Each equation is solved for one symbol, which then never gets a column: every polynomial is
//! *reduced* by the equations before it becomes an atom, and the same combination, as Farkas
//! multipliers, proves that nothing changed.

use super::{Encoder, Fact};
use crate::number::Rational;
use crate::proof::Step;
use crate::terms::{Op, Polynomial, Prop, Sort, Term, TermTable};
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Longer equations make the atoms dense.
const MAX_LENGTH: usize = 24;
/// Reductions that chain through more equations than this are not worth their time.
const MAX_USES: usize = 256;

struct Equation {
    symbol: Term,
    /// It is zero, and scaled as a checker scales the fact. It holds no symbol of an earlier equation.
    polynomial: Polynomial,
    fact: Fact,
}

#[derive(Default)]
pub(super) struct Equations {
    list: Vec<Equation>,
    by_symbol: TermTable<u32>,
    scopes: Vec<usize>,
}

/// `polynomial = scale * (original - sum of weight * equation)`, where `original` is primitive.
pub(super) struct Reduced {
    pub(super) polynomial: Polynomial,
    pub(super) scale: Rational,
    pub(super) uses: Vec<(u32, Rational)>,
}

impl Equations {
    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.list.len());
    }

    pub(super) fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.list.drain(count..).for_each(|equation| self.by_symbol.remove(equation.symbol));
    }

    /// Each eliminated symbol, and a polynomial that is zero and has columns for its other leaves.
    pub(super) fn solved(&self) -> impl Iterator<Item = (Term, &Polynomial)> {
        let live = self.list.iter().filter(|equation| self.by_symbol.contains(equation.symbol));
        live.map(|equation| (equation.symbol, &equation.polynomial))
    }

    /// Removes from a primitive polynomial the symbols of the equations from `first` on.
    fn reduce(&self, mut polynomial: Polynomial, first: u32, max_uses: usize) -> Option<Reduced> {
        // Symbols come out by the order of their equations, and all other leaves last.
        let rank = |leaf: Term| {
            self.by_symbol.get(leaf).filter(|&index| index >= first).unwrap_or(u32::MAX)
        };
        let mut uses = Vec::new();
        if polynomial.monomials.iter().all(|&(leaf, _)| rank(leaf) == u32::MAX) {
            return Some(Reduced { polynomial, scale: Rational::ONE, uses });
        }
        let entry = |(leaf, factor)| (Reverse((rank(leaf), leaf)), factor);
        let mut pending: BinaryHeap<_> = polynomial.monomials.drain(..).map(entry).collect();
        while let Some((key, mut factor)) = pending.pop() {
            while pending.peek().is_some_and(|(next, _)| *next == key) {
                factor += &pending.pop().expect("it was just seen").1;
            }
            let Reverse((index, leaf)) = key;
            match self.list.get(index as usize) {
                _ if factor.is_zero() => {}
                None => polynomial.monomials.push((leaf, factor)),
                Some(_) if uses.len() == max_uses => return None,
                Some(Equation { polynomial: equation, .. }) => {
                    let weight = factor / coefficient(equation, leaf);
                    let others = equation.monomials.iter().filter(|(other, _)| *other != leaf);
                    pending
                        .extend(others.map(|(other, factor)| entry((*other, -(factor * &weight)))));
                    polynomial.constant -= &(&equation.constant * &weight);
                    uses.push((index, weight));
                }
            }
        }
        let scale = polynomial.make_primitive();
        Some(Reduced { polynomial, scale, uses })
    }
}

pub(super) fn coefficient(polynomial: &Polynomial, leaf: Term) -> &Rational {
    &polynomial.monomials.iter().find(|(other, _)| *other == leaf).expect("the leaf occurs").1
}

impl Encoder<'_, '_> {
    fn primitive_difference(&mut self, left: Term, right: Option<Term>) -> Polynomial {
        let mut polynomial = self.encoding.lineariser.difference(self.env.terms, left, right);
        polynomial.make_primitive();
        polynomial
    }

    /// A positive multiple of `left - right`, over leaves that are not eliminated.
    pub(super) fn reduce(&mut self, left: Term, right: Option<Term>) -> Reduced {
        let polynomial = self.primitive_difference(left, right);
        self.encoding.equations.reduce(polynomial, 0, usize::MAX).expect("there is no limit")
    }

    /// The clause of `literals`, by a Farkas lemma that also has the used equations, with `weight`
    /// times the part that they play in the reduction.
    pub(super) fn combine(
        &mut self,
        reduced: &Reduced,
        literals: impl IntoIterator<Item = (Prop, Rational)>,
        weight: &Rational,
    ) -> Step {
        if !self.env.log.is_on() {
            return Step::NONE;
        }
        let mut clause: SmallVec<[(Prop, Rational); 4]> = literals.into_iter().collect();
        let own = clause.len();
        let fact = |index: u32| self.encoding.equations.list[index as usize].fact;
        clause.extend(
            reduced.uses.iter().map(|(index, part)| (!fact(*index).prop, -(part * weight))),
        );
        let lemma = self.env.log.farkas(&clause);
        if reduced.uses.is_empty() {
            return lemma;
        }
        let units = reduced.uses.iter().map(|&(index, _)| fact(index).step);
        self.env.log.strengthen(clause[..own].iter().map(|&(prop, _)| prop), units, lemma)
    }

    /// Solves as many of the equalities as it can, and gives back those that remain to be asserted.
    pub(super) fn eliminate(&mut self, equalities: Vec<Fact>) -> Vec<Fact> {
        let first = self.encoding.equations.list.len();
        let mut remaining: Vec<Fact> =
            equalities.into_iter().filter(|&fact| !self.solve(fact)).collect();
        // Backwards, so that each equation meets only finished ones.
        for index in (first..self.encoding.equations.list.len()).rev() {
            let equations = &mut self.encoding.equations;
            let Equation { symbol, ref polynomial, fact } = equations.list[index];
            let reduced = equations.reduce(polynomial.clone(), index as u32 + 1, MAX_USES);
            match reduced.filter(|reduced| reduced.polynomial.monomials.len() <= MAX_LENGTH) {
                Some(reduced) => {
                    self.encoding.equations.list[index] = self.equation(symbol, fact, reduced)
                }
                None => {
                    equations.by_symbol.remove(symbol);
                    remaining.push(fact);
                }
            }
        }
        for index in first..self.encoding.equations.list.len() {
            for place in 0..self.encoding.equations.list[index].polynomial.monomials.len() {
                let (leaf, _) = self.encoding.equations.list[index].polynomial.monomials[place];
                if !self.encoding.equations.by_symbol.contains(leaf) {
                    self.leaf_column(leaf);
                }
            }
        }
        remaining
    }

    fn solve(&mut self, fact: Fact) -> bool {
        let [left, right] = [0, 1].map(|index| self.env.terms.arg(fact.prop.term(), index));
        let polynomial = self.primitive_difference(left, Some(right));
        let Some(reduced) = self.encoding.equations.reduce(polynomial, 0, MAX_USES) else {
            return false;
        };
        let Some(symbol) = self.symbol_to_solve_for(&reduced.polynomial, [left, right]) else {
            return false;
        };
        let equation = self.equation(symbol, fact, reduced);
        let equations = &mut self.encoding.equations;
        equations.by_symbol.insert(symbol, equations.list.len() as u32);
        equations.list.push(equation);
        true
    }

    /// An integer can be solved for only if the rest of the equation is sure to be whole. A symbol
    /// that is one side of the equality goes first, since that is how definitions are written.
    fn symbol_to_solve_for(&self, polynomial: &Polynomial, sides: [Term; 2]) -> Option<Term> {
        let terms = &self.env.terms;
        let whole = polynomial.constant.is_integer()
            && polynomial.monomials.iter().all(|&(leaf, _)| terms.sort(leaf) == Sort::INT);
        let solvable = |(leaf, factor): &&(Term, Rational)| {
            matches!(terms.op(*leaf), Op::Symbol(_))
                && terms.args(*leaf).is_empty()
                && self.solvers.arithmetic.atoms.find_leaf(*leaf).is_none()
                && (terms.sort(*leaf) == Sort::REAL || whole && factor.numer().is_unit())
        };
        let candidates = polynomial.monomials.iter().filter(solvable);
        let best = candidates
            .max_by_key(|(leaf, factor)| (sides.contains(leaf), factor.numer().is_unit(), *leaf));
        let &(leaf, _) = best?;
        // Simplex handles a balance among reals better as one row than spread over all the atoms.
        let is_balance = terms.sort(leaf) == Sort::REAL && !sides.contains(&leaf);
        (polynomial.monomials.len() <= if is_balance { 2 } else { MAX_LENGTH }).then_some(leaf)
    }

    /// The equation that the equality `fact` reduces to.
    fn equation(&mut self, symbol: Term, mut fact: Fact, reduced: Reduced) -> Equation {
        if !reduced.uses.is_empty() {
            let sum = self.env.terms.sum(&reduced.polynomial.monomials);
            let prop = self.env.terms.compare(Op::Equal, sum, -&reduced.polynomial.constant).prop();
            let literals = [(!fact.prop, Rational::ONE), (prop, -reduced.scale.recip())];
            let lemma = self.combine(&reduced, literals, &Rational::ONE);
            fact = Fact { prop, step: self.env.log.strengthen([prop], [fact.step], lemma) };
        }
        Equation { symbol, polynomial: reduced.polynomial, fact }
    }
}
