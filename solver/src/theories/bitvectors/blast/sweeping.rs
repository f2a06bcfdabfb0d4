//! SAT sweeping (Kuehlmann, 2004; the FRAIGs of Mishchenko and others, 2005): proves inner gates
//! equivalent from the inputs up, which decides the comparison of two similar circuits.
//!
//! The circuit is built again over what is known to be constant or equal. A gate that then falls on
//! an earlier one is *congruent* to it; one that agrees with an earlier one on random inputs may be
//! equivalent. Either is only a guess, until the SAT core has derived the two clauses.

use super::circuit::{Circuit, Gate, Node, Signal};
use crate::sat::{Lit, Random, Var};
use crate::stop::Stopped;
use crate::theories::Encoder;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BinaryHeap;

/// A node's value under each of the random inputs.
type Signature = [u64; 4];

/// The nodes below a pair that its search may decide, and its conflicts.
const CONGRUENT_CONE: usize = 8;
const SIMULATED_CONE: usize = 96;
const DIFFERENCE_CONES: [usize; 2] = [12, 48];
const CONFLICTS: u64 = 100;
/// For each propagation of the search so far, failed guesses may cost this share of one, and all
/// guesses this many.
const FAILURE_DIVISOR: u64 = 20;
const EFFORT: u64 = 4;
/// What a success adds to the allowance for failures.
const REWARD: u64 = 500;
const FAILED_DIFFERENCES: u64 = 4;

#[derive(Default)]
struct Sweep {
    reduced: Circuit,
    /// By node: its signal in `reduced`.
    images: Vec<Signal>,
    /// By node of `reduced`: its signature, and a signal with a variable that has it as its image.
    signatures: Vec<Signature>,
    owners: Vec<Option<Signal>>,
    /// The last signal with a variable for each signature whose first value is false.
    classes: FxHashMap<Signature, Signal>,
    allowance: u64,
}

/// Gives the number of equivalences that it has proved. The root must be propagated.
pub fn sweep(encoder: &mut Encoder, searched: u64) -> Result<u64, Stopped> {
    let limit = encoder.sat.propagations() + EFFORT * searched;
    let mut sweep = Sweep {
        images: vec![Signal::TRUE],
        signatures: vec![[u64::MAX; 4]],
        owners: vec![Some(Signal::TRUE)],
        allowance: searched / FAILURE_DIVISOR,
        ..Sweep::default()
    };
    let (equals, mut random, mut proved) = (asserted_equivalences(encoder), Random::new(1), 0);
    for node in 1..encoder.solvers.bitvectors.blaster.circuit.len() {
        encoder.env.stop.poll()?;
        if sweep.allowance == 0 || encoder.sat.propagations() > limit || encoder.sat.is_refuted() {
            break;
        }
        let signal = Signal::of(node);
        let known =
            fixed_value(encoder, signal).or(equals.get(&node).map(|&equal| sweep.image(equal)));
        let image = match (known, encoder.solvers.bitvectors.blaster.circuit.node(node)) {
            (Some(image), _) => image,
            (None, Node::Gate(gate)) => sweep.add_gate(gate),
            (None, input) => sweep.add_input(input, &mut random),
        };
        sweep.images.push(image);
        if known.is_none() && open_lit(encoder, signal).is_some() {
            proved += u64::from(sweep.merge(encoder, signal));
        }
    }
    Ok(proved + refute_differences(encoder)?)
}

/// A disequality of words is a long clause, of which a search refutes one literal for each assignment
/// of the whole circuit. This tries each by itself, from the lowest bit up, for as long as that works.
fn refute_differences(encoder: &mut Encoder) -> Result<u64, Stopped> {
    let (mut refuted, mut failures) = (0, 0);
    for node in 1..encoder.solvers.bitvectors.blaster.circuit.len() {
        let (words, signal) = (&encoder.solvers.bitvectors, Signal::of(node));
        let is_difference = matches!(words.blaster.circuit.node(node), Node::Gate(gate) if gate.as_exclusive_or().is_some())
            && words.clauses.is_required(signal)
            && !words.clauses.is_required(!signal);
        let Some(lit) = open_lit(encoder, signal).filter(|_| is_difference) else { continue };
        encoder.env.stop.poll()?;
        let is_refuted = DIFFERENCE_CONES.into_iter().any(|size| {
            let vars = cone(encoder, [signal; 2], size);
            encoder.sat.try_to_prove(&[!lit], &vars, CONFLICTS, encoder.env)
        });
        match is_refuted {
            true => refuted += 1,
            false => failures += 1,
        }
        if failures > FAILED_DIFFERENCES + refuted / 4 || encoder.sat.is_refuted() {
            break;
        }
    }
    Ok(refuted)
}

fn open_lit(encoder: &Encoder, signal: Signal) -> Option<Lit> {
    encoder.solvers.bitvectors.clauses.lit(signal).filter(|lit| encoder.sat.is_open(lit.var()))
}

fn fixed_value(encoder: &Encoder, signal: Signal) -> Option<Signal> {
    let lit = encoder.solvers.bitvectors.clauses.lit(signal)?;
    (!encoder.sat.is_unassigned(lit)).then(|| Signal::FALSE ^ encoder.sat.is_true(lit))
}

