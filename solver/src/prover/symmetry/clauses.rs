//! Adds the clauses that break a symmetry.

use super::Choice;
use crate::proof::Witness;
use crate::stop::Stopped;
use crate::terms::Op;
use crate::theories::Encoder;

/// The clauses hold for the current query alone, so the encoding must not serve another.
pub fn add_breaking_clauses(encoder: &mut Encoder, choices: &[Choice]) -> Result<(), Stopped> {
    encoder.solvers.equality.stop_making_atoms();
    for &Choice { term, member, ref others } in choices {
        let steps = encoder.env.log.symmetry(encoder.env.terms, term, member, others);
        for (&other, step) in others.iter().zip(steps) {
            let [is_other, is_member, same] = [[term, other], [term, member], [member, other]]
                .map(|sides| encoder.env.terms.app(Op::Equal, &sides).prop());
            // In this form the clause is a unit as soon as the constants are known to differ.
            let clause = [!is_other, same];
            let lemma =
                encoder.env.log.lemma([!is_other, !is_member, same], Witness::Congruence(&[]));
            let step = encoder.env.log.resolve(clause, [step, lemma]);
            encoder.add_clause(&clause, step)?;
        }
    }
    encoder.define_leaves()
}
