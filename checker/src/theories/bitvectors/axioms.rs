//! The axioms of words: what circuits would prove too slowly, or cannot say.

use crate::Op::*;
use crate::rules::axiom::{Builder, INAPPLICABLE};
use crate::{Number, Result, Sort, Theory, model::Value, require, term};

impl Builder<'_> {
    pub fn evaluate(&mut self) -> Result<()> {
        let args = self.terms.args(self.t).iter().map(|&arg| match self.terms.op(arg) {
            Word(_, id) | Int(id) => Ok(Value::Number(self.terms.number(id).clone())),
            _ => Err("an argument is not a word constant or an `Int` number"),
        });
        let args = args.collect::<Result<Vec<_>>>()?;
        let value = match (self.op, &args[..]) {
            (Equal, [a, b]) => Value::Bool(a == b),
            (Word(..) | Opaque, _) => return Err(INAPPLICABLE),
            (op, _) => {
                require(op.theory() == Theory::BitVectors, INAPPLICABLE)?;
                super::evaluate(self.terms, self.t, &args)?
            }
        };
        let constant = match (value, self.op) {
            (Value::Number(number), UbvToInt) => self.terms.make_number(number, Sort::INT)?,
            (Value::Number(number), _) => self.terms.make_word(self.terms.width(self.t), number)?,
            (truth, _) => return self.literals([(self.t, truth.is_true())]),
        };
        self.atom(Equal, [self.t, constant], true)
    }

    pub fn word_definition(&mut self) -> Result<()> {
        let (t, terms) = (self.t, &mut *self.terms);
        let sides = match (self.op, terms.args(t)) {
            (Opaque, &[a]) => [t, a],
            (BvUrem, &[a, b]) => [a, term!(terms, (BvAdd (BvMul (BvUdiv a b) b) t))],
            (UbvToInt, &[a]) => {
                let (zero, mut parts) = (terms.make_number(Number::ZERO, Sort::INT)?, Vec::new());
                for index in 0..terms.width(a) {
                    let weight = terms.make_number(Number::power_of_two(index)?, Sort::INT)?;
                    parts.push(term!(terms, (Ite ([Bit(index)] a) weight zero)));
                }
                [t, terms.make(Add, &parts)?]
            }
            (IntToBv(width), &[a]) => {
                let modulus = terms.make_number(Number::power_of_two(width)?, Sort::INT)?;
                [term!(terms, (UbvToInt t)), term!(terms, (Mod a modulus))]
            }
            _ => return Err(INAPPLICABLE),
        };
        self.atom(Equal, sides, true)
    }

    pub fn word_lower(&mut self) -> Result<()> {
        let [a, _] = self.args_of(self.t, BvUrem)?;
        self.atom(BvUlt, [a, self.t], false)
    }

    pub fn word_upper(&mut self) -> Result<()> {
        let is_remainder = self.op == BvUrem;
        let [a, b] = self.args_of(self.t, if is_remainder { BvUrem } else { BvUdiv })?;
        let zero = self.terms.make_word(self.terms.width(b), Number::ZERO)?;
        self.atom(Equal, [b, zero], true)?;
        self.atom(BvUlt, if is_remainder { [self.t, b] } else { [a, self.t] }, is_remainder)
    }
}
