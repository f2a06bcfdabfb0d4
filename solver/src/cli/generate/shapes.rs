//! The kinds of problem. Each returns assertions that together are about as often `sat` as
//! `unsat`, and aims at a part of a solver that plain random terms seldom reach.

use super::numbers::integer;
use super::{Generator, Sort, apply, combine};

type Shape = fn(&mut Generator) -> Vec<String>;

impl Generator {
    pub(super) fn assertions(&mut self) -> Vec<String> {
        let first = self.signature.sorts[0];
        let mut shapes: Vec<Shape> = vec![Self::nested; 3];
        shapes.extend([Self::clauses as Shape; 3]);
        shapes.push(Self::definitions);
        if first != Sort::Bool {
            shapes.extend([Self::ite_trees, Self::diamonds]);
        }
        if first.is_numeric() {
            shapes.push(Self::schedule);
        }
        if first.is_numeric() && !self.logic.is_difference() {
            shapes.extend([Self::linear_system as Shape; 2]);
        }
        if matches!(first, Sort::Declared(_)) && self.logic.has_functions() {
            shapes.extend([Self::symmetric as Shape; 2]);
        }
        if first.is_numeric() && self.logic.has_functions() {
            shapes.push(Self::crowded);
        }
        if self.logic.has_arrays() {
            shapes.extend([Self::store_chains as Shape; 2]);
        }
        if self.logic.has_words() {
            shapes.extend([Self::word_identities as Shape, Self::pinned_words].repeat(3));
            shapes.extend([Self::polynomials, Self::word_equations]);
        }
        if self.logic.has_datatypes() {
            shapes.extend([Self::cycles as Shape; 3]);
        }
        if self.logic.has_datatypes() || self.logic.has_words() && self.logic.has_arrays() {
            shapes.extend([Self::few_values as Shape; 2]);
        }
        if self.logic.is_nonlinear() {
            shapes.extend([Self::products as Shape; 4]);
        }
        if self.logic.has_quantifiers() {
            shapes.extend([Self::axioms as Shape, Self::prefixes].repeat(6));
            shapes.extend([Self::transitivity as Shape, Self::finite_domain].repeat(2));
        }
        self.random.pick(&shapes)(self)
    }

    pub(super) fn literal(&mut self, depth: usize) -> String {
        let atom = self.atom(depth);
        self.either_sign(atom)
    }

    /// Deep terms with every operator.
    fn nested(&mut self) -> Vec<String> {
        let deepest = self.random.between(2, 4);
        self.several(self.scale, 3 * self.scale + 2, |g| {
            let depth = g.random.between(1, deepest);
            g.term(Sort::Bool, depth)
        })
    }

    /// Random clauses over a pool of atoms, near the threshold where they are hardest.
    fn clauses(&mut self) -> Vec<String> {
        let count = self.scale * (2 + self.scale / 5);
        let is_boolean = self.signature.sorts == [Sort::Bool];
        let atoms = self.several(count, count, |g| {
            if is_boolean || g.random.one_in(8) {
                return g.declare(Vec::new(), Sort::Bool);
            }
            let depth = g.random.pick(&[0, 0, 1, 1, 2]);
            g.atom(depth)
        });
        let (low, high) = if is_boolean { (39, 50) } else { (26, 42) };
        self.several(count * low / 10, count * high / 10, |g| {
            let width = g.random.pick(&[2, 3, 3, 3, 3, 3, 3, 3, 3, 3, 4, 4]);
            let literals = g.several(width, width, |g| {
                let atom = g.random.pick(&atoms);
                g.either_sign(atom)
            });
            apply("or", &literals)
        })
    }

    /// Equations `(= x term)` at the top level, some of them circular, and facts about them.
    fn definitions(&mut self) -> Vec<String> {
        let mut assertions = self.several(1, self.scale + 1, |g| {
            let sort = g.any_sort();
            let is_offset = sort.is_numeric() && g.random.one_in(3);
            let term = if is_offset { g.offset(sort, 1) } else { g.term(sort, 2) };
            let is_new = !g.random.one_in(3);
            let mut sides =
                [if is_new { g.declare(Vec::new(), sort) } else { g.constant(sort) }, term];
            g.random.shuffle(&mut sides);
            apply("=", &sides)
        });
        assertions.extend(self.several(self.scale, 3 * self.scale, |g| g.term(Sort::Bool, 2)));
        if self.random.one_in(2) {
            self.random.shuffle(&mut assertions);
        }
        assertions
    }

