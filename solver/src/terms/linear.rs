//! Linear polynomials over terms, read and written as the certificate format does.

use super::{Op, Sort, Term, Terms};
use crate::number::Rational;
use smallvec::SmallVec;
use std::collections::BinaryHeap;

/// A sum over *leaves*: numeric terms that are neither constant nor linear in their arguments.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Polynomial {
    /// Each leaf once, with a coefficient other than zero.
    pub monomials: Vec<(Term, Rational)>,
    pub constant: Rational,
}

impl Polynomial {
    /// Scales to coprime integer coefficients, as a checker does, and gives the factor.
    pub fn make_primitive(&mut self) -> Rational {
        let scale = Rational::primitive_scale(self.monomials.iter().map(|(_, factor)| factor));
        if scale != Rational::ONE {
            self.monomials.iter_mut().for_each(|(_, factor)| *factor *= &scale);
            self.constant *= &scale;
        }
        scale
    }
}

/// Reusable space for turning terms into polynomials.
#[derive(Default)]
pub struct Lineariser {
    /// Terms with a weight still to hand down. Parents come out before their arguments, so a shared
    /// term is opened once.
    pending: BinaryHeap<(Term, Rational)>,
}

impl Lineariser {
    /// The polynomial `left - right`, or `left` alone.
    pub fn difference(&mut self, terms: &Terms, left: Term, right: Option<Term>) -> Polynomial {
        let mut sum = Polynomial::default();
        self.add(terms, left, Rational::ONE, &mut sum);
        if let Some(right) = right {
            self.add(terms, right, Rational::MINUS_ONE, &mut sum);
        }
        while let Some((term, mut weight)) = self.pending.pop() {
            while self.pending.peek().is_some_and(|(next, _)| *next == term) {
                weight += &self.pending.pop().expect("it was just seen").1;
            }
            if !weight.is_zero() {
                self.open(terms, term, weight, &mut sum);
            }
        }
        sum
    }

    #[inline]
    fn add(&mut self, terms: &Terms, term: Term, weight: Rational, sum: &mut Polynomial) {
        match terms.constant(term) {
            Some(value) => sum.constant += &(value * &weight),
            None => self.pending.push((term, weight)),
        }
    }

    fn open(&mut self, terms: &Terms, term: Term, weight: Rational, sum: &mut Polynomial) {
        let args = terms.args(term);
        match terms.op(term) {
            _ if terms.is_leaf(term) => sum.monomials.push((term, weight)),
            Op::Sub => {
                let negated = -&weight;
                let (kept, subtracted) = args.split_at(usize::from(args.len() > 1));
                kept.iter().for_each(|&arg| self.add(terms, arg, weight.clone(), sum));
                subtracted.iter().for_each(|&arg| self.add(terms, arg, negated.clone(), sum));
            }
            Op::Mul => {
                let factors = args.iter().filter_map(|&arg| terms.constant(arg));
                let weight = factors.fold(weight, |product, factor| product * factor);
                match args.iter().find(|&&arg| terms.constant(arg).is_none()) {
                    Some(&variable) => self.add(terms, variable, weight, sum),
                    None => sum.constant += &weight,
                }
            }
            Op::Divide => {
                let divisor = terms.constant(args[1]).expect("any other division is a leaf");
                self.add(terms, args[0], weight / divisor, sum);
            }
            _ => args.iter().for_each(|&arg| self.add(terms, arg, weight.clone(), sum)),
        }
    }
}

impl Terms {
    /// Whether a numeric term is a variable of linear arithmetic.
    #[inline]
    pub fn is_leaf(&self, term: Term) -> bool {
        self.constant(term).is_none()
            && match self.op(term) {
                Op::Add | Op::Sub | Op::ToReal => false,
                Op::Mul => self.is_nonlinear(term),
                Op::Divide => self.divides_by_zero(term),
                _ => true,
            }
    }

    /// Whether this multiplies two terms that are not constant, or divides by one.
    #[inline]
    pub fn is_nonlinear(&self, term: Term) -> bool {
        let varies = |arg: &&Term| self.constant(**arg).is_none();
        match self.op(term) {
            Op::Mul => self.args(term).iter().filter(varies).count() > 1,
            Op::Divide | Op::Div | Op::Mod | Op::Rem => varies(&&self.arg(term, 1)),
            _ => false,
        }
    }

    /// Whether a term is a `/`, `div` or `mod` whose divisor is zero or is not constant.
    #[inline]
    pub fn divides_by_zero(&self, term: Term) -> bool {
        matches!(self.op(term), Op::Divide | Op::Div | Op::Mod)
            && self.constant(self.arg(term, 1)).is_none_or(Rational::is_zero)
    }

    /// The sum of one or more monomials with integer coefficients. It is `Int` if all leaves are.
    pub fn sum(&mut self, monomials: &[(Term, Rational)]) -> Term {
        let all_int = monomials.iter().all(|&(leaf, _)| self.sort(leaf) == Sort::INT);
        let sort = if all_int { Sort::INT } else { Sort::REAL };
        let mut product = |(leaf, factor): &(Term, Rational)| {
            let leaf = if all_int { *leaf } else { self.coerce_to_real(*leaf) };
            if *factor == Rational::ONE {
                return leaf;
            }
            let factor = self.number(factor.clone(), sort);
            self.app(Op::Mul, &[factor, leaf])
        };
        let products: SmallVec<[Term; 8]> = monomials.iter().map(&mut product).collect();
        if let [only] = products[..] { only } else { self.app(Op::Add, &products) }
    }

    /// The comparison of a numeric term with a number.
    pub fn compare(&mut self, op: Op, term: Term, value: Rational) -> Term {
        let term = if value.is_integer() { term } else { self.coerce_to_real(term) };
        let number = self.number(value, self.sort(term));
        self.app(op, &[term, number])
    }
}
