//! `declare-datatype` and `declare-datatypes`, in the standard's form and in z3's older one.

use super::Variant;
use crate::prelude::*;

/// One datatype of the command: its name, its parameters and its constructors.
type Written<'a> = (Name, &'a [Tree], &'a [Tree]);

impl Script<'_> {
    pub fn declare_datatype(&mut self) -> Result<()> {
        let (name, body) = (self.next_name()?, self.next_tree()?);
        self.declare_group(&[self.written(name, &body)?], false)
    }

    pub fn declare_datatypes(&mut self) -> Result<()> {
        let (heads, bodies) = (self.next_tree()?, self.next_tree()?);
        let (heads, bodies) = (heads.list()?, bodies.list()?);
        if !matches!(heads, [Tree::List(_), ..]) {
            let group =
                bodies.iter().map(|body| body.split().map(|(name, all)| (name, heads, all)));
            return self.declare_group(&group.collect::<Result<Vec<_>>>()?, true);
        }
        require(heads.len() == bodies.len(), MALFORMED)?;
        let group = zip(heads, bodies).map(|(head, body)| {
            let (name, &[Tree::Numeral(arity)]) = head.split()? else { return Err(MALFORMED) };
            let written = self.written(name, body)?;
            require(written.1.len() == arity as usize, MALFORMED).and(Ok(written))
        });
        self.declare_group(&group.collect::<Result<Vec<_>>>()?, false)
    }

    /// `body` is a list of constructors, perhaps under `par`.
    fn written<'a>(&self, name: Name, body: &'a Tree) -> Result<Written<'a>> {
        if let Ok((par, [Tree::List(parameters), Tree::List(constructors)])) = body.split()
            && self.names.text(par) == b"par"
        {
            return Ok((name, parameters, constructors));
        }
        Ok((name, &[], body.list()?))
    }

    fn declare_group(&mut self, group: &[Written], is_older_form: bool) -> Result<()> {
        self.close()?;
        let (mut sorts, mut variants) = (Vec::new(), Vec::new());
        for (&(name, parameters, _), index) in zip(group, 0..) {
            let head = Constructor::Datatype(self.position, index);
            self.declare_constructor(name, head, parameters.len() as u32)?;
            let all = &mut self.problem.terms.sorts;
            let args = zip(0.., parameters).map(|(n, _)| all.make(Constructor::Parameter(n), &[]));
            let args = args.collect::<Result<Vec<_>>>()?;
            sorts.push(all.make(head, &args)?);
        }
        for (&(_, parameters, constructors), &sort) in zip(group, &sorts) {
            let mut scope = self.sort_parameters(parameters)?;
            if is_older_form && !scope.is_empty() {
                // A bare name stands for that datatype on the parameters, which the group shares.
                zip(group, &sorts).for_each(|(one, &sort)| _ = scope.entry(one.0).or_insert(sort));
            }
            require(!constructors.is_empty(), "a datatype has no constructor")?;
            let own = zip(0.., constructors).map(|(n, tree)| self.variant(sort, n, tree, &scope));
            variants.push(own.collect::<Result<_>>()?);
        }
        self.problem.terms.sorts.define(&sorts, variants)
    }

    /// Declares constructor `n` of the datatype `sort`, and its selectors.
    fn variant(&mut self, sort: Sort, n: u32, tree: &Tree, scope: &Parameters) -> Result<Variant> {
        let ((name, selectors), mut fields) = (tree.split()?, Vec::new());
        self.names.declare(name, Meaning::Datatype((sort, Op::Construct(sort, n))))?;
        for (selector, field) in zip(selectors, 0..) {
            let (name, [result]) = selector.split()? else { return Err(MALFORMED) };
            let selector = Meaning::Datatype((sort, Op::Selector(n, field)));
            self.names.declare_function(name, &[sort], selector)?;
            fields.push(self.sort_of(result, scope)?);
        }
        Ok(Variant { name: self.names.text(name).into(), fields })
    }
}
