//! Equations over a finite domain, as model finders write them. Each law is stated for every
//! tuple of elements, so the problem is unchanged when they are permuted. Some problems then
//! lose that symmetry by one assertion, which a solver must notice.

use super::{Generator, apply, combine};

/// Stand-ins for a law's two variables, replaced by elements in each instance.
const VARIABLES: [&str; 2] = ["@", "#"];

impl Generator {
    pub(super) fn symmetric(&mut self) -> Vec<String> {
        let sort = self.signature.sorts[0];
        let size = self.random.between(2, 3 + self.scale / 8);
        let domain = self.several(size, size, |g| g.declare(Vec::new(), sort));
        let unary = self.declare(vec![sort], sort);
        let binary = self.declare(vec![sort, sort], sort);
        let witnesses = self.several(1, 3, |g| g.declare(Vec::new(), sort));
        let in_domain = |term: &str| {
            apply("or", &domain.iter().map(|e| format!("(= {term} {e})")).collect::<Vec<_>>())
        };
        let mut laws =
            vec![in_domain(&format!("({unary} @)")), in_domain(&format!("({binary} @ #)"))];
        laws.extend(witnesses.iter().map(|witness| in_domain(witness)));
        if self.random.one_in(2) {
            // A Latin square: no row or column repeats an element.
            for line in ["@ $", "$ @"] {
                let cells = domain.iter().map(|e| format!("({binary} {})", line.replace('$', e)));
                laws.push(apply("distinct", &cells.collect::<Vec<_>>()));
            }
        }
        let leaves =
            [&VARIABLES.map(String::from)[..], &VARIABLES.map(String::from), &witnesses].concat();
        laws.extend(self.several(1, 3, |g| {
            let literals = g.several(1, 2, |g| {
                let sides = [2, 1].map(|depth| g.word(&unary, &binary, &leaves, depth));
                if g.random.one_in(3) {
                    format!("(not {})", apply("=", &sides))
                } else {
                    apply("=", &sides)
                }
            });
            combine("or", &literals)
        }));

        let mut assertions = Vec::new();
        if !self.random.one_in(8) {
            assertions.push(apply("distinct", &domain));
        }
        for law in laws {
            let mut instances = vec![law];
            for variable in VARIABLES {
                if instances[0].contains(variable) {
                    let each = |law: &String| {
                        domain.iter().map(|e| law.replace(variable, e)).collect::<Vec<_>>()
                    };
                    instances = instances.iter().flat_map(each).collect();
                }
            }
            if instances.len() > 1 && self.random.one_in(16) {
                instances.swap_remove(self.random.below(instances.len()));
            }
            assertions.push(combine("and", &instances));
        }
        if self.random.one_in(4) {
            let fact =
                format!("(= {} {})", self.random.pick(&witnesses), self.random.pick(&domain));
            assertions.push(self.either_sign(fact));
        }
        self.random.shuffle(&mut assertions);
        assertions
    }

    fn word(&mut self, unary: &str, binary: &str, leaves: &[String], depth: usize) -> String {
        if depth == 0 || (depth == 1 && self.random.one_in(2)) {
            return self.random.pick(leaves);
        }
        let (function, arity) = self.random.pick(&[(unary, 1), (binary, 2), (binary, 2)]);
        apply(function, &self.several(arity, arity, |g| g.word(unary, binary, leaves, depth - 1)))
    }
}
