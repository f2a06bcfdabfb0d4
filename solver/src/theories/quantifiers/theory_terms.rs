//! What the theories know and patterns cannot see.
//!
//! Theories add a lemma only when a candidate model breaks it. But `P(a[i])` for all `i` says
//! something of `store(a, j, v)[k]` only once the term `a[k]` exists, and `f(x, x)` matches `f(a, b)`
//! only once the closure hears that arithmetic makes `a` and `b` equal. So matching asks for both.

use super::index::{Class, Function, Row, View};
use crate::model::ValueId;
use crate::stop::Stopped;
use crate::terms::{Op, Sort, Term};
use crate::theories::combination::make_repairs;
use crate::theories::{Encoder, Repair};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct TheoryTerms {
    wanted: Vec<Repair>,
    asked: FxHashSet<Repair>,
}

impl TheoryTerms {
    pub(super) fn is_empty(&self) -> bool {
        self.wanted.is_empty()
    }

    pub(super) fn add_lemmas(&mut self, encoder: &mut Encoder) -> Result<(), Stopped> {
        make_repairs(encoder, std::mem::take(&mut self.wanted)).map(drop)
    }

    fn ask(&mut self, repair: Repair) {
        if self.asked.insert(repair.clone()) {
            self.wanted.push(repair);
        }
    }

    /// From `store(a, j, v)[k]` to `a[k]`, for the generations below `horizon`.
    pub(super) fn read_downwards(&mut self, view: View, horizon: u32) {
        self.carry_reads(view, horizon, |store, array| [store, array]);
    }

    /// From `a[k]` to `store(a, j, v)[k]`.
    pub(super) fn read_upwards(&mut self, view: View, horizon: u32) {
        self.carry_reads(view, horizon, |store, array| [array, store]);
    }

    /// `direction` gives the class that has reads, and the one that should have them too.
    fn carry_reads(&mut self, view: View, horizon: u32, direction: fn(Class, Class) -> [Class; 2]) {
        let View { index, terms, .. } = view;
        let rows = |list: &[(Function, u32)]| -> Vec<&Row> {
            let rows = list.iter().map(|&(_, row)| &index.rows[row as usize]);
            rows.take_while(|row| row.generation < horizon).collect()
        };
        for (store, select) in index.array_functions(terms) {
            for write in rows(index.rows_of(store)) {
                let [array, written] = [0, 1].map(|place| index.args(write)[place]);
                let [from, to] = direction(write.class, array);
                for read in rows(index.parents(from, select)) {
                    let at = index.args(read)[1];
                    if at != written && index.apply(select, &[to, at]).is_none() {
                        self.ask(Repair::Read {
                            array: write.term,
                            index: terms.arg(read.term, 1),
                        });
                    }
                }
            }
        }
    }

    /// Asks whether the arguments that have one number in the candidate model are equal
    /// (de Moura and Bjørner, *Model-based Theory Combination*, 2008). `values` is by node.
    pub(super) fn compare_values(&mut self, view: View, values: &[Option<ValueId>], horizon: u32) {
        let View { index, terms, graph } = view;
        let mut holders: FxHashMap<(ValueId, Sort), (Class, Term)> = FxHashMap::default();
        let mut is_done = vec![false; index.classes.len()];
        let is_matched = |row: &&Row| {
            row.generation < horizon && matches!(terms.op(row.term), Op::Symbol(_) | Op::Select)
        };
        for row in index.rows.iter().filter(is_matched) {
            for (&class, &term) in index.args(row).iter().zip(terms.args(row.term)) {
                let (sort, node) = (terms.sort(term), graph.find(term));
                let value = node.and_then(|node| *values.get(node.index())?);
                let Some((node, value)) = node.zip(value).filter(|_| sort.is_numeric()) else {
                    continue;
                };
                if std::mem::replace(&mut is_done[class as usize], true) {
                    continue;
                }
                if let Some((other, holder)) = holders.insert((value, sort), (class, term))
                    && let Some(holder) = graph.find(holder).filter(|_| !index.differ(class, other))
                {
                    self.ask(Repair::Interface([node.min(holder), node.max(holder)]));
                }
            }
        }
    }
}
