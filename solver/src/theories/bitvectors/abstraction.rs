//! Abstraction and refinement of costly operators (Niemetz, Preiner and Zohar, 2024).
//!
//! A wide product, quotient or remainder starts as a word with bits of its own. If a candidate model
//! gives it a wrong value, it gets a few cheap lemmas, and at last its circuit. Nothing is ever
//! assumed, so only models need the check. An equality of wide words that are only copied starts in
//! the congruence closure, and the combination of theories refines it.

use super::encode_circuit;
use crate::encode::Bridge;
use crate::env::Env;
use crate::number::Word;
use crate::proof::{Claim, Rule, Step};
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Prop, Term};
use crate::theories::{Encoder, Repair};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use sworn_format::Axiom;

/// Narrower operators cost less than the rounds of their refinement.
const LEAST_PRODUCT: u32 = 32;
const LEAST_EQUALITY: u32 = 129;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Refinement {
    /// What a quotient or a remainder cannot exceed.
    Bounds(Term),
    /// What the term comes to if its arguments, or one of them, have these values.
    /// The number counts the term's instances.
    Instance(Term, u32, [Option<Word>; 2]),
    /// This many of its lowest bits are those of its circuit.
    Circuit(Term, u32),
    /// Nothing more can be done, for the time with this number.
    Impossible(u64),
}

/// How far a term has been refined.
#[derive(Clone, Copy, Default)]
struct Stage {
    has_bounds: bool,
    instances: u32,
    exact_bits: u32,
}

#[derive(Default)]
pub(super) struct Abstractions {
    stages: FxHashMap<Term, Stage>,
    /// What terms had before an open scope changed them.
    changes: Vec<(Term, Stage)>,
    scopes: Vec<usize>,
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
            (Op::Bv(BvOp::Mul | BvOp::Udiv | BvOp::Urem), _) => terms.width(term) >= LEAST_PRODUCT,
            (Op::Equal, sides @ &[a, _]) => {
                terms.is_word(a) && terms.width(a) >= LEAST_EQUALITY && sides.iter().all(is_copied)
            }
            _ => false,
        }
}

/// Asks for a refinement of each hidden term whose bits are wrong.
pub(super) fn check(encoder: &mut Encoder, repairs: &mut Vec<Repair>) {
    let (words, terms) = (&encoder.solvers.bitvectors, &*encoder.env.terms);
    for (term, value) in words.watched.values() {
        if !matches!(terms.op(term), Op::Bv(BvOp::Mul | BvOp::Udiv | BvOp::Urem)) {
            continue;
        }
        let width = value.width();
        let Some(bits) = words.assigned_bits(encoder.sat, term, width) else { continue };
        let is_wrong = |&(bit, place): &(Option<bool>, u32)| bit == Some(!value.bit(place));
        let Some((_, wrong)) = bits.zip(0..).find(is_wrong) else { continue };
        let stage = words.abstractions.stages.get(&term).copied().unwrap_or_default();
        let args = [0, 1].map(|place| words.watched.value(terms.arg(term, place)));
        let is_product = terms.op(term) == Op::Bv(BvOp::Mul);
        let is_cheap = |value: &Word| value.count_ones() <= 1 || is_product && value.is_ones();
        let is_open = |place: usize| terms.word(terms.arg(term, place)).is_none();
        let refinement = if !is_product && !stage.has_bounds {
            Refinement::Bounds(term)
        } else if stage.instances < width / 16 {
            let [a, b] = args.map(|value| Some(value.clone()));
            Refinement::Instance(
                term,
                stage.instances,
                match () {
                    _ if is_cheap(args[1]) && is_open(1) => [None, b],
                    _ if is_cheap(args[0]) && is_product => [a, None],
                    _ => [a, b],
                },
            )
        } else if is_product {
            Refinement::Circuit(term, width.min((2 * wrong + 2).max(2 * stage.exact_bits).max(16)))
        } else {
            Refinement::Circuit(term, width)
        };
        repairs.push(Repair::Words(refinement));
    }
}

