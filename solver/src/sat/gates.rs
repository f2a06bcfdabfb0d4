//! Finds clauses that define a variable as a conjunction, or as an if-then-else, which covers
//! exclusive or. Elimination then needs only the resolvents between the definition and the other
//! clauses, because they imply the rest (Eén and Biere).

use super::arena::ClauseRef;
use super::occurrences::Occurrences;
use super::{Lit, Sat};

/// The search for an if-then-else is quadratic in the ternary clauses.
const MAX_TERNARY: usize = 24;

impl Sat {
    /// The clauses of a definition of `lit`, or none. `sides` hold `lit` and its negation.
    pub(super) fn find_gate(
        &self,
        lit: Lit,
        sides: [&[ClauseRef]; 2],
        occurrences: &mut Occurrences,
    ) -> Vec<ClauseRef> {
        (self.find_conjunction(lit, sides, occurrences))
            .or_else(|| self.find_conjunction(!lit, [sides[1], sides[0]], occurrences))
            .or_else(|| self.find_choice(lit, sides))
            .unwrap_or_default()
    }

    /// The clauses `¬lit, a` for each `a` of some set, and `lit` with all of the set negated.
    fn find_conjunction(
        &self,
        lit: Lit,
        [with, against]: [&[ClauseRef]; 2],
        occurrences: &mut Occurrences,
    ) -> Option<Vec<ClauseRef>> {
        let implied = |&clause: &ClauseRef| match *self.arena.lits(clause) {
            [a, b] => Some((clause, if a == !lit { b } else { a })),
            _ => None,
        };
        let parts = || against.iter().filter_map(implied);
        parts().for_each(|(_, part)| occurrences.marks[(!part).index()] = true);
        let whole = with.iter().find(|&&clause| {
            self.arena
                .lits(clause)
                .iter()
                .all(|&other| other == lit || occurrences.marks[other.index()])
        });
        parts().for_each(|(_, part)| occurrences.marks[(!part).index()] = false);
        let whole = *whole?;
        let used = parts().filter(|&(_, part)| self.arena.lits(whole).contains(&!part));
        Some(used.map(|(clause, _)| clause).chain([whole]).collect())
    }

    /// The clauses `lit, c, t` and `¬lit, c, ¬t`, and another such pair with `¬c`.
    fn find_choice(&self, lit: Lit, sides: [&[ClauseRef]; 2]) -> Option<Vec<ClauseRef>> {
        let ternary = |side: usize| {
            let rest = move |&clause: &ClauseRef| match *self.arena.lits(clause) {
                [own, a, b] | [a, own, b] | [a, b, own] if own.var() == lit.var() => {
                    Some((clause, a, b))
                }
                _ => None,
            };
            sides[side].iter().filter_map(rest).take(MAX_TERNARY)
        };
        let mut branches: Vec<(Lit, [ClauseRef; 2])> = Vec::new();
        for (with, a, b) in ternary(0) {
            for (against, c, d) in ternary(1) {
                for (condition, value) in [(a, b), (b, a)] {
                    if (c, d) != (condition, !value) && (d, c) != (condition, !value) {
                        continue;
                    }
                    if let Some(&(_, other)) = branches.iter().find(|branch| branch.0 == !condition)
                    {
                        return Some([other, [with, against]].concat());
                    }
                    branches.push((condition, [with, against]));
                }
            }
        }
        None
    }
}
