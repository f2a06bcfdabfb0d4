//! Random well-sorted terms over the symbols in scope. Every call lowers `depth`, which starts
//! at a small constant.

use super::{Generator, Sort, apply};

impl Generator {
    pub(super) fn term(&mut self, sort: Sort, depth: usize) -> String {
        if depth == 0 || self.random.one_in(6) {
            return self.leaf(sort, depth);
        }
        let depth = depth - 1;
        let general = match self.random.below(10) {
            0 if self.style.lets => Some(self.let_term(sort, depth)),
            1 if self.style.ites => {
                let condition = self.term(Sort::Bool, depth);
                Some(format!("(ite {condition} {})", self.terms(sort, 2, 2, depth).join(" ")))
            }
            2..=5 if sort != Sort::Bool || self.random.one_in(4) => self.application(sort, depth),
            6 if self.logic.has_datatypes() && self.random.one_in(2) => {
                Some(self.match_term(sort, depth))
            }
            7 if self.logic.has_quantifiers() && sort == Sort::Bool => Some(self.quantified(depth)),
            _ => None,
        };
        general.unwrap_or_else(|| match sort {
            Sort::Bool if self.random.one_in(3) => self.atom(depth),
            Sort::Bool => self.connective(depth),
            Sort::Int | Sort::Real => self.arithmetic(sort, depth),
            Sort::Array(array) => self.array(array, depth),
            Sort::Word(width) => self.word_term(width, depth),
            Sort::Datatype(index) => self.construction(index, depth),
            Sort::Declared(_) => {
                self.application(sort, depth).unwrap_or_else(|| self.constant(sort))
            }
        })
    }

    pub(super) fn terms(
        &mut self,
        sort: Sort,
        low: usize,
        high: usize,
        depth: usize,
    ) -> Vec<String> {
        self.several(low, high, |g| g.term(sort, depth))
    }

    /// A name of this sort. At a width that has none, it is one of another width, resized.
    pub(super) fn constant(&mut self, sort: Sort) -> String {
        if let Sort::Word(width) = sort
            && !self.signature.sorts.contains(&sort)
        {
            let from = self.width();
            let word = self.name(Sort::Word(from));
            return self.resize(word, from, width);
        }
        self.name(sort)
    }

    fn name(&mut self, sort: Sort) -> String {
        let names = self.signature.constants(sort);
        // Bound variables come last, and a quantifier that does not use its own is dull.
        let prefers_bound = self.logic.has_quantifiers()
            && self.signature.locals.iter().any(|local| local.1 == sort)
            && self.random.one_in(2);
        let from = if prefers_bound { names.len().saturating_sub(2) } else { 0 };
        self.random.pick(&names[from..]).to_owned()
    }

    fn leaf(&mut self, sort: Sort, depth: usize) -> String {
        match (sort, self.random.below(40)) {
            (Sort::Bool, 0) => self.random.pick(&["true", "false"]).to_owned(),
            (Sort::Bool, 1..=24) if self.signature.sorts != [Sort::Bool] => self.atom(depth / 2),
            (Sort::Int | Sort::Real, 0..=7) if !self.logic.is_difference() => self.number(sort),
            (Sort::Word(width), 0..=9) => self.word_literal(width),
            (_, 39) if !matches!(sort, Sort::Word(_)) => format!("|{}|", self.name(sort)),
            _ => self.constant(sort),
        }
    }

    /// A term in the scope of these variables.
    pub(super) fn within(
        &mut self,
        bound: Vec<(String, Sort)>,
        sort: Sort,
        depth: usize,
    ) -> String {
        let outer = self.signature.locals.len();
        self.signature.locals.extend(bound);
        let body = self.term(sort, depth);
        self.signature.locals.truncate(outer);
        body
    }

    fn let_term(&mut self, sort: Sort, depth: usize) -> String {
        let sorts = self.several(1, 3, Generator::any_sort);
        let variables = self.variables(&sorts);
        let bindings: Vec<_> = (variables.iter())
            .map(|(name, sort)| format!("({name} {})", self.term(*sort, depth.min(1))))
            .collect();
        format!("(let ({}) {})", bindings.join(" "), self.within(variables, sort, depth))
    }

