//! The order in which classes with compound values get them: each after its parts.
//!
//! A sort's *rank* is the most arrays that lie within each other in it. No datatype recurs through
//! an array, so ranks are finite. Within a rank the arrays come first, since datatypes may hold them.

use crate::terms::{Sort, Term, Terms};
use crate::theories::equality::Node;
use rustc_hash::FxHashMap;

/// Groups nodes by rank, lowest first, with the arrays of a rank apart from its datatypes.
pub(super) fn strata(terms: &Terms, nodes: &[(Node, Term)]) -> Vec<Vec<(Node, Term)>> {
    let (sorts, mut ranks, mut found) = (&terms.sorts, FxHashMap::default(), Vec::new());
    let mut pending: Vec<Sort> = nodes.iter().map(|&(_, term)| terms.sort(term)).collect();
    while let Some(sort) = pending.pop() {
        if ranks.insert(sort, 0).is_none() {
            found.push(sort);
            pending.extend(sorts.components(sort));
        }
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &sort in found.iter().rev() {
            let inner = sorts.components(sort).map(|part| ranks[&part]).max().unwrap_or(0);
            let rank = inner + usize::from(sorts.array(sort).is_some());
            has_changed |= ranks.insert(sort, rank) != Some(rank);
        }
    }
    let mut strata = vec![Vec::new(); ranks.values().max().map_or(0, |rank| 2 * rank + 2)];
    for &(node, term) in nodes {
        let sort = terms.sort(term);
        strata[2 * ranks[&sort] + usize::from(sorts.is_datatype(sort))].push((node, term));
    }
    strata.retain(|stratum| !stratum.is_empty());
    strata
}
