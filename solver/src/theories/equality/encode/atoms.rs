//! Maps equalities, `distinct` and predicates to the atoms of the congruence closure.

use super::nodes::node_of;
use crate::encode::{Bridge, Role};
use crate::proof::Witness;
use crate::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term};
use crate::theories::Encoder;
use crate::theories::equality::Equality;
use sworn_format::Axiom;

pub fn map_predicate(encoder: &mut Encoder, term: Term) {
    let (node, lit) = (node_of(encoder, term), encoder.map_to_new_var(term.prop()));
    encoder.solvers.equality.attach(node, lit, encoder.sat);
}

/// Maps a term whose audience is the closure alone.
pub fn map_equality(encoder: &mut Encoder, term: Term) {
    if encoder.env.terms.op(term) == Op::Equal {
        let bridge = equality_bridge(encoder, term);
        return encoder.map(term.prop(), bridge);
    }
    let members = encoder.env.terms.args(term).to_vec();
    let members = members.into_iter().map(|member| node_of(encoder, member)).collect();
    let lit = encoder.map_to_new_var(term.prop());
    encoder.set_role(lit.var(), Role::Atom(Equality::CHANNEL));
    encoder.solvers.equality.add_distinct(term, members, lit);
}

/// The bridge from a binary equality to its atom in the closure, whatever the term is mapped to.
pub fn equality_bridge(encoder: &mut Encoder, term: Term) -> Bridge {
    const NO_STEPS: Witness = Witness::Congruence(&[]);
    let prop = term.prop();
    let sides = [0, 1].map(|index| encoder.env.terms.arg(term, index));
    if sides[0] == sides[1] {
        let to_prop = encoder.env.log.lemma([prop], NO_STEPS);
        return Bridge { lit: Lit::TRUE, to_lit: encoder.sat.unit_step(Lit::TRUE), to_prop };
    }
    let sides = sides.map(|side| node_of(encoder, side));
    let lit = encoder.solvers.equality.atom(sides, encoder.sat, encoder.env);
    if matches!(encoder.role(lit.var()), Role::Free) {
        encoder.set_role(lit.var(), Role::Atom(Equality::CHANNEL));
    }
    let meaning = encoder.sat.prop(lit);
    if meaning == prop {
        return Bridge::exact(lit);
    }
    let [to_lit, to_prop] =
        [false, true].map(|back| encoder.env.log.lemma([!prop ^ back, meaning ^ back], NO_STEPS));
    Bridge { lit, to_lit, to_prop }
}

/// The equality of two terms of any sort, with a literal that the closure will respect.
pub fn equality_of(encoder: &mut Encoder, sides: [Term; 2]) -> Result<(Prop, Bridge), Stopped> {
    let term = encoder.env.terms.app(Op::Equal, &sides);
    if encoder.env.terms.sort(sides[0]) != Sort::BOOL {
        return Ok((term.prop(), equality_bridge(encoder, term)));
    }
    sides.into_iter().for_each(|side| _ = node_of(encoder, side));
    encoder.encode(term.prop())?;
    Ok((term.prop(), encoder.bridge(term.prop())))
}

pub(super) fn add_collision(encoder: &mut Encoder, distinct: Term) -> Result<(), Stopped> {
    let members = encoder.env.terms.args(distinct).to_vec();
    let mut clause = vec![(distinct.prop(), encoder.bridge(distinct.prop()))];
    for (place, &first) in members.iter().enumerate() {
        for &second in &members[place + 1..] {
            clause.push(equality_of(encoder, [first, second])?);
        }
    }
    let step = encoder.env.log.axiom(distinct, Axiom::Whole);
    encoder.add_bridged_clause(&clause, step);
    Ok(())
}
