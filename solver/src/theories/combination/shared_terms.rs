//! An estimate of the shared terms of Nelson and Oppen, which decides which theories hear of an
//! equality of numbers.
//!
//! Terms that are equated, or chosen between, form a *family*. If no function or array touches a
//! family, it stays out of the congruence closure. Otherwise a term stays out of arithmetic unless
//! it is *computed*: a constant, or under an operator or a comparison. A wrong guess costs only time,
//! because the check of the model finds it.
//!
//! ```text
//! f(x) = y and y = z    only the closure hears of these
//! y < 3                 now y is computed, and arithmetic has a say in its class
//! ```

use crate::terms::{Holds, Op, SortKind, Term, Terms};
use smallvec::{SmallVec, smallvec};

#[derive(Clone, Copy, Default)]
pub(super) struct Usage {
    /// A member is computed or compared.
    pub(super) arithmetic: bool,
    /// A member is an argument or a result of a function or an array.
    pub(super) functions: bool,
}

/// A union-find structure over the terms that have been scanned.
#[derive(Default)]
pub(super) struct Families {
    parents: Vec<u32>,
    usages: Vec<Usage>,
    /// By term: whether arithmetic is sure to give it a value.
    computed: Vec<bool>,
    /// The script has declared a function or a datatype, or named an array sort.
    has_functions: bool,
    /// Then an instance may put any term under a function.
    has_quantifiers: bool,
    symbols_seen: usize,
}

impl Families {
    /// Takes in the terms that were made since the last call.
    pub(super) fn scan(&mut self, terms: &Terms) {
        self.has_quantifiers = terms.any_holds(Holds::QUANTIFIER);
        self.has_functions |= self.has_quantifiers;
        if !self.has_functions {
            let symbols = terms.symbols().skip(self.symbols_seen);
            self.has_functions = symbols
                .inspect(|_| self.symbols_seen += 1)
                .any(|symbol| !terms.symbol(symbol).domain.is_empty())
                || terms.sorts.has_datatypes()
                || terms.sorts.kinds().iter().any(|kind| matches!(kind, SortKind::Array { .. }));
        }
        while self.has_functions && self.parents.len() < terms.count() {
            self.add(terms, Term::from_index(self.parents.len()));
        }
    }

    fn add(&mut self, terms: &Terms, term: Term) {
        self.parents.push(term.index() as u32);
        self.usages.push(Usage::default());
        self.computed.push(terms.constant(term).is_some());
        // What is under a binder is never encoded, and its instances are scanned on their own.
        if !terms.is_closed(term) {
            return;
        }
        let args = terms.args(term);
        let is_variable =
            |term: &Term| terms.sort(*term).is_numeric() && terms.constant(*term).is_none();
        let members = args.iter().copied().chain([term]).filter(is_variable);
        match terms.op(term) {
            _ if args.is_empty() => {}
            Op::Forall => {}
            Op::Equal | Op::Distinct | Op::Ite => _ = members.reduce(|a, b| self.join(a, b)),
            Op::Symbol(_)
            | Op::Select
            | Op::Store
            | Op::ConstArray(_)
            | Op::Diff
            | Op::Witness(_)
            | Op::Constructor(..)
            | Op::Selector(..) => {
                members.for_each(|member| self.usage(member).functions = true);
            }
            _ => members.for_each(|member| self.compute(terms, member)),
        }
    }

    /// Notes that arithmetic needs a term, and so the branches of an `ite`.
    pub(super) fn compute(&mut self, terms: &Terms, term: Term) {
        let mut pending: SmallVec<[Term; 8]> = smallvec![term];
        while let Some(term) = pending.pop() {
            if self.computed.get(term.index()) == Some(&false) {
                self.computed[term.index()] = true;
                self.usage(term).arithmetic = true;
                if terms.op(term) == Op::Ite {
                    pending.extend_from_slice(&terms.args(term)[1..]);
                }
            }
        }
    }

    pub(super) fn is_computed(&self, term: Term) -> bool {
        self.computed.get(term.index()) == Some(&true)
    }

    fn find(&mut self, term: Term) -> usize {
        let mut member = term.index();
        while self.parents[member] as usize != member {
            self.parents[member] = self.parents[self.parents[member] as usize];
            member = self.parents[member] as usize;
        }
        member
    }

    fn usage(&mut self, term: Term) -> &mut Usage {
        let family = self.find(term);
        &mut self.usages[family]
    }

    fn join(&mut self, a: Term, b: Term) -> Term {
        let (kept, joined) = (self.find(a), self.find(b));
        self.parents[joined] = kept as u32;
        self.usages[kept] = self.usages[kept].or(self.usages[joined]);
        a
    }

    /// How the families of these terms are used. A term that is not scanned yet is not used at all.
    pub(super) fn usage_of(&mut self, terms: &[Term]) -> Usage {
        let scanned = self.parents.len();
        let known = terms.iter().filter(|term| term.index() < scanned);
        let least = Usage { arithmetic: false, functions: self.has_quantifiers };
        known.fold(least, |usage, &term| usage.or(*self.usage(term)))
    }
}

impl Usage {
    fn or(self, other: Usage) -> Usage {
        Usage {
            arithmetic: self.arithmetic || other.arithmetic,
            functions: self.functions || other.functions,
        }
    }
}
