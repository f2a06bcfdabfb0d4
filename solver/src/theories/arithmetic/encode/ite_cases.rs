//! Flattens a nest of numeric `ite` terms into a table of cases (after Kim, Somenzi and Jin, 2009).
//!
//! Each case has a *guard*, the conjunction of the conditions on the way to it, and a value. One guard
//! always holds, and then the whole term equals that value, by the axioms of the branches and
//! transitivity. The inner terms need no columns.
//!
//! ```text
//! (ite a 1 (ite b x 2))   has the cases   a: 1   ¬a ∧ ¬b: 2   ¬a ∧ b: x
//! ```

use super::order_encoding::Ladders;
use crate::proof::{Step, Witness};
use crate::terms::{Op, Prop, Term};
use crate::theories::Encoder;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;
use sworn_format::Axiom;

#[derive(Clone, Copy)]
pub(super) struct Case {
    pub(super) guard: Prop,
    pub(super) value: Term,
    /// `(= whole value)`.
    pub(super) equality: Prop,
    /// The clause `¬guard, equality`.
    pub(super) step: Step,
}

pub(super) struct Table {
    /// By ascending value, each value once.
    pub(super) constants: Vec<Case>,
    pub(super) others: Vec<Case>,
    pub(super) ladders: Ladders,
}

#[derive(Default)]
pub struct Tables {
    tables: FxHashMap<Term, Arc<Table>>,
    order: Vec<Term>,
    scopes: Vec<usize>,
}

impl Tables {
    pub(super) fn get(&self, ite: Term) -> Option<Arc<Table>> {
        self.tables.get(&ite).cloned()
    }

    pub fn push_scope(&mut self) {
        self.scopes.push(self.order.len());
    }

    pub fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.order.drain(count..).for_each(|ite| _ = self.tables.remove(&ite));
    }
}

fn is_inner(encoder: &Encoder, term: Term) -> bool {
    encoder.env.terms.op(term) == Op::Ite
        && !encoder.is_shared(term)
        && encoder.env.options.techniques.flatten
}

/// The conditions that must be mapped before `table`.
pub(super) fn conditions_of(encoder: &Encoder, ite: Term) -> Vec<Prop> {
    let (mut conditions, mut pending) = (Vec::new(), vec![ite]);
    while let Some(node) = pending.pop() {
        let args = encoder.env.terms.args(node);
        conditions.push(encoder.env.terms.prop(args[0]));
        pending.extend(args[1..].iter().filter(|&&branch| is_inner(encoder, branch)));
    }
    conditions
}

pub(super) fn table_of(encoder: &mut Encoder, ite: Term) -> Arc<Table> {
    encoder.solvers.arithmetic.encoding.tables.get(ite).unwrap_or_else(|| {
        let table = Arc::new(build_table(encoder, ite));
        encoder.solvers.arithmetic.encoding.tables.tables.insert(ite, table.clone());
        encoder.solvers.arithmetic.encoding.tables.order.push(ite);
        table
    })
}

fn build_table(encoder: &mut Encoder, whole: Term) -> Table {
    let (mut cases, mut cover) = open_cases(encoder, whole);
    let terms = &*encoder.env.terms;
    let key = |case: &Case| terms.constant(case.value).ok_or(case.value);
    cases.sort_by(|a, b| key(a).cmp(&key(b)));
    let groups: Vec<&[Case]> = cases.chunk_by(|a, b| key(a) == key(b)).collect();
    let mut constants: Vec<Case> =
        groups.into_iter().map(|group| merge(encoder, group, &mut cover)).collect();
    let guards = constants.iter().map(|case| case.guard);
    let cover = encoder.env.log.resolve(guards, cover.into_iter().rev());
    let others = constants.split_off(
        constants.partition_point(|case| encoder.env.terms.constant(case.value).is_some()),
    );
    let ladders =
        Ladders::new(whole, [&constants, &others], cover, encoder.env.terms, encoder.env.log);
    Table { constants, others, ladders }
}

