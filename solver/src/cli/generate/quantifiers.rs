//! Quantified formulas, and problems that instances and witnesses decide. Bound variables often
//! hide other names, since capture is where solvers go wrong.

use super::{Generator, Sort, apply, combine};

type Variables = Vec<(String, Sort)>;

fn names(variables: &Variables) -> Vec<String> {
    variables.iter().map(|variable| variable.0.clone()).collect()
}

impl Generator {
    fn bind(&self, quantifier: &str, variables: &[(String, Sort)], body: &str) -> String {
        let binding =
            |(name, sort): &(String, Sort)| format!("({name} {})", self.signature.sort_name(*sort));
        format!(
            "({quantifier} ({}) {body})",
            Vec::from_iter(variables.iter().map(binding)).join(" ")
        )
    }

    fn some_variables(&mut self, most: usize) -> Variables {
        let sorts = self.several(1, most, Generator::any_sort);
        self.variables(&sorts)
    }

    /// What `make` gives in the scope of these variables.
    fn under<T>(&mut self, variables: &Variables, make: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.signature.locals.len();
        self.signature.locals.extend_from_slice(variables);
        let made = make(self);
        self.signature.locals.truncate(outer);
        made
    }

    /// A quantifier at any polarity. Its patterns are random, so some miss a variable.
    pub(super) fn quantified(&mut self, depth: usize) -> String {
        let variables = self.some_variables(2);
        let body = self.under(&variables, |g| {
            let body = g.term(Sort::Bool, depth.clamp(1, 2));
            let sort = g.any_sort();
            let pattern = g.application(sort, 0).filter(|_| g.random.one_in(3));
            g.annotate(body, pattern)
        });
        let quantifier = self.random.pick(&["forall", "forall", "exists"]);
        self.bind(quantifier, &variables, &body)
    }

    fn annotate(&mut self, body: String, pattern: Option<String>) -> String {
        let mut attributes = String::new();
        match (pattern, self.random.below(8)) {
            (Some(term), 0) if self.style.extensions => {
                attributes += &format!(" :no-pattern {term}")
            }
            (Some(terms), _) => attributes += &format!(" :pattern ({terms})"),
            (None, _) => {}
        }
        if self.style.extensions && self.random.one_in(3) {
            let (name, weight) = (self.commands.len(), self.random.below(4));
            attributes += &format!(" :qid q{name} :skolemid k{name} :weight {weight}");
        }
        if attributes.is_empty() { body } else { format!("(! {body}{attributes})") }
    }

    /// As a verifier writes: functions defined by axioms with patterns, and facts about their calls.
    pub(super) fn axioms(&mut self) -> Vec<String> {
        let mut assertions = Vec::new();
        for _ in 0..self.random.between(1, 3) {
            let (variables, result) = (self.some_variables(2), self.any_sort());
            let sorts = Vec::from_iter(variables.iter().map(|variable| variable.1));
            // A definition that mentions its own function is a matching loop.
            let early = self.random.one_in(4).then(|| self.declare(sorts.clone(), result));
            let (value, guard) = self.under(&variables, |g| (g.term(result, 1), g.literal(0)));
            let function = early.unwrap_or_else(|| self.declare(sorts.clone(), result));
            let call = apply(&function, &names(&variables));
            let law = match self.random.below(4) {
                0 => format!("(=> {guard} (= {call} {value}))"),
                1 if result.is_numeric() => format!("(<= {value} {call})"),
                _ => format!("(= {call} {value})"),
            };
            let pattern = self.random.one_in(2).then_some(call.clone());
            let law = self.annotate(law, pattern);
            assertions.push(self.bind("forall", &variables, &law));
            if self.random.one_in(2) {
                assertions.push(self.at_ground(&variables, &format!("(distinct {call} {value})")));
            }
        }
        assertions.extend(self.several(1, self.scale + 1, |g| g.literal(2)));
        assertions
    }

    /// An instance of `body`, by `let`.
    fn at_ground(&mut self, variables: &Variables, body: &str) -> String {
        let binding = |(name, sort): &(String, Sort)| format!("({name} {})", self.term(*sort, 1));
        format!("(let ({}) {body})", Vec::from_iter(variables.iter().map(binding)).join(" "))
    }

    /// A multi-pattern: a relation is transitive, and a path in it may have a gap.
    pub(super) fn transitivity(&mut self) -> Vec<String> {
        let sort = self.theory_sort();
        let relation = self.declare(vec![sort; 2], Sort::Bool);
        let variables = self.variables(&[sort; 3]);
        let edge = |a: &String, b: &String| format!("({relation} {a} {b})");
        let [x, y, z] = [0, 1, 2].map(|n| &variables[n].0);
        let premises = format!("{} {}", edge(x, y), edge(y, z));
        let law = format!("(=> (and {premises}) {})", edge(x, z));
        let law =
            if self.random.one_in(2) { format!("(! {law} :pattern ({premises}))") } else { law };
        let points = self.several(3, 5, |g| g.declare(Vec::new(), sort));
        let mut assertions = Vec::from_iter(points.windows(2).map(|link| edge(&link[0], &link[1])));
        if self.random.one_in(3) {
            assertions[1] = format!("(or {} {})", assertions[1], self.literal(0));
        }
        assertions.push(format!("(not {})", edge(&points[0], &points[points.len() - 1])));
        assertions.push(self.bind("forall", &variables, &law));
        self.random.shuffle(&mut assertions);
        assertions
    }

    /// One body under two prefixes, and the claim that one formula does not imply the other. Where
    /// the claim is true, only a witness that forgets what it depends on refutes it.
    pub(super) fn prefixes(&mut self) -> Vec<String> {
        let variables = self.some_variables(3);
        let predicate = self.declare(variables.iter().map(|v| v.1).collect(), Sort::Bool);
        let mut parts = self.under(&variables, |g| g.several(0, 1, |g| g.literal(1)));
        parts.push(apply(&predicate, &names(&variables)));
        let body = combine(self.random.pick(&["and", "or", "xor"]), &parts);
        let quantifier = |g: &mut Self| g.random.pick(&["forall", "exists"]);
        let mut prefix = Vec::from_iter(variables.iter().map(|v| (quantifier(self), v.clone())));
        let close = |g: &Self, prefix: &[(&str, (String, Sort))]| {
            let bind = |body: String, (quantifier, variable): &(&str, (String, Sort))| {
                g.bind(quantifier, std::slice::from_ref(variable), &body)
            };
            prefix.iter().fold(body.clone(), bind)
        };
        let premise = close(self, &prefix);
        self.random.shuffle(&mut prefix);
        prefix[0].0 = if self.random.one_in(3) { quantifier(self) } else { prefix[0].0 };
        let conclusion = if self.random.one_in(4) {
            self.at_ground(&variables, &body)
        } else {
            close(self, &prefix)
        };
        match self.random.below(4) {
            0 => vec![format!("(xor {premise} {conclusion})")],
            1 => vec![format!("(ite {conclusion} false {premise})")],
            _ => vec![premise, format!("(not {conclusion})")],
        }
    }

    /// A sort with only these elements, which symmetry and models must respect.
    pub(super) fn finite_domain(&mut self) -> Vec<String> {
        let sort = self.theory_sort();
        let elements = self.several(1, 3, |g| g.declare(Vec::new(), sort));
        let cases = Vec::from_iter(elements.iter().map(|element| format!("(= ?e {element})")));
        let mut assertions = self.several(1, self.scale, |g| g.term(Sort::Bool, 2));
        assertions.push(self.bind("forall", &[("?e".into(), sort)], &combine("or", &cases)));
        assertions
    }
}
