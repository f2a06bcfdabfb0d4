//! Adds the clauses that break a symmetry.

use super::Encoder;
use crate::proof::Witness;
use crate::simplify::symmetry::Choice;
use crate::stop::Stopped;
use crate::terms::Op;

impl Encoder<'_, '_> {
    /// The clauses hold for the current query alone, so the encoding must not serve another.
    pub fn break_symmetry(&mut self, choices: &[Choice]) -> Result<(), Stopped> {
        self.solvers.equality.stop_making_atoms();
        for &Choice { term, member, ref others } in choices {
            let steps = self.env.log.symmetry(self.env.terms, term, member, others);
            for (&other, step) in others.iter().zip(steps) {
                let [is_other, is_member, same] = [[term, other], [term, member], [member, other]]
                    .map(|sides| self.env.terms.app(Op::Equal, &sides).prop());
                // In this form the clause is a unit as soon as the constants are known to differ.
                let clause = [!is_other, same];
                let lemma =
                    self.env.log.lemma([!is_other, !is_member, same], Witness::Congruence(&[]));
                let step = self.env.log.resolve(clause, [step, lemma]);
                self.add_clause(&clause, step)?;
            }
        }
        self.define_leaves()
    }
}
