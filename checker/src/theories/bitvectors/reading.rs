//! The word constants of a script, and the operators that are abbreviations.

use crate::Op::{self, *};
use crate::read::{MALFORMED, UNDECLARED};
use crate::theories::arithmetic::modulo;
use crate::{ILL_SORTED, Number, Result, Sort, Term, Terms, require, term};
use num_bigint::BigUint;

/// The term of a token `#b...` or `#x...`.
pub fn constant(terms: &mut Terms, text: &[u8]) -> Result<Term> {
    let (digit_bits, digits) = match text {
        [b'#', b'b', digits @ ..] => (1, digits),
        [b'#', b'x', digits @ ..] => (4, digits),
        _ => return Err(MALFORMED),
    };
    let (radix, width) = (1 << digit_bits, digits.len().saturating_mul(digit_bits));
    let width = u32::try_from(width).unwrap_or(u32::MAX);
    terms.sorts.word(width)?;
    let mut values = digits.iter().map(|&digit| char::from(digit).to_digit(radix));
    let value = if width <= 64 {
        let value = values.try_fold(0, |all, digit| Some((all << digit_bits) | i128::from(digit?)));
        Number::from_wide(value.ok_or(MALFORMED)?, 1)
    } else {
        let values = values.map(|digit| Some(digit? as u8)).collect::<Option<Vec<_>>>();
        Number::whole(values.and_then(|all| BigUint::from_radix_be(&all, radix)).ok_or(MALFORMED)?)?
    };
    terms.make_word(width, value)
}

/// The word of that width which is congruent to the whole number `value`.
pub fn wrapped(terms: &mut Terms, width: u32, value: &Number) -> Result<Term> {
    terms.sorts.word(width)?;
    terms.make_word(width, modulo(value, &Number::power_of_two(width)?)?)
}

/// Expands `((_ name index) args)`.
pub fn indexed(terms: &mut Terms, name: &[u8], index: &Number, args: &[Term]) -> Result<Term> {
    let &[s] = args else { return Err(ILL_SORTED) };
    let width = terms.width(s);
    require(width > 0, ILL_SORTED)?;
    let count =
        |number: &Number| number.to_u64().and_then(|n| n.try_into().ok()).unwrap_or(u32::MAX);
    let turn = || modulo(index, &Number::Small(width.into(), 1)).map(|turn| count(&turn));
    match name {
        b"zero_extend" => zero_extend(terms, count(index), s),
        b"sign_extend" => sign_extend(terms, count(index), s),
        b"rotate_left" => rotate_left(terms, turn()?, s),
        b"rotate_right" => rotate_left(terms, (width - turn()?) % width, s),
        b"bv2int" => terms.make(UbvToInt, args),
        _ => Err(UNDECLARED),
    }
}

/// Expands `(name args)`. All the arguments of an abbreviation are words of one width.
pub fn abbreviation(terms: &mut Terms, name: &[u8], args: &[Term]) -> Result<Term> {
    let width = args.first().map_or(0, |&s| terms.width(s));
    require(width > 0 && args.iter().all(|&arg| terms.width(arg) == width), UNDECLARED)?;
    match (name, args) {
        (_, &[s]) => unary(terms, name, s),
        (_, &[s, t]) => binary(terms, name, s, t),
        (b"bvxnor", _) => args[1..].iter().try_fold(args[0], |s, &t| binary(terms, name, s, t)),
        _ => Err(UNDECLARED),
    }
}

fn unary(terms: &mut Terms, name: &[u8], s: Term) -> Result<Term> {
    let width = terms.width(s);
    Ok(match name {
        b"bvredand" => {
            term!(terms, (Ite (Equal s [ones(terms, width)?]) [ones(terms, 1)?] [zero(terms, 1)?]))
        }
        b"bvredor" => {
            term!(terms, (Ite (Equal s [zero(terms, width)?]) [zero(terms, 1)?] [ones(terms, 1)?]))
        }
        b"bvnego" => term!(terms, (Equal s [least(terms, width)?])),
        b"bv2nat" | b"bv2int" => term!(terms, (UbvToInt s)),
        b"sbv_to_int" => {
            let modulus = terms.make_number(Number::power_of_two(width)?, Sort::INT)?;
            term!(terms, (Ite [is_negative(terms, s)?] (Sub (UbvToInt s) modulus) (UbvToInt s)))
        }
        _ => return Err(UNDECLARED),
    })
}

fn binary(terms: &mut Terms, name: &[u8], s: Term, t: Term) -> Result<Term> {
    let width = terms.width(s);
    Ok(match name {
        b"bvugt" => term!(terms, (BvUlt t s)),
        b"bvule" => term!(terms, (Not (BvUlt t s))),
        b"bvuge" => term!(terms, (Not (BvUlt s t))),
        b"bvsgt" => term!(terms, (BvSlt t s)),
        b"bvsle" => term!(terms, (Not (BvSlt t s))),
        b"bvsge" => term!(terms, (Not (BvSlt s t))),
        b"bvnand" => term!(terms, (BvNot (BvAnd s t))),
        b"bvnor" => term!(terms, (BvNot (BvOr s t))),
        b"bvxnor" => term!(terms, (BvNot (BvXor s t))),
        b"bvcomp" => term!(terms, (Ite (Equal s t) [ones(terms, 1)?] [zero(terms, 1)?])),
        b"ext_rotate_left" => rotate(terms, [BvShl, BvLshr], s, t)?,
        b"ext_rotate_right" => rotate(terms, [BvLshr, BvShl], s, t)?,
        b"bvsdiv" => {
            let q = term!(terms, (BvUdiv[abs(terms, s)?][abs(terms, t)?]));
            term!(terms, (Ite [signs(terms, Xor, s, t)?] (BvNeg q) q))
        }
        b"bvsrem" => {
            let u = term!(terms, (BvUrem[abs(terms, s)?][abs(terms, t)?]));
            term!(terms, (Ite [is_negative(terms, s)?] (BvNeg u) u))
        }
        b"bvsmod" => {
            let (r, zero) = (binary(terms, b"bvsrem", s, t)?, zero(terms, width)?);
            term!(terms, (Ite (And [signs(terms, Xor, s, t)?] (Not (Equal r zero))) (BvAdd r t) r))
        }
        _ => overflow(terms, name, s, t)?,
    })
}

