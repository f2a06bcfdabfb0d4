//! The normal form of arithmetic atoms, in which equivalent atoms are one atom.
//!
//! A *column* is a leaf, or a *form*: a sum of leaves with coprime integer coefficients, the first
//! of them positive. Every atom says `column <= bound`. A checker scales and rounds an atom's meaning
//! to this same shape, so Farkas multipliers apply to columns as they are.

use super::Arithmetic;
use crate::env::Env;
use crate::number::{DeltaRational, Int, Rational};
use crate::proof::Witness;
use crate::sat::{Lit, Sat, Var};
use crate::terms::{Op, Prop, Sort, Term, TermTable, Terms};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Column(u32);

impl Column {
    pub(super) const NONE: Column = Column(u32::MAX);

    #[inline]
    pub fn from_index(index: usize) -> Column {
        Column(index as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Leaves in ascending order, with their coefficients.
pub type Form = [(Column, Int)];

struct Definition {
    /// `None` for a leaf.
    form: Option<Arc<Form>>,
    /// A leaf's term, or a form's once one was needed.
    term: Option<Term>,
    is_int: bool,
    /// Indices of the column's atoms, by ascending bound.
    atoms: Vec<u32>,
}

pub struct Atom {
    pub column: Column,
    /// True if `column <= at_most`, false if `column >= at_least`.
    pub lit: Lit,
    pub at_most: DeltaRational,
    pub at_least: DeltaRational,
    /// Only splits and cuts have asked for it, so no assertion rests on it.
    is_auxiliary: bool,
}

impl Atom {
    pub(super) fn is_auxiliary(&self) -> bool {
        self.is_auxiliary
    }
}

/// The lower and the upper bound of a column, each with its literal.
pub(super) type Range<'a> = [Option<(Lit, &'a DeltaRational)>; 2];

const NO_ATOM: u32 = u32::MAX;

#[derive(Default)]
pub struct Atoms {
    columns: Vec<Definition>,
    leaves: Vec<Column>,
    by_term: TermTable<Column>,
    forms: FxHashMap<Arc<Form>, Column>,
    atoms: Vec<Atom>,
    by_var: Vec<u32>,
    /// The numbers of columns and atoms at each open scope.
    scopes: Vec<(usize, usize)>,
}

impl Atoms {
    #[inline]
    pub fn column_count(&self) -> usize {
        self.columns.len()
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> + Clone + use<> {
        (0..self.columns.len()).map(Column::from_index)
    }

    pub fn leaves(&self) -> &[Column] {
        &self.leaves
    }

    /// All atoms, oldest first.
    pub fn all(&self) -> &[Atom] {
        &self.atoms
    }

    /// `None` for a leaf.
    #[inline]
    pub fn form(&self, column: Column) -> Option<&Form> {
        self.columns[column.index()].form.as_deref()
    }

    /// The two leaves of a column that is their difference, or else the one leaf that it is.
    pub fn difference(&self, column: Column) -> Option<(Column, Option<Column>)> {
        match self.form(column) {
            None => Some((column, None)),
            Some([(x, a), (y, b)]) if a.is_one() && *b == Int::MINUS_ONE => Some((*x, Some(*y))),
            Some(_) => None,
        }
    }

    #[inline]
    pub fn is_int(&self, column: Column) -> bool {
        self.columns[column.index()].is_int
    }

    #[inline]
    pub fn of_var(&self, var: Var) -> Option<&Atom> {
        self.atoms.get(*self.by_var.get(var.index())? as usize)
    }

    pub fn find_leaf(&self, term: Term) -> Option<Column> {
        self.by_term.get(term)
    }

    pub fn add_leaf(&mut self, terms: &Terms, term: Term) -> Column {
        let column = self.add_column(None, Some(term), terms.sort(term) == Sort::INT);
        self.by_term.insert(term, column);
        self.leaves.push(column);
        column
    }

    /// The column of a sum of different leaves with coprime coefficients, and whether the sum is
    /// that column's negation. `sum` is left as the column's form.
    pub fn column(&mut self, sum: &mut Form) -> (Column, bool) {
        sum.sort_unstable_by_key(|&(leaf, _)| leaf);
        let negated = sum[0].1.is_negative();
        if negated {
            sum.iter_mut().for_each(|(_, factor)| *factor = -&*factor);
        }
        if let [(leaf, _)] = sum {
            return (*leaf, negated);
        }
        let column = self.forms.get(&*sum).copied().unwrap_or_else(|| {
            let form: Arc<Form> = sum.to_vec().into();
            let is_int = form.iter().all(|&(leaf, _)| self.is_int(leaf));
            let column = self.add_column(Some(form.clone()), None, is_int);
            self.forms.insert(form, column);
            column
        });
        (column, negated)
    }

    fn add_column(&mut self, form: Option<Arc<Form>>, term: Option<Term>, is_int: bool) -> Column {
        self.columns.push(Definition { form, term, is_int, atoms: Vec::new() });
        Column::from_index(self.columns.len() - 1)
    }

    /// A term whose value is the column's.
    pub fn term(&mut self, column: Column, terms: &mut Terms) -> Term {
        let known = self.columns[column.index()].term;
        let term = known.unwrap_or_else(|| self.sum_term(self.form(column).unwrap_or(&[]), terms));
        self.columns[column.index()].term = Some(term);
        term
    }

    pub fn leaf_term(&self, leaf: Column) -> Term {
        self.columns[leaf.index()].term.expect("a leaf has its term")
    }

    /// A term for a sum of leaves.
    pub fn sum_term(&self, sum: &Form, terms: &mut Terms) -> Term {
        let monomials =
            sum.iter().map(|(leaf, factor)| (self.leaf_term(*leaf), factor.clone().into()));
        terms.sum(&monomials.collect::<Vec<_>>())
    }

    /// The literal of `column <= value`, or `<` if `strict`. If it is new, it means `meaning`,
    /// which must say just that, or else a term that is built for it. Nobody is subscribed to it.
    pub fn at_most(
        &mut self,
        column: Column,
        value: Rational,
        strict: bool,
        meaning: Option<Prop>,
        sat: &mut Sat,
        env: &mut Env,
    ) -> Lit {
        let lit = self.auxiliary(column, value, strict, meaning, sat, env);
        self.atoms[self.by_var[lit.var().index()] as usize].is_auxiliary = false;
        lit
    }

    /// The same for a split or a cut.
    pub(super) fn auxiliary(
        &mut self,
        column: Column,
        value: Rational,
        strict: bool,
        meaning: Option<Prop>,
        sat: &mut Sat,
        env: &mut Env,
    ) -> Lit {
        let delta = if strict { Rational::MINUS_ONE } else { Rational::ZERO };
        let mut at_most = DeltaRational { real: value, delta };
        let mut step = DeltaRational { real: Rational::ZERO, delta: Rational::ONE };
        if self.is_int(column) {
            (at_most, step) = (at_most.floor().into(), Int::ONE.into());
        }
        let place = self.first_at_or_above(column, &at_most);
        if let Some(atom) = self.nth(column, place).filter(|atom| atom.at_most == at_most) {
            return atom.lit;
        }
        let meaning = meaning.unwrap_or_else(|| {
            let op = if at_most.delta.is_zero() { Op::Le } else { Op::Lt };
            let term = self.term(column, env.terms);
            env.terms.compare(op, term, at_most.real.clone()).prop()
        });
        let lit = sat.new_var(meaning);
        if let Some(below) = place.checked_sub(1).and_then(|place| self.nth(column, place)) {
            link(below.lit, lit, sat, env);
        }
        if let Some(above) = self.nth(column, place) {
            link(lit, above.lit, sat, env);
        }
        self.columns[column.index()].atoms.insert(place, self.atoms.len() as u32);
        self.by_var.resize(lit.var().index(), NO_ATOM);
        self.by_var.push(self.atoms.len() as u32);
        let at_least = &at_most + &step;
        self.atoms.push(Atom { column, lit, at_most, at_least, is_auxiliary: true });
        lit
    }

    /// The atoms of a column, by ascending bound.
    pub(super) fn on(&self, column: Column) -> impl DoubleEndedIterator<Item = &Atom> + Clone {
        self.columns[column.index()].atoms.iter().map(|&atom| &self.atoms[atom as usize])
    }

    /// The least and the greatest value of an integer column, by the atoms that hold at the root.
    pub(super) fn fixed_ends(&self, column: Column, sat: &Sat) -> Option<[Int; 2]> {
        let below = self.on(column).rfind(|atom| sat.is_fixed(!atom.lit))?;
        let above = self.on(column).find(|atom| sat.is_fixed(atom.lit))?;
        self.is_int(column).then(|| [below.at_least.floor(), above.at_most.floor()])
    }

    /// By column: the tightest bounds of the assignment that a model must respect.
    pub(super) fn input_ranges(&self, sat: &Sat) -> Vec<Range<'_>> {
        let binds = |lit| sat.is_true(lit) && sat.is_subscribed(lit, Arithmetic::CHANNEL);
        let range = |column| {
            let mut atoms = self.on(column).filter(|atom| !atom.is_auxiliary);
            let lower = atoms.clone().rfind(|atom| binds(!atom.lit));
            let upper = atoms.find(|atom| binds(atom.lit));
            [
                lower.map(|atom| (!atom.lit, &atom.at_least)),
                upper.map(|atom| (atom.lit, &atom.at_most)),
            ]
        };
        self.columns().map(range).collect()
    }

