//! Maps equalities, `distinct` and predicates to the atoms of the congruence closure.
//!
//! An equality of numbers is one variable for the closure and two bounds for arithmetic. Three
//! clauses *tie* them together, and that is the only way in which the two theories meet.

use super::Encoder;
use super::mapping::Bridge;
use super::polarity::Role;
use crate::proof::{Step, Witness};
use crate::search::equality::Equality;
use crate::search::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term};
use smallvec::SmallVec;

/// A `distinct` of numbers that arithmetic cares about is expanded, unless it is longer than this.
const MAX_EXPANDED: usize = 32;

/// Which theories take a Boolean term as an atom.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Audience {
    Equality,
    Both,
}

impl Encoder<'_, '_> {
    /// `None` unless the term is an `=` or a `distinct` that the closure takes whole.
    #[inline]
    pub(super) fn audience(&mut self, term: Term) -> Option<Audience> {
        let (terms, techniques) = (&*self.env.terms, &self.env.options.techniques);
        let args = terms.args(term);
        let fits = match terms.op(term) {
            Op::Equal => args.len() == 2,
            Op::Distinct => {
                args.len() > 2
                    && techniques.whole_distinct
                    && self.solvers.equality.has_room_for_distinct()
            }
            _ => false,
        };
        if !fits || terms.sort(args[0]) == Sort::BOOL {
            return None;
        } else if !terms.sort(args[0]).is_numeric() {
            return Some(Audience::Equality);
        }
        let families = &mut self.encoding.families;
        let usage = families.usage_of(args);
        // Arithmetic can do little with an equality of two leaves that the closure cannot.
        let is_tied = || {
            args.iter().all(|&side| families.is_computed(side))
                && !args.iter().all(|&side| terms.is_leaf(side))
        };
        match args.len() {
            _ if !usage.functions || techniques.ackermann => None,
            2 if !techniques.lazy_ties || usage.arithmetic && is_tied() => Some(Audience::Both),
            3..=MAX_EXPANDED if usage.arithmetic => None,
            _ => Some(Audience::Equality),
        }
    }

    /// Whether an asserted atom of the closure is an equation that arithmetic should have too.
    pub(super) fn is_arithmetic_equation(&mut self, prop: Prop) -> bool {
        let (terms, families) = (&*self.env.terms, &mut self.encoding.families);
        let sides = terms.args(prop.term());
        let is_wanted = !prop.is_negated()
            && terms.op(prop.term()) == Op::Equal
            && families.usage_of(sides).arithmetic;
        if is_wanted {
            sides.iter().for_each(|&side| families.compute(terms, side));
        }
        is_wanted
    }

    pub(super) fn map_predicate(&mut self, term: Term) {
        let (node, lit) = (self.node(term), self.map_to_new_var(term.prop()));
        self.solvers.equality.attach(node, lit, self.sat);
    }

    /// Maps a term whose audience is the closure alone.
    pub(super) fn map_equality(&mut self, term: Term) {
        if self.env.terms.op(term) == Op::Equal {
            let bridge = self.equality_bridge(term);
            return self.map(term.prop(), bridge);
        }
        let members = self.env.terms.args(term).to_vec();
        let members = members.into_iter().map(|member| self.node(member)).collect();
        let lit = self.map_to_new_var(term.prop());
        self.encoding.polarity.set_role(lit.var(), Role::Atom(Equality::CHANNEL));
        self.solvers.equality.add_distinct(term, members, lit);
    }

    /// Maps an equality for both theories. Its bounds must be mapped.
    pub(super) fn map_shared_equality(&mut self, term: Term) {
        let vars = self.sat.var_count();
        let bridge = self.equality_bridge(term);
        self.map(term.prop(), bridge);
        if bridge.lit.is_constant() || self.is_tied(bridge.lit) {
            return;
        }
        let bounds = self.tie(term, bridge);
        if bridge.lit.var().index() >= vars {
            self.encoding.polarity.set_role(bridge.lit.var(), Role::Equation(bounds));
        } else {
            // An older variable may be required already, and may outlast the scope of the bounds.
            bounds.into_iter().for_each(|bound| self.require_both(bound));
        }
    }

