//! Checks the sorts of an application's arguments, coerces them, and makes the term.

use super::build::Builder;
use super::{Parse, fault};
use crate::terms::{Arity, Op, Sort, Takes, Term, Terms};

const ANY: usize = usize::MAX;

/// An application that is being checked.
pub struct Application<'a> {
    pub builder: &'a mut Builder,
    pub terms: &'a mut Terms,
    pub args: &'a mut [Term],
    pub at: usize,
}

/// What is wrong with an application. The caller knows the operator's name.
pub enum Misuse {
    Count { least: usize, most: usize },
    Sort { index: usize, expected: String },
    Limit(Box<super::Fault>),
}

impl From<Box<super::Fault>> for Misuse {
    fn from(fault: Box<super::Fault>) -> Misuse {
        Misuse::Limit(fault)
    }
}

impl Application<'_> {
    #[inline]
    pub fn operator(&mut self, op: Op) -> Result<Term, Misuse> {
        let signature = op.signature();
        match signature.arity {
            Arity::Exactly(count) => self.count(count.into(), count.into())?,
            Arity::AtLeast(least) => self.count(least.into(), ANY)?,
            Arity::Nested => self.count(2, ANY)?,
            Arity::Declared => {}
        }
        match (signature.takes, op) {
            (Takes::Nothing, _) => {}
            (Takes::All(sort), _) => self.all(sort)?,
            (Takes::Alike, _) => self.unify(0)?,
            (Takes::Numbers, _) => self.numeric()?,
            (Takes::Branches, _) => self.expect(0, Sort::BOOL).and_then(|()| self.unify(1))?,
            (Takes::Access, _) => self.array_access()?,
            (Takes::Arrays, _) => self.array().and_then(|_| self.unify(0))?,
            (Takes::Element, Op::ConstArray(sort)) => {
                self.all(self.terms.sorts.array(sort).expect("the head was checked").1)?;
            }
            (Takes::Declared, Op::Symbol(symbol)) => {
                let arity = self.terms.symbol(symbol).domain.len();
                self.count(arity, arity)?;
                for index in 0..arity {
                    self.expect(index, self.terms.symbol(symbol).domain[index])?;
                }
            }
            (Takes::Element | Takes::Declared, _) => unreachable!("the table has no such row"),
        }
        if signature.arity == Arity::Nested {
            let nest = |left, &right| self.builder.make(self.terms, op, &[left, right], self.at);
            return Ok(self.args[1..].iter().try_fold(self.args[0], nest)?);
        }
        Ok(self.builder.make(self.terms, op, self.args, self.at)?)
    }

    pub fn definition(&mut self, domain: &[Sort], body: Term) -> Result<Term, Misuse> {
        self.count(domain.len(), domain.len())?;
        for (index, &sort) in domain.iter().enumerate() {
            self.expect(index, sort)?;
        }
        Ok(self.builder.expand(self.terms, body, self.args, self.at)?)
    }

    #[cold]
    pub fn refuse<T>(&self, name: &str, misuse: Misuse) -> Parse<T> {
        let message = match misuse {
            Misuse::Limit(fault) => return Err(fault),
            Misuse::Count { least, most } => {
                let bound = if least == most { "" } else { "at least " };
                let plural = if least == 1 { "" } else { "s" };
                format!("{name} takes {bound}{least} argument{plural}, not {}", self.args.len())
            }
            Misuse::Sort { index, expected } => {
                let found = self.terms.show_sort(self.terms.sort(self.args[index]));
                format!("argument {} of {name} has sort {found}, not {expected}", index + 1)
            }
        };
        fault(self.at, message)
    }

    #[inline]
    fn count(&self, least: usize, most: usize) -> Result<(), Misuse> {
        let fits = (least..=most).contains(&self.args.len());
        if fits { Ok(()) } else { Err(Misuse::Count { least, most }) }
    }

    #[inline]
    fn expect(&mut self, index: usize, sort: Sort) -> Result<(), Misuse> {
        if self.terms.sort(self.args[index]) == sort { Ok(()) } else { self.coerce(index, sort) }
    }

    fn coerce(&mut self, index: usize, sort: Sort) -> Result<(), Misuse> {
        let arg = self.args[index];
        if (self.terms.sort(arg), sort) != (Sort::INT, Sort::REAL) {
            return Err(Misuse::Sort { index, expected: self.terms.show_sort(sort).to_string() });
        }
        self.args[index] = self.builder.coerce_to_real(self.terms, arg, self.at)?;
        Ok(())
    }

    #[inline]
    fn all(&mut self, sort: Sort) -> Result<(), Misuse> {
        (0..self.args.len()).try_for_each(|index| self.expect(index, sort))
    }

    /// Gives the arguments from `first` on one sort.
    #[inline]
    fn unify(&mut self, first: usize) -> Result<(), Misuse> {
        let mut sort = self.terms.sort(self.args[first]);
        let is_real = |&arg: &Term| self.terms.sort(arg) == Sort::REAL;
        if sort == Sort::INT && self.args[first..].iter().any(is_real) {
            sort = Sort::REAL;
        }
        (first..self.args.len()).try_for_each(|index| self.expect(index, sort))
    }

    #[inline]
    fn numeric(&mut self) -> Result<(), Misuse> {
        if !self.terms.sort(self.args[0]).is_numeric() {
            return Err(Misuse::Sort { index: 0, expected: "Int or Real".into() });
        }
        self.unify(0)
    }

    fn array_access(&mut self) -> Result<(), Misuse> {
        let (index, element) = self.array()?;
        (1..self.args.len())
            .zip([index, element])
            .try_for_each(|(index, sort)| self.expect(index, sort))
    }

    /// The index and element sorts of the first argument.
    fn array(&self) -> Result<(Sort, Sort), Misuse> {
        let sorts = self.terms.sorts.array(self.terms.sort(self.args[0]));
        sorts.ok_or_else(|| Misuse::Sort { index: 0, expected: "an array".into() })
    }
}

/// The application of `op` to `args`, if it is well-sorted.
pub fn well_sorted(terms: &mut Terms, op: Op, args: &mut [Term]) -> Option<Term> {
    Application { builder: &mut Builder::default(), terms, args, at: 0 }.operator(op).ok()
}
