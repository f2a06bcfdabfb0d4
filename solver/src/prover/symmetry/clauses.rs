//! Adds the clauses that break a symmetry.

use super::Choice;
use crate::proof::Witness;
use crate::stop::Stopped;
use crate::terms::Op;
use crate::theories::Encoder;
use rustc_hash::FxHashSet;

/// The cells that are decided first, and the conflicts' worth of activity by which each leads the next.
const FIRST_CELLS: usize = 16;
const BUMPS_PER_PLACE: usize = 30;

/// The clauses hold for the current query alone, so the encoding must not serve another.
pub fn add_breaking_clauses(encoder: &mut Encoder, choices: &[Choice]) -> Result<(), Stopped> {
    encoder.solvers.equality.stop_making_atoms();
    for &Choice { term, member, ref others, .. } in choices {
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
    encoder.define_leaves()?;
    decide_cells_first(encoder, choices);
    Ok(())
}

/// The clauses prune a branch only once its first cells have values. So the search starts by giving
/// those cells their values, in order, as a model finder does.
fn decide_cells_first(encoder: &mut Encoder, choices: &[Choice]) {
    let (graph, mut seen) = (&encoder.solvers.equality, FxHashSet::default());
    let cells = choices.iter().flat_map(|choice| &choice.cells).filter(|&&cell| seen.insert(cell));
    for (place, &cell) in cells.take(FIRST_CELLS).enumerate() {
        let atom =
            |choice: &Choice| graph.find_atom([graph.find(cell)?, graph.find(choice.member)?]);
        for lit in choices.iter().filter_map(atom) {
            let bumps = BUMPS_PER_PLACE * (FIRST_CELLS + 1 - place);
            (0..bumps).for_each(|_| encoder.sat.bump(lit.var()));
            encoder.sat.prefer(lit);
        }
    }
}