    fn first_at_or_above(&self, column: Column, value: &DeltaRational) -> usize {
        let atoms = &self.columns[column.index()].atoms;
        atoms.partition_point(|&atom| self.atoms[atom as usize].at_most < *value)
    }

    fn nth(&self, column: Column, place: usize) -> Option<&Atom> {
        self.columns[column.index()].atoms.get(place).map(|&atom| &self.atoms[atom as usize])
    }

    /// The strongest literal that follows from `column <= value` if `upper`, else from `>=`.
    pub fn strongest_implied(
        &self,
        column: Column,
        upper: bool,
        value: &DeltaRational,
    ) -> Option<Lit> {
        let atoms = &self.columns[column.index()].atoms;
        if upper {
            let place = atoms.partition_point(|&atom| self.atoms[atom as usize].at_least <= *value);
            self.nth(column, place).map(|atom| atom.lit)
        } else {
            self.nth(column, self.first_at_or_above(column, value).checked_sub(1)?)
                .map(|atom| !atom.lit)
        }
    }

    pub fn push_scope(&mut self) {
        self.scopes.push((self.columns.len(), self.atoms.len()));
    }

    /// The number of columns that outlast the innermost scope.
    pub fn outer_column_count(&self) -> usize {
        self.scopes.last().map_or(0, |&(columns, _)| columns)
    }

    pub fn pop_scope(&mut self) {
        let (columns, atoms) = self.scopes.pop().expect("a scope is open");
        for atom in self.atoms.drain(atoms..).rev() {
            self.by_var.truncate(atom.lit.var().index());
            if atom.column.index() < columns {
                self.columns[atom.column.index()].atoms.retain(|&index| (index as usize) < atoms);
            }
        }
        while self.leaves.pop_if(|leaf| leaf.index() >= columns).is_some() {}
        for definition in self.columns.drain(columns..) {
            match (definition.form, definition.term) {
                (Some(form), _) => drop(self.forms.remove(&form)),
                (None, term) => self.by_term.remove(term.expect("a leaf has its term")),
            }
        }
    }
}

/// Learns that a bound implies the next weaker one on its column.
fn link(stronger: Lit, weaker: Lit, sat: &mut Sat, env: &mut Env) {
    let props = [sat.prop(!stronger), sat.prop(weaker)];
    let step = env.log.lemma(props, Witness::BOTH_ONE);
    sat.queue_clause(&[!stronger, weaker], step, false);
}
