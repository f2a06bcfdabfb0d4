//! How a theory plugs in: the hooks that it may have, and the macro that calls them in turn.

use super::combination::Candidate;
use super::equality::{Node, Shape};
use super::{Encoder, Repair, Walk};
use crate::encode::{Fact, Facts};
use crate::model::{Model, ValueId};
use crate::options::Options;
use crate::proof::Step;
use crate::sat::Lit;
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{Prop, Term};

/// A theory's part in the encoding and in the model. Its state is its field of `encoder.solvers`.
///
/// A hook that answers whether it applies goes to the theories in turn, until one says so. The
/// others go to all.
pub(super) trait Plugin {
    fn new(options: &Options) -> Self;

    /// A scope of the encoding opens.
    fn open_scope(&mut self) {}

    /// Forgets all that was encoded since `open_scope`.
    fn close_scope(&mut self) {}

    fn report(&self, _: &mut Stats) {}

    // Assertions and atoms. `encode::Atoms` describes these.

    fn scan(_: &mut Encoder) {}

    fn rewrite_facts(_: &mut Encoder, _: &mut Vec<Fact>) -> Result<(), Stopped> {
        Ok(())
    }

    fn take_fact(_: &mut Encoder, _: Fact, _: &mut Facts) -> bool {
        false
    }

    fn substitute(_: &mut Encoder, _: &mut Facts) -> Result<(), Stopped> {
        Ok(())
    }

    fn learn_from_clause(_: &mut Encoder, _: &[Prop], _: Step) -> Result<(), Stopped> {
        Ok(())
    }

    fn map_atom(_: &mut Encoder, _: Term, _: &mut Walk) -> bool {
        false
    }

    fn require_output(_: &mut Encoder, _: Lit) {}

    fn define_next(_: &mut Encoder) -> Result<bool, Stopped> {
        Ok(false)
    }

    // Nodes of the congruence closure.

    /// What the closure makes of a term, if that is not a leaf.
    fn shape(_: &mut Encoder, _: Term) -> Option<Shape> {
        None
    }

    /// Notes a new node, and says whether it needs `define_node`. It goes to all, and must not
    /// encode anything.
    fn note_node(_: &mut Encoder, _: Term) -> bool {
        false
    }

    /// Adds the axioms of a node that some theory has asked for.
    fn define_node(_: &mut Encoder, _: Node, _: Term) -> Result<(), Stopped> {
        Ok(())
    }

    // Candidate models, in the order of the calls. The assignment is complete, so nothing may be
    // encoded.

    /// Reads the theory's own solution off the assignment, and lists what that lacks.
    fn read_solution(_: &mut Encoder, _: &mut Vec<Repair>) {}

    /// Gives the nodes on which the solution has a say their values, by node.
    fn value_nodes(_: &mut Encoder, _: &mut Model, _: &mut [Option<ValueId>]) {}

    /// Gives values to the classes that are built from others, or asks for repairs. It comes
    /// for some nodes at a time, whose parts of other kinds have had their turn.
    fn value_classes(_: &mut Candidate, _: &[(Node, Term)]) {}

    /// Changes the solution so that it may need fewer repairs, and says whether it did.
    fn avoid_repairs(_: &mut Encoder, _: &[Repair]) -> bool {
        false
    }

    /// Interprets the symbols that may have no node.
    fn define_symbols(_: &mut Encoder, _: &mut Model) {}

    /// Interprets the symbols whose values follow from those of all others.
    fn derive_symbols(_: &mut Encoder, _: &mut Model) {}

    /// Makes a repair, back at the root, and says whether it was this theory's to make.
    fn repair(_: &mut Encoder, _: &Repair) -> Result<bool, Stopped> {
        Ok(false)
    }
}

/// Defines `Solvers`, with a field for each theory and a function for each hook.
macro_rules! theories {
    ($($name:ident: $theory:ty,)*) => {
        /// The theories of one context.
        pub struct Solvers {
            $(pub $name: $theory,)*
        }

        impl Solvers {
            pub fn new(options: &Options) -> Solvers {
                Solvers { $($name: Plugin::new(options),)* }
            }

            pub fn open_scope(&mut self) {
                $(self.$name.open_scope();)*
            }

            pub fn close_scope(&mut self) {
                $(self.$name.close_scope();)*
            }

            pub fn report(&self, stats: &mut Stats) {
                $(self.$name.report(stats);)*
            }

            #[inline]
            fn shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
                None$(.or_else(|| <$theory>::shape(encoder, term)))*
            }

            #[inline]
            fn note_node(encoder: &mut Encoder, term: Term) -> bool {
                $(<$theory>::note_node(encoder, term))|*
            }

            fn define_node(encoder: &mut Encoder, node: Node, term: Term) -> Result<(), Stopped> {
                $(<$theory>::define_node(encoder, node, term)?;)*
                Ok(())
            }

            fn read_solution(encoder: &mut Encoder, repairs: &mut Vec<Repair>) {
                $(<$theory>::read_solution(encoder, repairs);)*
            }

            fn value_nodes(encoder: &mut Encoder, model: &mut Model, own: &mut [Option<ValueId>]) {
                $(<$theory>::value_nodes(encoder, model, own);)*
            }

            fn value_classes(candidate: &mut Candidate, nodes: &[(Node, Term)]) {
                $(<$theory>::value_classes(candidate, nodes);)*
            }

            fn avoid_repairs(encoder: &mut Encoder, repairs: &[Repair]) -> bool {
                $(<$theory>::avoid_repairs(encoder, repairs))|*
            }

            fn define_symbols(encoder: &mut Encoder, model: &mut Model) {
                $(<$theory>::define_symbols(encoder, model);)*
                $(<$theory>::derive_symbols(encoder, model);)*
            }

            fn repair(encoder: &mut Encoder, repair: &Repair) -> Result<bool, Stopped> {
                Ok($(<$theory>::repair(encoder, repair)?)||*)
            }
        }

        impl Atoms for Solvers {
            fn scan(encoder: &mut Encoder) {
                $(<$theory>::scan(encoder);)*
            }

            #[inline]
            fn take_fact(encoder: &mut Encoder, fact: Fact, facts: &mut Facts) -> bool {
                $(<$theory>::take_fact(encoder, fact, facts))||*
            }

            fn substitute(encoder: &mut Encoder, facts: &mut Facts) -> Result<(), Stopped> {
                $(<$theory>::substitute(encoder, facts)?;)*
                Ok(())
            }

            fn learn_from_clause(
                encoder: &mut Encoder,
                clause: &[Prop],
                step: Step,
            ) -> Result<(), Stopped> {
                $(<$theory>::learn_from_clause(encoder, clause, step)?;)*
                Ok(())
            }

            #[inline]
            fn map_atom(encoder: &mut Encoder, term: Term, walk: &mut Walk) -> bool {
                $(<$theory>::map_atom(encoder, term, walk))||*
            }

            fn rewrite_facts(encoder: &mut Encoder, facts: &mut Vec<Fact>) -> Result<(), Stopped> {
                $(<$theory>::rewrite_facts(encoder, facts)?;)*
                Ok(())
            }

            fn require_output(encoder: &mut Encoder, lit: Lit) {
                $(<$theory>::require_output(encoder, lit);)*
            }

            fn map_predicate(encoder: &mut Encoder, term: Term) {
                equality::map_predicate(encoder, term);
            }

            fn define_next(encoder: &mut Encoder) -> Result<bool, Stopped> {
                Ok($(<$theory>::define_next(encoder)?)||*)
            }
        }
    };
}

pub(super) use theories;
