//! Whether a permutation of constants leaves the query unchanged. The query is put once in a normal
//! form, by steps that keep its meaning. A permutation then renames that form from the leaves up,
//! and the query is unchanged if the root comes out as itself.

use crate::prelude::*;

#[derive(Default)]
pub struct NormalForm {
    /// Each node comes after its arguments.
    nodes: Interner<Op, u32>,
    root: u32,
    /// The node of each term that has one.
    normal: Marks<u32>,
    /// The terms that `operands` has opened.
    opened: Marks,
    /// The arguments visited so far, and the subterms that the symmetry steps keep.
    work: usize,
}

impl NormalForm {
    /// Reads the assertions in scope and the assumptions as one `and`.
    pub fn read(&mut self, problem: &Problem) -> Result<()> {
        let terms = &problem.terms;
        let mut query: Vec<Term> = problem.assertions.iter().map(|found| found.term).collect();
        query.extend(problem.assumptions()?);

        (self.nodes, self.work) = Default::default();
        self.normal.clear();
        let conjuncts = self.operands(terms, Op::And, &query)?;
        // Each term waits here twice: first to list its operands, then to be built from them.
        let mut stack: Vec<_> = conjuncts.iter().map(|&term| (term, None)).collect();
        while let Some((term, operands)) = stack.pop() {
            match operands {
                _ if self.normal.has(term) => {}
                None => {
                    let operands = self.operands(terms, terms.op(term), terms.args(term))?;
                    stack.push((term, Some(operands.clone())));
                    stack.extend(operands.into_iter().map(|operand| (operand, None)));
                }
                Some(operands) => {
                    let node = self.node(terms.op(term), &operands)?;
                    self.normal.set(term, node);
                }
            }
        }
        self.root = self.node(Op::And, &conjuncts)?;
        Ok(())
    }

    /// `args`, but for `and` and `or` with the terms of the same operator opened. Opening from the
    /// top gives the inner terms no node, so that a deep nest costs no more than a flat one.
    fn operands(&mut self, terms: &Terms, op: Op, args: &[Term]) -> Result<Vec<Term>> {
        if !matches!(op, Op::And | Op::Or) {
            return Ok(args.to_vec());
        }
        self.opened.clear();
        let (mut operands, mut stack) = (Vec::new(), args.to_vec());
        while let Some(term) = stack.pop() {
            self.charge(1)?;
            if terms.op(term) != op {
                operands.push(term);
            } else if !self.opened.has(term) {
                self.opened.set(term, ());
                stack.extend(terms.args(term));
            }
        }
        Ok(operands)
    }

    /// The node for `op` on `operands`, which all have theirs in `normal`.
    fn node(&mut self, op: Op, operands: &[Term]) -> Result<u32> {
        let is_junction = matches!(op, Op::And | Op::Or);
        let mut args = Vec::with_capacity(operands.len());
        for &operand in operands {
            let node = self.normal.get(operand).expect("operands are built first");
            // An `or` that was left with one argument may have turned out to be an `and`.
            if is_junction && *self.nodes.head(node) == op {
                self.charge(self.nodes.items(node).len())?;
                args.extend(self.nodes.items(node));
            } else {
                args.push(node);
            }
        }
        reorder(op, &mut args);
        if is_junction {
            args.dedup();
        }
        Ok(if is_junction && args.len() == 1 { args[0] } else { self.nodes.intern(op, &args) })
    }

    pub fn charge(&mut self, work: usize) -> Result<()> {
        self.work += work;
        require(self.work <= ARGUMENTS, "the work on symmetry is over the limit of 2^26 steps")
    }

    /// Whether the query is unchanged when each constant of `cycle` becomes the next.
    pub fn survives(&self, terms: &Terms, cycle: &[Term]) -> bool {
        let ops = cycle.iter().map(|&constant| terms.op(constant));
        let renamed: FxHashMap<Op, Op> = ops.clone().zip(ops.cycle().skip(1)).collect();
        // An image that is no node is `u32::MAX`, and so then is the image of all that holds it.
        let mut images: Vec<u32> = Vec::with_capacity(self.nodes.len());
        let mut args = Vec::new();
        for node in 0..self.nodes.len() as u32 {
            let op = self.nodes.head(node);
            args.clear();
            args.extend(self.nodes.items(node).iter().map(|&arg| images[arg as usize]));
            reorder(*op, &mut args);
            images.push(self.nodes.find(renamed.get(op).unwrap_or(op), &args).unwrap_or(u32::MAX));
        }
        images[self.root as usize] == self.root
    }
}

fn reorder(op: Op, args: &mut [u32]) {
    if matches!(op, Op::And | Op::Or | Op::Equal | Op::Distinct) {
        args.sort_unstable();
    }
}
