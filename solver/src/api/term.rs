//! Sorts, functions and terms as the API's user builds them: immutable, shared, and printed as
//! SMT-LIB. The reader checks their sorts when a solver is given them.

use crate::number::Rational;
use crate::terms::{self, Text};
use num_bigint::BigInt;
use num_rational::BigRational;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::sync::Arc;
use std::{fmt, ops};

/// A sort. [`Solver::declare_sort`](crate::Solver::declare_sort) makes new ones.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sort(pub(super) Cow<'static, str>);

impl Sort {
    /// The truth values.
    pub const BOOL: Sort = Sort(Cow::Borrowed("Bool"));
    /// The integers.
    pub const INT: Sort = Sort(Cow::Borrowed("Int"));
    /// The real numbers.
    pub const REAL: Sort = Sort(Cow::Borrowed("Real"));

    /// The arrays from `index` to `element`.
    pub fn array(index: &Sort, element: &Sort) -> Sort {
        Sort(format!("(Array {index} {element})").into())
    }
}

impl fmt::Display for Sort {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// An uninterpreted function, from [`Solver::declare_function`](crate::Solver::declare_function).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function(pub(super) String);

impl Function {
    /// The function's value at `args`.
    pub fn apply(&self, args: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        Term::new(self.0.clone(), args)
    }
}

/// A term. Cloning one is cheap, and shares it.
///
/// Terms come from [`Solver::declare`](crate::Solver::declare), from Rust's `bool`, integers,
/// `BigInt` and `BigRational`, from the methods here, and from the operators `! & | ^ + - * /`.
/// `/` is the division of reals. An integer is converted wherever a real is needed. In an assertion
/// or an assumption, a divisor and one side of `*` must be constant.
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

struct Node {
    head: Cow<'static, str>,
    args: Vec<Term>,
}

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
            Term::new($head, [self.clone(), other.into()])
        }
    )*};
}

impl Term {
    pub(super) fn new(
        head: impl Into<Cow<'static, str>>,
        args: impl IntoIterator<Item = impl Into<Term>>,
    ) -> Term {
        Term(Arc::new(Node { head: head.into(), args: args.into_iter().map(Into::into).collect() }))
    }

    pub(super) fn leaf(text: impl ToString) -> Term {
        Term(Arc::new(Node { head: text.to_string().into(), args: Vec::new() }))
    }

    /// `head` on `args`, or `otherwise` if there are fewer than `least`.
    fn variadic(
        head: &'static str,
        args: impl IntoIterator<Item = impl Into<Term>>,
        least: usize,
        otherwise: impl Into<Term>,
    ) -> Term {
        let term = Term::new(head, args);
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
        Term::variadic("+", terms, 1, 0)
    }

    /// The array of the array sort `sort` that holds `element` at every index.
    pub fn constant_array(sort: &Sort, element: impl Into<Term>) -> Term {
        Term::new(format!("(as const {sort})"), [element])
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
        /// This array's element at the index `other`.
        select = "select";
    }

    /// This array with `element` at `index`.
    pub fn store(&self, index: impl Into<Term>, element: impl Into<Term>) -> Term {
        Term::new("store", [self.clone(), index.into(), element.into()])
    }

    /// `then` if this holds, and else `otherwise`.
    pub fn ite(&self, then: impl Into<Term>, otherwise: impl Into<Term>) -> Term {
        Term::new("ite", [self.clone(), then.into(), otherwise.into()])
    }

    /// The absolute value.
    pub fn abs(&self) -> Term {
        Term::new("abs", [self])
    }

    /// The greatest integer that is at most this real.
    pub fn floor(&self) -> Term {
        Term::new("to_int", [self])
    }

    /// The applications that occur more than once, each after its own arguments.
    fn shared(&self) -> Vec<&Term> {
        let (mut uses, mut order) = (FxHashMap::<*const Node, u32>::default(), Vec::new());
        let mut pending = vec![(self, false)];
        while let Some((term, finished)) = pending.pop() {
            if finished {
                order.push(term);
            } else if !term.0.args.is_empty() {
                let count = uses.entry(Arc::as_ptr(&term.0)).or_default();
                *count += 1;
                if *count == 1 {
                    pending.push((term, true));
                    pending.extend(term.0.args.iter().map(|arg| (arg, false)));
                }
            }
        }
        order.retain(|term| uses[&Arc::as_ptr(&term.0)] > 1);
        order
    }

    fn write(&self, f: &mut fmt::Formatter, labels: &FxHashMap<*const Node, usize>) -> fmt::Result {
        // `None` closes a list.
        let mut pending = vec![("", Some(self))];
        while let Some((before, term)) = pending.pop() {
            f.write_str(before)?;
            let Some(Term(node)) = term else { continue };
            if let Some(label) = labels.get(&Arc::as_ptr(node)) {
                write!(f, "@{label}")?;
            } else if node.args.is_empty() {
                f.write_str(&node.head)?;
            } else {
                write!(f, "({}", node.head)?;
                pending.push((")", None));
                pending.extend(node.args.iter().rev().map(|arg| (" ", Some(arg))));
            }
        }
        Ok(())
    }
}

/// SMT-LIB, with a `let` for each shared subterm.
impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (shared, mut labels) = (self.shared(), FxHashMap::default());
        for (label, term) in shared.iter().enumerate() {
            write!(f, "(let ((@{label} ")?;
            term.write(f, &labels)?;
            f.write_str(")) ")?;
            labels.insert(Arc::as_ptr(&term.0), label);
        }
        self.write(f, &labels)?;
        f.write_str(&")".repeat(shared.len()))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Term {
        term.clone()
    }
}

impl From<bool> for Term {
    fn from(value: bool) -> Term {
        Term::leaf(value)
    }
}

/// # Panics
/// If the denominator is zero.
impl From<BigRational> for Term {
    fn from(value: BigRational) -> Term {
        let (numer, denom) = value.reduced().into();
        Term::leaf(
            Text::default().number(&Rational::new(numer.into(), denom.into()), terms::Sort::REAL),
        )
    }
}

macro_rules! from_integer {
    ($($type:ty),*) => {$(
        impl From<$type> for Term {
            fn from(value: $type) -> Term {
                let value = crate::number::Int::from(BigInt::from(value));
                Term::leaf(Text::default().number(&value.into(), terms::Sort::INT))
            }
        }
    )*};
}

from_integer!(i32, i64, u32, u64, usize, BigInt);

macro_rules! operators {
    ($type:ty: $($trait:ident, $method:ident = $head:literal;)*) => {
        $(impl<T: Into<Term>> ops::$trait<T> for $type {
            type Output = Term;
            fn $method(self, other: T) -> Term {
                Term::new($head, [Term::from(self), other.into()])
            }
        })*

        impl ops::Not for $type {
            type Output = Term;
            fn not(self) -> Term {
                Term::new("not", [self])
            }
        }

        impl ops::Neg for $type {
            type Output = Term;
            fn neg(self) -> Term {
                Term::new("-", [self])
            }
        }
    };
    ($($list:tt)*) => {
        operators!(Term: $($list)*);
        operators!(&Term: $($list)*);
    };
}

operators! {
    BitAnd, bitand = "and";
    BitOr, bitor = "or";
    BitXor, bitxor = "xor";
    Add, add = "+";
    Sub, sub = "-";
    Mul, mul = "*";
    Div, div = "/";
}
