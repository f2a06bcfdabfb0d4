//! Makes the reader's sorts within the limits, substitutes for their parameters, and gives each
//! instance of a datatype its constructors. The depth and size of a sort are capped, so code may
//! recurse on its arguments, though not on its fields.

use super::{MAX_INSTANCE_FIELDS, MAX_SORT_DEPTH, MAX_SORT_SIZE, Parse, fault};
use crate::terms::{Constructor, Sort, SortKind, Sorts};
use rustc_hash::{FxHashMap, FxHashSet};

/// A parameter is a declared sort at a position that no command has.
const FIRST_PARAMETER: u32 = u32::MAX - MAX_SORT_SIZE;

pub fn parameter(sorts: &mut Sorts, index: usize) -> Sort {
    let (position, name) = (FIRST_PARAMETER + index as u32, format!("T{index}").into_bytes());
    sorts.intern(SortKind::Declared { position, name: name.into(), args: [].into() })
}

pub fn parameter_index(sorts: &Sorts, sort: Sort) -> Option<usize> {
    let SortKind::Declared { position, .. } = sorts.kind(sort) else { return None };
    position.checked_sub(FIRST_PARAMETER).map(|index| index as usize)
}

/// How deep and how large a sort is when written out.
#[derive(Clone, Copy)]
struct Extent {
    depth: u32,
    size: u32,
}

#[derive(Default)]
pub struct SortBuilder {
    extents: FxHashMap<Sort, Extent>,
    /// The constructors of each datatype over its parameters, by position and index.
    pub declarations: FxHashMap<(u32, u32), Vec<Constructor>>,
    /// The sorts that lead to no datatype without constructors.
    completed: FxHashSet<Sort>,
    instance_fields: usize,
}

impl SortBuilder {
    pub fn make(&mut self, sorts: &mut Sorts, kind: SortKind, at: usize) -> Parse<Sort> {
        let leaf = Extent { depth: 0, size: 1 };
        let extent = kind.arguments().iter().fold(leaf, |whole, part| {
            let part = self.extents.get(part).unwrap_or(&leaf);
            let size = whole.size.saturating_add(part.size);
            Extent { depth: whole.depth.max(part.depth + 1), size }
        });
        if extent.depth > MAX_SORT_DEPTH {
            return too_deep(at);
        }
        if extent.size > MAX_SORT_SIZE {
            return fault(at, format!("the sort has more than {MAX_SORT_SIZE} parts"));
        }
        let sort = sorts.intern(kind);
        if extent.depth > 0 {
            self.extents.insert(sort, extent);
        }
        Ok(sort)
    }

    pub fn substitute(
        &mut self,
        sorts: &mut Sorts,
        body: Sort,
        values: &[Sort],
        at: usize,
    ) -> Parse<Sort> {
        if let Some(index) = parameter_index(sorts, body) {
            return Ok(values[index]);
        }
        let mut kind = sorts.kind(body).clone();
        let parts = match &mut kind {
            SortKind::Declared { args, .. } | SortKind::Datatype { args, .. } => {
                args.iter_mut().collect()
            }
            SortKind::Array { index, element } => vec![index, element],
            _ => return Ok(body),
        };
        for part in parts {
            *part = self.substitute(sorts, *part, values, at)?;
        }
        self.make(sorts, kind, at)
    }

    /// Gives their constructors to the datatypes that `root` leads to.
    pub fn complete(&mut self, sorts: &mut Sorts, root: Sort, at: usize) -> Parse<()> {
        if self.declarations.is_empty() || self.completed.contains(&root) {
            return Ok(());
        }
        let (mut group, mut pending) = (Vec::new(), vec![root]);
        // The sorts that the values of each new sort are made of.
        let mut edges = FxHashMap::<Sort, Vec<Sort>>::default();
        while let Some(sort) = pending.pop() {
            if self.completed.contains(&sort) || edges.contains_key(&sort) {
                continue;
            }
            pending.extend(sorts.arguments(sort));
            let mut parts = sorts.array(sort).map_or(Vec::new(), |parts| vec![parts.0, parts.1]);
            if let Some(constructors) = self.instantiate(sorts, sort, at)? {
                parts = constructors.iter().flat_map(|it| &it.fields).map(|it| it.sort).collect();
                pending.extend(&parts);
                group.push((sort, constructors));
            }
            edges.insert(sort, parts);
        }
        if edges.keys().any(|&sort| sorts.array(sort).is_some() && recurs(&edges, sort)) {
            return fault(at, "datatypes that recur through an array are not supported");
        }
        if let Err(empty) = sorts.add_datatypes(group) {
            let name = super::lexer::excerpt(sorts.kind(empty).name());
            return fault(at, format!("the datatype {name} has no ground value"));
        }
        self.completed.extend(edges.into_keys());
        Ok(())
    }

    /// The constructors of `sort`, if it is a datatype.
    fn instantiate(
        &mut self,
        sorts: &mut Sorts,
        sort: Sort,
        at: usize,
    ) -> Parse<Option<Vec<Constructor>>> {
        let SortKind::Datatype { position, index, args, .. } = sorts.kind(sort).clone() else {
            return Ok(None);
        };
        let mut constructors = self.declarations[&(position, index)].clone();
        if args.is_empty() {
            return Ok(Some(constructors));
        }
        self.instance_fields += constructors.iter().map(|it| 1 + it.fields.len()).sum::<usize>();
        if self.instance_fields > MAX_INSTANCE_FIELDS {
            let limit = format!("more than {MAX_INSTANCE_FIELDS} constructors and fields");
            return fault(at, format!("the instances of parametric datatypes have {limit}"));
        }
        for field in constructors.iter_mut().flat_map(|constructor| &mut constructor.fields) {
            field.sort = self.substitute(sorts, field.sort, &args, at)?;
        }
        Ok(Some(constructors))
    }
}

/// Whether some path leads from `start` back to it.
fn recurs(edges: &FxHashMap<Sort, Vec<Sort>>, start: Sort) -> bool {
    let (mut seen, mut pending) = (FxHashSet::default(), edges[&start].clone());
    while let Some(sort) = pending.pop() {
        if seen.insert(sort) {
            pending.extend(edges.get(&sort).into_iter().flatten());
        }
    }
    seen.contains(&start)
}

pub fn too_deep(at: usize) -> Parse<Sort> {
    fault(at, format!("the sort is nested more than {MAX_SORT_DEPTH} deep"))
}
