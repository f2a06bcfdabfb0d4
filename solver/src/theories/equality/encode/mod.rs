//! The part of the encoding that belongs to the congruence closure.

mod ackermann;
mod atoms;
mod nodes;
mod static_learning;

pub use atoms::{equality_bridge, equality_of, map_equality, map_predicate};
pub use nodes::{Shape, node_of};

use super::dynamic_ackermann::Habits;
use super::{Equality, Node};
use crate::options::Options;
use crate::proof::Step;
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term, Terms};
use crate::theories::{Encoder, Plugin, Repair, Solvers};
use ackermann::reduce_application;
use atoms::add_collision;
use nodes::{attach, define_choice};
use static_learning::assert_common_equalities;

impl Plugin for Equality {
    fn new(options: &Options) -> Equality {
        let techniques = &options.techniques;
        let habits = Habits::new(techniques.dynamic_ackermann, techniques.dynamic_transitivity);
        let mut equality =
            Equality { habits, takes_shortcuts: techniques.shortcuts, ..Equality::default() };
        equality.add_value(Term::TRUE);
        equality.add_value(Term::FALSE);
        equality
    }

    fn report(&self, stats: &mut Stats) {
        stats.add("equality-atoms", self.atoms.len() as u64);
        stats.add("ackermann-lemmas", self.habits.made[0]);
        stats.add("transitivity-atoms", self.habits.made[1]);
        stats.add("merges", self.merge_count);
    }

    fn learn_from_clause(
        encoder: &mut Encoder,
        clause: &[Prop],
        step: Step,
    ) -> Result<(), Stopped> {
        if encoder.env.options.techniques.common_equalities {
            assert_common_equalities(encoder, clause, step)?;
        }
        Ok(())
    }

    fn define_next(encoder: &mut Encoder) -> Result<bool, Stopped> {
        let Some(node) = encoder.solvers.equality.undefined.pop() else { return Ok(false) };
        Solvers::define_node(encoder, node, encoder.solvers.equality.term(node))?;
        Ok(true)
    }

    #[inline]
    fn shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
        is_uninterpreted(encoder.env.terms, term).then_some(Shape::Application)
    }

    #[inline]
    fn note_node(encoder: &mut Encoder, term: Term) -> bool {
        let terms = &*encoder.env.terms;
        terms.sort(term) == Sort::BOOL
            || terms.op(term) == Op::Ite
            || encoder.env.options.techniques.ackermann && is_uninterpreted(terms, term)
    }

    fn define_node(encoder: &mut Encoder, node: Node, term: Term) -> Result<(), Stopped> {
        if encoder.env.terms.sort(term) == Sort::BOOL {
            attach(encoder, node)?;
        } else if encoder.env.terms.op(term) == Op::Ite {
            define_choice(encoder, term)?;
        }
        if encoder.env.options.techniques.ackermann && is_uninterpreted(encoder.env.terms, term) {
            reduce_application(encoder, node, term)?;
        }
        Ok(())
    }

    fn repair(encoder: &mut Encoder, repair: &Repair) -> Result<bool, Stopped> {
        let &Repair::Collision(distinct) = repair else { return Ok(false) };
        add_collision(encoder, distinct)?;
        Ok(true)
    }
}

#[inline]
fn is_uninterpreted(terms: &Terms, term: Term) -> bool {
    matches!(terms.op(term), Op::Symbol(_)) && !terms.args(term).is_empty()
}
