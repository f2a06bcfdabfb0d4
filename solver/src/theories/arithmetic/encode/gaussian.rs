//! Gaussian elimination on the equalities that are asserted outright.
//!
//! Each equation is solved for one symbol, which then never gets a column: every polynomial is
//! *reduced* by the equations before it becomes an atom, and the same combination, as Farkas
//! multipliers, proves that nothing changed.
//!
//! ```text
//! with x = y + 2 asserted, x + z <= 5 maps to the atom y + z <= 3
//! ```

use super::leaves::leaf_column;
use crate::encode::Fact;
use crate::number::{Int, Rational};
use crate::proof::Step;
use crate::terms::{Op, Polynomial, Prop, Sort, Term, TermTable};
use crate::theories::Encoder;
use crate::theories::arithmetic::Arithmetic;
use smallvec::SmallVec;
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// Longer equations make the atoms dense.
const MAX_LENGTH: usize = 24;
/// An `ite` that stays costs a row and hides a common factor, so its equation may be longer.
const MAX_ITE_LENGTH: usize = 64;
/// Reductions that chain through more equations than this are not worth their time.
const MAX_USES: usize = 256;

struct Equation {
    symbol: Term,
    /// It is zero, and scaled as a checker scales the fact. It holds no symbol of an earlier equation.
    polynomial: Polynomial,
    fact: Fact,
}

#[derive(Default)]
pub struct Equations {
    list: Vec<Equation>,
    by_symbol: TermTable<u32>,
    scopes: Vec<usize>,
}

/// `polynomial = scale * (original - sum of weight * equation)`, where `original` is primitive.
pub struct Reduced {
    pub polynomial: Polynomial,
    pub(super) scale: Rational,
    pub(super) uses: Vec<(u32, Rational)>,
}

impl Equations {
    pub fn push_scope(&mut self) {
        self.scopes.push(self.list.len());
    }

