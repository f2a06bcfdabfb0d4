//! Constructors, selectors, testers and `match` in a script.

use crate::read::{MALFORMED, Meaning, Script, Tree, apply, coerce};
use crate::{ILL_SORTED, Op, Result, Sort, Term, Terms, require, term};

/// The constructor that a case of a `match` tests for, or `None` if it takes every value.
pub type Pattern = Option<u32>;

/// The term that a script means by `op` of `datatype` on `args`. `sort` is what an `as` demands.
pub fn application(
    terms: &mut Terms,
    datatype: Sort,
    op: Op,
    args: &mut [Term],
    sort: Option<Sort>,
) -> Result<Term> {
    let head = terms.sorts.constructor(datatype);
    let Op::Construct(_, index) = op else {
        let is_own =
            args.first().is_some_and(|&arg| terms.sorts.constructor(terms.sort(arg)) == head);
        require(is_own, ILL_SORTED)?;
        return terms.make(op, args);
    };
    let instance = match sort {
        Some(sort) => sort,
        None => {
            let given = Vec::from_iter(args.iter().map(|&arg| terms.sort(arg)));
            let variant = &terms.sorts.variants(datatype)?[index as usize];
            let found = variant.instance(&terms.sorts, terms.sorts.args(datatype).len(), &given);
            terms.sorts.make(head, &found.ok_or("a constructor needs `as` to fix its sort")?)?
        }
    };
    require(terms.sorts.constructor(instance) == head, ILL_SORTED)?;
    for (arg, &field) in args.iter_mut().zip(&*terms.sorts.fields(instance, index)?) {
        *arg = coerce(terms, *arg, field)?;
    }
    terms.make(Op::Construct(instance, index), args)
}

/// The chain of `ite` that a `match` on `subject` is.
pub fn expand_match(terms: &mut Terms, subject: Term, cases: &[(Pattern, Term)]) -> Result<Term> {
    let mut is_covered = vec![false; terms.sorts.variants(terms.sort(subject))?.len()];
    cases.iter().filter_map(|case| case.0).for_each(|index| is_covered[index as usize] = true);
    let default = cases.iter().position(|case| case.0.is_none());
    require(default.is_some() || !is_covered.contains(&false), "a `match` is incomplete")?;
    let last = default.unwrap_or(cases.len() - 1);
    let mut chain = cases[last].1;
    for &(_, body) in &cases[last..] {
        let sorts = [chain, body].map(|term| terms.sort(term));
        require(sorts[0] == sorts[1] || sorts.iter().all(|sort| sort.is_numeric()), ILL_SORTED)?;
    }
    for &(pattern, body) in cases[..last].iter().rev() {
        let tester = Op::Tester(pattern.expect("the first default is the last case"));
        let test = term!(terms, (tester subject));
        chain = apply(terms, Op::Ite, &mut [test, body, chain])?;
    }
    Ok(chain)
}

impl Script<'_> {
    /// The tester of the constructor with that name.
    pub fn tester(&self, name: &[u8]) -> Option<Meaning> {
        match self.names.declared(name)? {
            Meaning::Datatype(datatype, Op::Construct(_, index)) => {
                Some(Meaning::Datatype(datatype, Op::Tester(index)))
            }
            _ => None,
        }
    }

    /// Reads the pattern of a case of a `match` on `subject`, and binds its variables.
    pub fn pattern(&mut self, subject: Term) -> Result<Pattern> {
        let (tree, sort) = (self.next_tree()?, self.problem.terms.sort(subject));
        let (name, variables) = match &tree {
            Tree::Underscore => return Ok(None),
            Tree::Name(name) => (*name, &[][..]),
            _ => tree.named_list()?,
        };
        let variants = self.problem.terms.sorts.variants(sort)?;
        let found = variants.iter().position(|variant| {
            variant.name == self.names.text(name) && variant.fields.len() == variables.len()
        });
        let Some(index) = found.map(|index| index as u32) else {
            require(matches!(tree, Tree::Name(_)), "a pattern fits no constructor")?;
            self.names.bind(name, subject);
            return Ok(None);
        };
        for (variable, field) in variables.iter().zip(0..) {
            let selector = Op::Selector(index, field);
            match *variable {
                Tree::Name(name) => {
                    self.names.bind(name, term!(self.problem.terms, (selector subject)))
                }
                Tree::Underscore => {}
                _ => return Err(MALFORMED),
            }
        }
        Ok(Some(index))
    }
}
