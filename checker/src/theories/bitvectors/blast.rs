//! Bit-blasting. The *circuit* of a term is a literal for each of its bits, from the least
//! significant, or one literal if it is `Bool`. Each literal has that bit's value in every model.
//! So a clause that holds a literal and the negation of its circuit is valid.

use super::gates::{X, Y, Z};
use crate::prelude::{Op::*, *};

const AND: u8 = X & Y;
const OR: u8 = X | Y;
const XOR: u8 = X ^ Y ^ Z;
const MAJORITY: u8 = (X & Y) | (X & Z) | (Y & Z);
const ITE: u8 = (X & Y) | (!X & Z);
const TRUE: Literal = Literal::TRUE;
const FALSE: Literal = Literal::FALSE;

type Bits = Vec<Literal>;
/// The bits of a sum, and its last carry.
type Sum = (Bits, Literal);

impl Proof {
    pub fn blast(&mut self, terms: &mut Terms, leaves: Ids) -> Result<()> {
        let leaves = self.terms_in::<FxHashSet<Term>>(leaves)?;
        let first = *self.clause.first().ok_or("the clause is empty")?;
        let (root, index) = match terms.op(first.atom()) {
            Bit(index) => (terms.args(first.atom())[0], index as usize),
            _ => (first.atom(), 0),
        };
        if self.circuits.size > CIRCUIT_BITS / 2 {
            self.circuits = Circuits::default();
        }
        let known = if leaves.is_empty() { &mut self.circuits } else { &mut Circuits::default() };
        let circuit = known.get(terms, root, &leaves)?[index].is(!first.is_negated());
        let follows = circuit == TRUE || self.clause.contains(&!circuit);
        require(follows, "the clause lacks the negation of its first literal's circuit")
    }
}

/// The circuits built so far, all down to the same leaves.
#[derive(Default)]
pub struct Circuits {
    known: FxHashMap<Term, Bits>,
    size: usize,
}

impl Circuits {
    fn get(&mut self, terms: &mut Terms, root: Term, leaves: &FxHashSet<Term>) -> Result<&Bits> {
        let mut stack = vec![root];
        while let Some(term) = stack.pop() {
            if self.known.contains_key(&term) {
                continue;
            }
            let (op, args) = (terms.op(term), terms.args(term));
            let is_leaf = leaves.contains(&term) && !matches!(op, Word(..) | True | False | Not);
            let bits = if op == Opaque && !is_leaf {
                own_bits(terms, args[0])?
            } else if is_leaf || !has_circuit(terms, term) {
                own_bits(terms, term)?
            } else if let Some(inputs) = args.iter().map(|arg| self.known.get(arg)).collect() {
                circuit(terms, op, inputs)?
            } else {
                stack.push(term);
                stack.extend(args);
                continue;
            };
            self.size += bits.len();
            require(self.size <= CIRCUIT_BITS, "the circuits are over the limit of 2^27 bits")?;
            self.known.insert(term, bits);
        }
        Ok(&self.known[&root])
    }

    pub fn retain(&mut self, live: &[bool]) {
        self.known.retain(|&term, _| live[usize::from(term)]);
        self.size = self.known.values().map(Vec::len).sum();
    }

    pub fn visit(&mut self, visit: Visit) {
        for (mut term, mut bits) in take(&mut self.known) {
            visit(&mut term);
            bits.iter_mut().for_each(|bit| bit.visit(visit));
            self.known.insert(term, bits);
        }
    }
}

/// Whether `circuit` knows the operator of `term`, which is a word or `Bool`.
fn has_circuit(terms: &Terms, term: Term) -> bool {
    match (terms.op(term), terms.args(term)) {
        (True | False | Not | And | Or | Implies | Xor | Ite, _) => true,
        (Equal, &[a, _]) => terms.sort(a) == Sort::BOOL || terms.width(a) > 0,
        (IntToBv(_) | Bit(_) | Gate(_), _) => false,
        (op, _) => op.theory() == Theory::BitVectors,
    }
}

/// The bits of a term that is not opened.
fn own_bits(terms: &mut Terms, term: Term) -> Result<Bits> {
    if terms.sort(term) == Sort::BOOL {
        return Ok(vec![terms.literal(term)]);
    }
    let bits = 0..terms.width(term);
    bits.map(|index| terms.make(Bit(index), &[term]).map(|bit| terms.literal(bit))).collect()
}

