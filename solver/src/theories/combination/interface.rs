//! Interface equalities, as in delayed theory combination (Bozzano and others, 2005): which theories
//! hear of an equality, and how they agree on it.
//!
//! An equality of numbers is one variable for the closure and two bounds for arithmetic. Three
//! clauses *tie* them together, and that is the only way in which the two theories meet.

use crate::encode::{Bridge, Role};
use crate::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term};
use crate::theories::Encoder;
use crate::theories::equality::{Equality, equality_bridge, equality_of};

/// A `distinct` of numbers that arithmetic cares about is expanded to its pairs, unless it is longer
/// than this. Kept whole, it gets only the pairs that collide in a candidate model.
const MAX_EXPANDED: usize = 32;
/// The same where nothing else would bring its members into the closure.
const MAX_EXPANDED_ALONE: usize = 100;

/// Which theories take a Boolean term as an atom.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    Equality,
    Both,
}

/// `None` unless the term is an `=` or a `distinct` that the closure takes whole.
#[inline]
pub(super) fn audience_of(encoder: &mut Encoder, term: Term) -> Option<Audience> {
    let (terms, techniques) = (&*encoder.env.terms, &encoder.env.options.techniques);
    let args = terms.args(term);
    let fits = match terms.op(term) {
        Op::Equal => args.len() == 2,
        Op::Distinct => {
            args.len() > 2
                && techniques.whole_distinct
                && encoder.solvers.equality.has_room_for_distinct()
        }
        _ => false,
    };
    if !fits || terms.sort(args[0]) == Sort::BOOL {
        return None;
    } else if !terms.sort(args[0]).is_numeric() {
        return Some(Audience::Equality);
    }
    let families = &mut encoder.solvers.combination.families;
    let usage = families.usage_of(args);
    // Arithmetic can do little with an equality of two leaves that the closure cannot.
    let is_tied = || {
        args.iter().all(|&side| families.is_computed(side))
            && !args.iter().all(|&side| terms.is_leaf(side))
    };
    match args.len() {
        ..=MAX_EXPANDED_ALONE if !usage.functions => None,
        _ if techniques.ackermann => None,
        2 if !techniques.lazy_ties || usage.arithmetic && is_tied() => Some(Audience::Both),
        3..=MAX_EXPANDED if usage.arithmetic => None,
        _ => Some(Audience::Equality),
    }
}

/// Whether an asserted atom of the closure is an equation that arithmetic should have too.
pub(super) fn is_arithmetic_equation(encoder: &mut Encoder, prop: Prop) -> bool {
    let (terms, families) = (&*encoder.env.terms, &mut encoder.solvers.combination.families);
    let sides = terms.args(prop.term());
    let is_wanted = !prop.is_negated()
        && terms.op(prop.term()) == Op::Equal
        && families.usage_of(sides).arithmetic;
    if is_wanted {
        sides.iter().for_each(|&side| families.compute(terms, side));
    }
    is_wanted
}

/// Maps an equality for both theories. Its bounds must be mapped.
pub(super) fn map_shared_equality(encoder: &mut Encoder, term: Term) {
    let vars = encoder.sat.var_count();
    let bridge = equality_bridge(encoder, term);
    encoder.map(term.prop(), bridge);
    if bridge.lit.is_constant() || is_tied(encoder, bridge.lit) {
        return;
    }
    let bounds = tie(encoder, term, bridge);
    if bridge.lit.var().index() >= vars {
        encoder.set_role(bridge.lit.var(), Role::Equation(Equality::CHANNEL, bounds));
    } else {
        // An older variable may be required already, and may outlast the scope of the bounds.
        bounds.into_iter().for_each(|bound| encoder.require_both(bound));
    }
}

/// Whether an atom has had its bounds from the start.
fn is_tied(encoder: &mut Encoder, atom: Lit) -> bool {
    matches!(encoder.role(atom.var()), Role::Equation(..))
}

/// The two bounds that together say what an equality of numbers does.
pub(super) fn bounds_of(encoder: &mut Encoder, equality: Term) -> [Prop; 2] {
    let sides = [0, 1].map(|index| encoder.env.terms.arg(equality, index));
    [Op::Le, Op::Ge].map(|op| encoder.env.terms.app(op, &sides).prop())
}

/// Makes the atom of an equality equivalent to its bounds, which must be mapped.
fn tie(encoder: &mut Encoder, equality: Term, atom: Bridge) -> [Lit; 2] {
    let prop = equality.prop();
    for (bound, part) in encoder.parts(prop) {
        encoder.add_across(&[(!prop, atom.negated_if(true)), (bound, encoder.bridge(bound))], part);
    }
    let bounds = bounds_of(encoder, equality);
    let [above, below] = bounds.map(|bound| (!bound, encoder.bridge(!bound)));
    let step = encoder.env.log.antisymmetry(equality, bounds[0], bounds[1]);
    encoder.add_across(&[(prop, atom), above, below], step);
    bounds.map(|bound| encoder.lit(bound))
}

pub fn add_interface_equality(encoder: &mut Encoder, sides: [Term; 2]) -> Result<(), Stopped> {
    let (prop, atom) = equality_of(encoder, sides)?;
    if !is_tied(encoder, atom.lit) {
        for bound in bounds_of(encoder, prop.term()) {
            let lit = encoder.encode(bound)?;
            encoder.require_both(lit);
        }
        tie(encoder, prop.term(), atom);
    }
    encoder.require_both(atom.lit);
    encoder.sat.prefer(atom.lit);
    Ok(())
}
