//! Tseitin's encoding of the circuit, on demand and by polarity (Plaisted and Greenbaum).
//!
//! A signal is *required* if some clause may be satisfied by it, and only then gets the clauses that
//! make it imply its function. A tree of conjunctions that nothing else reads gets one variable.

use super::circuit::{Gate, Node, Signal};
use super::covers;
use crate::encode::{Bridge, Role};
use crate::proof::{Claim, GateClause, Rule, Step};
use crate::sat::{Lit, Var};
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Prop, Term};
use crate::theories::Encoder;
use crate::theories::bitvectors::note_leaf;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// What a node has been given.
#[derive(Clone, Copy, Default)]
struct Encoded {
    term: Option<Term>,
    /// That of an atom may mean another term.
    lit: Option<Lit>,
    /// For the signal and for its negation.
    is_required: [bool; 2],
}

#[derive(Default)]
pub struct Clauses {
    nodes: Vec<Encoded>,
    /// The nodes of the variables that the encoder has been given.
    outputs: FxHashMap<Var, usize>,
    /// Required signals whose clauses are still to be added.
    pending: Vec<Signal>,
    /// What nodes had before an open scope changed them.
    changes: Vec<(usize, Encoded)>,
    scopes: Vec<usize>,
}

impl Clauses {
    pub fn push_scope(&mut self) {
        self.scopes.push(self.changes.len());
    }

    pub fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        for (node, before) in self.changes.drain(count..).rev() {
            if let (Some(lit), None) = (self.nodes[node].lit, before.lit)
                && self.outputs.get(&lit.var()) == Some(&node)
            {
                self.outputs.remove(&lit.var());
            }
            self.nodes[node] = before;
        }
    }

    /// The literal of a signal, if it has one.
    #[inline]
    pub fn lit(&self, signal: Signal) -> Option<Lit> {
        Some(self.get(signal.node()).lit? ^ signal.is_negated())
    }

    #[inline]
    pub fn is_required(&self, signal: Signal) -> bool {
        self.get(signal.node()).is_required[usize::from(signal.is_negated())]
    }

    #[inline]
    fn get(&self, node: usize) -> Encoded {
        self.nodes.get(node).copied().unwrap_or_default()
    }

    #[inline]
    fn change(&mut self, node: usize) -> &mut Encoded {
        if node >= self.nodes.len() {
            self.nodes.resize(node + 1 + node / 4, Encoded::default());
        }
        if !self.scopes.is_empty() {
            self.changes.push((node, self.nodes[node]));
        }
        &mut self.nodes[node]
    }

    #[inline]
    fn prop(&self, signal: Signal) -> Prop {
        self.nodes[signal.node()].term.expect("it is named").prop() ^ signal.is_negated()
    }
}

/// The bridge from an atom to the literal of its circuit. If that is an atom of another theory, and
/// not mapped yet, the error is that atom.
pub fn bridge_of(encoder: &mut Encoder, atom: Term, signal: Signal) -> Result<Bridge, Prop> {
    name(encoder, signal.node());
    let words = &encoder.solvers.bitvectors;
    let (own, output) = (atom.prop(), words.clauses.prop(signal));
    let node = words.blaster.circuit.node(signal.node());
    if matches!(node, Node::Atom(term) if term != Term::TRUE) && !encoder.is_mapped(output) {
        return Err(output);
    }
    let [mut to_lit, mut to_prop] = [false, true].map(|back| {
        let claims = [Claim::Holds(!own ^ back), Claim::Holds(output ^ back)];
        encoder.env.log.infer(&claims, &[], Rule::Blast(&[]))
    });
    let lit = match node {
        Node::Atom(Term::TRUE) => Lit::TRUE ^ signal.is_negated(),
        Node::Atom(_) => {
            to_lit = encoder.cross(&[!own], &[output], to_lit);
            to_prop = encoder.cross(&[own], &[!output], to_prop);
            encoder.lit(output)
        }
        Node::Bit(..) => variable(encoder, signal.node()) ^ signal.is_negated(),
        Node::Gate(_) => {
            let lit = variable(encoder, signal.node());
            encoder.solvers.bitvectors.clauses.outputs.insert(lit.var(), signal.node());
            encoder.set_role(lit.var(), Role::Circuit);
            lit ^ signal.is_negated()
        }
    };
    Ok(Bridge { lit, to_lit, to_prop })
}

/// The variable that means a bit of a word which has inputs.
pub fn input_lit(encoder: &mut Encoder, word: Term, place: u32) -> Lit {
    let first = encoder.solvers.bitvectors.blaster.first_input(word).expect("it has inputs");
    name(encoder, first.node() + place as usize);
    variable(encoder, first.node() + place as usize)
}

