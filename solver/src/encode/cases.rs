//! A nest of numeric `ite` terms as a table of cases.
//!
//! Each case has a *guard*, the conjunction of the conditions on the way to it, and a value. One guard
//! always holds, and then the whole term equals that value. The inner terms need no columns.

use super::Encoder;
use super::ladders::Ladders;
use crate::proof::{Step, Witness};
use crate::terms::{Op, Prop, Term};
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
pub(super) struct Tables {
    tables: FxHashMap<Term, Arc<Table>>,
    order: Vec<Term>,
    scopes: Vec<usize>,
}

impl Tables {
    pub(super) fn get(&self, ite: Term) -> Option<Arc<Table>> {
        self.tables.get(&ite).cloned()
    }

    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.order.len());
    }

    pub(super) fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.order.drain(count..).for_each(|ite| _ = self.tables.remove(&ite));
    }
}

impl Encoder<'_, '_> {
    fn is_inner(&self, term: Term) -> bool {
        self.env.terms.op(term) == Op::Ite
            && !self.encoding.sharing.is_shared(term)
            && self.env.options.techniques.flatten
    }

    /// The conditions that must be mapped before `table`.
    pub(super) fn conditions(&self, ite: Term) -> Vec<Prop> {
        let (mut conditions, mut pending) = (Vec::new(), vec![ite]);
        while let Some(node) = pending.pop() {
            let args = self.env.terms.args(node);
            conditions.push(self.env.terms.prop(args[0]));
            pending.extend(args[1..].iter().filter(|&&branch| self.is_inner(branch)));
        }
        conditions
    }

    pub(super) fn table(&mut self, ite: Term) -> Arc<Table> {
        self.encoding.tables.get(ite).unwrap_or_else(|| {
            let table = Arc::new(self.build_table(ite));
            self.encoding.tables.tables.insert(ite, table.clone());
            self.encoding.tables.order.push(ite);
            table
        })
    }

    fn build_table(&mut self, whole: Term) -> Table {
        let (mut cases, mut cover) = self.open_cases(whole);
        let terms = &*self.env.terms;
        let key = |case: &Case| terms.constant(case.value).ok_or(case.value);
        cases.sort_by(|a, b| key(a).cmp(&key(b)));
        let groups: Vec<&[Case]> = cases.chunk_by(|a, b| key(a) == key(b)).collect();
        let mut constants: Vec<Case> =
            groups.into_iter().map(|group| self.merge(group, &mut cover)).collect();
        let guards = constants.iter().map(|case| case.guard);
        let cover = self.env.log.resolve(guards, cover.into_iter().rev());
        let others = constants.split_off(
            constants.partition_point(|case| self.env.terms.constant(case.value).is_some()),
        );
        let ladders =
            Ladders::new(whole, [&constants, &others], cover, self.env.terms, self.env.log);
        Table { constants, others, ladders }
    }

    /// The cases of the branches that can be taken, and steps that, in reverse, show that some guard
    /// holds.
    fn open_cases(&mut self, whole: Term) -> (Vec<Case>, Vec<Step>) {
        let (mut cases, mut cover) =
            (Vec::new(), vec![self.env.log.axiom(Term::TRUE, Axiom::Truth)]);
        let mut pending: Vec<(Term, Option<Case>)> = vec![(whole, None)];
        while let Some((node, outer)) = pending.pop() {
            let condition = self.env.terms.prop(self.env.terms.arg(node, 0));
            let outer_guard = outer.map_or(Prop::TRUE, |outer| outer.guard);
            let mut sides: SmallVec<[(Prop, Step); 2]> = SmallVec::new();
            for taken in [true, false] {
                let (condition, value) =
                    (condition ^ !taken, self.env.terms.arg(node, 2 - usize::from(taken)));
                if self.sat.is_false(self.lit(condition)) {
                    continue;
                }
                let (guard, mut steps) = self.narrow(outer_guard, condition, &mut sides);
                steps.push(self.env.log.axiom(node, Axiom::IteBranch(taken)));
                let equality = self.env.terms.app(Op::Equal, &[whole, value]).prop();
                if let Some(outer) = outer {
                    let own = self.env.terms.app(Op::Equal, &[node, value]).prop();
                    let transitivity = self
                        .env
                        .log
                        .lemma([!outer.equality, !own, equality], Witness::Congruence(&[]));
                    if outer.guard == Prop::TRUE {
                        steps.push(self.env.log.axiom(Term::TRUE, Axiom::Truth));
                    }
                    steps.extend([outer.step, transitivity]);
                }
                let step = if let [only] = steps[..] {
                    only
                } else {
                    self.env.log.resolve([!guard, equality], steps)
                };
                let case = Case { guard, value, equality, step };
                if self.is_inner(value) {
                    pending.push((value, Some(case)))
                } else {
                    cases.push(case)
                }
            }
            if let [(yes, from_yes), (no, from_no)] = sides[..] {
                cover.push(self.env.log.resolve([!outer_guard, yes, no], [from_yes, from_no]));
            }
        }
        (cases, cover)
    }

    /// The guard for a condition inside another guard, and the steps that get those two from it. A new
    /// guard is added to `sides`, with the step that gets it from the two.
    fn narrow(
        &mut self,
        outer: Prop,
        condition: Prop,
        sides: &mut SmallVec<[(Prop, Step); 2]>,
    ) -> (Prop, SmallVec<[Step; 6]>) {
        let lit = self.lit(condition);
        if self.sat.is_true(lit) {
            return (
                outer,
                [self.rely_on(lit)].into_iter().chain(self.step_to_lit(!condition)).collect(),
            );
        }
        if outer == Prop::TRUE {
            sides.push((condition, self.env.log.axiom(Term::TRUE, Axiom::Truth)));
            return (condition, SmallVec::new());
        }
        let args = [outer, condition].map(|prop| self.env.terms.term_of(prop));
        let guard = self.env.terms.app(Op::And, &args);
        sides.push((guard.prop(), self.env.log.axiom(guard, Axiom::Whole)));
        (guard.prop(), (0..2).map(|part| self.env.log.axiom(guard, Axiom::Part(part))).collect())
    }

    /// One case for all those with the same value.
    fn merge(&mut self, group: &[Case], cover: &mut Vec<Step>) -> Case {
        let [first, _, ..] = group else { return group[0] };
        let guards: Vec<Term> =
            group.iter().map(|case| self.env.terms.term_of(case.guard)).collect();
        let any = self.env.terms.app(Op::Or, &guards);
        let log = &mut self.env.log;
        let mut steps = Vec::new();
        for (index, case) in (0..).zip(group) {
            if case.value != first.value {
                steps.push(log.lemma([!case.equality, first.equality], Witness::MINUS_ONE_AND_ONE));
            }
            steps.push(case.step);
            cover.push(log.axiom(any, Axiom::Part(index)));
        }
        steps.push(log.axiom(any, Axiom::Whole));
        Case {
            guard: any.prop(),
            step: log.resolve([!any.prop(), first.equality], steps),
            ..*first
        }
    }
}