/// The cases of the branches that can be taken, and steps that, in reverse, show that some guard
/// holds.
fn open_cases(encoder: &mut Encoder, whole: Term) -> (Vec<Case>, Vec<Step>) {
    let (mut cases, mut cover) =
        (Vec::new(), vec![encoder.env.log.axiom(Term::TRUE, Axiom::Truth)]);
    let mut pending: Vec<(Term, Option<Case>)> = vec![(whole, None)];
    while let Some((node, outer)) = pending.pop() {
        let condition = encoder.env.terms.prop(encoder.env.terms.arg(node, 0));
        let outer_guard = outer.map_or(Prop::TRUE, |outer| outer.guard);
        let mut sides: SmallVec<[(Prop, Step); 2]> = SmallVec::new();
        for taken in [true, false] {
            let (condition, value) =
                (condition ^ !taken, encoder.env.terms.arg(node, 2 - usize::from(taken)));
            if encoder.sat.is_false(encoder.lit(condition)) {
                continue;
            }
            let (guard, mut steps) = narrow(encoder, outer_guard, condition, &mut sides);
            steps.push(encoder.env.log.axiom(node, Axiom::IteBranch(taken)));
            let equality = encoder.env.terms.app(Op::Equal, &[whole, value]).prop();
            if let Some(outer) = outer {
                let own = encoder.env.terms.app(Op::Equal, &[node, value]).prop();
                let transitivity = encoder
                    .env
                    .log
                    .lemma([!outer.equality, !own, equality], Witness::Congruence(&[]));
                if outer.guard == Prop::TRUE {
                    steps.push(encoder.env.log.axiom(Term::TRUE, Axiom::Truth));
                }
                steps.extend([outer.step, transitivity]);
            }
            let step = if let [only] = steps[..] {
                only
            } else {
                encoder.env.log.resolve([!guard, equality], steps)
            };
            let case = Case { guard, value, equality, step };
            if is_inner(encoder, value) {
                pending.push((value, Some(case)))
            } else {
                cases.push(case)
            }
        }
        if let [(yes, from_yes), (no, from_no)] = sides[..] {
            cover.push(encoder.env.log.resolve([!outer_guard, yes, no], [from_yes, from_no]));
        }
    }
    (cases, cover)
}

/// The guard for a condition inside another guard, and the steps that get those two from it. A new
/// guard is added to `sides`, with the step that gets it from the two.
fn narrow(
    encoder: &mut Encoder,
    outer: Prop,
    condition: Prop,
    sides: &mut SmallVec<[(Prop, Step); 2]>,
) -> (Prop, SmallVec<[Step; 6]>) {
    let lit = encoder.lit(condition);
    if encoder.sat.is_true(lit) {
        return (
            outer,
            [encoder.rely_on(lit)].into_iter().chain(encoder.step_to_lit(!condition)).collect(),
        );
    }
    if outer == Prop::TRUE {
        sides.push((condition, encoder.env.log.axiom(Term::TRUE, Axiom::Truth)));
        return (condition, SmallVec::new());
    }
    let args = [outer, condition].map(|prop| encoder.env.terms.term_of(prop));
    let guard = encoder.env.terms.app(Op::And, &args);
    sides.push((guard.prop(), encoder.env.log.axiom(guard, Axiom::Whole)));
    (guard.prop(), (0..2).map(|part| encoder.env.log.axiom(guard, Axiom::Part(part))).collect())
}

/// One case for all those with the same value.
fn merge(encoder: &mut Encoder, group: &[Case], cover: &mut Vec<Step>) -> Case {
    let [first, _, ..] = group else { return group[0] };
    let guards: Vec<Term> =
        group.iter().map(|case| encoder.env.terms.term_of(case.guard)).collect();
    let any = encoder.env.terms.app(Op::Or, &guards);
    let log = &mut encoder.env.log;
    let mut steps = Vec::new();
    for (index, case) in (0..).zip(group) {
        if case.value != first.value {
            steps.push(log.lemma([!case.equality, first.equality], Witness::MINUS_ONE_AND_ONE));
        }
        steps.push(case.step);
        cover.push(log.axiom(any, Axiom::Part(index)));
    }
    steps.push(log.axiom(any, Axiom::Whole));
    Case { guard: any.prop(), step: log.resolve([!any.prop(), first.equality], steps), ..*first }
}
