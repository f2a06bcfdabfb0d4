//! Bit-vectors, called *words*: rewriting at the word level, and then bit-blasting.
//!
//! The theory takes no part in the search, since all that it knows becomes clauses. What would cost
//! many of them, and may not matter, is left out until a candidate model gets it wrong.

mod abstraction;
mod blast;
mod conversions;
mod interface;
mod model;
mod order;
mod rewrite;

pub use abstraction::{Refinement, small_quotient};

use crate::encode::{Bridge, Fact};
use crate::model::{Model, ValueId};
use crate::options::Options;
use crate::proof::{Claim, Rule};
use crate::sat::Lit;
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{BvOp, Holds, Op, Sort, SortKind, Term};
use crate::theories::combination::Candidate;
use crate::theories::equality::{Node, Shape, node_of};
use crate::theories::{Encoder, Plugin, Repair, Walk};
use abstraction::Abstractions;
use blast::{Blaster, Clauses};
use model::Watched;
use rewrite::{Rewriter, Rewritten};

#[derive(Default)]
pub struct Bitvectors {
    /// Whether the script has named a sort of words, among the sorts that were looked at.
    is_active: bool,
    sorts_seen: usize,
    rewriter: Rewriter,
    blaster: Blaster,
    clauses: Clauses,
    abstractions: Abstractions,
    watched: Watched,
    progress: Progress,
    scopes: Vec<Progress>,
    /// Words that have just had a bit encoded or been made a node.
    unwatched: Vec<Term>,
    swept_gates: u64,
}

/// What a scope restores when it closes.
#[derive(Clone, Copy, Default)]
struct Progress {
    /// How many of the rewriter's conversions have their axioms.
    conversions: usize,
    /// The variables of the circuit, now and at the last sweep.
    variables: usize,
    swept_variables: usize,
    /// Whether some atom has no circuit, because that would not fit in memory.
    is_incomplete: bool,
}

impl Bitvectors {
    pub fn variable_count(&self) -> usize {
        self.progress.variables
    }

    /// Whether the circuit has grown by half since it was last swept.
    pub fn is_unswept(&self) -> bool {
        2 * self.progress.variables > 3 * self.progress.swept_variables
    }
}

/// Looks for equivalent gates, with an effort that follows the propagations `searched`. The root
/// must be propagated.
pub fn sweep(encoder: &mut Encoder, searched: u64) -> Result<(), Stopped> {
    let progress = &mut encoder.solvers.bitvectors.progress;
    progress.swept_variables = progress.variables;
    let (heuristics, before) = (encoder.sat.save_heuristics(), encoder.sat.conflicts());
    encoder.solvers.bitvectors.swept_gates += blast::sweep(encoder, searched)?;
    encoder.solvers.bitvectors.abstractions.conflicts_at_start += encoder.sat.conflicts() - before;
    encoder.sat.restore_heuristics(heuristics);
    Ok(())
}

impl Plugin for Bitvectors {
    fn new(_: &Options) -> Bitvectors {
        Bitvectors::default()
    }

    fn open_scope(&mut self) {
        self.scopes.push(self.progress);
        self.rewriter.push_scope();
        self.blaster.push_scope();
        self.clauses.push_scope();
        self.abstractions.push_scope();
        self.watched.push_scope();
    }

    fn close_scope(&mut self) {
        self.progress = self.scopes.pop().expect("a scope is open");
        self.rewriter.pop_scope();
        self.blaster.pop_scope();
        self.clauses.pop_scope();
        self.abstractions.pop_scope();
        self.watched.pop_scope();
    }

    fn report(&self, stats: &mut Stats) {
        if self.is_active {
            stats.add("circuit-nodes", self.blaster.node_count() as u64);
            stats.add("replaced-symbols", self.rewriter.eliminated_count() as u64);
            stats.add("swept-gates", self.swept_gates);
            self.abstractions.report(stats);
        }
    }

    fn scan(encoder: &mut Encoder) {
        let (words, kinds) = (&mut encoder.solvers.bitvectors, encoder.env.terms.sorts.kinds());
        let new = &kinds[std::mem::replace(&mut words.sorts_seen, kinds.len())..];
        words.is_active |= new.iter().any(|kind| matches!(kind, SortKind::BitVec(_)));
    }

