//! The canonical form of a gate, so that two gates are one term here exactly if they are for the
//! checker. `trim` needs that to tell which units a resolution may use.

use crate::terms::{BvOp, Prop, Term, Terms};

/// The literal for the function `table` of at most three literals.
pub fn gate(terms: &mut Terms, table: u8, inputs: &[Prop]) -> Prop {
    // The function's value when the atoms have the bits of `row`. An atom that is not listed is true.
    let value = |atoms: &[Term], row: usize| {
        let holds = |input: &Prop| {
            let place = atoms.iter().position(|&atom| atom == input.term());
            place.is_none_or(|place| row >> place & 1 == 1) != input.is_negated()
        };
        table >> inputs.iter().rfold(0, |index, input| index << 1 | u8::from(holds(input))) & 1 == 1
    };
    let mut all: Vec<Term> = inputs.iter().map(|input| input.term()).collect();
    all.retain(|&atom| atom != Term::TRUE);
    all.sort_unstable();
    all.dedup();
    let matters = |&place: &usize| {
        (0..1 << all.len()).any(|row| value(&all, row) != value(&all, row ^ 1 << place))
    };
    let atoms: Vec<Term> = (0..all.len()).filter(matters).map(|place| all[place]).collect();
    let is_negated = value(&atoms, 0);
    let positive = match atoms[..] {
        [] => !Prop::TRUE,
        [atom] => atom.prop(),
        _ => {
            let bit = |row| u8::from(value(&atoms, row) != is_negated) << row;
            terms.bv(BvOp::Gate((0..1 << atoms.len()).map(bit).sum()), &atoms).prop()
        }
    };
    positive ^ is_negated
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_function_of_the_same_atoms_is_one_literal() {
        let terms = &mut Terms::default();
        let [p, q, r] = [0, 1, 2].map(|n| terms.proposition(&[b'p' + n], n.into()).prop());
        let (and, or, xor, ite) = (0b1000, 0b1110, 0b0110, 0b1101_1000);
        let both = gate(terms, and, &[p, q]);
        assert_eq!(gate(terms, or, &[!q, !p]), !both);
        assert_eq!(gate(terms, ite, &[q, p, !Prop::TRUE]), both);
        assert_ne!(gate(terms, and, &[p, !q]), both);
        assert_eq!(gate(terms, ite, &[r, !p, !p]), !p);
        assert_eq!(gate(terms, xor, &[r, !r]), Prop::TRUE);
    }
}
