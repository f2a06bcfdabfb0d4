//! Algebraic datatypes. The values of a datatype are the finite trees of its constructors. Here is
//! what a declaration means, and when it has a meaning.

mod axioms;
mod declaration;
pub mod reading;
mod values;

use crate::prelude::*;

/// A constructor of a datatype as it is declared, so its fields may hold parameters.
pub struct Variant {
    pub name: Vec<u8>,
    fields: Vec<Sort>,
}

#[derive(Default)]
pub struct Datatypes {
    declared: FxHashMap<Constructor, Rc<[Variant]>>,
    /// The sorts of the fields of each constructor of each instance met so far.
    fields: FxHashMap<(Sort, u32), Rc<[Sort]>>,
}

impl Sorts {
    pub fn variants(&self, sort: Sort) -> Result<&Rc<[Variant]>> {
        self.datatypes.declared.get(&self.constructor(sort)).ok_or("the sort is not a datatype")
    }

    /// The sorts of the fields of the constructor at `index` of the datatype `sort`.
    pub fn fields(&mut self, sort: Sort, index: u32) -> Result<Rc<[Sort]>> {
        if let Some(fields) = self.datatypes.fields.get(&(sort, index)) {
            return Ok(fields.clone());
        }
        let (variants, args) = (self.variants(sort)?.clone(), self.args(sort).to_vec());
        let declared = variants.get(index as usize).ok_or(ILL_SORTED)?.fields.iter();
        let fields = declared.map(|&field| self.substitute(field, &args, &mut Default::default()));
        let fields = fields.collect::<Result<Rc<[Sort]>>>()?;
        self.datatypes.fields.insert((sort, index), fields.clone());
        Ok(fields)
    }

    /// The fields of each constructor of `sort`, or no constructor if it is no datatype.
    pub fn constructors(&mut self, sort: Sort) -> Result<Vec<Rc<[Sort]>>> {
        let count = self.variants(sort).map_or(0, |variants| variants.len() as u32);
        (0..count).map(|index| self.fields(sort, index)).collect()
    }

    /// `roots` and the sorts that their values are made of, through fields and arrays. Each comes
    /// after its own parts, except for a part that in turn is made of it.
    pub fn with_parts(&mut self, roots: &[Sort]) -> Result<Vec<Sort>> {
        let (mut order, mut seen) = (Vec::new(), FxHashSet::default());
        let mut stack = Vec::from_iter(roots.iter().map(|&root| (root, false)));
        while let Some((sort, is_finished)) = stack.pop() {
            if is_finished {
                order.push(sort);
            } else if seen.insert(sort) {
                let mut parts = self.constructors(sort)?.concat();
                parts.extend(self.array(sort).into_iter().flat_map(<[Sort; 2]>::from));
                stack.push((sort, true));
                stack.extend(parts.into_iter().map(|part| (part, false)));
            }
        }
        Ok(order)
    }

    /// For each of `sorts` that has a value, the least height of one, and the first constructor that
    /// gives it. Only datatypes add to a height. `sorts` must hold their own parts.
    fn heights(&mut self, sorts: &[Sort]) -> Result<FxHashMap<Sort, (u32, u32)>> {
        let (mut heights, mut has_changed) = (FxHashMap::<Sort, (u32, u32)>::default(), true);
        while take(&mut has_changed) {
            for &sort in sorts {
                let constructors = self.constructors(sort)?;
                let options = constructors.iter().zip(0..).filter_map(|(fields, index)| {
                    let highest = |all: u32, field| Some(all.max(heights.get(field)?.0));
                    Some((fields.iter().try_fold(0, highest)? + 1, index))
                });
                if let Some(least) = options.min().or(constructors.is_empty().then_some((0, 0))) {
                    has_changed |= heights.insert(sort, least) != Some(least);
                }
            }
        }
        Ok(heights)
    }

    /// Gives the datatypes of one command their constructors, unless they would mean nothing. Each
    /// member is a datatype on its own parameters.
    fn define(&mut self, members: &[Sort], variants: Vec<Rc<[Variant]>>) -> Result<()> {
        let heads = Vec::from_iter(members.iter().map(|&member| self.constructor(member)));
        self.datatypes.declared.extend(heads.iter().copied().zip(variants));
        self.require_well_founded(members).inspect_err(|_| {
            // A certificate can still name these sorts, so no axiom may apply to them.
            self.datatypes.declared.retain(|head, _| !heads.contains(head));
            self.datatypes.fields.clear();
        })
    }

    fn require_well_founded(&mut self, members: &[Sort]) -> Result<()> {
        // If the arguments grow with each recursion, this ends at the limit on a sort's nesting.
        let sorts = self.with_parts(members)?;
        for &sort in &sorts {
            if let Some((index, element)) = self.array(sort) {
                let recurs = self.with_parts(&[index, element])?.contains(&sort);
                require(!recurs, "a datatype that recurs through an array is not supported")?;
            }
        }
        require(self.heights(&sorts)?.len() == sorts.len(), "a datatype has no ground value")
    }
}

impl Variant {
    /// The arguments of the datatype, if fields of these sorts fix all `arity` of them. Where two
    /// disagree, `Real` wins, so that an `Int` is coerced. The sort rule finds any other clash.
    pub fn instance(&self, sorts: &Sorts, arity: usize, fields: &[Sort]) -> Option<Vec<Sort>> {
        let (mut found, mut seen) = (vec![None; arity], FxHashSet::default());
        let mut pairs = Vec::from_iter(zip(&self.fields, fields));
        while let Some((&pattern, &sort)) = pairs.pop() {
            if let Constructor::Parameter(index) = sorts.constructor(pattern) {
                let known = &mut found[index as usize];
                *known = known.filter(|_| sort != Sort::REAL).or(Some(sort));
            } else if seen.insert((pattern, sort)) {
                pairs.extend(zip(sorts.args(pattern), sorts.args(sort)));
            }
        }
        found.into_iter().collect()
    }
}