/// Notes that the encoder requires a literal from `bridge_of`.
pub fn require(encoder: &mut Encoder, lit: Lit) {
    let clauses = &mut encoder.solvers.bitvectors.clauses;
    if let Some(&node) = clauses.outputs.get(&lit.var()) {
        clauses.pending.push(Signal::of(node) ^ lit.is_negated());
    }
}

/// Gives a node, and those below it, their terms.
fn name(encoder: &mut Encoder, root: usize) {
    let (words, terms) = (&mut encoder.solvers.bitvectors, &mut *encoder.env.terms);
    let (circuit, clauses) = (&words.blaster.circuit, &mut words.clauses);
    let mut pending: SmallVec<[usize; 32]> = SmallVec::from_slice(&[root]);
    while let Some(&node) = pending.last() {
        if clauses.get(node).term.is_some() {
            pending.pop();
            continue;
        }
        let term = match circuit.node(node) {
            Node::Atom(term) => term,
            Node::Bit(word, place) => terms.app(Op::Bv(BvOp::Bit(place)), &[word]),
            Node::Gate(gate) => {
                let (mut args, mut count) = ([Term::TRUE; 3], 0);
                let waiting = pending.len();
                for input in gate.inputs() {
                    match clauses.get(input).term {
                        Some(term) => args[count] = term,
                        None => pending.push(input),
                    }
                    count += 1;
                }
                if pending.len() > waiting {
                    continue;
                }
                terms.push_unique(Op::Bv(BvOp::Gate(gate.table)), &args[..count])
            }
        };
        clauses.change(node).term = Some(term);
    }
}

/// The variable of a named gate or bit.
#[inline]
fn variable(encoder: &mut Encoder, node: usize) -> Lit {
    let words = &mut encoder.solvers.bitvectors;
    if let Some(lit) = words.clauses.get(node).lit {
        return lit;
    }
    let lit = encoder.sat.new_var(words.clauses.prop(Signal::of(node)));
    words.clauses.change(node).lit = Some(lit);
    words.progress.variables += 1;
    if let Node::Bit(word, _) = words.blaster.circuit.node(node) {
        note_leaf(encoder, word);
    }
    lit
}

/// Adds the clauses of the required signals, and says whether any were waiting.
pub fn add_required_clauses(encoder: &mut Encoder) -> Result<bool, Stopped> {
    if encoder.solvers.bitvectors.clauses.pending.is_empty() {
        return Ok(false);
    }
    let mut required = spread_requirements(encoder);
    required.sort_unstable();
    // Older variables are decided first, and inputs determine gates.
    for &signal in &required {
        encoder.env.stop.poll()?;
        if let Node::Atom(atom) = encoder.solvers.bitvectors.blaster.circuit.node(signal.node()) {
            let lit = encoder.encode(atom.prop())?;
            encoder.solvers.bitvectors.clauses.change(signal.node()).lit = Some(lit);
            encoder.require(lit ^ signal.is_negated());
        } else {
            variable(encoder, signal.node());
        }
    }
    // From the outputs down, so that what is asserted simplifies the clauses below it.
    for &signal in required.iter().rev() {
        encoder.env.stop.poll()?;
        if let Node::Gate(gate) = encoder.solvers.bitvectors.blaster.circuit.node(signal.node()) {
            match gate.as_conjunction() {
                Some((is_negated, _)) => {
                    let whole = Signal::of(signal.node()) ^ is_negated;
                    add_conjunction(encoder, whole, signal == whole);
                }
                None => add_table(encoder, signal, gate),
            }
        }
    }
    Ok(true)
}

/// Marks the pending signals and all that they require, and lists those that are new.
fn spread_requirements(encoder: &mut Encoder) -> Vec<Signal> {
    let by_polarity = encoder.env.options.techniques.gate_polarity;
    let words = &mut encoder.solvers.bitvectors;
    let (circuit, clauses) = (&words.blaster.circuit, &mut words.clauses);
    let (mut required, mut conjuncts) = (Vec::new(), Vec::new());
    while let Some(signal) = clauses.pending.pop() {
        let side = usize::from(signal.is_negated());
        if clauses.get(signal.node()).is_required[side] {
            continue;
        }
        clauses.change(signal.node()).is_required[side] = true;
        required.push(signal);
        if !by_polarity {
            clauses.pending.push(!signal);
        }
        let Node::Gate(gate) = circuit.node(signal.node()) else { continue };
        if let Some((is_negated, parts)) = gate.as_conjunction() {
            conjuncts.extend(parts);
            while let Some(part) = conjuncts.pop() {
                match inlined_parts(circuit, clauses, part) {
                    Some(parts) => conjuncts.extend(parts),
                    None => clauses.pending.push(part ^ (signal.is_negated() != is_negated)),
                }
            }
        } else {
            for clause in covers::clauses(gate.table, signal.is_negated()) {
                clauses.pending.extend(inputs_of(gate, clause));
            }
        }
    }
    required
}