    /// Shared trees of `ite` whose leaves are constants, as in a program's control flow.
    fn ite_trees(&mut self) -> Vec<String> {
        let sort = self.signature.sorts[0];
        let leaf = |g: &mut Self| {
            if sort.is_numeric() && !g.random.one_in(12) {
                g.number(sort)
            } else if let Sort::Word(width) = sort {
                g.word_literal(width)
            } else {
                g.constant(sort)
            }
        };
        let mut trees = self.several(2, 3, leaf);
        let compare = |g: &mut Self, trees: &[String]| {
            let relation = if sort.is_numeric() && g.random.one_in(2) { g.relation() } else { "=" };
            let recent = g.random.pick(&trees[trees.len() / 2..]);
            let other = if g.random.one_in(4) { g.random.pick(trees) } else { leaf(g) };
            g.either_sign(format!("({relation} {recent} {other})"))
        };
        for _ in 0..2 * self.scale {
            let condition = if self.random.one_in(4) {
                compare(self, &trees)
            } else {
                self.term(Sort::Bool, 0)
            };
            let branches = self.several(2, 2, |g| {
                if g.random.one_in(3) { leaf(g) } else { g.random.pick(&trees) }
            });
            let body = apply(&format!("ite {condition}"), &branches);
            trees.push(self.define_as(&[], sort, &body));
        }
        self.several(1, self.scale, |g| combine("or", &g.several(1, 3, |g| compare(g, &trees))))
    }

    /// A chain in which each link is one of two paths, and a claim about its ends.
    fn diamonds(&mut self) -> Vec<String> {
        let sort = self.signature.sorts[0];
        let is_ordered = sort.is_numeric() && !self.random.one_in(4);
        let links = self.random.between(1, self.scale.min(9));
        let flawed = self.random.below(2 * links);
        let edge = |g: &mut Self, from: &str, to: &str| match g.random.below(4) {
            0 if is_ordered => format!("(< {from} {to})"),
            1 if is_ordered => format!("(>= (- {to} {from}) {})", g.random.below(3)),
            2 if is_ordered => format!("(<= {from} {to})"),
            _ => format!("(= {from} {to})"),
        };
        let first = self.constant(sort);
        let (mut from, mut assertions) = (first.clone(), Vec::new());
        for link in 0..links {
            let [left, right, to] = [(); 3].map(|()| self.declare(Vec::new(), sort));
            let stray = if link == flawed { self.constant(sort) } else { right.clone() };
            let [a, b, c, d] = [(&from, &left), (&left, &to), (&from, &stray), (&right, &to)]
                .map(|(from, to)| edge(self, from, to));
            if is_ordered && self.random.one_in(2) {
                assertions.extend([a, c, format!("(or {b} {d})")]);
            } else {
                assertions.push(format!("(or (and {a} {b}) (and {c} {d}))"));
            }
            from = to;
        }
        assertions.push(format!("({} {from} {first})", if is_ordered { "<" } else { "distinct" }));
        assertions.extend(self.several(0, 2, |g| g.term(Sort::Bool, 2)));
        self.random.shuffle(&mut assertions);
        assertions
    }

    /// Tasks that share machines, with a deadline near the load of the busiest.
    fn schedule(&mut self) -> Vec<String> {
        let (sort, machines) = (self.signature.sorts[0], 1 + self.scale / 5);
        let origin = self.constant(sort);
        let mut tasks: Vec<(String, usize, usize)> = Vec::new();
        let (mut loads, mut assertions) = (vec![0; machines], Vec::new());
        for index in 0..self.scale + 1 {
            let (start, length) = (self.declare(Vec::new(), sort), self.random.between(1, 9));
            let machine = (0..machines).min_by_key(|&m| loads[m]).unwrap_or(0);
            loads[machine] += length;
            let after = |other: &str, gap: usize| format!("(>= (- {start} {other}) {gap})");
            assertions.push(match tasks.last() {
                Some((last, gap, _)) if index % machines != 0 => after(last, *gap),
                _ => after(&origin, 0),
            });
            for (other, gap, _) in tasks.iter().filter(|task| task.2 == machine) {
                let before = format!("(<= (- {start} {other}) (- {length}))");
                assertions.push(format!("(or {} {before})", after(other, *gap)));
            }
            tasks.push((start, length, machine));
        }
        let slack = self.random.signed(2) + machines as i64 - 1;
        let deadline = loads.into_iter().max().unwrap_or(0) as i64 + slack;
        assertions.extend(tasks.iter().map(|(start, length, _)| {
            format!("(<= (- {start} {origin}) {})", integer(deadline - *length as i64))
        }));
        assertions
    }

