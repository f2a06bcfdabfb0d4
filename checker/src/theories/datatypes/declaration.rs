//! `declare-datatype` and `declare-datatypes`, in the standard's form and in z3's older one.

use super::Variant;
use crate::read::{MALFORMED, Meaning, Name, Parameters, Script, SortMeaning, Tree};
use crate::{Constructor, Op, Result, Sort, require};
use std::rc::Rc;

/// One datatype of the command.
struct Member<'a> {
    name: Name,
    parameters: &'a [Tree],
    constructors: &'a [Tree],
}

impl Script<'_> {
    pub fn declare_datatype(&mut self) -> Result<()> {
        let (name, body) = (self.next_name()?, self.next_tree()?);
        self.close()?;
        self.declare_members(&[self.member(name, &body)?], false)
    }

    pub fn declare_datatypes(&mut self) -> Result<()> {
        let (heads, bodies) = (self.next_tree()?, self.next_tree()?);
        self.close()?;
        let (heads, bodies, mut members) = (heads.list()?, bodies.list()?, Vec::new());
        let is_older_form = !matches!(heads, [Tree::List(_), ..]);
        require(is_older_form || heads.len() == bodies.len(), MALFORMED)?;
        for (index, body) in bodies.iter().enumerate() {
            if is_older_form {
                let (name, constructors) = body.named_list()?;
                members.push(Member { name, parameters: heads, constructors });
            } else {
                let (name, &[Tree::Numeral(arity)]) = heads[index].named_list()? else {
                    return Err(MALFORMED);
                };
                members.push(self.member(name, body)?);
                require(members[index].parameters.len() == arity as usize, MALFORMED)?;
            }
        }
        self.declare_members(&members, is_older_form)
    }

    /// `body` is a list of constructors, perhaps under `par`.
    fn member<'a>(&self, name: Name, body: &'a Tree) -> Result<Member<'a>> {
        Ok(match body.list()? {
            [Tree::Name(par), Tree::List(parameters), Tree::List(constructors)]
                if self.names.text(*par) == b"par" =>
            {
                Member { name, parameters, constructors }
            }
            constructors => Member { name, parameters: &[], constructors },
        })
    }

    fn declare_members(&mut self, members: &[Member], is_older_form: bool) -> Result<()> {
        let mut sorts = Vec::new();
        for (member, index) in members.iter().zip(0..) {
            let (head, arity) =
                (Constructor::Datatype(self.position, index), member.parameters.len() as u32);
            self.names.declare_sort(member.name, SortMeaning::Constructor(head))?;
            let all = &mut self.problem.terms.sorts;
            all.known.insert(head, (self.names.printed(member.name), arity));
            let args = (0..arity).map(|index| all.make(Constructor::Parameter(index), &[]));
            let args = args.collect::<Result<Vec<_>>>()?;
            sorts.push(all.make(head, &args)?);
        }
        let mut variants = Vec::new();
        for (member, &sort) in members.iter().zip(&sorts) {
            let mut parameters = self.sort_parameters(member.parameters)?;
            if is_older_form && !parameters.is_empty() {
                // A bare name stands for that datatype on the parameters, which all members share.
                for (member, &sort) in members.iter().zip(&sorts) {
                    parameters.entry(member.name).or_insert(sort);
                }
            }
            require(!member.constructors.is_empty(), "a datatype has no constructor")?;
            let constructors = member.constructors.iter().zip(0..);
            let own =
                constructors.map(|(tree, index)| self.variant(sort, index, tree, &parameters));
            variants.push(own.collect::<Result<Rc<[Variant]>>>()?);
        }
        self.problem.terms.sorts.define(&sorts, variants)
    }

    /// Declares the constructor at `index` of `datatype`, and its selectors.
    fn variant(
        &mut self,
        datatype: Sort,
        index: u32,
        tree: &Tree,
        parameters: &Parameters,
    ) -> Result<Variant> {
        let (name, selectors) =
            if let Tree::Name(name) = tree { (*name, &[][..]) } else { tree.named_list()? };
        self.names.declare(name, Meaning::Datatype(datatype, Op::Construct(datatype, index)))?;
        let mut fields = Vec::new();
        for (selector, field) in selectors.iter().zip(0..) {
            let (name, [sort]) = selector.named_list()? else { return Err(MALFORMED) };
            self.names.declare(name, Meaning::Datatype(datatype, Op::Selector(index, field)))?;
            fields.push(self.sort_of(sort, parameters)?);
        }
        Ok(Variant { name: self.names.text(name).into(), fields })
    }
}
