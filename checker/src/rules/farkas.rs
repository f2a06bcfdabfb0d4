//! The `farkas` rule. If every literal were false, each hypothesis would hold, and so would their
//! weighted sum. The sum is a false statement about a number, so the clause is valid.

use super::{Proof, linear::Form};
use crate::{Level, Marks, Number, Op, Result, Term, Terms, require};
use sworn_format::Integers;

/// How a hypothesis compares its polynomial with zero.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Relation {
    AtMost,
    Below,
    Equal,
    Different,
}
use Relation::*;

/// The coefficient of each variable in the sum so far.
#[derive(Default)]
pub struct Sum {
    index: Marks<u32>,
    coefficients: Vec<Number>,
}

impl Sum {
    fn add(&mut self, variable: Term, amount: Number) -> Result<()> {
        if let Some(index) = self.index.get(variable) {
            self.coefficients[index as usize] = self.coefficients[index as usize].add(&amount)?;
        } else {
            self.index.set(variable, self.coefficients.len() as u32);
            self.coefficients.push(amount);
        }
        Ok(())
    }
}

impl Proof {
    pub fn farkas(&mut self, terms: &Terms, mut multipliers: Integers) -> Result<Level> {
        const MISCOUNTED: &str = "there is not one multiplier for each literal";
        self.sum.index.clear();
        self.sum.coefficients.clear();
        let mut total = Number::ZERO;
        let mut counts = [0usize; 4];
        for &literal in &self.clause {
            let multiplier = Number::integer(&multipliers.next().ok_or(MISCOUNTED)?)?;
            let (form, monomials) = self.forms.get(terms, literal.atom())?;
            let (relation, is_flipped) = hypothesis(terms.op(literal.atom()), literal.is_negated());
            require(!multiplier.is_zero(), "a multiplier is zero")?;
            let is_allowed = multiplier.sign().is_gt() || matches!(relation, Equal | Different);
            require(is_allowed, "the multiplier of an inequality is negative")?;
            let (relation, constant) = round(form, relation, is_flipped)?;
            counts[relation as usize] += 1;
            total = total.add(&constant.multiply(&multiplier)?)?;
            let factor = if is_flipped { multiplier.negate()? } else { multiplier };
            for (variable, coefficient) in monomials {
                self.sum.add(*variable, coefficient.multiply(&factor)?)?;
            }
        }
        require(multipliers.0.is_empty(), MISCOUNTED)?;
        require(self.sum.coefficients.iter().all(Number::is_zero), "a variable does not cancel")?;
        // The counts are of `<=`, `<`, `=` and `!=`.
        let is_contradiction = match counts {
            [0, 0, _, 0] => !total.is_zero(),
            [_, 0, _, 0] => total.sign().is_gt(),
            [_, _, _, 0] => total.sign().is_ge(),
            [0, 0, _, 1] => total.is_zero(),
            _ => return Err("a disequality is summed with more than equalities"),
        };
        require(is_contradiction, "the sum is not a contradiction")?;
        Ok(Level::VALID)
    }
}

/// What it means that an atom with `op` has `value`: a relation, and whether it is about
/// `a1 - a0` in place of `a0 - a1`.
fn hypothesis(op: Op, value: bool) -> (Relation, bool) {
    match (op, value) {
        (Op::Le, true) | (Op::Gt, false) => (AtMost, false),
        (Op::Lt, true) | (Op::Ge, false) => (Below, false),
        (Op::Ge, true) | (Op::Lt, false) => (AtMost, true),
        (Op::Gt, true) | (Op::Le, false) => (Below, true),
        (_, true) => (Equal, false),
        (_, false) => (Different, false),
    }
}

/// The relation and constant of a hypothesis, tightened if its variable part is always whole.
fn round(form: &Form, relation: Relation, is_flipped: bool) -> Result<(Relation, Number)> {
    let constant = if is_flipped { form.constant.negate()? } else { form.constant.clone() };
    // For a constant that is not whole, the ceiling is also one more than the floor.
    if form.is_integral && (relation == Below || relation == AtMost && !constant.is_integer()) {
        return Ok((AtMost, constant.floor()?.add(&Number::ONE)?));
    }
    Ok((relation, constant))
}