pub(super) fn refine(encoder: &mut Encoder, refinement: &Refinement) -> Result<(), Stopped> {
    let abstractions = &mut encoder.solvers.bitvectors.abstractions;
    match *refinement {
        Refinement::Bounds(term) => {
            abstractions.change(term).has_bounds = true;
            abstractions.lemmas += 1;
            add_bounds(encoder, term)
        }
        Refinement::Instance(term, _, ref values) => {
            abstractions.change(term).instances += 1;
            abstractions.lemmas += 1;
            add_instance(encoder, term, values)
        }
        Refinement::Circuit(term, bits) => {
            let exact = std::mem::replace(&mut abstractions.change(term).exact_bits, bits);
            abstractions.circuits += 1;
            (exact..bits).try_for_each(|place| tie_bit(encoder, term, place))
        }
        Refinement::Impossible(_) => Ok(()),
    }
}

fn add_bounds(encoder: &mut Encoder, term: Term) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let [dividend, divisor] = [0, 1].map(|place| terms.arg(term, place));
    let zero = terms.word_constant(Word::zero(terms.width(term)));
    let by_zero = terms.app(Op::Equal, &[divisor, zero]).prop();
    let at_most = !terms.bv(BvOp::Ult, &[dividend, term]).prop();
    let mut upper = at_most;
    if terms.op(term) == Op::Bv(BvOp::Urem) {
        upper = terms.bv(BvOp::Ult, &[term, divisor]).prop();
        let step = encoder.env.log.axiom(term, Axiom::Lower);
        add_lemma(encoder, &[at_most], step)?;
    }
    let step = encoder.env.log.axiom(term, Axiom::Upper);
    add_lemma(encoder, &[by_zero, upper], step)
}

/// The lemma is plain congruence. The rewriter then simplifies its right side.
fn add_instance(
    encoder: &mut Encoder,
    term: Term,
    values: &[Option<Word>; 2],
) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let mut args = [0, 1].map(|place| terms.arg(term, place));
    let mut clause: SmallVec<[Prop; 3]> = SmallVec::new();
    for (arg, value) in args.iter_mut().zip(values) {
        if let Some(value) = value {
            let constant = terms.word_constant(value.clone());
            clause
                .push(!terms.app(Op::Equal, &[std::mem::replace(arg, constant), constant]).prop());
        }
    }
    let instance = terms.app(terms.op(term), &args);
    clause.push(terms.app(Op::Equal, &[term, instance]).prop());
    let claims: SmallVec<[Claim; 3]> = clause.iter().map(|&prop| Claim::Holds(prop)).collect();
    let step = encoder.env.log.infer(&claims, &[], Rule::Congruence(&[term, instance]));
    add_lemma(encoder, &clause, step)
}

/// Adds a clause whose atoms go to the circuit even if they would be hidden, so that the next
/// candidate cannot break it.
fn add_lemma(encoder: &mut Encoder, clause: &[Prop], step: Step) -> Result<(), Stopped> {
    let mut bridged: SmallVec<[(Prop, Bridge); 3]> = SmallVec::new();
    for &prop in clause {
        let bridge = match is_abstracted(encoder.env, prop.term()) {
            true => encode_circuit(encoder, prop.term())?.negated_if(prop.is_negated()),
            false => encoder.encode(prop).map(|_| encoder.bridge(prop))?,
        };
        bridged.push((prop, bridge));
    }
    encoder.add_bridged_clause(&bridged, step);
    Ok(())
}

/// Makes a bit of a hidden term agree with its circuit.
fn tie_bit(encoder: &mut Encoder, term: Term, place: u32) -> Result<(), Stopped> {
    let bit = encoder.env.terms.bv(BvOp::Bit(place), &[term]);
    let own = Bridge::exact(super::blast::input_lit(encoder, term, place));
    let circuit = encode_circuit(encoder, bit)?;
    let (bit, either) = (bit.prop(), encoder.env.log.resolve([bit.prop(), !bit.prop()], []));
    for negate in [false, true] {
        let clause =
            [(bit ^ negate, own.negated_if(negate)), (!bit ^ negate, circuit.negated_if(!negate))];
        encoder.add_bridged_clause(&clause, either);
    }
    Ok(())
}
