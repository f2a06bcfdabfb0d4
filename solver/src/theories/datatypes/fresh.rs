//! Values of a datatype that a model does not hold yet.
//!
//! First each constructor is tried on the first values of its fields. After that a new value needs a
//! chain of fields that ends in a number, or that runs into a cycle of sorts: a new number, or one
//! more turn of the cycle, makes everything around it new.

use crate::model::{Value, ValueId};
use crate::terms::{Sort, Sorts};
use crate::theories::combination::Candidate;
use rustc_hash::{FxHashMap, FxHashSet};

/// A field of a datatype.
#[derive(Clone, Copy)]
struct Link {
    sort: Sort,
    constructor: usize,
    field: usize,
}

/// A chain of fields, outermost first.
struct Chain {
    links: Vec<Link>,
    /// The link to whose sort the last one returns. `None` if that is a number.
    cycle: Option<usize>,
}

#[derive(Default)]
pub(super) struct Fresh {
    /// By sort: how many constructors have been tried.
    tried: FxHashMap<Sort, usize>,
    chains: FxHashMap<Sort, Option<Chain>>,
    /// By the sort at which a cycle starts: its last value.
    deepest: FxHashMap<Sort, ValueId>,
}

impl Fresh {
    pub(super) fn value(&mut self, candidate: &mut Candidate, sort: Sort) -> Option<ValueId> {
        let tried = self.tried.entry(sort).or_default();
        while *tried < candidate.terms.sorts.constructors(sort).len() {
            *tried += 1;
            let fields = first_fields(candidate, sort, *tried - 1);
            let count = candidate.model.value_count();
            let value = construct(candidate, *tried - 1, fields);
            if candidate.model.value_count() > count {
                return Some(value);
            }
        }
        let chain = self.chains.entry(sort).or_insert_with(|| chain(&candidate.terms.sorts, sort));
        let Chain { links, cycle } = chain.as_ref()?;
        let Some(start) = *cycle else {
            let number = candidate.fresh_number();
            return Some(wrap(candidate, links, number).0);
        };
        let inner = links[start].sort;
        let first = || candidate.model.any_value(&candidate.terms.sorts, inner);
        let deepest = self.deepest.entry(inner).or_insert_with(first);
        let mut is_new = false;
        while !is_new {
            (*deepest, is_new) = wrap(candidate, &links[start..], *deepest);
        }
        Some(wrap(candidate, &links[..start], *deepest).0)
    }
}

fn first_fields(candidate: &mut Candidate, sort: Sort, constructor: usize) -> Vec<ValueId> {
    let sorts = &candidate.terms.sorts;
    let fields = sorts.constructors(sort)[constructor].fields.iter();
    fields.map(|field| candidate.model.any_value(sorts, field.sort)).collect()
}

fn construct(candidate: &mut Candidate, constructor: usize, fields: Vec<ValueId>) -> ValueId {
    let (constructor, fields) = (constructor as u32, fields.into());
    candidate.model.intern(Value::Constructed { constructor, fields })
}

/// The value that has `value` at the end of `links`, and whether it is new.
fn wrap(candidate: &mut Candidate, links: &[Link], mut value: ValueId) -> (ValueId, bool) {
    let mut is_new = false;
    for link in links.iter().rev() {
        let mut fields = first_fields(candidate, link.sort, link.constructor);
        fields[link.field] = value;
        let count = candidate.model.value_count();
        value = construct(candidate, link.constructor, fields);
        is_new = candidate.model.value_count() > count;
    }
    (value, is_new)
}

fn fields_of(sorts: &Sorts, sort: Sort) -> impl Iterator<Item = (Link, Sort)> {
    sorts.constructors(sort).iter().enumerate().flat_map(move |(constructor, own)| {
        let fields = own.fields.iter().enumerate();
        fields.map(move |(field, own)| (Link { sort, constructor, field }, own.sort))
    })
}

/// A depth-first search, which takes a number as soon as it sees one: that keeps the values small.
fn chain(sorts: &Sorts, root: Sort) -> Option<Chain> {
    let (mut links, mut barren) = (Vec::new(), FxHashSet::default());
    let mut sort = root;
    loop {
        if let Some((link, _)) = fields_of(sorts, sort).find(|(_, field)| field.is_numeric()) {
            links.push(link);
            return Some(Chain { links, cycle: None });
        }
        let is_open = |field: Sort| sorts.is_datatype(field) && !barren.contains(&field);
        let Some((link, inner)) = fields_of(sorts, sort).find(|&(_, field)| is_open(field)) else {
            barren.insert(sort);
            sort = links.pop()?.sort;
            continue;
        };
        links.push(link);
        if let Some(start) = links.iter().position(|link| link.sort == inner) {
            return Some(Chain { links, cycle: Some(start) });
        }
        sort = inner;
    }
}
