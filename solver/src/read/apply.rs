//! Checks the sorts of an application's arguments, coerces them, and makes the term.

use super::build::Builder;
use super::{Parse, fault};
use crate::terms::{Op, Sort, Term, Terms};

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
        use Op::*;
        match op {
            And | Or => self.all(0, ANY, Sort::BOOL)?,
            Not(_) | Box(_) => self.all(1, 1, Sort::BOOL)?,
            Implies | Xor => self.all(2, ANY, Sort::BOOL)?,
            Equal | Distinct => {
                self.count(2, ANY)?;
                self.unify(0)?;
            }
            Ite => {
                self.count(3, 3)?;
                self.expect(0, Sort::BOOL)?;
                self.unify(1)?;
            }
            Add | Sub | Mul => self.numeric(1, ANY)?,
            Le | Lt | Ge | Gt => self.numeric(2, ANY)?,
            Abs | ToReal => self.numeric(1, 1)?,
            Divide => self.all(2, ANY, Sort::REAL)?,
            Div => self.all(2, ANY, Sort::INT)?,
            Mod | Rem => self.all(2, 2, Sort::INT)?,
            ToInt | IsInt => self.all(1, 1, Sort::REAL)?,
            Divisible(_) => self.all(1, 1, Sort::INT)?,
            Select => self.array_access(2)?,
            Store => self.array_access(3)?,
            ConstArray(sort) => {
                let (_, element) = self.terms.sorts.array(sort).expect("the head was checked");
                self.all(1, 1, element)?;
            }
            Symbol(symbol) => {
                let arity = self.terms.symbol(symbol).domain.len();
                self.count(arity, arity)?;
                for index in 0..arity {
                    self.expect(index, self.terms.symbol(symbol).domain[index])?;
                }
            }
            Diff => {
                self.count(2, 2)?;
                self.array()?;
                self.unify(0)?;
            }
            Number(_) | Parameter(_) | True | False => unreachable!("a leaf is not applied"),
        }
        if matches!(op, Xor | Div | Divide) {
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
    fn all(&mut self, least: usize, most: usize, sort: Sort) -> Result<(), Misuse> {
        self.count(least, most)?;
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
    fn numeric(&mut self, least: usize, most: usize) -> Result<(), Misuse> {
        self.count(least, most)?;
        if !self.terms.sort(self.args[0]).is_numeric() {
            return Err(Misuse::Sort { index: 0, expected: "Int or Real".into() });
        }
        self.unify(0)
    }

    fn array_access(&mut self, count: usize) -> Result<(), Misuse> {
        self.count(count, count)?;
        let (index, element) = self.array()?;
        (1..count).zip([index, element]).try_for_each(|(index, sort)| self.expect(index, sort))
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
