//! Rules for connectives, `ite` and comparisons.
//!
//! Hardware tools write logic with words of one bit. A comparison of such a word becomes a formula,
//! so that its conjuncts and definitions show:
//!
//! ```text
//! (= (bvand (ite p #b1 #b0) x) #b1)   becomes   (and p (= x #b1))
//! ```

use super::proofs::{TRANSITIVITY, truth};
use super::{Pass, Rewritten};
use crate::number::Word;
use crate::proof::{Claim, Step};
use crate::terms::{BvOp, Op, Prop, Sort, Term};
use smallvec::SmallVec;
use sworn_format::Axiom;

/// A longer `distinct` is left to the congruence closure, which needs no pairs.
const MAX_PAIRWISE: usize = 128;

impl Pass<'_, '_> {
    pub(super) fn negation(&mut self, term: Term) -> Term {
        self.env.terms.term_of(!self.env.terms.prop(term))
    }

    fn negated_if(&mut self, term: Term, negate: bool) -> Term {
        if negate { self.negation(term) } else { term }
    }

    pub(super) fn connective(&mut self, term: Term) -> Option<Term> {
        let terms = &*self.env.terms;
        let (op, args) = (terms.op(term), terms.args(term));
        match op {
            Op::Not(Prop::TRUE) => Some(Term::FALSE),
            Op::Not(inner) => inner.is_negated().then(|| inner.term()),
            Op::Xor => self.parity([args[0], args[1]], true),
            Op::Implies => {
                let mut parts = SmallVec::<[Term; 4]>::from_slice(args);
                let (_, premises) = parts.split_last_mut().expect("it has a conclusion");
                premises.iter_mut().for_each(|premise| *premise = self.negation(*premise));
                Some(self.make(Op::Or, &parts))
            }
            _ => {
                let neutral = truth(op == Op::And);
                if args.contains(&truth(op != Op::And)) {
                    return Some(truth(op != Op::And));
                } else if args.len() > 1 && !args.contains(&neutral) {
                    let is_pair =
                        args.len() == 2 && terms.prop(args[0]).term() == terms.prop(args[1]).term();
                    return is_pair
                        .then(|| if args[0] == args[1] { args[0] } else { truth(op != Op::And) });
                }
                let rest: SmallVec<[Term; 8]> =
                    args.iter().copied().filter(|&arg| arg != neutral).collect();
                Some(match rest[..] {
                    [] => neutral,
                    [only] => only,
                    _ => self.make(op, &rest),
                })
            }
        }
    }

    /// The exclusive or of two formulas, or else their equivalence, if it is trivial.
    fn parity(&mut self, sides: [Term; 2], is_xor: bool) -> Option<Term> {
        let [a, b] = sides.map(|side| self.env.terms.prop(side));
        if a.term() == b.term() {
            return Some(truth((a != b) == is_xor));
        }
        let constant = [a, b].iter().position(|side| side.term() == Term::TRUE)?;
        Some(self.negated_if(sides[1 - constant], (sides[constant] == Term::TRUE) == is_xor))
    }

    pub(super) fn equality(&mut self, term: Term) -> Option<Rewritten> {
        let [a, b] = self.open(term);
        let terms = &*self.env.terms;
        if a == b {
            let unit = self.env.log.infer(&[Claim::Holds(term.prop())], &[], TRANSITIVITY);
            return Some(self.settled(term, true, unit));
        }
        let is_constant = |side| terms.word(side).is_some();
        let next = match terms.sorts.width(terms.sort(a)).unwrap_or(0) {
            0 if terms.sort(a) == Sort::BOOL => self.parity([a, b], false)?,
            0 => return None,
            // A constant goes last.
            _ if (is_constant(a), a) > (is_constant(b), b) => self.make(Op::Equal, &[b, a]),
            1 => self.compare_bits(a, b)?,
            _ => match self.compare_choice(a, b) {
                Some(next) => next,
                None => return self.compare_polynomials(term),
            },
        };
        Some(self.by_circuits(term, next))
    }

    /// The formula that a word of one bit is set.
    fn is_set(&mut self, bit: Term) -> Term {
        let one = self.env.terms.word_constant(Word::new(1, 1));
        self.make(Op::Equal, &[bit, one])
    }

    fn compare_bits(&mut self, a: Term, b: Term) -> Option<Term> {
        match self.env.terms.word(b).map(Word::is_one) {
            Some(true) => {}
            Some(false) => {
                let is_set = self.is_set(a);
                return Some(self.negation(is_set));
            }
            None => {
                let sides = [a, b].map(|side| self.is_set(side));
                return Some(self.make(Op::Equal, &sides));
            }
        }
        let connective = match self.env.terms.op(a) {
            Op::Bv(BvOp::Not) => Op::Not(Prop::TRUE),
            Op::Bv(BvOp::And) => Op::And,
            Op::Bv(BvOp::Or) => Op::Or,
            Op::Bv(BvOp::Xor) => Op::Xor,
            Op::Ite => Op::Ite,
            _ => return None,
        };
        self.open(a);
        let mut args = SmallVec::<[Term; 3]>::from_slice(self.env.terms.args(a));
        let words = &mut args[usize::from(connective == Op::Ite)..];
        words.iter_mut().for_each(|bit| *bit = self.is_set(*bit));
        Some(self.make(connective, &args))
    }

    /// A choice of two constants, compared with a constant.
    fn compare_choice(&mut self, choice: Term, constant: Term) -> Option<Term> {
        let terms = &*self.env.terms;
        let (Op::Ite, &[condition, yes, no]) = (terms.op(choice), terms.args(choice)) else {
            return None;
        };
        if [constant, yes, no].iter().any(|&word| terms.word(word).is_none()) {
            return None;
        }
        self.open(choice);
        Some(match constant == yes || constant == no {
            true => self.negated_if(condition, constant == no),
            false => Term::FALSE,
        })
    }