    pub fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.list.drain(count..).for_each(|equation| self.by_symbol.remove(equation.symbol));
    }

    /// Each eliminated symbol, and a polynomial that is zero and has columns for its other leaves.
    pub fn solved(&self) -> impl Iterator<Item = (Term, &Polynomial)> {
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

pub fn coefficient(polynomial: &Polynomial, leaf: Term) -> &Rational {
    &polynomial.monomials.iter().find(|(other, _)| *other == leaf).expect("the leaf occurs").1
}

fn primitive_difference(encoder: &mut Encoder, left: Term, right: Option<Term>) -> Polynomial {
    let mut polynomial =
        encoder.solvers.arithmetic.encoding.lineariser.difference(encoder.env.terms, left, right);
    polynomial.make_primitive();
    polynomial
}

/// A positive multiple of `left - right`, over leaves that are not eliminated.
pub fn reduce(encoder: &mut Encoder, left: Term, right: Option<Term>) -> Reduced {
    let polynomial = primitive_difference(encoder, left, right);
    encoder
        .solvers
        .arithmetic
        .encoding
        .equations
        .reduce(polynomial, 0, usize::MAX)
        .expect("there is no limit")
}

/// The clause of `literals`, by a Farkas lemma that also has the used equations, with `weight`
/// times the part that they play in the reduction.
pub(super) fn combine(
    encoder: &mut Encoder,
    reduced: &Reduced,
    literals: impl IntoIterator<Item = (Prop, Rational)>,
    weight: &Rational,
) -> Step {
    if !encoder.env.log.is_on() {
        return Step::NONE;
    }
    let mut clause: SmallVec<[(Prop, Rational); 4]> = literals.into_iter().collect();
    let own = clause.len();
    let fact = |index: u32| encoder.solvers.arithmetic.encoding.equations.list[index as usize].fact;
    clause.extend(reduced.uses.iter().map(|(index, part)| (!fact(*index).prop, -(part * weight))));
    let lemma = encoder.env.log.farkas(&clause);
    if reduced.uses.is_empty() {
        return lemma;
    }
    let units = reduced.uses.iter().map(|&(index, _)| fact(index).step);
    encoder.env.log.strengthen(clause[..own].iter().map(|&(prop, _)| prop), units, lemma)
}

/// Solves as many of the equalities as it can, and gives back those that remain to be asserted.
pub fn eliminate(encoder: &mut Encoder, equalities: Vec<Fact>) -> Vec<Fact> {
    let first = encoder.solvers.arithmetic.encoding.equations.list.len();
    let mut remaining: Vec<Fact> =
        equalities.into_iter().filter(|&fact| !solve(encoder, fact)).collect();
    // Backwards, so that each equation meets only finished ones.
    for index in (first..encoder.solvers.arithmetic.encoding.equations.list.len()).rev() {
        let equations = &mut encoder.solvers.arithmetic.encoding.equations;
        let Equation { symbol, ref polynomial, fact } = equations.list[index];
        let reduced = equations.reduce(polynomial.clone(), index as u32 + 1, MAX_USES);
        match reduced.filter(|reduced| reduced.polynomial.monomials.len() <= MAX_LENGTH) {
            Some(reduced) => {
                encoder.solvers.arithmetic.encoding.equations.list[index] =
                    make_equation(encoder, symbol, fact, reduced)
            }
            None => {
                equations.by_symbol.remove(symbol);
                remaining.push(fact);
            }
        }
    }
    for index in first..encoder.solvers.arithmetic.encoding.equations.list.len() {
        for place in
            0..encoder.solvers.arithmetic.encoding.equations.list[index].polynomial.monomials.len()
        {
            let (leaf, _) = encoder.solvers.arithmetic.encoding.equations.list[index]
                .polynomial
                .monomials[place];
            if !encoder.solvers.arithmetic.encoding.equations.by_symbol.contains(leaf) {
                leaf_column(encoder, leaf);
            }
        }
    }
    remaining
}

fn solve(encoder: &mut Encoder, fact: Fact) -> bool {
    let [left, right] = [0, 1].map(|index| encoder.env.terms.arg(fact.prop.term(), index));
    let polynomial = primitive_difference(encoder, left, Some(right));
    let Some(reduced) =
        encoder.solvers.arithmetic.encoding.equations.reduce(polynomial, 0, MAX_USES)
    else {
        return false;
    };
    let Some(symbol) = symbol_to_solve_for(encoder, &reduced.polynomial, [left, right]) else {
        return false;
    };
    add_equation(encoder, symbol, fact, reduced);
    true
}

/// Eliminates an `ite` by the equality `fact`, of which it is the left side, if it has no column.
pub(super) fn solve_for(encoder: &mut Encoder, ite: Term, fact: Fact) -> bool {
    if encoder.solvers.arithmetic.atoms.find_leaf(ite).is_some() {
        return false;
    }
    let reduced = reduce(encoder, ite, Some(encoder.env.terms.arg(fact.prop.term(), 1)));
    if reduced.polynomial.monomials.len() > MAX_ITE_LENGTH {
        return false;
    }
    for &(leaf, _) in reduced.polynomial.monomials.iter().filter(|&&(leaf, _)| leaf != ite) {
        leaf_column(encoder, leaf);
    }
    add_equation(encoder, ite, fact, reduced);
    true
}

fn add_equation(encoder: &mut Encoder, symbol: Term, fact: Fact, reduced: Reduced) {
    let equation = make_equation(encoder, symbol, fact, reduced);
    let equations = &mut encoder.solvers.arithmetic.encoding.equations;
    equations.by_symbol.insert(symbol, equations.list.len() as u32);
    equations.list.push(equation);
}

/// The least and the greatest value of an integer term, by the bounds of its leaves at the root.
pub(super) fn range_of(encoder: &mut Encoder, term: Term) -> Option<[Int; 2]> {
    let Arithmetic { encoding, atoms, .. } = &mut encoder.solvers.arithmetic;
    let mut polynomial = encoding.lineariser.difference(encoder.env.terms, term, None);
    let first_scale = polynomial.make_primitive();
    let Reduced { polynomial, scale, .. } = encoding.equations.reduce(polynomial, 0, MAX_USES)?;
    let mut range = [polynomial.constant.clone(), polynomial.constant];
    for (leaf, factor) in &polynomial.monomials {
        let ends = atoms.fixed_ends(atoms.find_leaf(*leaf)?, encoder.sat)?;
        for (side, end) in ends.iter().enumerate() {
            range[side ^ usize::from(factor.is_negative())] += &factor.times(end);
        }
    }
    Some(range.map(|end| (end / &scale / &first_scale).floor()))
}

/// An integer can be solved for only if the rest of the equation is sure to be whole. A symbol
/// that is one side of the equality goes first, since that is how definitions are written.
fn symbol_to_solve_for(
    encoder: &Encoder,
    polynomial: &Polynomial,
    sides: [Term; 2],
) -> Option<Term> {
    let terms = &encoder.env.terms;
    let whole = polynomial.constant.is_integer()
        && polynomial.monomials.iter().all(|&(leaf, _)| terms.sort(leaf) == Sort::INT);
    let solvable = |(leaf, factor): &&(Term, Rational)| {
        matches!(terms.op(*leaf), Op::Symbol(_))
            && terms.args(*leaf).is_empty()
            && encoder.solvers.arithmetic.atoms.find_leaf(*leaf).is_none()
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
fn make_equation(
    encoder: &mut Encoder,
    symbol: Term,
    mut fact: Fact,
    reduced: Reduced,
) -> Equation {
    if !reduced.uses.is_empty() {
        let sum = encoder.env.terms.sum(&reduced.polynomial.monomials);
        let prop = encoder.env.terms.compare(Op::Equal, sum, -&reduced.polynomial.constant).prop();
        let literals = [(!fact.prop, Rational::ONE), (prop, -reduced.scale.recip())];
        let lemma = combine(encoder, &reduced, literals, &Rational::ONE);
        fact = Fact { prop, step: encoder.env.log.strengthen([prop], [fact.step], lemma) };
    }
    Equation { symbol, polynomial: reduced.polynomial, fact }
}
