//! Arrays with extensionality: their values and their axioms.

mod trees;

pub use trees::Arrays;

use crate::Op::*;
use crate::model::{Domain, Value};
use crate::rules::axiom::{Builder, INAPPLICABLE};
use crate::{Result, Term, Terms, require, term};

pub fn evaluate(
    domain: &mut Domain,
    terms: &mut Terms,
    term: Term,
    args: &[Value],
) -> Result<Value> {
    let index_sort = || terms.sort(terms.args(term)[1]);
    match (terms.op(term), args) {
        (ConstArray(_), [element]) => domain.arrays.tree(element.clone(), &[]).map(Value::Array),
        (Select, [Value::Array(array), index]) => {
            Ok(domain.arrays.select(*array, index_sort(), index).clone())
        }
        (Store, [Value::Array(array), index, element]) => {
            let sort = index_sort();
            let size = domain.cardinality(&mut terms.sorts, sort)?;
            domain.arrays.store(sort, size, *array, (index, element)).map(Value::Array)
        }
        _ => unreachable!("a script has no `diff`"),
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
