//! Abstraction and refinement of costly operators (Niemetz, Preiner and Zohar, 2024).
//!
//! A wide product, quotient or remainder starts as a word with bits of its own. If a candidate model
//! gives it a wrong value, it gets a few cheap lemmas, and at last its circuit. Nothing is ever
//! assumed, so only models need the check. An equality of wide words that are only copied starts in
//! the congruence closure, and the combination of theories refines it.

mod lemmas;

pub use lemmas::small_quotient;

use super::blast::Signal;
use crate::env::Env;
use crate::number::Word;
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Term, Terms};
use crate::theories::{Encoder, Repair};
use lemmas::{add_bound, add_congruence, add_small_quotient, tie_bit};
use rustc_hash::FxHashMap;

/// Narrower operators cost less than the rounds of their refinement.
const LEAST_PRODUCT: u32 = 32;
const LEAST_ROWS: u32 = 8;
const LEAST_EQUALITY: u32 = 129;
/// A term gets one instance for this many of its bits, before its circuit.
const BITS_PER_INSTANCE: u32 = 16;
/// Arguments often agree by accident, so a term is compared with this many others at most.
const MAX_CONGRUENCES: u32 = 8;
/// Lemmas pay only while rounds are easy. So a term gets its whole circuit once the search has had a
/// conflict for this many of its gates.
const GATES_PER_CONFLICT: u64 = 16;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Refinement {
    /// What a quotient or a remainder cannot exceed.
    Bounds(Term),
    /// What either is if the quotient is zero or one.
    SmallQuotient(Term),
    /// What the term comes to if its arguments, or one of them, have these values.
    /// The number counts the term's instances.
    Instance(Term, u32, [Option<Word>; 2]),
    /// It equals the hidden term on these arguments, if its own are equal to them.
    Congruence(Term, [Term; 2]),
    /// This many of its lowest bits are those of its circuit.
    Circuit(Term, u32),
    /// Nothing more can be done, for the time with this number.
    Impossible(u64),
}

/// How far a term has been refined.
#[derive(Clone, Copy, Default)]
struct Stage {
    has_bounds: bool,
    has_small_quotient: bool,
    instances: u32,
    congruences: u32,
    exact_bits: u32,
}

#[derive(Default)]
pub(super) struct Abstractions {
    stages: FxHashMap<Term, Stage>,
    /// What terms had before an open scope changed them.
    changes: Vec<(Term, Stage)>,
    scopes: Vec<usize>,
    /// The count when the facts last changed, and those of sweeping since.
    pub(super) conflicts_at_start: u64,
    lemmas: u64,
    circuits: u64,
    failures: u64,
}

impl Abstractions {
    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.changes.len());
    }

    pub(super) fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.stages.extend(self.changes.drain(count..).rev());
    }

    pub(super) fn report(&self, stats: &mut Stats) {
        stats.add("abstraction-lemmas", self.lemmas);
        stats.add("refined-circuits", self.circuits);
    }

    pub(super) fn no_progress(&mut self) -> Repair {
        self.failures += 1;
        Repair::Words(Refinement::Impossible(self.failures))
    }

    fn change(&mut self, term: Term) -> &mut Stage {
        let stage = self.stages.entry(term).or_default();
        self.changes.push((term, *stage));
        stage
    }
}

/// Whether a normal term is hidden from bit-blasting.
pub(super) fn is_abstracted(env: &Env, term: Term) -> bool {
    let terms = &*env.terms;
    let is_copied = |&side: &Term| {
        matches!(terms.op(side), Op::Bv(BvOp::Constant(_))) || !matches!(terms.op(side), Op::Bv(_))
    };
    env.options.techniques.abstract_words
        && match (terms.op(term), terms.args(term)) {
            (Op::Bv(BvOp::Mul), [_, factor]) if terms.word(*factor).is_some() => false,
            (Op::Bv(BvOp::Udiv | BvOp::Urem), &[dividend, divisor])
                if terms.word(divisor).is_some() =>
            {
                // A row for each bit of the quotient.
                length(terms, dividend).saturating_sub(length(terms, divisor)) >= LEAST_ROWS
                    && terms.width(term) >= LEAST_PRODUCT
            }
            (Op::Bv(BvOp::Mul | BvOp::Udiv | BvOp::Urem), _) => terms.width(term) >= LEAST_PRODUCT,
            (Op::Equal, sides @ &[a, _]) => {
                terms.is_word(a) && terms.width(a) >= LEAST_EQUALITY && sides.iter().all(is_copied)
            }
            _ => false,
        }
}

/// The width of a word, less the zeros that it is seen to begin with.
fn length(terms: &Terms, word: Term) -> u32 {
    let head = if terms.op(word) == Op::Bv(BvOp::Concat) { terms.arg(word, 0) } else { word };
    let zeros = |value: &Word| (0..value.width()).rev().take_while(|&it| !value.bit(it)).count();
    terms.width(word) - terms.word(head).map_or(0, zeros) as u32
}

