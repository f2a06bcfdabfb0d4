//! The `farkas` rule. If every literal were false, each hypothesis would hold, and so would their
//! weighted sum. The sum is a false statement about a number, so the clause is valid.

use super::linear::Form;
use crate::prelude::*;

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
    fn coefficient(&mut self, variable: Term) -> &mut Number {
        let index = self.index.get(variable).unwrap_or_else(|| {
            self.coefficients.push(Number::ZERO);
            self.coefficients.len() as u32 - 1
        });
        self.index.set(variable, index);
        &mut self.coefficients[index as usize]
    }
}

impl Proof {
    pub fn farkas(&mut self, terms: &Terms, mut multipliers: Integers) -> Result<()> {
        self.sum.index.clear();
        self.sum.coefficients.clear();
        let (mut total, mut words) = (Number::ZERO, 0);
        let mut counts = [0usize; 4];
        for &literal in &self.clause {
            let multiplier = Number::integer(&multipliers.next().ok_or(MISCOUNTED)?)?;
            let (form, monomials) = self.forms.get(terms, literal.atom())?;
            let (relation, is_flipped) = hypothesis(terms.op(literal.atom()), literal.is_negated());
            require(!multiplier.is_zero(), "a multiplier is zero")?;
            let is_allowed = multiplier.sign().is_gt() || matches!(relation, Equal | Different);
            require(is_allowed, "the multiplier of an inequality is negative")?;
            let factor = if is_flipped { multiplier.negate()? } else { multiplier };
            let rounded = round(form, relation, is_flipped)?;
            counts[if rounded.is_some() { AtMost } else { relation } as usize] += 1;
            total = total.add_product(rounded.as_ref().unwrap_or(&form.constant), &factor)?;
            for (variable, coefficient) in monomials {
                let sum = self.sum.coefficient(*variable);
                words -= sum.words();
                *sum = sum.add_product(coefficient, &factor)?;
                words += sum.words();
                require(words <= NUMBER_WORDS, "the sum is over the limit on its size")?;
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
        require(is_contradiction, "the sum is not a contradiction")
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

/// For an inequality on `q + c` where `q` is always whole, the tighter `c` that makes it `<=`.
fn round(form: &Form, relation: Relation, is_flipped: bool) -> Result<Option<Number>> {
    let is_slack = relation == Below || (relation == AtMost && !form.constant.is_integer());
    if !form.is_integral || !is_slack {
        return Ok(None);
    }
    // The constant of `p` goes up to the next integer. If `p` is `-(q + c)`, then `c` goes down.
    let floor = form.constant.floor()?;
    Ok(Some(match (is_flipped, form.constant.is_integer()) {
        (false, _) => floor.subtract(&Number::MINUS_ONE)?,
        (true, true) => floor.subtract(&Number::ONE)?,
        (true, false) => floor,
    }))
}