/// The circuit of `op`, given those of its arguments.
fn circuit(terms: &mut Terms, op: Op, args: Vec<&Bits>) -> Result<Bits> {
    let truths = || Vec::from_iter(args.iter().map(|arg| arg[0]));
    Ok(match (op, &args[..]) {
        (True, []) => vec![TRUE],
        (False, []) => vec![FALSE],
        (And, _) => vec![fold(terms, AND, TRUE, &truths())?],
        (Or, _) => vec![fold(terms, OR, FALSE, &truths())?],
        (Implies, [premises @ .., conclusion]) => {
            let premises = negated(&truths()[..premises.len()]);
            vec![fold(terms, OR, FALSE, &[&premises[..], conclusion].concat())?]
        }
        (Ite, [condition, a, b]) => choose(terms, condition[0], a, b)?,
        (Equal, [a, b]) => {
            let differences = bitwise(terms, XOR, a, b)?;
            vec![fold(terms, AND, TRUE, &negated(&differences))?]
        }
        (Word(sort, id), []) => {
            let (value, width) = (terms.number(id).to_big(), terms.sorts.width(sort).unwrap_or(0));
            (0..width).map(|index| TRUE.is(value.numer.bit(index.into()))).collect()
        }
        (Concat, [high, low]) => [&low[..], high].concat(),
        (Extract(high, low), [a]) => a[low as usize..=high as usize].to_vec(),
        (Repeat(count), [a]) => a.repeat(count as usize),
        (Not | BvNot, [a]) => negated(a),
        (BvAnd, [a, b]) => bitwise(terms, AND, a, b)?,
        (BvOr, [a, b]) => bitwise(terms, OR, a, b)?,
        (Xor | BvXor, [a, b]) => bitwise(terms, XOR, a, b)?,
        (BvAdd, [a, b]) => add(terms, a, b, FALSE)?.0,
        (BvSub, [a, b]) => add(terms, a, &negated(b), TRUE)?.0,
        (BvNeg, [a]) => add(terms, &vec![FALSE; a.len()], &negated(a), TRUE)?.0,
        (BvMul, [a, b]) => multiply(terms, a, b)?,
        (BvUdiv, [a, b]) => divide(terms, a, b)?.0,
        (BvUrem, [a, b]) => divide(terms, a, b)?.1,
        (BvShl | BvLshr | BvAshr, [a, b]) => shift(terms, op, a, b)?,
        (BvUlt | BvSlt, [a, b]) => vec![less(terms, op == BvSlt, a, b)?],
        _ => unreachable!("`has_circuit` admits no other word or `Bool`"),
    })
}

fn negated(bits: &[Literal]) -> Bits {
    bits.iter().map(|&bit| !bit).collect()
}

fn fold(terms: &mut Terms, table: u8, start: Literal, bits: &[Literal]) -> Result<Literal> {
    bits.iter().try_fold(start, |all, &bit| terms.gate(table, [all, bit, FALSE]))
}

fn bitwise(terms: &mut Terms, table: u8, a: &[Literal], b: &[Literal]) -> Result<Bits> {
    a.iter().zip(b).map(|(&x, &y)| terms.gate(table, [x, y, FALSE])).collect()
}

fn choose(terms: &mut Terms, condition: Literal, a: &[Literal], b: &[Literal]) -> Result<Bits> {
    a.iter().zip(b).map(|(&x, &y)| terms.gate(ITE, [condition, x, y])).collect()
}

/// A ripple-carry adder.
fn add(terms: &mut Terms, a: &[Literal], b: &[Literal], mut carry: Literal) -> Result<Sum> {
    let mut sum = Vec::with_capacity(a.len());
    for (&x, &y) in a.iter().zip(b) {
        sum.push(terms.gate(XOR, [x, y, carry])?);
        carry = terms.gate(MAJORITY, [x, y, carry])?;
    }
    Ok((sum, carry))
}

/// The highest bit at which the words differ decides. A sign bit counts the other way.
fn less(terms: &mut Terms, is_signed: bool, a: &[Literal], b: &[Literal]) -> Result<Literal> {
    (0..a.len()).try_fold(FALSE, |below, index| {
        let is_sign = is_signed && index + 1 == a.len();
        terms.gate(MAJORITY, [a[index].is(is_sign), b[index].is(!is_sign), below])
    })
}

/// Shift and add, a row for each bit of `b`.
fn multiply(terms: &mut Terms, a: &[Literal], b: &[Literal]) -> Result<Bits> {
    let mut product = vec![FALSE; a.len()];
    for (offset, &bit) in b.iter().enumerate().filter(|(_, bit)| **bit != FALSE) {
        let row = bitwise(terms, AND, a, &vec![bit; a.len() - offset])?;
        let (sum, _) = add(terms, &product[offset..], &row, FALSE)?;
        product[offset..].copy_from_slice(&sum);
    }
    Ok(product)
}

/// Restoring division: the quotient and the remainder. After `k` steps the remainder has `k` bits,
/// so the divisor fits only if its higher bits are clear. Zero always fits, as the standard wants.
fn divide(terms: &mut Terms, a: &[Literal], b: &[Literal]) -> Result<(Bits, Bits)> {
    let width = a.len();
    let mut has_higher = vec![FALSE; width + 1];
    for k in (1..width).rev() {
        has_higher[k] = terms.gate(OR, [has_higher[k + 1], b[k], FALSE])?;
    }
    let (complement, mut quotient, mut remainder) = (negated(b), vec![FALSE; width], Vec::new());
    for k in 1..=width {
        remainder.insert(0, a[width - k]);
        let (difference, carry) = add(terms, &remainder, &complement[..k], TRUE)?;
        quotient[width - k] = terms.gate(AND, [carry, !has_higher[k], FALSE])?;
        remainder = choose(terms, quotient[width - k], &difference, &remainder)?;
    }
    Ok((quotient, remainder))
}

/// A barrel shifter, with a stage for each power of two below the width.
fn shift(terms: &mut Terms, op: Op, a: &[Literal], b: &[Literal]) -> Result<Bits> {
    let width = a.len();
    let fill = vec![if op == BvAshr { a[width - 1] } else { FALSE }; width];
    let (stages, higher) = b.split_at(width.next_power_of_two().ilog2() as usize);
    let mut bits = a.to_vec();
    for (stage, &control) in stages.iter().enumerate() {
        let distance = 1 << stage;
        let shifted = match op {
            BvShl => [&fill[..distance], &bits[..width - distance]].concat(),
            _ => [&bits[distance..], &fill[..distance]].concat(),
        };
        bits = choose(terms, control, &shifted, &bits)?;
    }
    let is_past_width = fold(terms, OR, FALSE, higher)?;
    choose(terms, is_past_width, &fill, &bits)
}
