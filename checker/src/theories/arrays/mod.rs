//! Arrays with extensionality: their values and their axioms.

mod trees;

pub use trees::Arrays;

use crate::prelude::{Op::*, *};

impl Domain {
    /// The value of `t`, whose operator is an array's, on `args`.
    pub fn evaluate_array(&mut self, terms: &mut Terms, t: Term, args: &[Value]) -> Result<Value> {
        let index_sort = terms.args(t).get(1).map_or(Sort::BOOL, |&index| terms.sort(index));
        Ok(match (terms.op(t), args) {
            (ConstArray(_), [element]) => Value::Array(self.arrays.tree(element.clone(), &[])?),
            (Select, [Value::Array(a), index]) => self.arrays.select(*a, index_sort, index).clone(),
            (Store, [Value::Array(a), index, element]) => {
                let size = self.cardinality(&mut terms.sorts, index_sort)?;
                Value::Array(self.arrays.store(index_sort, size, *a, (index, element))?)
            }
            _ => unreachable!("a script has no `diff`"),
        })
    }
}

impl Builder<'_> {
    pub fn read_written(&mut self) -> Result<()> {
        let [_, i, v] = self.args_of(self.t, Store)?;
        let read = term!(self.terms, (Select [self.t] i));
        self.atom(Equal, [read, v], true)
    }

    pub fn read_other(&mut self) -> Result<()> {
        let [written, j] = self.args_of(self.t, Select)?;
        let [a, i, _] = self.args_of(written, Store)?;
        let read = term!(self.terms, (Select a j));
        self.atom(Equal, [i, j], true)?;
        self.atom(Equal, [self.t, read], true)
    }

    pub fn read_constant(&mut self) -> Result<()> {
        let [array, _] = self.args_of(self.t, Select)?;
        let [v] = self.args_of(array, ConstArray(self.terms.sort(array)))?;
        self.atom(Equal, [self.t, v], true)
    }

    pub fn extensionality(&mut self) -> Result<()> {
        let [a, b] = self.args_of(self.t, Equal)?;
        require(self.terms.sorts.array(self.terms.sort(a)).is_some(), INAPPLICABLE)?;
        let d = term!(self.terms, (Diff a b));
        let reads = [term!(self.terms, (Select a d)), term!(self.terms, (Select b d))];
        self.literals([(self.t, true)])?;
        self.atom(Equal, reads, false)
    }
}