    /// Equations, thin strips and half-spaces, with or without bounds: work for cuts and branches.
    fn linear_system(&mut self) -> Vec<String> {
        let sort =
            self.signature.sorts[usize::from(self.logic.has_integers() && self.logic.has_reals())];
        let variables = self.signature.constants(sort).len();
        let mut assertions = self.several(variables.div_ceil(2), 2 * variables, |g| {
            let depth = usize::from(g.random.one_in(4));
            let (sum, bound) = (g.sum(sort, 2, 4, depth), g.number(sort));
            match g.random.below(8) {
                0 => format!("(= {sum} {bound})"),
                1 | 2 => {
                    let width = g.random.below(4);
                    format!("(and (<= {bound} {sum}) (<= {sum} (+ {bound} {width})))")
                }
                3 => format!("(or (< {sum} {bound}) {})", g.comparison(sort, 0)),
                _ => format!("({} {sum} {bound})", g.random.pick(&["<=", "<", ">=", ">"])),
            }
        });
        if self.random.one_in(2) {
            assertions.extend(self.bounds(sort, 3 * self.style.magnitude));
        }
        assertions
    }

    fn bounds(&mut self, sort: Sort, width: usize) -> Vec<String> {
        let low = -(self.random.below(width + 1) as i64);
        let (low, high) = (integer(low), integer(low + width as i64));
        let constants = self.signature.constants(sort);
        constants.iter().map(|name| format!("(<= {low} {name} {high})")).collect()
    }

    /// Signs and values of two unknowns, and a claim about their product or quotient.
    fn products(&mut self) -> Vec<String> {
        let sort = self.signature.sorts[0];
        let [x, y] = [(); 2].map(|()| self.constant(sort));
        let small = |g: &mut Self| {
            let value = g.random.pick(&[0, 0, 0, 1, -1, 2, 3]);
            if sort == Sort::Int { integer(value) } else { format!("(/ {} 1)", integer(value)) }
        };
        let operators: &[_] =
            if sort == Sort::Int { &["*", "*", "div", "mod"] } else { &["*", "*", "/"] };
        let operator = self.random.pick(operators);
        let other = match self.random.below(4) {
            0 => format!("({operator} {y} {x})"),
            1 => self.random.pick(&[&x, &y]).clone(),
            _ => small(self),
        };
        let product = format!("({operator} {x} {y})");
        let sides = [(x, small(self)), (y, small(self)), (product, other)];
        sides.map(|(left, right)| format!("({} {left} {right})", self.relation())).into()
    }

    /// More arguments than values, so that a function's results must collide: the theories have
    /// to agree on a disjunction of equalities that neither entails alone.
    fn crowded(&mut self) -> Vec<String> {
        let sort = self.signature.sorts[0];
        let function = self.declare(vec![sort], sort);
        let count = self.random.between(2, 2 + self.scale.min(12) / 3);
        let mut points = self.several(count, count, |g| g.declare(Vec::new(), sort));
        let width = if sort == Sort::Int {
            count - self.random.between(1, 2)
        } else {
            self.random.below(2)
        };
        let mut assertions = self.bounds(sort, width);
        points.iter_mut().for_each(|point| *point = format!("({function} {point})"));
        assertions.push(apply("distinct", &points));
        assertions.extend(self.several(0, 2, |g| g.term(Sort::Bool, 2)));
        assertions
    }

    /// The same writes or swaps in two orders, and whether the arrays come out equal.
    fn store_chains(&mut self) -> Vec<String> {
        let array = self.random.below(self.signature.arrays.len());
        let (sort, (index, element)) = (Sort::Array(array), self.signature.arrays[array]);
        let (base, swaps) = (self.term(sort, 1), self.random.one_in(2));
        let mut writes = self.several(2, 2 + self.scale.min(16) / 4, |g| {
            let first = g.declare(Vec::new(), index);
            (first, g.term(if swaps { index } else { element }, 0))
        });
        let mut ends = Vec::new();
        for _ in 0..2 {
            let mut end = base.clone();
            for (at, other) in &writes {
                let body = if swaps {
                    format!(
                        "(store (store {end} {at} (select {end} {other})) {other} (select {end} {at}))"
                    )
                } else {
                    format!("(store {end} {at} {other})")
                };
                end = self.define_as(&[], sort, &body);
            }
            ends.push(end);
            if swaps && !self.random.one_in(3) {
                writes.iter_mut().for_each(|(at, other)| std::mem::swap(at, other));
            } else {
                writes.reverse();
            }
        }
        let mut assertions = self.several(0, 2, |g| g.literal(2));
        if !swaps && !self.random.one_in(3) {
            let places: Vec<_> = writes.into_iter().map(|write| write.0).collect();
            assertions.push(apply("distinct", &places));
        }
        assertions.push(apply(if self.random.one_in(6) { "=" } else { "distinct" }, &ends));
        assertions
    }
}