fn overflow(terms: &mut Terms, name: &[u8], s: Term, t: Term) -> Result<Term> {
    let width = terms.width(s);
    let product = |terms: &mut Terms, extend: fn(&mut Terms, u32, Term) -> Result<Term>| {
        Ok(term!(terms, (BvMul[extend(terms, width, s)?][extend(terms, width, t)?])))
    };
    Ok(match name {
        b"bvuaddo" => term!(terms, (BvUlt (BvNot s) t)),
        b"bvusubo" => term!(terms, (BvUlt s t)),
        b"bvsaddo" | b"bvssubo" => {
            let (op, when) = if name == b"bvsaddo" { (BvAdd, Equal) } else { (BvSub, Xor) };
            let result = term!(terms, (op s t));
            term!(terms, (And[signs(terms, when, s, t)?][signs(terms, Xor, s, result)?]))
        }
        b"bvsdivo" => {
            term!(terms, (And (Equal s [least(terms, width)?]) (Equal t [ones(terms, width)?])))
        }
        b"bvumulo" => {
            let (p, zero) = (product(terms, zero_extend)?, zero(terms, width)?);
            term!(terms, (Not (Equal ([Extract(2 * width - 1, width)] p) zero)))
        }
        b"bvumul_noovfl" => term!(terms, (Not[overflow(terms, b"bvumulo", s, t)?])),
        b"bvsmulo" => {
            let p = product(terms, sign_extend)?;
            let low = term!(terms, ([Extract(width - 1, 0)] p));
            term!(terms, (Not (Equal p [sign_extend(terms, width, low)?])))
        }
        b"bvsmul_noovfl" => {
            let bound = wrapped(terms, 2 * width, &Number::power_of_two(width - 1)?)?;
            term!(terms, (BvSlt [product(terms, sign_extend)?] bound))
        }
        b"bvsmul_noudfl" => {
            let bound = wrapped(terms, 2 * width, &Number::power_of_two(width - 1)?.negate()?)?;
            term!(terms, (Not (BvSlt [product(terms, sign_extend)?] bound)))
        }
        _ => return Err(UNDECLARED),
    })
}

fn zero(terms: &mut Terms, width: u32) -> Result<Term> {
    terms.make_word(width, Number::ZERO)
}

fn ones(terms: &mut Terms, width: u32) -> Result<Term> {
    wrapped(terms, width, &Number::MINUS_ONE)
}

/// The least signed word.
fn least(terms: &mut Terms, width: u32) -> Result<Term> {
    terms.make_word(width, Number::power_of_two(width - 1)?)
}

fn is_negative(terms: &mut Terms, s: Term) -> Result<Term> {
    Ok(term!(terms, (BvSlt s [zero(terms, terms.width(s))?])))
}

/// `op` on whether `s` is negative and whether `t` is.
fn signs(terms: &mut Terms, op: Op, s: Term, t: Term) -> Result<Term> {
    Ok(term!(terms, (op[is_negative(terms, s)?][is_negative(terms, t)?])))
}

fn abs(terms: &mut Terms, s: Term) -> Result<Term> {
    Ok(term!(terms, (Ite [is_negative(terms, s)?] (BvNeg s) s)))
}

fn zero_extend(terms: &mut Terms, count: u32, s: Term) -> Result<Term> {
    Ok(if count == 0 { s } else { term!(terms, (Concat [zero(terms, count)?] s)) })
}

fn sign_extend(terms: &mut Terms, count: u32, s: Term) -> Result<Term> {
    let top = terms.width(s) - 1;
    Ok(if count == 0 {
        s
    } else {
        term!(terms, (Concat ([Repeat(count)] ([Extract(top, top)] s)) s))
    })
}

/// `turn` is below the width.
fn rotate_left(terms: &mut Terms, turn: u32, s: Term) -> Result<Term> {
    let top = terms.width(s) - 1;
    let (low, high) = (Extract(top - turn, 0), Extract(top, top + 1 - turn));
    Ok(if turn == 0 { s } else { term!(terms, (Concat (low s) (high s))) })
}

fn rotate(terms: &mut Terms, [forth, back]: [Op; 2], s: Term, t: Term) -> Result<Term> {
    let width = terms.width(s);
    let whole = terms.make_word(width, Number::Small(width.into(), 1))?;
    let turn = term!(terms, (BvUrem t whole));
    Ok(term!(terms, (BvOr (forth s turn) (back s (BvSub whole turn)))))
}
