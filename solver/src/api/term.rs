//! Functions and terms as the API's user builds them: immutable, shared, and printed as SMT-LIB.
//! The reader checks their sorts when a solver is given them.

use super::Sort;
use super::sort::Shape;
use crate::number::Rational;
use crate::terms::{self, Text};
use num_bigint::BigInt;
use num_rational::BigRational;
use std::borrow::Cow;
use std::sync::Arc;

/// An uninterpreted function, from [`Solver::declare_function`](crate::Solver::declare_function), or
/// the selector of a [`Constructor`](crate::Constructor).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub(super) symbol: String,
    domain: Vec<Shape>,
    range: Shape,
}

impl Function {
    pub(super) fn new<'a>(
        symbol: String,
        domain: impl IntoIterator<Item = &'a Sort>,
        range: &Sort,
    ) -> Function {
        let domain = domain.into_iter().map(|sort| sort.shape.clone()).collect();
        Function { symbol, domain, range: range.shape.clone() }
    }

    /// The function's value at `args`.
    pub fn apply(&self, args: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        let shapes = self.domain.iter().chain(std::iter::repeat(&Shape::Other));
        let args = args.into_iter().zip(shapes).map(|(arg, shape)| arg.into().fitted(shape));
        Term::shaped(self.symbol.clone(), args.collect(), self.range.clone())
    }

    pub(super) fn constant(&self) -> Term {
        Term::constant(&self.symbol, self.range.clone())
    }
}

/// A term. Cloning one is cheap, and shares it.
///
/// Terms come from [`Solver::declare`](crate::Solver::declare), from Rust's `bool`, integers,
/// `BigInt` and `BigRational`, from the methods here, and from the operators `! & | ^ + - * / <<`.
/// `/` is the division of reals. An integer is converted wherever a real is needed. A query may be
/// `Unknown` if a divisor, or both sides of a product of numbers, are not constant.
///
/// ```
/// use sworn::{Solver, Sort, Term};
///
/// let x = Solver::new()?.declare("x", &Sort::REAL)?;
/// let band = (&x * 2 + 1).ge(0) & !x.equals(Term::from(1) / 3);
/// assert_eq!(band.to_string(), "(and (>= (+ (* x 2) 1) 0) (not (= x (/ 1 3))))");
/// # Ok::<(), sworn::Error>(())
/// ```
#[derive(Clone)]
pub struct Term(Arc<Node>);

pub(super) struct Node {
    pub head: Head,
    pub args: Vec<Term>,
    pub shape: Shape,
    /// The variables that are free in the arguments and not bound here, in order.
    pub free: Vec<NodeId>,
}

