//! The API's algebraic datatypes.

use super::name::symbol;
use super::{Function, Sort, Term};
use crate::Error;

/// An algebraic datatype, for [`Solver::declare_datatypes`](crate::Solver::declare_datatypes).
///
/// ```
/// use sworn::{Answer, Datatype, Solver, Sort, Term, Value};
///
/// let mut list = Datatype::new("List")?;
/// let nil = list.constructor("nil", &[])?;
/// let cons = list.constructor("cons", &[("head", &Sort::INT), ("tail", &list.sort())])?;
///
/// let mut solver = Solver::new()?;
/// solver.declare_datatypes(&[&list])?;
/// let xs = solver.declare("xs", &list.sort())?;
/// solver.assert(xs.equals(cons.apply([Term::from(7), nil.constant()])))?;
///
/// let Answer::Sat(mut model) = solver.check()? else { panic!("it has a model") };
/// let Value::Constructed(value) = model.value(&xs)? else { panic!("it is a list") };
/// assert_eq!((value.constructor(), &value.fields()[0]), ("cons", &Value::Int(7.into())));
///
/// let tail = cons.selectors()[1].apply([&xs]);
/// assert!(matches!(solver.check_assuming(&[cons.test(tail)])?, Answer::Unsat(_)));
/// # Ok::<(), sworn::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Datatype {
    sort: Sort,
    /// The declaration of each constructor.
    pub(super) constructors: Vec<String>,
}

impl Datatype {
    /// A datatype with no constructor yet.
    pub fn new(name: &str) -> Result<Datatype, Error> {
        Ok(Datatype { sort: Sort::named(symbol(name)?), constructors: Vec::new() })
    }

    /// Its sort, which the fields of the datatypes that are declared with it may have.
    pub fn sort(&self) -> Sort {
        self.sort.clone()
    }

    /// Adds a constructor. Each field has the name of its selector, and a sort.
    pub fn constructor(
        &mut self,
        name: &str,
        fields: &[(&str, &Sort)],
    ) -> Result<Constructor, Error> {
        let (name, mut selectors) = (symbol(name)?, Vec::new());
        let mut declaration = format!("({name}");
        for &(selector, sort) in fields {
            let selector = symbol(selector)?;
            declaration += &format!(" ({selector} {sort})");
            selectors.push(Function::new(selector, [&self.sort], sort));
        }
        self.constructors.push(declaration + ")");
        let function = Function::new(name, fields.iter().map(|&(_, sort)| sort), &self.sort);
        Ok(Constructor { function, selectors })
    }
}

/// A constructor of a [`Datatype`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    function: Function,
    selectors: Vec<Function>,
}

impl Constructor {
    /// The value with these fields.
    pub fn apply(&self, fields: impl IntoIterator<Item = impl Into<Term>>) -> Term {
        self.function.apply(fields)
    }

    /// The value of a constructor with no fields.
    pub fn constant(&self) -> Term {
        self.function.constant()
    }

    /// Whether this constructor made `term`.
    pub fn test(&self, term: impl Into<Term>) -> Term {
        Term::new(format!("(_ is {})", self.function.symbol), [term])
    }

    /// The selector of each field. On another constructor's values, it is uninterpreted.
    pub fn selectors(&self) -> &[Function] {
        &self.selectors
    }
}