    /// Whether an atom has had its bounds from the start.
    pub(super) fn is_tied(&mut self, atom: Lit) -> bool {
        matches!(self.encoding.polarity.role(atom.var()), Role::Equation(_))
    }

    pub(super) fn require_both(&mut self, lit: Lit) {
        self.require(lit);
        self.require(!lit);
    }

    /// The two bounds that together say what an equality of numbers does.
    pub(super) fn bounds(&mut self, equality: Term) -> [Prop; 2] {
        let sides = [0, 1].map(|index| self.env.terms.arg(equality, index));
        [Op::Le, Op::Ge].map(|op| self.env.terms.app(op, &sides).prop())
    }

    /// Makes the atom of an equality equivalent to its bounds, which must be mapped.
    pub(super) fn tie(&mut self, equality: Term, atom: Bridge) -> [Lit; 2] {
        let prop = equality.prop();
        for (bound, part) in self.parts(prop) {
            self.add_across(&[(!prop, atom.negated_if(true)), (bound, self.bridge(bound))], part);
        }
        let bounds = self.bounds(equality);
        let [above, below] = bounds.map(|bound| (!bound, self.bridge(!bound)));
        let step = self.env.log.antisymmetry(equality, bounds[0], bounds[1]);
        self.add_across(&[(prop, atom), above, below], step);
        bounds.map(|bound| self.lit(bound))
    }

    /// The bridge from a binary equality to its atom in the closure, whatever the term is mapped to.
    fn equality_bridge(&mut self, term: Term) -> Bridge {
        const NO_STEPS: Witness = Witness::Congruence(&[]);
        let prop = term.prop();
        let sides = [0, 1].map(|index| self.env.terms.arg(term, index));
        if sides[0] == sides[1] {
            let to_prop = self.env.log.lemma([prop], NO_STEPS);
            return Bridge { lit: Lit::TRUE, to_lit: self.sat.unit_step(Lit::TRUE), to_prop };
        }
        let sides = sides.map(|side| self.node(side));
        let lit = self.solvers.equality.atom(sides, self.sat, self.env);
        if matches!(self.encoding.polarity.role(lit.var()), Role::Free) {
            self.encoding.polarity.set_role(lit.var(), Role::Atom(Equality::CHANNEL));
        }
        let meaning = self.sat.prop(lit);
        if meaning == prop {
            return Bridge::exact(lit);
        }
        let [to_lit, to_prop] =
            [false, true].map(|back| self.env.log.lemma([!prop ^ back, meaning ^ back], NO_STEPS));
        Bridge { lit, to_lit, to_prop }
    }

    /// The equality of two terms of any sort, with a literal that the closure will respect.
    pub(super) fn equality(&mut self, sides: [Term; 2]) -> Result<(Prop, Bridge), Stopped> {
        let term = self.env.terms.app(Op::Equal, &sides);
        if self.env.terms.sort(sides[0]) != Sort::BOOL {
            return Ok((term.prop(), self.equality_bridge(term)));
        }
        sides.into_iter().for_each(|side| _ = self.node(side));
        self.encode(term.prop())?;
        Ok((term.prop(), self.bridge(term.prop())))
    }

    /// Adds a clause that a model must satisfy, given a bridge for each of its propositions.
    pub(super) fn add_bridged_clause(&mut self, clause: &[(Prop, Bridge)], step: Step) {
        if let Some((_, satisfied)) = clause.iter().find(|(_, bridge)| self.sat.is_true(bridge.lit))
        {
            return self.require(satisfied.lit);
        }
        clause.iter().for_each(|(_, bridge)| self.require(bridge.lit));
        self.add_across(clause, step);
    }

    fn add_across(&mut self, clause: &[(Prop, Bridge)], mut step: Step) {
        let lits: SmallVec<[Lit; 4]> = clause.iter().map(|(_, bridge)| bridge.lit).collect();
        let inexact = clause.iter().filter(|(prop, bridge)| self.sat.prop(bridge.lit) != *prop);
        if inexact.clone().next().is_some() {
            let steps = inexact.map(|(_, bridge)| bridge.to_lit).chain([step]);
            step = self.env.log.resolve(lits.iter().map(|&lit| self.sat.prop(lit)), steps);
        }
        self.sat.add_clause(&lits, step, self.env);
    }
}
