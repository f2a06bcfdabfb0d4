//! Integer offsets (Nieuwenhuis and Oliveras, 2003): lets the congruence closure see through a term
//! plus or minus a constant.
//!
//! Such an offset is an application, so equal terms have equal offsets. Its inverse is one too, so
//! the converse holds as well: `(x + 1) - 1 = x` is a Farkas lemma. Other facts are left to arithmetic.

use crate::number::Rational;
use crate::stop::Stopped;
use crate::terms::{Op, Term, Terms};
use crate::theories::Encoder;
use crate::theories::equality::equality_of;

/// The term and the constant of an offset.
pub(super) fn as_offset(terms: &Terms, term: Term) -> Option<[Term; 2]> {
    let is_constant = |term| terms.constant(term).is_some();
    match (terms.op(term), terms.args(term)) {
        (Op::Add | Op::Sub, &[base, step]) | (Op::Add, &[step, base])
            if is_constant(step) && !is_constant(base) =>
        {
            Some([base, step])
        }
        _ => None,
    }
}

/// Asserts that taking the constant away again gives the term, unless this offset does just that.
pub(super) fn define_offset(
    encoder: &mut Encoder,
    offset: Term,
    [base, step]: [Term; 2],
) -> Result<(), Stopped> {
    let terms = &mut *encoder.env.terms;
    let inverse = if terms.op(offset) == Op::Add { Op::Sub } else { Op::Add };
    if terms.op(base) == inverse && as_offset(terms, base).is_some_and(|[_, inner]| inner == step) {
        return Ok(());
    }
    let undone = terms.app(inverse, &[offset, step]);
    let equal = equality_of(encoder, [undone, base])?;
    let step = encoder.env.log.farkas(&[(equal.0, Rational::ONE)]);
    encoder.add_bridged_clause(&[equal], step);
    Ok(())
}
