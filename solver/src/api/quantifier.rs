//! The API's bound variables and quantifiers.

use super::term::{Head, Node};
use super::{Sort, Term};

/// Quantifiers. A query with them is often `Unknown` where it has a model.
///
/// ```
/// use sworn::{Answer, Solver, Sort, Term};
///
/// let mut solver = Solver::new()?;
/// let f = solver.declare_function("f", &[Sort::INT], &Sort::INT)?;
/// let x = Term::variable(&Sort::INT);
/// solver.assert(Term::forall([&x], f.apply([&x]).gt(&x)))?;
///
/// let shrinks = Term::exists([&x], f.apply([f.apply([&x])]).lt(&x));
/// assert!(matches!(solver.check_assuming(&[shrinks])?, Answer::Unsat(_)));
/// # Ok::<(), sworn::Error>(())
/// ```
impl Term {
    /// A new variable for quantifiers to bind. A solver refuses a term in which it is free.
    pub fn variable(sort: &Sort) -> Term {
        let (head, shape) = (Head::Variable(sort.to_string()), sort.shape.clone());
        Term::from_node(Node { head, args: Vec::new(), shape, free: Vec::new() })
    }

    /// Whether `body` holds for all values of `variables`, which [`Term::variable`] made.
    pub fn forall(
        variables: impl IntoIterator<Item = impl Into<Term>>,
        body: impl Into<Term>,
    ) -> Term {
        Term::quantifier("forall", variables, &[], body.into())
    }

    /// Whether `body` holds for some values of `variables`, which [`Term::variable`] made.
    pub fn exists(
        variables: impl IntoIterator<Item = impl Into<Term>>,
        body: impl Into<Term>,
    ) -> Term {
        Term::quantifier("exists", variables, &[], body.into())
    }

    /// [`Term::forall`], with patterns. The search tries the instances in which all the terms of one
    /// pattern are terms that it knows. Patterns never change the meaning.
    pub fn forall_matching(
        variables: impl IntoIterator<Item = impl Into<Term>>,
        patterns: &[&[Term]],
        body: impl Into<Term>,
    ) -> Term {
        Term::quantifier("forall", variables, patterns, body.into())
    }

    fn quantifier(
        keyword: &'static str,
        variables: impl IntoIterator<Item = impl Into<Term>>,
        patterns: &[&[Term]],
        body: Term,
    ) -> Term {
        let variables: Vec<Term> = variables.into_iter().map(Into::into).collect();
        if variables.is_empty() {
            return body;
        }
        let args: Vec<Term> = [body].into_iter().chain(patterns.concat()).collect();
        let mut free = Term::free_in(&args);
        free.retain(|&id| variables.iter().all(|variable| variable.id() != id));
        let patterns = patterns.iter().map(|pattern| pattern.len()).collect();
        let head = Head::Quantifier { keyword, variables, patterns };
        Term::from_node(Node { head, args, shape: Default::default(), free })
    }
}
