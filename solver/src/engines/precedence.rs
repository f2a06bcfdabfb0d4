//! A heuristic for the feedback arc set: orders the nodes of a directed graph so that few edges point
//! backwards.

/// The nodes in the order in which a depth-first search from each of `roots` in turn leaves them.
/// A node comes after its successors, unless the edge closes a cycle.
pub(super) fn postorder(
    successors: &[Vec<usize>],
    roots: impl Iterator<Item = usize>,
) -> Vec<usize> {
    let mut is_seen = vec![false; successors.len()];
    let (mut order, mut stack) = (Vec::new(), Vec::new());
    for root in roots {
        if !std::mem::replace(&mut is_seen[root], true) {
            stack.push((root, successors[root].iter()));
        }
        while let Some((node, rest)) = stack.last_mut() {
            match rest.find(|&&next| !std::mem::replace(&mut is_seen[next], true)) {
                Some(&next) => stack.push((next, successors[next].iter())),
                None => {
                    order.push(*node);
                    stack.pop();
                }
            }
        }
    }
    order
}

/// Each node's place in an order that holds all of `0..count` that matter.
pub(super) fn ranks(order: impl Iterator<Item = usize>, count: usize) -> Vec<usize> {
    let mut ranks = vec![0; count];
    order.enumerate().for_each(|(rank, node)| ranks[node] = rank);
    ranks
}