    fn rewrite_facts(encoder: &mut Encoder, facts: &mut Vec<Fact>) -> Result<(), Stopped> {
        Self::scan(encoder);
        if !encoder.solvers.bitvectors.is_active {
            return Ok(());
        }
        encoder.solvers.bitvectors.abstractions.conflicts_at_start = encoder.sat.conflicts();
        // Patterns mention symbols too, and nothing rewrites those.
        let may_replace = encoder.env.options.techniques.substitute
            && !encoder.env.terms.any_holds(Holds::QUANTIFIER);
        let mut rewriter = std::mem::take(&mut encoder.solvers.bitvectors.rewriter);
        let outcome = encoder.with_mappings(|is_mapped, solvers, env| {
            let is_unused = |symbol: Term| {
                may_replace && !is_mapped(symbol) && solvers.equality.find(symbol).is_none()
            };
            rewrite::simplify_facts(&mut rewriter, env, std::mem::take(facts), &is_unused)
        });
        encoder.solvers.bitvectors.rewriter = rewriter;
        *facts = outcome?;
        Ok(())
    }

    #[inline]
    fn take_fact(encoder: &mut Encoder, fact: Fact, facts: &mut crate::encode::Facts) -> bool {
        let terms = &*encoder.env.terms;
        let is_equation = matches!((terms.op(fact.prop.term()), terms.args(fact.prop.term())), (Op::Equal, &[a, _]) if terms.is_word(a));
        facts.atoms.extend(is_equation.then_some(fact));
        is_equation
    }

    #[inline]
    fn map_atom(encoder: &mut Encoder, term: Term, walk: &mut Walk) -> bool {
        encoder.solvers.bitvectors.is_active && map_formula(encoder, term, walk)
    }

    fn require_output(encoder: &mut Encoder, lit: Lit) {
        blast::require(encoder, lit);
    }

    fn define_next(encoder: &mut Encoder) -> Result<bool, Stopped> {
        if !encoder.solvers.bitvectors.is_active {
            return Ok(false);
        } else if let Some(word) = encoder.solvers.bitvectors.unwatched.pop() {
            model::watch(encoder, word)?;
            return Ok(true);
        }
        Ok(conversions::define_next(encoder)? || blast::add_required_clauses(encoder)?)
    }

    #[inline]
    fn shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
        encoder.env.terms.word(term).map(|_| Shape::Value)
    }

    #[inline]
    fn note_node(encoder: &mut Encoder, term: Term) -> bool {
        let terms = &*encoder.env.terms;
        if matches!(terms.op(term), Op::Bv(_)) && terms.is_word(term) {
            encoder.solvers.bitvectors.unwatched.push(term);
        }
        false
    }

    fn read_solution(encoder: &mut Encoder, repairs: &mut Vec<Repair>) {
        if encoder.solvers.bitvectors.progress.is_incomplete {
            encoder.env.stop.raise(Stopped::Memory);
            return repairs.push(encoder.solvers.bitvectors.abstractions.no_progress());
        }
        model::evaluate(encoder);
        abstraction::check(encoder, repairs);
    }

    fn value_nodes(encoder: &mut Encoder, model: &mut Model, own: &mut [Option<ValueId>]) {
        model::value_nodes(encoder, model, own);
    }

    fn value_classes(candidate: &mut Candidate, nodes: &[(Node, Term)]) {
        if nodes.iter().any(|&(_, term)| candidate.terms.is_word(term)) {
            model::value_free_classes(candidate);
        }
    }

    fn define_symbols(encoder: &mut Encoder, model: &mut Model) {
        model::define_symbols(encoder, model);
    }

    fn derive_symbols(encoder: &mut Encoder, model: &mut Model) {
        model::define_eliminated(encoder, model);
    }

    fn repair(encoder: &mut Encoder, repair: &Repair) -> Result<bool, Stopped> {
        match repair {
            Repair::Words(refinement) => abstraction::refine(encoder, refinement)?,
            &Repair::Interface(nodes) => return interface::tie(encoder, nodes),
            _ => return Ok(false),
        }
        Ok(true)
    }
}