/// The conjuncts of a conjunct that gets no variable of its own.
#[inline]
fn inlined_parts(circuit: &super::Circuit, clauses: &Clauses, part: Signal) -> Option<[Signal; 2]> {
    let Node::Gate(gate) = circuit.node(part.node()) else { return None };
    let (is_negated, parts) = gate.as_conjunction()?;
    let encoded = clauses.get(part.node());
    let is_private = circuit.has_one_reader(part.node())
        && encoded.lit.is_none()
        && encoded.is_required == [false; 2];
    (is_negated == part.is_negated() && is_private).then_some(parts)
}

#[inline]
fn inputs_of(gate: Gate, clause: GateClause) -> impl Iterator<Item = Signal> {
    let inputs =
        gate.inputs().enumerate().filter(move |(place, _)| clause.occurs >> place & 1 != 0);
    inputs.map(move |(place, input)| Signal::of(input) ^ (clause.negated >> place & 1 != 0))
}

fn add_table(encoder: &mut Encoder, signal: Signal, gate: Gate) {
    let term = encoder.solvers.bitvectors.clauses.prop(signal).term();
    let mut signals: SmallVec<[Signal; 4]> = SmallVec::new();
    for clause in covers::clauses(gate.table, signal.is_negated()) {
        signals.clear();
        signals.push(!signal);
        signals.extend(inputs_of(gate, clause));
        let step = encoder.env.log.gate(term, clause);
        add_clause(encoder, &signals, step);
    }
}

/// Adds the clauses by which a conjunction implies its parts, or else those imply it.
fn add_conjunction(encoder: &mut Encoder, whole: Signal, implies_parts: bool) {
    // Each conjunction to open, and the step by which `whole` implies it.
    let mut pending: SmallVec<[(Signal, Option<Step>); 8]> = SmallVec::from_slice(&[(whole, None)]);
    let (mut clause, mut assembly): (SmallVec<[_; 8]>, SmallVec<[_; 8]>) = Default::default();
    while let Some((inner, implied)) = pending.pop() {
        let words = &encoder.solvers.bitvectors;
        let Node::Gate(gate) = words.blaster.circuit.node(inner.node()) else { unreachable!() };
        let (_, parts) = gate.as_conjunction().expect("it is a conjunction");
        let (term, is_negated) = (words.clauses.prop(inner).term(), inner.is_negated());
        let negated = u8::from(parts[0].is_negated()) | u8::from(parts[1].is_negated()) << 1;
        if !implies_parts {
            let all = GateClause { occurs: 3, negated: negated ^ 3, is_output_negated: is_negated };
            assembly.push(encoder.env.log.gate(term, all));
        }
        for (place, part) in parts.into_iter().enumerate() {
            let (words, log) = (&encoder.solvers.bitvectors, &mut *encoder.env.log);
            let step = implies_parts.then(|| {
                let one =
                    GateClause { occurs: 1 << place, negated, is_output_negated: !is_negated };
                let (step, props) = (log.gate(term, one), [!whole, part]);
                let props = props.map(|signal| words.clauses.prop(signal));
                implied.map_or(step, |implied| log.resolve(props, [implied, step]))
            });
            match step {
                // What `spread_requirements` did not require, it opened.
                _ if !words.clauses.is_required(part ^ !implies_parts) => {
                    pending.push((part, step))
                }
                Some(step) => add_clause(encoder, &[!whole, part], step),
                None => clause.push(!part),
            }
        }
    }
    if !implies_parts {
        clause.push(whole);
        let clauses = &encoder.solvers.bitvectors.clauses;
        let step = match assembly[..] {
            [step] => step,
            _ => {
                let props = clause.iter().map(|&signal| clauses.prop(signal));
                encoder.env.log.resolve(props, assembly.into_iter().rev())
            }
        };
        add_clause(encoder, &clause, step);
    }
}

/// `step` derives the clause over the terms of the signals, which all have literals.
#[inline]
fn add_clause(encoder: &mut Encoder, signals: &[Signal], mut step: Step) {
    let (clauses, sat) = (&encoder.solvers.bitvectors.clauses, &*encoder.sat);
    let lit = |&signal: &Signal| clauses.lit(signal).expect("a required signal has a literal");
    let lits: SmallVec<[Lit; 8]> = signals.iter().map(lit).collect();
    if encoder.env.log.is_on() {
        let props = signals.iter().map(|&signal| clauses.prop(signal));
        let inexact = props.zip(&lits).filter(|&(prop, &lit)| sat.prop(lit) != prop);
        let mut bridges: SmallVec<[Step; 4]> =
            inexact.map(|(prop, _)| encoder.bridge(prop).to_lit).collect();
        if !bridges.is_empty() {
            bridges.push(step);
            step = encoder.env.log.resolve(lits.iter().map(|&lit| sat.prop(lit)), bridges);
        }
    }
    encoder.sat.add_clause(&lits, step, encoder.env);
}
