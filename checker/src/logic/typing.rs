//! The sort of each operator's result. Every term passes through here, and nothing is coerced.

use crate::{Op, Result, Sort, Term, Terms, require};

const ILL_SORTED: &str = "an operator has the wrong number or sorts of arguments";

impl Terms {
    pub fn signature(&self, position: u32) -> Result<(&[Sort], Sort)> {
        if self.propositions.contains(&position) {
            return Ok((&[], Sort::BOOL));
        }
        let found = self.signatures.get(&position).map(|found| (&found.0[..], found.1));
        found.ok_or("no symbol is declared at that position")
    }

    pub(super) fn result_sort(&self, op: Op, args: &[Term]) -> Result<Sort> {
        use Op::*;
        const BOOL: Sort = Sort::BOOL;
        const INT: Sort = Sort::INT;
        const REAL: Sort = Sort::REAL;

        let count = args.len();
        let sorts = || args.iter().map(|&arg| self.sort(arg));
        let are = |expected: &[Sort]| sorts().eq(expected.iter().copied());
        let all = |expected: Sort| sorts().all(|sort| sort == expected);
        // With no arguments these are `Bool`, and the count or the sort is then found wrong.
        let first = sorts().next().unwrap_or(BOOL);
        let last = sorts().next_back().unwrap_or(BOOL);
        let numeric = || first.is_numeric() && all(first);
        let array = |sort| self.sorts.array(sort).ok_or(ILL_SORTED);

        let (is_well_sorted, result) = match op {
            Symbol(at) => self.signature(at).map(|(takes, gives)| (are(takes), gives))?,
            Parameter(id) => (are(&[]), self.parameters.head(id).1),
            Element(sort, _) => (are(&[]), sort),
            Int(_) => (are(&[]), INT),
            Real(_) => (are(&[]), REAL),
            True | False => (are(&[]), BOOL),
            Not | Box(_) => (are(&[BOOL]), BOOL),
            And | Or => (all(BOOL), BOOL),
            Implies => (count >= 2 && all(BOOL), BOOL),
            Xor => (are(&[BOOL, BOOL]), BOOL),
            Equal | Distinct => (count >= 2 && all(first), BOOL),
            Ite => (are(&[BOOL, last, last]), last),
            Add | Sub | Mul => (numeric(), first),
            Divide => (are(&[REAL, REAL]), REAL),
            Div | Mod | Rem => (are(&[INT, INT]), INT),
            Abs => (count == 1 && numeric(), first),
            Le | Lt | Ge | Gt => (count >= 2 && numeric(), BOOL),
            ToReal => (count == 1 && numeric(), REAL),
            ToInt => (are(&[REAL]), INT),
            IsInt => (are(&[REAL]), BOOL),
            Divisible(_) => (are(&[INT]), BOOL),
            Select => array(first).map(|(index, element)| (are(&[first, index]), element))?,
            Store => array(first).map(|(index, element)| (are(&[first, index, element]), first))?,
            ConstArray(sort) => (are(&[array(sort)?.1]), sort),
            Diff => (are(&[first, first]), array(first)?.0),
        };
        require(is_well_sorted, ILL_SORTED)?;
        Ok(result)
    }
}
