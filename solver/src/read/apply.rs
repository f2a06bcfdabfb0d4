//! Checks the sorts of an application's arguments, coerces them, and makes the term.

use super::abbreviation::{Abbreviation, Expansion, Indices, width};
use super::build::Builder;
use super::{Parse, fault};
use crate::number::Int;
use crate::terms::{Arity, BvOp, Op, Sort, Takes, Term, Terms};
use rustc_hash::FxHashSet;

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
    Count {
        least: usize,
        most: usize,
    },
    Sort {
        index: usize,
        expected: String,
    },
    /// The rest of a sentence that starts with the name.
    Other(String),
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
        self.check(signature.arity, signature.takes)?;
        self.check_fields(op)?;
        if let Arity::Nested(_) = signature.arity {
            let nest = |left, &right| self.builder.make(self.terms, op, &[left, right], self.at);
            return Ok(self.args[1..].iter().try_fold(self.args[0], nest)?);
        }
        Ok(self.builder.make(self.terms, op, self.args, self.at)?)
    }

    pub fn abbreviation(&mut self, row: &Abbreviation, indices: &[Int]) -> Result<Term, Misuse> {
        self.check(row.arity, row.takes)?;
        if row.indices == Indices::Weights {
            self.count(indices.len() - 1, indices.len() - 1)?;
        }
        let before = self.terms.count();
        let term = (row.expand)(&mut Expansion { terms: self.terms, indices }, self.args)?;
        self.builder.count_since(self.terms, before, self.at)?;
        Ok(term)
    }

    pub fn definition(&mut self, domain: &[Sort], body: Term) -> Result<Term, Misuse> {
        self.each(domain.len(), |_, index| domain[index])?;
        Ok(self.builder.expand(self.terms, body, self.args, self.at)?)
    }

    #[cold]
    pub fn refuse<T>(&self, name: &str, misuse: Misuse) -> Parse<T> {
        let message = match misuse {
            Misuse::Limit(fault) => return Err(fault),
            Misuse::Other(rest) => format!("{name} {rest}"),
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

    /// Applies a row of the table of operators.
    #[inline]
    fn check(&mut self, arity: Arity, takes: Takes) -> Result<(), Misuse> {
        match arity {
            Arity::Exactly(count) => self.count(count.into(), count.into())?,
            Arity::AtLeast(least) | Arity::Nested(least) => self.count(least.into(), ANY)?,
            Arity::Declared => {}
        }
        match takes {
            Takes::Nothing | Takes::Fields => Ok(()),
            Takes::All(sort) => self.all(sort),
            Takes::Alike => self.unify(0),
            Takes::Numbers => self.numeric(),
            Takes::Branches => self.expect(0, Sort::BOOL).and_then(|()| self.unify(1)),
            Takes::Access => self.array_access(),
            Takes::Arrays => self.array().and_then(|_| self.unify(0)),
            Takes::Words => (0..self.args.len()).try_for_each(|index| self.word(index)),
            Takes::EqualWords => self.word(0).and_then(|()| self.all(self.sort(0))),
        }
    }

    /// Checks what depends on the operator's own fields.
    #[inline]
    fn check_fields(&mut self, op: Op) -> Result<(), Misuse> {
        match op {
            Op::Symbol(symbol) => {
                let arity = self.terms.symbol(symbol).domain.len();
                self.each(arity, |terms, index| terms.symbol(symbol).domain[index])
            }
            Op::ConstArray(sort) => {
                self.all(self.terms.sorts.array(sort).expect("the head was checked").1)
            }
            Op::Bv(op) => self.check_widths(op),
            Op::Constructor(sort, constructor) => {
                let arity = self.field_count(sort, constructor)?;
                self.each(arity, |terms, index| terms.sorts.fields(sort, constructor)[index].sort)
            }
            Op::Selector(constructor, field) => {
                let count = self.field_count(self.sort(0), constructor)?;
                require((field as usize) < count, "names no field")
            }
            Op::Tester(constructor) => self.field_count(self.sort(0), constructor).map(drop),
            Op::Forall => {
                let (last, mut seen) = (self.args.len() - 1, FxHashSet::default());
                let is_new = |&arg| self.terms.as_variable(arg).is_some() && seen.insert(arg);
                require(self.args[..last].iter().all(is_new), "needs different variables")?;
                self.expect(last, Sort::BOOL)
            }
            Op::Witness(index) => {
                let (terms, quantifier) = (&*self.terms, self.args[0]);
                let fits = terms.op(quantifier) == Op::Forall
                    && terms.is_closed(quantifier)
                    && (index as usize) < terms.binder(quantifier).0.len();
                require(fits, "needs a closed quantifier with that variable")
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn check_widths(&self, op: BvOp) -> Result<(), Misuse> {
        match op {
            BvOp::Extract(high, low) if high < low => {
                require(false, "needs its higher index first")
            }
            BvOp::Extract(high, _) | BvOp::Bit(high) => match self.terms.width(self.args[0]) {
                width if high < width => Ok(()),
                width => Err(Misuse::Other(format!("needs an index below the width, {width}"))),
            },
            _ => {
                self.terms.result_width(op, self.args).map_or(Ok(()), |bits| width(bits).map(drop))
            }
        }
    }

    fn field_count(&self, sort: Sort, constructor: u32) -> Result<usize, Misuse> {
        let constructor = self.terms.sorts.constructors(sort).get(constructor as usize);
        constructor.map(|it| it.fields.len()).ok_or(Misuse::Other("names no constructor".into()))
    }

    #[inline]
    pub fn count(&self, least: usize, most: usize) -> Result<(), Misuse> {
        let fits = (least..=most).contains(&self.args.len());
        if fits { Ok(()) } else { Err(Misuse::Count { least, most }) }
    }

    #[inline]
    pub fn sort(&self, index: usize) -> Sort {
        self.terms.sort(self.args[index])
    }

    #[inline]
    fn expect(&mut self, index: usize, sort: Sort) -> Result<(), Misuse> {
        if self.sort(index) == sort { Ok(()) } else { self.coerce(index, sort) }
    }

    fn coerce(&mut self, index: usize, sort: Sort) -> Result<(), Misuse> {
        if (self.sort(index), sort) != (Sort::INT, Sort::REAL) {
            return Err(Misuse::Sort { index, expected: self.terms.show_sort(sort).to_string() });
        }
        self.args[index] = self.builder.coerce_to_real(self.terms, self.args[index], self.at)?;
        Ok(())
    }

    #[inline]
    fn each(&mut self, count: usize, sort: impl Fn(&Terms, usize) -> Sort) -> Result<(), Misuse> {
        self.count(count, count)?;
        (0..count).try_for_each(|index| self.expect(index, sort(self.terms, index)))
    }

    #[inline]
    fn all(&mut self, sort: Sort) -> Result<(), Misuse> {
        (0..self.args.len()).try_for_each(|index| self.expect(index, sort))
    }

    /// Gives the arguments from `first` on one sort.
    #[inline]
    fn unify(&mut self, first: usize) -> Result<(), Misuse> {
        let mut sort = self.sort(first);
        let is_real = |&arg: &Term| self.terms.sort(arg) == Sort::REAL;
        if sort == Sort::INT && self.args[first..].iter().any(is_real) {
            sort = Sort::REAL;
        }
        (first..self.args.len()).try_for_each(|index| self.expect(index, sort))
    }

    #[inline]
    fn numeric(&mut self) -> Result<(), Misuse> {
        if !self.sort(0).is_numeric() {
            return Err(Misuse::Sort { index: 0, expected: "Int or Real".into() });
        }
        self.unify(0)
    }

    #[inline]
    fn word(&self, index: usize) -> Result<(), Misuse> {
        if !self.terms.is_word(self.args[index]) {
            return Err(Misuse::Sort { index, expected: "a bit-vector".into() });
        }
        Ok(())
    }

    fn array_access(&mut self) -> Result<(), Misuse> {
        let (index, element) = self.array()?;
        let mut sorts = (1..self.args.len()).zip([index, element]);
        sorts.try_for_each(|(index, sort)| self.expect(index, sort))
    }

    /// The index and element sorts of the first argument.
    fn array(&self) -> Result<(Sort, Sort), Misuse> {
        let sorts = self.terms.sorts.array(self.sort(0));
        sorts.ok_or_else(|| Misuse::Sort { index: 0, expected: "an array".into() })
    }
}

fn require(holds: bool, complaint: &str) -> Result<(), Misuse> {
    if holds { Ok(()) } else { Err(Misuse::Other(complaint.into())) }
}

/// The application of `op` to `args`, if it is well-sorted.
pub fn well_sorted(terms: &mut Terms, op: Op, args: &mut [Term]) -> Option<Term> {
    Application { builder: &mut Builder::default(), terms, args, at: 0 }.operator(op).ok()
}