/// For the later input of each exclusive or that has a value: the earlier signal that it equals.
fn asserted_equivalences(encoder: &Encoder) -> FxHashMap<usize, Signal> {
    let circuit = &encoder.solvers.bitvectors.blaster.circuit;
    let equivalence = |node| {
        let Node::Gate(gate) = circuit.node(node) else { return None };
        let [earlier, later] = gate.as_exclusive_or()?;
        let value = fixed_value(encoder, Signal::of(node))?;
        Some((later, Signal::of(earlier) ^ (value == Signal::TRUE)))
    };
    (1..circuit.len()).filter_map(equivalence).collect()
}

impl Sweep {
    fn image(&self, signal: Signal) -> Signal {
        self.images[signal.node()] ^ signal.is_negated()
    }

    fn signature(&self, image: Signal) -> Signature {
        self.signatures[image.node()]
            .map(|values| if image.is_negated() { !values } else { values })
    }

    /// Half of the values are even, and the rest mostly clear or mostly set, so that long carries and
    /// extreme words occur too.
    fn add_input(&mut self, input: Node, random: &mut Random) -> Signal {
        let mut next = || random.bits();
        self.signatures.push([next(), next(), next() & next() & next(), next() | next() | next()]);
        self.owners.push(None);
        self.reduced.add(input)
    }

    fn add_gate(&mut self, gate: Gate) -> Signal {
        let mut inputs = [Signal::FALSE; 3];
        inputs.iter_mut().zip(gate.inputs()).for_each(|(image, input)| *image = self.images[input]);
        let image = self.reduced.table(gate.table, inputs);
        if image.node() == self.signatures.len() {
            let [a, b, c] = inputs.map(|input| self.signature(input));
            let flip = if image.is_negated() { u64::MAX } else { 0 };
            let values = |word: usize| Gate::apply(gate.table, [a[word], b[word], c[word]]) ^ flip;
            self.signatures.push(std::array::from_fn(values));
            self.owners.push(None);
        }
        image
    }

    /// Tries to prove a signal equal to an earlier one, and says whether it did.
    fn merge(&mut self, encoder: &mut Encoder, signal: Signal) -> bool {
        let image = self.image(signal);
        if let Some(owner) = self.owners[image.node()] {
            return self.prove(encoder, [signal, owner ^ image.is_negated()], CONGRUENT_CONE);
        }
        self.owners[image.node()] = Some(signal ^ image.is_negated());
        let signal = signal ^ (self.signature(image)[0] & 1 != 0);
        let signature = self.signature(self.image(signal));
        // Too many gates are nearly constant for random inputs to tell them apart.
        if signature.iter().map(|values| values.count_ones()).sum::<u32>().abs_diff(128) > 125 {
            return false;
        }
        let Some(earlier) = self.classes.insert(signature, signal) else { return false };
        let is_proved = self.prove(encoder, [signal, earlier], SIMULATED_CONE);
        if is_proved {
            self.images[signal.node()] = self.image(earlier) ^ signal.is_negated();
            self.classes.insert(signature, earlier);
        }
        is_proved
    }

    /// An implication can be derived only from a signal that has its clauses, to one whose negation
    /// has.
    fn prove(&mut self, encoder: &mut Encoder, [a, b]: [Signal; 2], size: usize) -> bool {
        let before = encoder.sat.propagations();
        let vars = cone(encoder, [a, b], size);
        let mut outcome = None;
        for [from, to] in [[a, b], [b, a]] {
            let clauses = &encoder.solvers.bitvectors.clauses;
            let is_defined = |signal: Signal| signal.is_constant() || clauses.is_required(signal);
            let lit =
                |signal: Signal| clauses.lit(signal).unwrap_or(Lit::TRUE ^ signal.is_negated());
            if outcome != Some(false) && is_defined(from) && is_defined(!to) {
                let clause = [!lit(from), lit(to)];
                outcome = Some(encoder.sat.try_to_prove(&clause, &vars, CONFLICTS, encoder.env));
            }
        }
        match outcome {
            Some(true) => self.allowance += REWARD,
            _ => {
                self.allowance = self.allowance.saturating_sub(encoder.sat.propagations() - before)
            }
        }
        outcome == Some(true)
    }
}

/// The open variables among the nearest nodes below two signals.
fn cone(encoder: &Encoder, signals: [Signal; 2], size: usize) -> Vec<Var> {
    let circuit = &encoder.solvers.bitvectors.blaster.circuit;
    let mut seen: FxHashSet<usize> = signals.iter().map(|signal| signal.node()).collect();
    let mut pending: BinaryHeap<_> = seen.iter().map(|&node| (u32::MAX, node)).collect();
    let mut vars = Vec::new();
    while let Some((nearness, node)) = pending.pop().filter(|_| seen.len() < 4 * size) {
        vars.extend(open_lit(encoder, Signal::of(node)).map(Lit::var));
        if vars.len() > size {
            break;
        } else if let Node::Gate(gate) = circuit.node(node) {
            pending.extend(
                gate.inputs()
                    .filter(|&input| seen.insert(input))
                    .map(|input| (nearness - 1, input)),
            );
        }
    }
    vars
}
