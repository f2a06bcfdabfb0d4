//! Splits assertions into facts, and takes the facts in the order that simplifies most: equations
//! and definitions, then units, then clauses.

use super::walk::Definition;
use super::{Atoms, Encoder, Fact, as_conjunction};
use crate::proof::Step;
use crate::sat::Lit;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Sort, Term, Terms};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

/// The conjuncts of some assertions, by kind.
#[derive(Default)]
pub struct Facts {
    /// Binary equalities of numbers.
    pub equations: Vec<Fact>,
    /// Binary `=` and `xor` of Booleans.
    equivalences: Vec<Fact>,
    /// Negated conjunctions.
    disjunctions: Vec<Fact>,
    /// All else, to be asserted as units.
    pub atoms: Vec<Fact>,
}

impl<T: Atoms> Encoder<'_, '_, T> {
    /// Adds assertions for as long as the current scope lasts.
    pub fn assert(&mut self, mut assertions: Vec<Fact>) -> Result<(), Stopped> {
        T::rewrite_facts(self, &mut assertions)?;
        T::scan(self);
        for fact in &assertions {
            self.encoding.sharing.count(self.env.terms, fact.prop.term());
        }
        let mut facts = self.split(assertions)?;
        if self.env.options.techniques.substitute {
            self.note_definitions(&facts);
            T::substitute(self, &mut facts)?;
        }
        for fact in facts.equations {
            self.assert_equation(fact)?;
        }
        for fact in facts.atoms {
            self.add_clause(&[fact.prop], fact.step)?;
        }
        for fact in facts.equivalences {
            self.assert_equivalence(fact)?;
        }
        for fact in facts.disjunctions {
            self.assert_disjunction(fact)?;
        }
        self.define_leaves()
    }

    /// Looks through a formula that is new, before it is encoded.
    pub fn take_in(&mut self, term: Term) {
        T::scan(self);
        self.encoding.sharing.count(self.env.terms, term);
    }

    /// The literal of a proposition that a query may assume.
    pub fn assumable(&mut self, prop: Prop) -> Result<Lit, Stopped> {
        if !self.is_mapped(prop) {
            self.take_in(prop.term());
        }
        let lit = self.encode(prop)?;
        self.require(lit);
        self.define_leaves()?;
        Ok(lit)
    }

    /// Encodes the propositions of a clause that `step` derives, and adds it.
    pub fn add_clause(&mut self, props: &[Prop], step: Step) -> Result<(), Stopped> {
        props.iter().try_for_each(|&prop| self.encode(prop).map(drop))?;
        self.add_mapped_clause(props, step);
        Ok(())
    }

    /// Adds the axioms of the terms that were met inside atoms, and of those that these meet. It must
    /// follow any use of the encoder, before the search goes on.
    pub fn define_leaves(&mut self) -> Result<(), Stopped> {
        while T::define_next(self)? {
            self.env.stop.poll()?;
        }
        Ok(())
    }

    fn split(&mut self, mut pending: Vec<Fact>) -> Result<Facts, Stopped> {
        let mut facts = Facts::default();
        let mut seen = FxHashSet::default();
        pending.reverse();
        while let Some(fact) = pending.pop() {
            self.env.stop.poll()?;
            let term = fact.prop.term();
            if self.encoding.sharing.is_shared(term) && !seen.insert(fact.prop) {
                continue;
            }
            if T::take_fact(self, fact, &mut facts) {
                continue;
            }
            let terms = &*self.env.terms;
            match as_conjunction(terms, term) {
                Some(whole) if whole != fact.prop => facts.disjunctions.push(fact),
                Some(_) if is_binary(terms, fact.prop, Op::Equal) => facts.equations.push(fact),
                Some(whole) => {
                    for (prop, part) in self.parts(whole).into_iter().rev() {
                        pending.push(Fact {
                            prop,
                            step: self.env.log.strengthen([prop], [fact.step], part),
                        });
                    }
                }
                None if is_equivalence(terms, fact.prop) => facts.equivalences.push(fact),
                None => facts.atoms.push(fact),
            }
        }
        Ok(facts)
    }

    /// A symbol that is asserted outright is better off as a unit than as a definition.
    fn note_definitions(&mut self, facts: &Facts) {
        if facts.equivalences.is_empty() {
            return;
        }
        let asserted: FxHashSet<_> = facts.atoms.iter().map(|fact| fact.prop.term()).collect();
        for &fact in &facts.equivalences {
            let definable = |&definition: &Definition| {
                let (symbol, terms) = (self.sides(definition)[0], &self.env.terms);
                matches!(terms.op(symbol.term()), Op::Symbol(_))
                    && terms.args(symbol.term()).is_empty()
                    && !self.is_mapped(symbol)
                    && !asserted.contains(&symbol.term())
                    && !self.encoding.definitions.contains_key(&symbol.term())
            };
            if let Some(definition) = (0..2).map(|side| Definition { fact, side }).find(definable) {
                self.encoding.definitions.insert(self.sides(definition)[0].term(), definition);
            }
        }
    }

    pub fn assert_equation(&mut self, fact: Fact) -> Result<(), Stopped> {
        for (bound, part) in self.parts(fact.prop) {
            let step = self.env.log.strengthen([bound], [fact.step], part);
            self.add_clause(&[bound], step)?;
        }
        Ok(())
    }

    fn assert_equivalence(&mut self, fact: Fact) -> Result<(), Stopped> {
        let [left, right] = self.sides(Definition { fact, side: 0 });
        let opposite = fact.prop.is_negated() == is_binary(self.env.terms, fact.prop, Op::Equal);
        if self.encode(left)? == self.encode(right)? ^ opposite {
            return Ok(());
        }
        for value in [false, true] {
            let clause = [left ^ value, right ^ (value == opposite)];
            let axiom = sworn_format::Axiom::Parity(value, value == opposite);
            let parity = self.env.log.axiom(fact.prop.term(), axiom);
            let step = self.env.log.strengthen(clause, [fact.step], parity);
            self.add_mapped_clause(&clause, step);
        }
        Ok(())
    }

    fn assert_disjunction(&mut self, fact: Fact) -> Result<(), Stopped> {
        let flat = self.flatten(!fact.prop);
        let clause: SmallVec<[Prop; 8]> =
            flat.conjuncts.iter().map(|&conjunct| !conjunct).collect();
        let steps = self.assembly(&flat);
        let step =
            self.env.log.resolve(clause.iter().copied(), [fact.step].into_iter().chain(steps));
        T::learn_from_clause(self, &clause, step)?;
        self.add_clause(&clause, step)
    }
}

fn is_binary(terms: &Terms, prop: Prop, op: Op) -> bool {
    terms.op(prop.term()) == op && terms.args(prop.term()).len() == 2
}

fn is_equivalence(terms: &Terms, prop: Prop) -> bool {
    (is_binary(terms, prop, Op::Equal) || is_binary(terms, prop, Op::Xor))
        && terms.sort(terms.arg(prop.term(), 0)) == Sort::BOOL
}
