//! The variables of the SAT core, followed by the atoms of shadows, and the order of the leaves.
//!
//! The columns are a copy of the problem's, so that shadows leave no trace in simplex. The leaves
//! come first among them.

use super::order;
use crate::engines::precedence::ranks;
use crate::number::{DeltaRational, Int, Rational};
use crate::sat::{Lit, Sat, Var};
use crate::terms::{Op, Prop, Terms};
use crate::theories::arithmetic::{Atoms, Column, Form};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// True if `form <= at_most`, and false if `form >= at_least`.
pub(super) struct Atom {
    pub(super) column: Column,
    pub(super) form: Arc<Form>,
    pub(super) at_most: DeltaRational,
    pub(super) at_least: DeltaRational,
    /// The place in `form` of the last leaf in the order, while the atom is live.
    last: Option<usize>,
}

impl Atom {
    /// The leaf that the atom belongs to, and its coefficient.
    #[inline]
    pub(super) fn last(&self) -> &(Column, Int) {
        &self.form[self.last.expect("the atom is live")]
    }
}

pub(super) struct Variables {
    pub(super) columns: Atoms,
    meanings: Vec<Prop>,
    atoms: Vec<Option<Atom>>,
    by_bound: FxHashMap<(Column, DeltaRational), Var>,
    /// The problem's atoms, which are live even if no clause holds them.
    kept: Vec<Var>,
    order: Vec<usize>,
    /// By leaf.
    ranks: Vec<usize>,
    /// By leaf: the live atoms that belong to it.
    owned: Vec<Vec<Var>>,
}

impl Variables {
    pub(super) fn new(sat: &Sat, atoms: &Atoms, terms: &Terms) -> Variables {
        let mut variables = Variables {
            columns: Atoms::default(),
            meanings: (0..sat.var_count())
                .map(|var| sat.prop(Var::from_index(var).lit(true)))
                .collect(),
            atoms: (0..sat.var_count()).map(|_| None).collect(),
            by_bound: FxHashMap::default(),
            kept: atoms.all().iter().map(|atom| atom.lit.var()).collect(),
            order: order::by_structure(sat, atoms),
            ranks: Vec::new(),
            owned: Vec::new(),
        };
        for &leaf in atoms.leaves() {
            variables.columns.add_leaf(terms, atoms.leaf_term(leaf));
        }
        for atom in atoms.all() {
            let mut form = order::renumbered(atoms, atom.column);
            let (column, _) = variables.columns.column(&mut form);
            let (at_most, at_least) = (atom.at_most.clone(), atom.at_least.clone());
            variables.by_bound.insert((column, at_most.clone()), atom.lit.var());
            variables.atoms[atom.lit.var().index()] =
                Some(Atom { column, form: form.into(), at_most, at_least, last: None });
        }
        variables
    }

    pub(super) fn count(&self) -> usize {
        self.meanings.len()
    }

    #[inline]
    pub(super) fn prop(&self, lit: Lit) -> Prop {
        self.meanings[lit.var().index()] ^ lit.is_negated()
    }

    #[inline]
    pub(super) fn atom(&self, var: Var) -> Option<&Atom> {
        self.atoms[var.index()].as_ref()
    }

    #[inline]
    pub(super) fn owner(&self, var: Var) -> Option<Column> {
        self.atom(var).map(|atom| atom.last().0)
    }

    pub(super) fn owned(&self, leaf: Column) -> &[Var] {
        &self.owned[leaf.index()]
    }

    pub(super) fn leaf_at(&self, rank: usize) -> Option<Column> {
        self.order.get(rank).copied().map(Column::from_index)
    }

    #[inline]
    pub(super) fn rank(&self, leaf: Column) -> usize {
        self.ranks[leaf.index()]
    }

    /// The literal of `sum <= bound`, for a sum with coprime coefficients. It may not be live.
    pub(super) fn at_most(
        &mut self,
        sum: &mut Form,
        bound: DeltaRational,
        terms: &mut Terms,
    ) -> Lit {
        let (column, negated) = self.columns.column(sum);
        let gap: DeltaRational = match self.columns.is_int(column) {
            true => Int::ONE.into(),
            false => DeltaRational { real: Rational::ZERO, delta: Rational::ONE },
        };
        let at_most = if negated { &-&bound - &gap } else { bound };
        let var = *self.by_bound.entry((column, at_most.clone())).or_insert_with(|| {
            let op = if at_most.delta.is_zero() { Op::Le } else { Op::Lt };
            let term = self.columns.term(column, terms);
            self.meanings.push(terms.compare(op, term, at_most.real.clone()).prop());
            let (form, at_least) = (sum.to_vec().into(), &at_most + &gap);
            self.atoms.push(Some(Atom { column, form, at_most, at_least, last: None }));
            Var::from_index(self.atoms.len() - 1)
        });
        var.lit(!negated)
    }

    /// Makes an atom live: from now on its last leaf decides it.
    pub(super) fn revive(&mut self, var: Var) {
        if let Some(atom) = self.atoms[var.index()].as_mut().filter(|atom| atom.last.is_none()) {
            atom.last = (0..atom.form.len()).max_by_key(|&at| self.ranks[atom.form[at].0.index()]);
            self.owned[atom.last().0.index()].push(var);
        }
    }

    /// Puts the most active leaves first. `reset_owners` must follow.
    pub(super) fn reorder(&mut self, activities: &[f64]) {
        self.order.sort_by(|&a, &b| activities[b].total_cmp(&activities[a]));
    }

    /// Leaves only the kept atoms live, each with its last leaf in the present order.
    pub(super) fn reset_owners(&mut self) {
        self.ranks = ranks(self.order.iter().copied(), self.order.len());
        self.owned = vec![Vec::new(); self.order.len()];
        self.atoms.iter_mut().flatten().for_each(|atom| atom.last = None);
        (0..self.kept.len()).for_each(|index| self.revive(self.kept[index]));
    }
}