/// Asks for a refinement of each hidden term whose bits are wrong.
pub(super) fn check(encoder: &mut Encoder, repairs: &mut Vec<Repair>) {
    let (words, terms) = (&encoder.solvers.bitvectors, &*encoder.env.terms);
    // By operator and values of the arguments: the first such arguments, and their term's wrong bits.
    let mut firsts = FxHashMap::default();
    for (term, value) in words.watched.values() {
        let op @ Op::Bv(BvOp::Mul | BvOp::Udiv | BvOp::Urem) = terms.op(term) else { continue };
        let Some(bits) = words.assigned_bits(encoder.sat, term, value.width()) else { continue };
        let wrong: Vec<u32> = (0..)
            .zip(bits)
            .filter(|&(place, bit)| bit == Some(!value.bit(place)))
            .map(|it| it.0)
            .collect();
        let stage = words.abstractions.stages.get(&term).copied().unwrap_or_default();
        let mut args = [0, 1].map(|place| terms.arg(term, place));
        let values = args.map(|arg| words.watched.value(arg));
        if let Some(&lowest) = wrong.first() {
            let conflicts = encoder.sat.conflicts() - words.abstractions.conflicts_at_start;
            repairs.push(Repair::Words(next_refinement(
                terms, term, stage, values, lowest, conflicts,
            )));
        }
        let is_crossed = op == Op::Bv(BvOp::Mul) && values[0] < values[1];
        if is_crossed {
            args.reverse();
        }
        let key = (op, args.map(|arg| words.watched.value(arg)));
        let (other_args, other_wrong) = firsts.entry(key).or_insert_with(|| (args, wrong.clone()));
        if *other_wrong != wrong && stage.congruences < MAX_CONGRUENCES {
            let [a, b] = *other_args;
            let others = if is_crossed { [b, a] } else { [a, b] };
            repairs.push(Repair::Words(Refinement::Congruence(term, others)));
        }
    }
}

/// `wrong` is the term's lowest wrong bit, and `conflicts` are those of the query so far.
fn next_refinement(
    terms: &Terms,
    term: Term,
    stage: Stage,
    args: [&Word; 2],
    wrong: u32,
    conflicts: u64,
) -> Refinement {
    let (width, is_product) = (terms.width(term), terms.op(term) == Op::Bv(BvOp::Mul));
    let is_cheap = |value: &Word| value.count_ones() <= 1 || is_product && value.is_ones();
    let is_open = |place: usize| terms.word(terms.arg(term, place)).is_none();
    if !is_product && !stage.has_bounds {
        Refinement::Bounds(term)
    } else if !is_product && !stage.has_small_quotient && is_small_quotient(args) {
        Refinement::SmallQuotient(term)
    } else if conflicts >= u64::from(width).pow(2) / GATES_PER_CONFLICT {
        Refinement::Circuit(term, width)
    } else if stage.instances < width / BITS_PER_INSTANCE {
        let [a, b] = args.map(|value| Some(value.clone()));
        let values = match () {
            _ if is_cheap(args[1]) && is_open(1) => [None, b],
            _ if is_cheap(args[0]) && is_product => [a, None],
            _ => [a, b],
        };
        Refinement::Instance(term, stage.instances, values)
    } else if is_product {
        Refinement::Circuit(term, width.min((2 * wrong + 2).max(2 * stage.exact_bits).max(16)))
    } else {
        Refinement::Circuit(term, width)
    }
}

fn is_small_quotient(args: [&Word; 2]) -> bool {
    let quotient = BvOp::Udiv.fold(&args).filter(|_| !args[1].is_zero());
    quotient.is_some_and(|quotient| quotient.is_zero() || quotient.is_one())
}

/// With its old phases, the search would keep the wrong value and move the arguments instead.
fn prefer_right_value(encoder: &mut Encoder, term: Term) {
    let words = &encoder.solvers.bitvectors;
    let (value, first) = (words.watched.value(term), words.blaster.first_input(term));
    let first = first.expect("its bits are wrong").node();
    for place in 0..value.width() {
        if let Some(lit) = words.clauses.lit(Signal::of(first + place as usize)) {
            encoder.sat.prefer(lit ^ !value.bit(place));
        }
    }
}

pub(super) fn refine(encoder: &mut Encoder, refinement: &Refinement) -> Result<(), Stopped> {
    if let Refinement::Instance(term, ..) | Refinement::Circuit(term, _) = *refinement {
        prefer_right_value(encoder, term);
    }
    let abstractions = &mut encoder.solvers.bitvectors.abstractions;
    match *refinement {
        Refinement::Bounds(term) => {
            abstractions.change(term).has_bounds = true;
            abstractions.lemmas += 1;
            add_bound(encoder, term)
        }
        Refinement::SmallQuotient(term) => {
            abstractions.change(term).has_small_quotient = true;
            abstractions.lemmas += 1;
            add_small_quotient(encoder, term)
        }
        Refinement::Instance(term, _, ref values) => {
            abstractions.change(term).instances += 1;
            abstractions.lemmas += 1;
            let terms = &mut *encoder.env.terms;
            let args = [0, 1].map(|place| match &values[place] {
                Some(value) => terms.word_constant(value.clone()),
                None => terms.arg(term, place),
            });
            add_congruence(encoder, term, args)
        }
        Refinement::Congruence(term, args) => {
            abstractions.change(term).congruences += 1;
            abstractions.lemmas += 1;
            add_congruence(encoder, term, args)
        }
        Refinement::Circuit(term, bits) => {
            let exact = std::mem::replace(&mut abstractions.change(term).exact_bits, bits);
            abstractions.circuits += 1;
            (exact..bits).try_for_each(|place| tie_bit(encoder, term, place))
        }
        Refinement::Impossible(_) => Ok(()),
    }
}
