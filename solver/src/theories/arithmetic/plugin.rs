//! Arithmetic's hooks in the encoding and in the model.

use super::difference::Difference;
use super::encode::{
    assert_as_columns, assert_distincts, define_column, define_sum, eliminate, map_numeric_atom,
    note_numeric_node, numeric_shape, take_distinct,
};
use super::integers::Integers;
use super::model::{define_numeric_symbols, read_numbers, spread, value_numeric_nodes};
use super::simplex::Simplex;
use super::{Arithmetic, Atoms};
use crate::encode::{Fact, Facts};
use crate::model::{Model, ValueId};
use crate::options::{Engine, Options};
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::Term;
use crate::theories::equality::{Node, Shape};
use crate::theories::{Encoder, Plugin, Repair, Walk};

impl Plugin for Arithmetic {
    fn new(options: &Options) -> Arithmetic {
        let needs_simplex = options.pivots.is_some() || options.engine == Engine::Cells;
        Arithmetic {
            atoms: Atoms::default(),
            difference: Difference::new(options.techniques.difference_logic && !needs_simplex),
            handed_over: 0,
            simplex: Simplex::default(),
            integers: Integers::default(),
            phase: options.phase,
            turns: Default::default(),
            encoding: Default::default(),
            candidate: Default::default(),
        }
    }

    fn report(&self, stats: &mut Stats) {
        stats.add("arithmetic-atoms", self.atoms.all().len() as u64);
        self.difference.report(stats);
        self.simplex.report(stats);
        self.integers.report(stats);
        self.turns.report(stats);
    }

    fn open_scope(&mut self) {
        self.encoding.equations.push_scope();
        self.encoding.tables.push_scope();
        self.encoding.indicators.push_scope();
    }

    fn close_scope(&mut self) {
        self.encoding.equations.pop_scope();
        self.encoding.tables.pop_scope();
        self.encoding.indicators.pop_scope();
    }

    #[inline]
    fn take_fact(encoder: &mut Encoder, fact: Fact, _: &mut Facts) -> bool {
        take_distinct(encoder, fact)
    }

    fn substitute(encoder: &mut Encoder, facts: &mut Facts) -> Result<(), Stopped> {
        facts.equations = eliminate(encoder, std::mem::take(&mut facts.equations));
        Ok(())
    }

    #[inline]
    fn map_atom(encoder: &mut Encoder, term: Term, walk: &mut Walk) -> bool {
        map_numeric_atom(encoder, term, walk)
    }

    fn define_next(encoder: &mut Encoder) -> Result<bool, Stopped> {
        let encoding = &mut encoder.solvers.arithmetic.encoding;
        if let Some(leaf) = encoding.undefined.pop() {
            define_column(encoder, leaf)?;
        } else if let Some(equation) = encoding.indicators.waiting.pop() {
            assert_as_columns(encoder, equation)?;
        } else if !encoding.distincts.is_empty() {
            assert_distincts(encoder)?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    #[inline]
    fn shape(encoder: &mut Encoder, term: Term) -> Option<Shape> {
        numeric_shape(encoder, term)
    }

    #[inline]
    fn note_node(encoder: &mut Encoder, term: Term) -> bool {
        note_numeric_node(encoder, term)
    }

    fn define_node(encoder: &mut Encoder, _: Node, term: Term) -> Result<(), Stopped> {
        define_sum(encoder, term)
    }

    fn read_solution(encoder: &mut Encoder, _: &mut Vec<Repair>) {
        read_numbers(encoder);
    }

    fn value_nodes(encoder: &mut Encoder, model: &mut Model, own: &mut [Option<ValueId>]) {
        value_numeric_nodes(encoder, model, own);
    }

    fn avoid_repairs(encoder: &mut Encoder, repairs: &[Repair]) -> bool {
        encoder.env.options.techniques.spread && spread(encoder, repairs)
    }

    fn define_symbols(encoder: &mut Encoder, model: &mut Model) {
        define_numeric_symbols(encoder, model);
    }
}