pub(super) enum Head {
    Text(Cow<'static, str>),
    Integer(BigInt),
    /// Holds the text of its sort.
    Variable(String),
    /// The arguments are the body and then the terms of the patterns, which have these lengths.
    Quantifier {
        keyword: &'static str,
        variables: Vec<Term>,
        patterns: Vec<usize>,
    },
}

/// The address of a node, which tells it apart while it lives.
pub(super) type NodeId = usize;

/// The default would recurse on the depth of the term.
impl Drop for Node {
    fn drop(&mut self) {
        while let Some(Term(arg)) = self.args.pop() {
            if let Some(mut node) = Arc::into_inner(arg) {
                self.args.append(&mut node.args);
            }
        }
    }
}

macro_rules! binary {
    ($($(#[$doc:meta])* $method:ident = $head:literal;)*) => {$(
        $(#[$doc])*
        pub fn $method(&self, other: impl Into<Term>) -> Term {
            Term::new($head, Term::alike([self.clone(), other.into()]).0)
        }
    )*};
}

impl Term {
    pub(super) fn from_node(node: Node) -> Term {
        Term(Arc::new(node))
    }

    /// An application whose result has no bit-vectors.
    pub(super) fn new(
        head: impl Into<Cow<'static, str>>,
        args: impl IntoIterator<Item = impl Into<Term>>,
    ) -> Term {
        Term::shaped(head, args.into_iter().map(Into::into).collect(), Shape::Other)
    }

    pub(super) fn shaped(
        head: impl Into<Cow<'static, str>>,
        args: Vec<Term>,
        shape: Shape,
    ) -> Term {
        Term::from_node(Node {
            head: Head::Text(head.into()),
            free: Term::free_in(&args),
            args,
            shape,
        })
    }

    pub(super) fn constant(text: impl ToString, shape: Shape) -> Term {
        Term::shaped(text.to_string(), Vec::new(), shape)
    }

    pub(super) fn node(&self) -> &Node {
        &self.0
    }

    pub(super) fn id(&self) -> NodeId {
        Arc::as_ptr(&self.0).addr()
    }

    pub(super) fn shape(&self) -> &Shape {
        &self.0.shape
    }

    pub(super) fn as_integer(&self) -> Option<&BigInt> {
        if let Head::Integer(value) = &self.0.head { Some(value) } else { None }
    }

    fn is_variable(&self) -> bool {
        matches!(self.0.head, Head::Variable(_))
    }

    pub(super) fn is_closed(&self) -> bool {
        self.0.free.is_empty() && !self.is_variable()
    }

    pub(super) fn free_in(terms: &[Term]) -> Vec<NodeId> {
        let variables = terms.iter().filter(|term| term.is_variable()).map(Term::id);
        let within = terms.iter().flat_map(|term| &term.0.free).copied();
        let mut free: Vec<NodeId> = variables.chain(within).collect();
        free.sort_unstable();
        free.dedup();
        free
    }

    /// `head` on `args`, or `otherwise` if there are fewer than `least`.
    fn variadic(
        head: &'static str,
        args: impl IntoIterator<Item = impl Into<Term>>,
        least: usize,
        otherwise: impl Into<Term>,
    ) -> Term {
        let term = Term::new(head, Term::alike(args).0);
        if term.0.args.len() < least { otherwise.into() } else { term }
    }

    /// Whether all of `terms` hold.
    pub fn all(terms: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        Term::variadic("and", terms, 1, true)
    }

    /// Whether any of `terms` holds.
    pub fn any(terms: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        Term::variadic("or", terms, 1, false)
    }

    /// Whether no two of `terms` are equal.
    pub fn distinct(terms: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        Term::variadic("distinct", terms, 2, true)
    }

    /// The sum of `terms`.
    pub fn sum(terms: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        match Term::alike(terms) {
            (terms, shape @ Shape::Word(_)) => Term::shaped("bvadd", terms, shape),
            (terms, _) => Term::variadic("+", terms, 1, 0),
        }
    }

    /// The array of the array sort `sort` that holds `element` at every index.
    pub fn constant_array(sort: &Sort, element: impl Into<Term>) -> Term {
        let element = element.into().fitted(&sort.shape.index_and_element()[1]);
        Term::shaped(format!("(as const {sort})"), vec![element], sort.shape.clone())
    }

    binary! {
        /// Whether `other` holds if this does.
        implies = "=>";
        /// Whether the two are equal.
        equals = "=";
        /// Whether this is less than `other`.
        lt = "<";
        /// Whether this is at most `other`.
        le = "<=";
        /// Whether this is greater than `other`.
        gt = ">";
        /// Whether this is at least `other`.
        ge = ">=";
        /// The Euclidean quotient of integers.
        div_euclid = "div";
        /// The Euclidean remainder of integers.
        rem_euclid = "mod";
    }

    /// This array's element at the index `other`.
    pub fn select(&self, other: impl Into<Term>) -> Term {
        let [index, element] = self.shape().index_and_element();
        Term::shaped("select", vec![self.clone(), other.into().fitted(&index)], element)
    }

    /// This array with `element` at `index`.
    pub fn store(&self, index: impl Into<Term>, element: impl Into<Term>) -> Term {
        let shapes = self.shape().index_and_element();
        let (index, element) = (index.into().fitted(&shapes[0]), element.into().fitted(&shapes[1]));
        Term::shaped("store", vec![self.clone(), index, element], self.shape().clone())
    }

    /// `then` if this holds, and else `otherwise`.
    pub fn ite(&self, then: impl Into<Term>, otherwise: impl Into<Term>) -> Term {
        let (branches, shape) = Term::alike([then.into(), otherwise.into()]);
        Term::shaped("ite", [self.clone()].into_iter().chain(branches).collect(), shape)
    }

    /// The absolute value.
    pub fn abs(&self) -> Term {
        Term::new("abs", [self])
    }

    /// The greatest integer that is at most this real.
    pub fn floor(&self) -> Term {
        Term::new("to_int", [self])
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Term {
        Term::constant(value, Shape::Other)
    }
}

/// # Panics
/// If the denominator is zero.
impl From<BigRational> for Term {
    fn from(value: BigRational) -> Term {
        let (numer, denom) = value.reduced().into();
        let value = Rational::new(numer.into(), denom.into());
        Term::constant(Text::default().number(&value, terms::Sort::REAL), Shape::Other)
    }
}

macro_rules! from_integer {
    ($($type:ty),*) => {$(
        impl From<$type> for Term {
            fn from(value: $type) -> Term {
                let head = Head::Integer(BigInt::from(value));
                Term::from_node(Node { head, args: Vec::new(), shape: Shape::Other, free: Vec::new() })
            }
        }
    )*};
}

from_integer!(i32, i64, u32, u64, usize, BigInt);
