//! Replaces the learned clause's literals of one level by a single literal that implies them all,
//! if that brings in nothing from other levels (Feng and Bacchus; Fleury and Biere). The replaced
//! literals then count as removed by minimisation, and are derived in the same way.

use super::analyse::Mark;
use super::{Lit, Sat, Theories};
use crate::env::Env;
use std::cmp::Reverse;

impl Sat {
    /// Follows `minimise`, whose marks it uses.
    pub(super) fn shrink(&mut self, theories: &mut Theories, env: &Env) {
        let mut lits = std::mem::take(&mut self.analysis.learned);
        lits[1..].sort_unstable_by_key(|lit| Reverse(self.position_of(lit.var())));
        let (mut start, mut kept) = (1, 1);
        while let Some(first) = lits.get(start) {
            let level = self.level_of(first.var());
            let count =
                lits[start..].iter().take_while(|lit| self.level_of(lit.var()) == level).count();
            let block = start..start + count;
            start += count;
            if count > 1
                && let Some(dominator) = self.shrink_block(&lits[block.clone()], theories, env)
            {
                lits[kept] = dominator;
                kept += 1;
            } else {
                lits.copy_within(block, kept);
                kept += count;
            }
        }
        lits.truncate(kept);
        self.analysis.learned = lits;
    }

    /// The false literal that replaces a block of one level, which is given latest first.
    fn shrink_block(&mut self, block: &[Lit], theories: &mut Theories, env: &Env) -> Option<Lit> {
        self.analysis.between.clear();
        let dominator = self.find_dominator(block, theories, env);
        let analysis = &mut self.analysis;
        let Some(dominator) = dominator else {
            analysis.between.iter().for_each(|var| analysis.marks[var.index()] = Mark::Needed);
            return None;
        };
        for var in block.iter().map(|lit| lit.var()).chain(analysis.between.iter().copied()) {
            analysis.marks[var.index()] = Mark::Removable;
        }
        analysis.marks[dominator.var().index()] = Mark::Seen;
        analysis.removed.extend(block);
        Some(dominator)
    }

    fn find_dominator(&mut self, block: &[Lit], theories: &mut Theories, env: &Env) -> Option<Lit> {
        let level = self.level_of(block[0].var());
        let (mut position, mut open) = (self.position_of(block[0].var()) as usize + 1, block.len());
        loop {
            position -= 1;
            let lit = self.trail[position];
            if self.analysis.marks[lit.var().index()] != Mark::Seen {
                continue;
            } else if open == 1 {
                return Some(!lit);
            }
            open -= 1;
            let reason = self.reason_if_implied(lit.var(), theories, env)?;
            for index in 0..self.arena.lits(reason).len() {
                let var = self.arena.lits(reason)[index].var();
                match (self.analysis.marks[var.index()], self.level_of(var)) {
                    (Mark::Seen | Mark::Removable, _) | (_, 0) => {}
                    (_, own) if own == level => {
                        self.analysis.mark(var, Mark::Seen);
                        self.analysis.between.push(var);
                        open += 1;
                    }
                    (Mark::Unseen, _) if self.is_implied(var, theories, env) => {
                        self.analysis.mark(var, Mark::Removable);
                    }
                    _ => return None,
                }
            }
        }
    }
}
