//! Constructors, selectors, testers and `match` in a script.

use crate::prelude::*;

/// The constructor that a case of a `match` tests for, or `None` if it takes every value.
pub type Pattern = Option<u32>;

/// A constructor, selector or tester, with its datatype on that datatype's own parameters.
pub type Member = (Sort, Op);

/// The term that a script means by `f` on `args`.
pub fn apply_member(terms: &mut Terms, f: Member, args: &mut [Term], sort: Demand) -> Result<Term> {
    let ((datatype, op), head) = (f, terms.sorts.constructor(f.0));
    let Op::Construct(_, index) = op else {
        let subject = terms.sort(*args.first().ok_or(ILL_SORTED)?);
        require(terms.sorts.constructor(subject) == head, ILL_SORTED)?;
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
        let found = self.names.declared(Space::Symbols, name)?;
        let Meaning::Datatype((sort, Op::Construct(_, index))) = found else { return None };
        Some(Meaning::Datatype((sort, Op::Tester(index))))
    }

    /// Reads the pattern of a case of a `match` on `subject`, and binds its variables.
    pub fn pattern(&mut self, subject: Term) -> Result<Pattern> {
        let (tree, sort) = (self.next_tree()?, self.problem.terms.sort(subject));
        if let Tree::Underscore = tree {
            return Ok(None);
        }
        let (name, variables) = tree.split()?;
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
            let selected = self.problem.terms.make(Op::Selector(index, field), &[subject])?;
            match *variable {
                Tree::Name(name) => self.names.bind(name, selected),
                Tree::Underscore => {}
                _ => return Err(MALFORMED),
            }
        }
        Ok(Some(index))
    }
}