/// Maps a formula to its normal form, or a normal one to its circuit, unless it is another's atom.
fn map_formula(encoder: &mut Encoder, term: Term, walk: &mut Walk) -> bool {
    // The walk polls the same flag, so what a stopped rewriter leaves is never used.
    let Ok(normal) = encoder.solvers.bitvectors.rewriter.normal_form(term, encoder.env) else {
        encoder.map_to_new_var(term.prop());
        return true;
    };
    let terms = &*encoder.env.terms;
    let is_hidden =
        terms.op(normal.term) == Op::Bv(BvOp::Opaque) && terms.arg(normal.term, 0) == term;
    if is_hidden {
        return false;
    } else if normal.term != term {
        map_to_normal_form(encoder, term, normal, walk);
        return true;
    }
    let is_ours = match (terms.op(term), terms.args(term)) {
        (Op::Bv(_), _) => true,
        (Op::Equal, &[a, _]) if terms.sort(a) != Sort::BOOL => terms.is_word(a),
        // Connectives are in the circuit wherever an `ite` of words has them. Putting all of them
        // there encodes each once, but hides them from the other theories.
        (Op::True, _) => false,
        _ => blast::is_opened(terms, term) && !encoder.solvers.bitvectors.rewriter.has_met_others(),
    };
    if is_ours {
        map_to_circuit(encoder, term, walk);
    }
    is_ours
}

fn map_to_normal_form(encoder: &mut Encoder, term: Term, normal: Rewritten, walk: &mut Walk) {
    let (own, other) = (term.prop(), encoder.env.terms.prop(normal.term));
    encoder.take_in(normal.term);
    encoder.map_after(term, &[other], walk, move |encoder, _| {
        let [to_lit, to_prop] = [false, true].map(|back| {
            let claims = [Claim::Holds(!own ^ back), Claim::Holds(other ^ back)];
            let premise = (Claim::Equal(term, normal.term), normal.step);
            let step = encoder.env.log.infer(&claims, &[premise], Rule::Congruence(&[]));
            encoder.cross(&[!own ^ back], &[other ^ back], step)
        });
        encoder.map(own, Bridge { lit: encoder.lit(other), to_lit, to_prop });
    });
}

fn map_to_circuit(encoder: &mut Encoder, term: Term, walk: &mut Walk) {
    match circuit_bridge(encoder, term) {
        Ok(bridge) => encoder.map(term.prop(), bridge),
        Err(atom) => encoder.map_after(term, &[atom], walk, move |encoder, walk| {
            map_to_circuit(encoder, term, walk)
        }),
    }
}

/// The bridge from an atom to its circuit, or else the formula that must be mapped first.
fn circuit_bridge(encoder: &mut Encoder, atom: Term) -> Result<Bridge, crate::terms::Prop> {
    let words = &mut encoder.solvers.bitvectors;
    match words.blaster.signal(encoder.env.terms, atom, encoder.env.stop) {
        Ok(signal) => blast::bridge_of(encoder, atom, signal),
        Err(_) => {
            words.progress.is_incomplete = true;
            Ok(Bridge::exact(encoder.sat.new_var(atom.prop())))
        }
    }
}

/// The same, outside a walk.
fn encode_circuit(encoder: &mut Encoder, atom: Term) -> Result<Bridge, Stopped> {
    loop {
        match circuit_bridge(encoder, atom) {
            Ok(bridge) => return Ok(bridge),
            Err(needed) => encoder.encode(needed)?,
        };
    }
}

/// Notes that a bit of a word that the circuit does not open has been given a variable.
#[inline]
fn note_leaf(encoder: &mut Encoder, word: Term) {
    let words = &mut encoder.solvers.bitvectors;
    if words.unwatched.last() != Some(&word) && !words.watched.contains(word) {
        words.unwatched.push(word);
    }
}

/// Lets the theory that gives a leaf its meaning know of it.
fn hand_over(encoder: &mut Encoder, leaf: Term) -> Result<(), Stopped> {
    let terms = &*encoder.env.terms;
    if terms.sort(leaf) == Sort::BOOL {
        let lit = encoder.encode(leaf.prop())?;
        encoder.require_both(lit);
    } else if !terms.args(leaf).is_empty() && !matches!(terms.op(leaf), Op::Bv(_)) {
        node_of(encoder, leaf);
    }
    Ok(())
}
