//! Steps about equalities that are terms of the certificate alone.
//!
//! Rewriting proves an equality for nearly every term. Making those in the solver's store only when
//! the log is on would change the order of terms, and so the search.

use super::{Arenas, Node, Span};
use crate::number::Int;
use crate::proof::{Log, Step};
use crate::terms::{Prop, Term, Terms};
use sworn_format::{self as format, Chain, Ids, Integers, Record, pack_id};

/// A literal whose equality need not be in the store.
#[derive(Clone, Copy, Debug)]
pub enum Claim {
    Holds(Prop),
    Equal(Term, Term),
}

/// Why premises imply a clause.
#[derive(Clone, Copy)]
pub enum Rule<'a> {
    /// Pairs of congruent terms, each after the pairs that it needs.
    Congruence(&'a [Term]),
    /// The first claim has a circuit over these leaves that settles the clause.
    Blast(&'a [Term]),
    /// The equalities, times their multipliers, cancel as polynomials over the leaves. The claims
    /// come first and then the premises.
    Ring { multipliers: &'a [Int], leaves: &'a [Term] },
}

#[derive(Clone, Copy)]
enum Kind {
    Congruence,
    Blast,
    Ring { multipliers: Span },
}

/// A lemma over claims and negated premises, from which the premises are resolved away.
#[derive(Clone, Copy)]
pub(super) struct Inference {
    /// The claims and then the premises.
    claims: Span,
    pub(super) premises: Span,
    witness: Span,
    kind: Kind,
}

impl Inference {
    pub(super) fn is_unit(&self) -> bool {
        self.claims.length - self.premises.length == 1
    }
}

impl Log {
    /// The clause of `claims`. The step of each premise must imply it when the claims are false and
    /// the earlier premises true.
    #[inline]
    pub fn infer(&mut self, claims: &[Claim], premises: &[(Claim, Step)], rule: Rule) -> Step {
        self.defer(|arenas| {
            let (witness, kind) = match rule {
                Rule::Congruence(pairs) => (pairs, Kind::Congruence),
                Rule::Blast(leaves) => (leaves, Kind::Blast),
                Rule::Ring { multipliers, leaves } => {
                    let start = arenas.bytes.len() as u32;
                    multipliers.iter().for_each(|multiplier| multiplier.pack(&mut arenas.bytes));
                    let length = arenas.bytes.len() as u32 - start;
                    (leaves, Kind::Ring { multipliers: Span { start, length } })
                }
            };
            let literals = claims.iter().copied().chain(premises.iter().map(|&(claim, _)| claim));
            arenas.inferences.push(Inference {
                claims: Span::append(&mut arenas.claims, literals),
                premises: Span::append(&mut arenas.steps, premises.iter().map(|&(_, step)| step)),
                witness: Span::append(&mut arenas.terms, witness.iter().copied()),
                kind,
            });
            Node::Inference(arenas.inferences.len() as u32 - 1)
        })
    }

    /// Writes an inference whose premises are written.
    pub(super) fn write_inference(
        &mut self,
        terms: &Terms,
        arenas: &Arenas,
        slot: u32,
        inference: Inference,
    ) {
        let premises = inference.premises.of(&arenas.steps);
        let own = inference.claims.length as usize - premises.len();
        self.clause.clear();
        for (place, &claim) in inference.claims.of(&arenas.claims).iter().enumerate() {
            let literal = self.name_claim(terms, claim);
            self.clause.push(literal ^ u32::from(place >= own));
        }
        self.list_bytes.clear();
        for &term in inference.witness.of(&arenas.terms) {
            let term = self.term_slot(terms, term);
            pack_id(&mut self.list_bytes, term);
        }
        let clause = Chain::pack(&mut self.clause_bytes, 0, self.clause.iter().copied());
        let witness = Ids(&self.list_bytes);
        self.output.write(match inference.kind {
            Kind::Congruence => Record::Congruence { slot, clause, steps: witness },
            Kind::Blast => Record::Blast { slot, clause, leaves: witness },
            Kind::Ring { multipliers } => {
                let multipliers = Integers(multipliers.of(&arenas.bytes));
                Record::Ring { slot, clause, multipliers, leaves: witness }
            }
        });
        if !premises.is_empty() {
            self.clause.truncate(own);
            self.write_resolve(slot, premises.iter().copied().chain([Step::written(slot)]));
        }
    }

    fn name_claim(&mut self, terms: &Terms, claim: Claim) -> u32 {
        match claim {
            Claim::Holds(prop) => {
                self.term_slot(terms, prop.term()) << 1 | u32::from(prop.is_negated())
            }
            Claim::Equal(left, right) => {
                let sides = [left, right];
                if let Some(&slot) = self.deferred.equality_slots.get(&sides) {
                    return slot << 1;
                }
                sides.into_iter().for_each(|side| _ = self.term_slot(terms, side));
                let slot = self.names.write_over(&mut self.output, format::Op::Equal, &sides);
                self.deferred.equality_slots.insert(sides, slot);
                slot << 1
            }
        }
    }
}