    /// A call of a function, a read of an array or a field of a datatype, if any gives this sort.
    pub(super) fn application(&mut self, sort: Sort, depth: usize) -> Option<String> {
        let functions = self.signature.functions(sort).into_iter();
        let arrays = self.signature.arrays.iter().enumerate().filter(|(_, parts)| parts.1 == sort);
        let reads =
            arrays.map(|(array, parts)| ("select".into(), vec![Sort::Array(array), parts.0]));
        let fields = self.signature.datatypes.iter().enumerate().flat_map(|(index, datatype)| {
            datatype.selectors(sort).map(move |name| (name.clone(), vec![Sort::Datatype(index)]))
        });
        let calls = functions.map(|f| (f.name.clone(), f.parameters.clone()));
        let choices: Vec<(String, Vec<Sort>)> = calls.chain(reads).chain(fields).collect();
        let (name, parameters) = (!choices.is_empty()).then(|| self.random.pick(&choices))?;
        let arguments: Vec<_> = parameters.iter().map(|&p| self.argument(p, depth)).collect();
        Some(apply(&name, &arguments))
    }

    /// Arguments are mostly plain, so that they often turn out equal.
    fn argument(&mut self, sort: Sort, depth: usize) -> String {
        match self.random.below(6) {
            0 if sort.is_numeric() => self.offset(sort, depth),
            1 | 2 => self.term(sort, depth),
            _ if matches!(sort, Sort::Array(_)) => self.term(sort, depth),
            _ => self.constant(sort),
        }
    }

    fn array(&mut self, array: usize, depth: usize) -> String {
        let (index, element) = self.signature.arrays[array];
        if self.style.extensions && self.random.one_in(4) {
            let sort = self.signature.sort_name(Sort::Array(array));
            return format!("((as const {sort}) {})", self.term(element, depth));
        }
        let base = self.term(Sort::Array(array), depth);
        format!("(store {base} {} {})", self.argument(index, depth), self.argument(element, depth))
    }

    /// z3's own words for connectives, and its constraints on how many formulas hold.
    fn z3_connective(&mut self, depth: usize) -> String {
        let operator = self
            .random
            .pick(&["if", "implies", "iff", "at-most", "at-least", "pble", "pbge", "pbeq"]);
        let count = match operator {
            "if" => 3,
            "implies" | "iff" => 2,
            _ => self.random.between(1, 4),
        };
        let arguments = self.terms(Sort::Bool, count, count, depth);
        let indices = match &operator[..2] {
            "at" => 1,
            "pb" => 1 + count,
            _ => return apply(operator, &arguments),
        };
        let indices = self.several(indices, indices, |g| g.random.below(4).to_string());
        apply(&apply(&format!("_ {operator}"), &indices), &arguments)
    }

    fn connective(&mut self, depth: usize) -> String {
        if self.style.extensions && self.random.one_in(12) {
            return self.z3_connective(depth);
        }
        let operator = self.random.pick(&[
            "not", "not", "and", "and", "and", "or", "or", "or", "=>", "=>", "xor", "=", "distinct",
        ]);
        let count = match (operator, self.random.below(12)) {
            ("not", _) => 1,
            ("and" | "or", 0) if self.style.extensions => 1,
            ("and" | "or", 1..=4) => self.random.between(3, 4),
            (_, 5) => 3,
            _ => 2,
        };
        apply(operator, &self.terms(Sort::Bool, count, count, depth))
    }

    /// A formula of one of the theories, whose terms are `depth` deep.
    pub(super) fn atom(&mut self, depth: usize) -> String {
        if self.random.one_in(8)
            && let Some(predicate) =
                depth.checked_sub(1).and_then(|d| self.application(Sort::Bool, d))
        {
            return predicate;
        }
        match self.theory_sort() {
            Sort::Bool => self.constant(Sort::Bool),
            sort if sort.is_numeric() => self.comparison(sort, depth),
            Sort::Word(width) => self.word_comparison(width, depth),
            Sort::Datatype(index) if self.random.one_in(3) => self.test(index, depth),
            sort => match self.random.below(12) {
                0 => apply("distinct", &self.terms(sort, 2, 4, depth)),
                1 => apply("=", &self.terms(sort, 3, 3, depth)),
                _ => apply("=", &self.pair(sort, depth)),
            },
        }
    }

    /// Two terms, seldom the same.
    pub(super) fn pair(&mut self, sort: Sort, depth: usize) -> [String; 2] {
        let (first, mut second) = (self.term(sort, depth), self.term(sort, depth));
        for _ in 0..3 {
            if first == second {
                second = self.term(sort, depth);
            }
        }
        [first, second]
    }
}