    pub(super) fn comparison(&mut self, term: Term) -> Option<Term> {
        let [a, b] = self.open(term);
        let terms = &*self.env.terms;
        let is_unsigned = terms.op(term) == Op::Bv(BvOp::Ult);
        let is_extreme =
            terms.word(a).is_some_and(Word::is_ones) || terms.word(b).is_some_and(Word::is_zero);
        (a == b || is_unsigned && is_extreme).then_some(Term::FALSE)
    }

    pub(super) fn choice(&mut self, ite: Term) -> Option<Rewritten> {
        let terms = &*self.env.terms;
        let [condition, yes, no] = [0, 1, 2].map(|place| terms.arg(ite, place));
        let (guard, is_formula) = (terms.prop(condition), terms.sort(ite) == Sort::BOOL);
        if yes == no {
            let cases = [true, false].map(|taken| [self.branch(ite, taken)]);
            return Some(self.by_cases([ite, yes], guard, [(&cases[0], &[]), (&cases[1], &[])]));
        } else if !is_formula && !terms.is_word(ite) {
            return None;
        } else if let Some(next) = self.repeated_condition(ite).or_else(|| self.common_side(ite)) {
            return Some(next);
        }
        let next = match (yes, no) {
            _ if guard.is_negated() => self.make(Op::Ite, &[guard.term(), no, yes]),
            (Term::TRUE, _) => self.make(Op::Or, &[condition, no]),
            (_, Term::FALSE) => self.make(Op::And, &[condition, yes]),
            (Term::FALSE, _) | (_, Term::TRUE) => {
                let unless = self.negation(condition);
                match yes {
                    Term::FALSE => self.make(Op::And, &[unless, no]),
                    _ => self.make(Op::Or, &[unless, yes]),
                }
            }
            _ => return None,
        };
        Some(self.by_circuits(ite, next))
    }

    /// A branch that tests the condition again.
    fn repeated_condition(&mut self, ite: Term) -> Option<Rewritten> {
        let terms = &*self.env.terms;
        let mut args = [0, 1, 2].map(|place| terms.arg(ite, place));
        let repeats = |inner: Term| terms.op(inner) == Op::Ite && terms.arg(inner, 0) == args[0];
        let place = (1..3).find(|&place| repeats(args[place]))?;
        let (inner, guard) = (args[place], terms.prop(args[0]));
        args[place] = terms.arg(inner, place);
        let next = self.env.terms.app(Op::Ite, &args);
        let [yes, no] =
            [true, false].map(|taken| [ite, inner, next].map(|it| self.branch(it, taken)));
        Some(self.by_cases([ite, next], guard, [(&yes, &[]), (&no, &[])]))
    }

    /// `(ite c (= x a) (= x b))` is `(= x (ite c a b))`, which may define `x`.
    fn common_side(&mut self, ite: Term) -> Option<Rewritten> {
        let terms = &mut *self.env.terms;
        let [condition, yes, no] = [0, 1, 2].map(|place| terms.arg(ite, place));
        let sides = |branch: Term| match (terms.op(branch), terms.args(branch)) {
            (Op::Equal, &[a, b]) if terms.is_word(a) => Some([[a, b], [b, a]]),
            _ => None,
        };
        let (first, second) = (sides(yes)?, sides(no)?);
        let [common, a, b] = first.into_iter().find_map(|[common, a]| {
            let [_, b] = second.into_iter().find(|pair| pair[0] == common)?;
            terms.word(common).is_none().then_some([common, a, b])
        })?;
        let choice = terms.app(Op::Ite, &[condition, a, b]);
        let (next, guard) = (terms.app(Op::Equal, &[common, choice]), terms.prop(condition));
        let [if_yes, if_no] =
            [true, false].map(|taken| [ite, choice].map(|it| self.branch(it, taken)));
        Some(self.by_cases([ite, next], guard, [(&if_yes, &[yes, next]), (&if_no, &[no, next])]))
    }

    /// A `distinct`, or a chain of `=`, as the conjunction of its pairs.
    pub(super) fn pairwise(&mut self, term: Term) -> Option<Rewritten> {
        let args = self.env.terms.args(term).to_vec();
        let is_chain = self.env.terms.op(term) == Op::Equal;
        if !is_chain && args.len() > MAX_PAIRWISE {
            return None;
        }
        let (mut parts, mut implied): (Vec<Term>, Vec<Step>) = Default::default();
        for first in 0..args.len() - 1 {
            for second in first + 1..if is_chain { first + 2 } else { args.len() } {
                let equal = self.env.terms.app(Op::Equal, &[args[first], args[second]]);
                parts.push(self.negated_if(equal, !is_chain));
                let pair = Axiom::DistinctPair(first as u32, second as u32);
                implied.push(
                    self.env
                        .log
                        .axiom(term, if is_chain { Axiom::Part(first as u32) } else { pair }),
                );
            }
        }
        let (all, log) = (self.env.terms.app(Op::And, &parts), &mut *self.env.log);
        implied.push(log.axiom(all, Axiom::Whole));
        let mut implying: Vec<Step> =
            (0..parts.len()).map(|place| log.axiom(all, Axiom::Part(place as u32))).collect();
        implying.push(log.axiom(term, Axiom::Whole));
        let steps = [
            log.resolve([!term.prop(), all.prop()], implied),
            log.resolve([term.prop(), !all.prop()], implying),
        ];
        Some(self.by_implications([term, all], steps))
    }
}
