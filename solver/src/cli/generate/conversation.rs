//! The commands around the assertions: options, scopes, queries and resets.

use super::{Generator, Signature, Sort, combine};

impl Generator {
    pub(super) fn converse(&mut self) {
        let is_incremental = self.random.one_in(3);
        let has_cores = self.random.one_in(4);
        self.open(has_cores);
        self.problem(is_incremental, has_cores);
        if is_incremental && self.random.one_in(5) {
            if self.random.one_in(4) {
                self.commands.push("(reset)".into());
                self.open(has_cores);
                self.signature.clear();
            } else {
                self.commands.push("(reset-assertions)".into());
                if !self.style.global_declarations {
                    self.signature.clear();
                }
            }
            self.problem(true, has_cores);
        }
    }

    fn open(&mut self, has_cores: bool) {
        if has_cores {
            self.commands.push("(set-option :produce-unsat-cores true)".into());
        }
        if self.style.global_declarations {
            self.commands.push("(set-option :global-declarations true)".into());
        }
        let logic = if self.style.extensions { "ALL" } else { self.logic.declared() };
        self.commands.push(format!("(set-logic {logic})"));
    }

    fn problem(&mut self, is_incremental: bool, has_cores: bool) {
        if self.signature.sorts.is_empty() {
            self.declare_signature();
        }
        let mut assertions = self.assertions();
        if assertions.len() > 40 || self.random.one_in(6) {
            let chunk = self.random.between(2, 2 + assertions.len() / 8);
            assertions = assertions.chunks(chunk).map(|parts| combine("and", parts)).collect();
        }
        if is_incremental {
            return self.interleave(&assertions, has_cores);
        }
        for assertion in &assertions {
            self.assert(assertion, has_cores);
        }
        self.query(&assertions, 10);
    }

    /// Asserts everything in the end, with scopes, queries and new symbols on the way. What a
    /// `pop` drops is asserted again later, so lemmas that outlive their scope get a chance to
    /// do harm, and so do those that are wrongly lost.
    fn interleave(&mut self, assertions: &[String], has_cores: bool) {
        let mut waiting: Vec<&String> = assertions.iter().rev().collect();
        let mut asserted = Vec::new();
        // For each open scope, what was declared and how much was asserted when it began.
        let mut scopes: Vec<(Signature, usize)> = Vec::new();
        let stride = 1 + assertions.len() / 3;
        for _ in 0..self.random.between(5, 16) {
            match self.random.below(12) {
                0..=3 => {
                    let rest = waiting.len().saturating_sub(self.random.between(1, stride));
                    for assertion in waiting.split_off(rest) {
                        self.assert(assertion, has_cores);
                        asserted.push(assertion);
                    }
                }
                4 | 5 => {
                    let count = self.random.pick(&[1, 1, 1, 1, 2]);
                    scopes.extend(vec![(self.signature.clone(), asserted.len()); count]);
                    self.commands.push(format!("(push {count})"));
                    self.extend_scope(has_cores);
                }
                6 | 7 if !scopes.is_empty() => {
                    self.query(assertions, 3);
                    let count = self.random.between(1, scopes.len().min(2));
                    let (outer, kept) = scopes.split_off(scopes.len() - count).swap_remove(0);
                    if !self.style.global_declarations {
                        self.signature.return_to(outer);
                    }
                    waiting.extend(asserted.split_off(kept));
                    self.random.shuffle(&mut waiting);
                    self.commands.push(format!("(pop {count})"));
                }
                8 => self.extend_scope(has_cores),
                _ => self.query(assertions, 2),
            }
        }
        for assertion in waiting {
            self.assert(assertion, has_cores);
        }
        self.query(assertions, 3);
    }

    fn extend_scope(&mut self, has_cores: bool) {
        let sort = self.any_sort();
        let assertion = match self.random.below(8) {
            0 | 1 => {
                let term = self.term(sort, 2);
                format!("(= {} {term})", self.declare(Vec::new(), sort))
            }
            2 => format!("(= {} {})", self.constant(sort), self.term(sort, 1)),
            3 if self.style.definitions => return self.define(),
            4 if self.logic.has_functions() => return self.declare_function(),
            5 | 6 => self.literal(1),
            7 if self.logic.has_datatypes() => self.declare_local_datatypes(),
            _ => return,
        };
        self.assert(&assertion, has_cores);
    }

    fn assert(&mut self, formula: &str, has_cores: bool) {
        self.commands.push(if self.random.below(20) < if has_cores { 14 } else { 1 } {
            format!("(assert (! {formula} :named n{}))", self.commands.len())
        } else {
            format!("(assert {formula})")
        });
    }

    /// A query, which has assumptions one time in `rarity`.
    fn query(&mut self, assertions: &[String], rarity: usize) {
        if !self.random.one_in(rarity) {
            return self.commands.push("(check-sat)".into());
        }
        let assumptions = self.several(0, 4, |g| match g.random.below(6) {
            0 | 1 if g.style.extensions => g.literal(1),
            2 if g.style.extensions => g.random.pick(assertions),
            3 => {
                let (guarded, guard) = (g.literal(1), g.declare(Vec::new(), Sort::Bool));
                g.commands.push(format!("(assert (=> {guard} {guarded}))"));
                guard
            }
            _ => {
                let constant = g.constant(Sort::Bool);
                g.either_sign(constant)
            }
        });
        self.commands.push(format!("(check-sat-assuming ({}))", assumptions.join(" ")));
    }
}
