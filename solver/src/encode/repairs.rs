//! Adds the interface equalities and array lemmas that a candidate model asks for.

use super::Encoder;
use crate::search::arrays::Twins;
use crate::search::combination::Repair;
use crate::search::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Term};
use rustc_hash::FxHashSet;
use sworn_format::Axiom;

/// The repairs that are in force.
#[derive(Default)]
pub(super) struct Repairs {
    set: FxHashSet<Repair>,
    list: Vec<Repair>,
    scopes: Vec<usize>,
}

impl Repairs {
    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.list.len());
    }

    pub(super) fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.list.drain(count..).for_each(|repair| _ = self.set.remove(&repair));
    }
}

impl Encoder<'_, '_> {
    /// Makes the repairs that one candidate model needs, and gives the number of new ones.
    pub fn repair(&mut self, repairs: Vec<Repair>) -> Result<usize, Stopped> {
        let before = self.encoding.repairs.list.len();
        for repair in repairs {
            if !self.encoding.repairs.set.insert(repair) {
                continue;
            }
            self.encoding.repairs.list.push(repair);
            match repair {
                Repair::Interface(nodes) => {
                    let sides = nodes.map(|node| self.solvers.equality.term(node));
                    match self.env.terms.sort(sides[0]).is_numeric() {
                        true => self.add_interface_equality(sides)?,
                        false => self.add_extensionality(sides)?,
                    }
                }
                Repair::Collision(distinct) => self.add_collision(distinct)?,
                Repair::Read { array, index } => self.add_read(array, index)?,
            }
        }
        self.define_leaves()?;
        Ok(self.encoding.repairs.list.len() - before)
    }

    /// Adds the lemmas that decide whether twins are equal once those below are, and gives the literal
    /// of their equality.
    pub fn compare(&mut self, Twins { arrays: [a, b], stores }: Twins) -> Result<Lit, Stopped> {
        let nodes = [a.min(b), a.max(b)];
        let arrays = nodes.map(|node| self.solvers.equality.term(node));
        let index = self.env.terms.app(Op::Diff, &arrays);
        let reads = stores.into_iter().map(|array| Repair::Read { array, index });
        self.repair([Repair::Interface(nodes)].into_iter().chain(reads).collect())?;
        let lit = self.equality(arrays)?.1.lit;
        self.require_both(lit);
        Ok(lit)
    }

    pub(super) fn add_interface_equality(&mut self, sides: [Term; 2]) -> Result<(), Stopped> {
        let (prop, atom) = self.equality(sides)?;
        if !self.is_tied(atom.lit) {
            for bound in self.bounds(prop.term()) {
                let lit = self.encode(bound)?;
                self.require_both(lit);
            }
            self.tie(prop.term(), atom);
        }
        self.require_both(atom.lit);
        self.sat.prefer(atom.lit);
        Ok(())
    }

    fn add_extensionality(&mut self, arrays: [Term; 2]) -> Result<(), Stopped> {
        let index = self.env.terms.app(Op::Diff, &arrays);
        let reads = arrays.map(|array| self.env.terms.app(Op::Select, &[array, index]));
        let (whole, (prop, bridge)) = (self.equality(arrays)?, self.equality(reads)?);
        let step = self.env.log.axiom(whole.0.term(), Axiom::Extensionality);
        self.add_bridged_clause(&[whole, (!prop, bridge.negated_if(true))], step);
        Ok(())
    }

    fn add_collision(&mut self, distinct: Term) -> Result<(), Stopped> {
        let members = self.env.terms.args(distinct).to_vec();
        let mut clause = vec![(distinct.prop(), self.bridge(distinct.prop()))];
        for (place, &first) in members.iter().enumerate() {
            for &second in &members[place + 1..] {
                clause.push(self.equality([first, second])?);
            }
        }
        let step = self.env.log.axiom(distinct, Axiom::Whole);
        self.add_bridged_clause(&clause, step);
        Ok(())
    }

    fn add_read(&mut self, array: Term, index: Term) -> Result<(), Stopped> {
        let terms = &mut self.env.terms;
        let (read, inner) = (terms.app(Op::Select, &[array, index]), terms.arg(array, 0));
        let (clause, axiom) = if terms.op(array) == Op::Store {
            let (written, older) = (terms.arg(array, 1), terms.app(Op::Select, &[inner, index]));
            (
                vec![self.equality([written, index])?, self.equality([read, older])?],
                Axiom::ReadOther,
            )
        } else {
            (vec![self.equality([read, inner])?], Axiom::ReadConstant)
        };
        let step = self.env.log.axiom(read, axiom);
        self.add_bridged_clause(&clause, step);
        Ok(())
    }
}
