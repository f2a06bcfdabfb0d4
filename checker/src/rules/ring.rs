//! The `ring` rule. If every literal were false, the negated equalities would hold, and each of
//! their differences would be zero. A polynomial identity then makes the positive one zero too, or
//! makes zero a constant that is not. For words, all of this is modulo 2^width.
//!
//! The sum is expanded by backward rewriting: the highest term that can be opened is replaced by
//! its meaning, so like monomials meet, and may cancel, before they are opened.

use crate::prelude::{Op::*, *};
use std::collections::BTreeMap;

/// In the order of rewriting: terms still to open come after variables, and by their ids.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Factor {
    /// A term that stands for its value, which for a word is unsigned.
    Variable(Term),
    /// A term, and how many of its low bits matter to the sum if it is a word.
    Open(Term, u32),
}

struct Sum<'a> {
    terms: &'a Terms,
    leaves: FxHashSet<Term>,
    /// 2^width for words.
    modulus: Option<Number>,
    /// Each monomial lists its factors in decreasing order. No coefficient is zero.
    monomials: BTreeMap<Vec<Factor>, Number>,
    work: usize,
}

impl Proof {
    pub fn ring(&mut self, terms: &Terms, mut multipliers: Integers, leaves: Ids) -> Result<()> {
        let sides = |atom: Term| match (terms.op(atom), terms.args(atom)) {
            (Equal, &[left, right]) => Ok((left, right)),
            _ => Err("a literal is not an equality of two terms"),
        };
        let first = *self.clause.first().ok_or("the clause is empty")?;
        let (sample, _) = sides(first.atom())?;
        let (sort, width) = (terms.sort(sample), terms.width(sample));
        require(width > 0 || sort.is_numeric(), "the terms are not words or numbers")?;
        let modulus = (width > 0).then(|| Number::power_of_two(width)).transpose()?;
        let leaves = self.terms_in(leaves)?;
        let mut sum = Sum { terms, leaves, modulus, monomials: BTreeMap::new(), work: 0 };
        for (index, literal) in self.clause.iter().enumerate() {
            let multiplier = Number::integer(&multipliers.next().ok_or(MISCOUNTED)?)?;
            let (left, right) = sides(literal.atom())?;
            require(terms.sort(left) == sort, "the equalities differ in sort")?;
            let is_allowed = literal.is_negated() || (index == 0 && multiplier == Number::ONE);
            require(is_allowed, "a positive literal is not the first, with the multiplier 1")?;
            sum.add(multiplier.negate()?, &[], &[right], width)?;
            sum.add(multiplier, &[], &[left], width)?;
        }
        require(multipliers.0.is_empty(), MISCOUNTED)?;
        let mut has_constant = false;
        while let Some((factors, c)) = sum.monomials.pop_last() {
            match factors[..] {
                [Factor::Open(term, bits), ref rest @ ..] => sum.open(c, rest, term, bits)?,
                [Factor::Variable(_), ..] => return Err("a monomial does not cancel"),
                [] => has_constant = true,
            }
        }
        require(has_constant == first.is_negated(), "the sum is not a contradiction")
    }
}

impl Sum<'_> {
    /// Adds the product of `c`, `rest` and `parts`. Of a word among the parts only the low
    /// `bits` matter, since `c` is a multiple of the modulus over 2^bits.
    fn add(&mut self, mut c: Number, rest: &[Factor], parts: &[Term], bits: u32) -> Result<()> {
        let mut factors = rest.to_vec();
        for &part in parts {
            match self.terms.constant(part) {
                Some(value) => c = self.reduce(c.multiply(value)?)?,
                None if self.opens(part, bits) => factors.push(Factor::Open(part, bits)),
                None => factors.push(Factor::Variable(part)),
            }
        }
        factors.sort_unstable_by(|a, b| b.cmp(a));
        self.work += 1 + factors.len() + c.words();
        require(self.work <= RING_FACTORS, "the polynomial is over the limit of 2^24 factors")?;
        let before = self.monomials.remove(&factors).unwrap_or(Number::ZERO);
        let coefficient = self.reduce(before.add(&c)?)?;
        if !coefficient.is_zero() {
            self.monomials.insert(factors, coefficient);
        }
        Ok(())
    }

    fn reduce(&self, number: Number) -> Result<Number> {
        match &self.modulus {
            // Leaving a small negative number as it is spares the arithmetic of large ones.
            Some(m) if number.abs()?.compare(m).is_ge() => arithmetic::modulo(&number, m),
            _ => Ok(number),
        }
    }

    /// A word's arithmetic wraps at its own width, so it agrees with the ring's on no more bits.
    fn opens(&self, term: Term, bits: u32) -> bool {
        let is_wide = self.terms.width(term) >= bits;
        let has_meaning = match self.terms.op(term) {
            Add | Sub | Mul | ToReal | Concat => true,
            BvAdd | BvSub | BvNeg | BvMul | BvNot | Extract(_, 0) | Opaque => is_wide,
            _ => false,
        };
        has_meaning && !self.leaves.contains(&term)
    }

    /// Adds the product of `c`, `rest` and the meaning of `term`.
    fn open(&mut self, c: Number, rest: &[Factor], term: Term, bits: u32) -> Result<()> {
        let (terms, negated) = (self.terms, c.negate()?);
        match (terms.op(term), terms.args(term)) {
            (Mul | BvMul, args) => self.add(c, rest, args, bits),
            (Sub | BvNeg, &[a]) => self.add(negated, rest, &[a], bits),
            (Sub | BvSub, [first, others @ ..]) => {
                self.add(c, rest, &[*first], bits)?;
                others.iter().try_for_each(|&a| self.add(negated.clone(), rest, &[a], bits))
            }
            (BvNot, &[a]) => {
                self.add(negated.clone(), rest, &[], bits)?;
                self.add(negated, rest, &[a], bits)
            }
            (Concat, &[high, low]) => {
                let offset = terms.width(low);
                if offset < bits {
                    let scaled = c.multiply(&Number::power_of_two(offset)?)?;
                    self.add(scaled, rest, &[high], bits - offset)?;
                }
                self.add(c, rest, &[low], bits)
            }
            // A sum, or an operator that keeps the value of its one argument on these bits.
            (_, args) => args.iter().try_for_each(|&a| self.add(c.clone(), rest, &[a], bits)),
        }
    }
}
