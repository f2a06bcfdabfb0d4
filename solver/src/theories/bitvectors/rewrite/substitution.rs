//! Variable elimination by substitution: an asserted equation is solved for a symbol, which is then
//! replaced everywhere. Rewriting may bring more equations to light, so it goes in rounds.
//!
//! Only a symbol that nothing has used so far is replaced, and the model gives it the value of what
//! replaced it. So the facts that are left have a model exactly if the assertions do.

use super::polynomial::{Polynomial, cost};
use super::proofs::TRANSITIVITY;
use super::{Pass, Rewriter, Rewritten};
use crate::encode::Fact;
use crate::env::Env;
use crate::number::Word;
use crate::proof::{Claim, Rule};
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Prop, Sort, Term};
use rustc_hash::FxHashSet;
use sworn_format::Axiom;

/// A round rewrites everything again, and the late ones seldom find much.
const MAX_ROUNDS: usize = 6;

/// Rewrites asserted facts. `is_unused` says whether no other theory has met a symbol.
pub fn simplify_facts(
    rewriter: &mut Rewriter,
    env: &mut Env,
    mut facts: Vec<Fact>,
    is_unused: &dyn Fn(Term) -> bool,
) -> Result<Vec<Fact>, Stopped> {
    let mark = rewriter.mark();
    let mut pass = Pass::new(rewriter, env);
    // The symbols that these facts are the first to use, once they have all been met.
    let mut fresh: Option<FxHashSet<Term>> = None;
    for round in 0..MAX_ROUNDS {
        facts = pass.split(facts);
        let is_free = |pass: &Pass, symbol: Term| {
            let is_new = match &fresh {
                Some(fresh) => fresh.contains(&symbol),
                None => !pass.state.normal_forms.contains(symbol),
            };
            is_new && !pass.state.definitions.contains(symbol) && is_unused(symbol)
        };
        let (mut solved, mut rest) = (Vec::new(), Vec::new());
        for fact in facts {
            match pass.solve(fact, round > 0, &is_free) {
                Some((symbol, definition)) => {
                    pass.state.definitions.insert(symbol, definition);
                    solved.push((symbol, fact));
                }
                None => rest.push(fact),
            }
        }
        if round > 0 && solved.is_empty() {
            if !(pass.env.options.techniques.embedded_constraints
                && pass.use_embedded(&mut rest, mark))
            {
                return Ok(rest);
            }
            facts = pass.rewrite_facts(rest)?;
            continue;
        }
        pass.state.forget_normal_forms(mark);
        let before = pass.state.eliminated.len();
        for (symbol, fact) in solved {
            if pass.rewrite(symbol)?.term == symbol {
                // It depends on itself.
                pass.state.definitions.remove(symbol);
                rest.push(fact);
            } else {
                pass.state.eliminated.push(symbol);
            }
        }
        for index in mark.eliminated..pass.state.eliminated.len() {
            let symbol = pass.state.eliminated[index];
            let definition = pass.rewrite(symbol)?;
            pass.state.definitions.insert(symbol, definition);
        }
        facts = pass.rewrite_facts(rest)?;
        if round > 0 && pass.state.eliminated.len() == before {
            break;
        }
        fresh.get_or_insert_with(|| {
            let met = pass.state.rewritten[mark.rewritten..].iter().copied();
            met.filter(|&term| pass.is_replaceable(term)).collect()
        });
    }
    Ok(facts)
}

type IsFree<'a> = &'a dyn Fn(&Pass, Term) -> bool;

impl Pass<'_, '_> {
    fn rewrite_facts(&mut self, mut facts: Vec<Fact>) -> Result<Vec<Fact>, Stopped> {
        for fact in &mut facts {
            let normal = self.rewrite(fact.prop.term())?;
            if normal.term != fact.prop.term() {
                *fact = self.transfer(*fact, normal);
            }
        }
        Ok(facts)
    }

    /// The fact about what the atom of `fact` equals.
    pub(super) fn transfer(&mut self, fact: Fact, equal: Rewritten) -> Fact {
        let prop = self.env.terms.prop(equal.term) ^ fact.prop.is_negated();
        let premises = [
            (Claim::Holds(fact.prop), fact.step),
            (Claim::Equal(fact.prop.term(), equal.term), equal.step),
        ];
        Fact { prop, step: self.env.log.infer(&[Claim::Holds(prop)], &premises, TRANSITIVITY) }
    }

    /// The conjuncts of the facts, each once.
    fn split(&mut self, mut pending: Vec<Fact>) -> Vec<Fact> {
        let (mut facts, mut seen) = (Vec::new(), FxHashSet::from_iter([Prop::TRUE]));
        pending.reverse();
        while let Some(fact) = pending.pop() {
            if !seen.insert(fact.prop) {
                continue;
            }
            let (terms, whole) = (&*self.env.terms, fact.prop.term());
            match (terms.op(whole), fact.prop.is_negated()) {
                (op @ Op::And, false) | (op @ (Op::Or | Op::Implies), true) => {
                    let args = terms.args(whole);
                    for (place, &arg) in args.iter().enumerate().rev() {
                        let is_negated =
                            op == Op::Or || op == Op::Implies && place + 1 == args.len();
                        let prop = terms.prop(arg) ^ is_negated;
                        let part = self.env.log.axiom(whole, Axiom::Part(place as u32));
                        let step = self.env.log.strengthen([prop], [fact.step], part);
                        pending.push(Fact { prop, step });
                    }
                }
                _ => match self.split_words(fact) {
                    Some(halves) => pending.extend(halves),
                    None => facts.push(fact),
                },
            }
        }
        facts
    }

    /// An equation between a concatenation and a constant, or one that is cut at the same place.
    fn split_words(&mut self, fact: Fact) -> Option<[Fact; 2]> {
        let sides = self.equated_by(fact)?;
        let terms = &*self.env.terms;
        let cut = |side: Term| {
            (terms.op(side) == Op::Bv(BvOp::Concat)).then(|| terms.width(terms.arg(side, 1)))
        };
        let (split, width) = (cut(sides[0])?, terms.width(sides[0]));
        if cut(sides[1]) != Some(split) && terms.word(sides[1]).is_none() {
            return None;
        }
        Some([(width - 1, split), (split - 1, 0)].map(|(high, low)| {
            let slices =
                sides.map(|side| self.env.terms.app(Op::Bv(BvOp::Extract(high, low)), &[side]));
            let parts = [0, 1].map(|side| {
                self.opened.clear();
                let (whole, slice) = (sides[side], slices[side]);
                let part = match self.env.terms.word(whole) {
                    Some(value) => self.env.terms.word_constant(value.extract(high, low)),
                    None => self.open(whole)[usize::from(low == 0)],
                };
                self.by_circuits(slice, part)
            });
            let prop = self.env.terms.app(Op::Equal, &parts.map(|part| part.term)).prop();
            let [first, second] =
                [0, 1].map(|side| (Claim::Equal(slices[side], parts[side].term), parts[side].step));
            let premises = [(Claim::Holds(fact.prop), fact.step), first, second];
            Fact {
                prop,
                step: self.env.log.infer(
                    &[Claim::Holds(prop)],
                    &premises,
                    Rule::Congruence(&slices),
                ),
            }
        }))
    }

    fn equated_by(&self, fact: Fact) -> Option<[Term; 2]> {
        let (terms, atom) = (&*self.env.terms, fact.prop.term());
        match (terms.op(atom), terms.args(atom)) {
            (Op::Equal, &[a, b]) if !fact.prop.is_negated() => Some([a, b]),
            _ => None,
        }
    }

    /// Whether this is a declared constant whose value no other theory needs to choose.
    fn is_replaceable(&self, term: Term) -> bool {
        let (terms, sort) = (&*self.env.terms, self.env.terms.sort(term));
        matches!(terms.op(term), Op::Symbol(_))
            && terms.args(term).is_empty()
            && (sort == Sort::BOOL || terms.is_word(term) || terms.sorts.array(sort).is_some())
    }

    /// A symbol that a fact determines, and its definition.
    fn solve(&mut self, fact: Fact, is_normal: bool, is_free: IsFree) -> Option<(Term, Rewritten)> {
        let is_free = &|pass: &Pass, term: Term| pass.is_replaceable(term) && is_free(pass, term);
        let (terms, atom) = (&*self.env.terms, fact.prop.term());
        let premise = [(Claim::Holds(fact.prop), fact.step)];
        if let Some([a, b]) = self.equated_by(fact) {
            // The later symbol gives way, as in a chain of definitions.
            let pairs = [[a.max(b), a.min(b)], [a.min(b), a.max(b)]];
            if let Some(&[symbol, term]) = pairs.iter().find(|pair| is_free(self, pair[0])) {
                let step =
                    self.env.log.infer(&[Claim::Equal(symbol, term)], &premise, TRANSITIVITY);
                return Some((symbol, Rewritten { term, step }));
            } else if terms.is_word(a) {
                return is_normal.then(|| self.solve_linear(fact, [a, b], is_free))?;
            }
        }
        // The fact is `side = other`, or its negation.
        let (sides, is_opposite) = match (terms.op(atom), terms.args(atom)) {
            (op @ (Op::Equal | Op::Xor), &[a, b]) if terms.sort(a) == Sort::BOOL => {
                ([a, b], fact.prop.is_negated() == (op == Op::Equal))
            }
            _ => ([atom, Term::TRUE], fact.prop.is_negated()),
        };
        [sides, [sides[1], sides[0]]].into_iter().find_map(|[side, other]| {
            let (symbol, is_negated) = self.tested_symbol(side).filter(|it| is_free(self, it.0))?;
            let mut term = if is_negated != is_opposite { self.negation(other) } else { other };
            self.opened.clear();
            if self.env.terms.is_word(symbol) {
                self.open(self.env.terms.prop(side).term());
                let [one, zero] = [1, 0].map(|bit| self.env.terms.word_constant(Word::new(1, bit)));
                term = self.make(Op::Ite, &[term, one, zero]);
            }
            let equality = self.make(Op::Equal, &[symbol, term]);
            let said = if fact.prop.is_negated() { self.negation(equality) } else { equality };
            let same = self.by_circuits(atom, said);
            Some((symbol, Rewritten { term, step: self.transfer(fact, same).step }))
        })
    }

    /// The Boolean symbol, or the word of one bit, that a formula is about, and whether the formula
    /// says that it is clear.
    fn tested_symbol(&self, formula: Term) -> Option<(Term, bool)> {
        let terms = &*self.env.terms;
        let prop = terms.prop(formula);
        match (terms.op(prop.term()), terms.args(prop.term())) {
            (Op::Symbol(_), []) => Some((prop.term(), prop.is_negated())),
            (Op::Equal, &[a, b]) if terms.is_word(a) && terms.width(a) == 1 => {
                let (bit, constant) = if terms.word(a).is_some() { (b, a) } else { (a, b) };
                Some((bit, prop.is_negated() == terms.word(constant)?.is_one()))
            }
            _ => None,
        }
    }

    /// An odd coefficient has an inverse. One other than ±1 would make every coefficient dense.
    fn solve_linear(
        &mut self,
        fact: Fact,
        sides: [Term; 2],
        is_free: IsFree,
    ) -> Option<(Term, Rewritten)> {
        let difference = self.difference(sides)?;
        let (polynomial, width) = (&difference.polynomial, self.env.terms.width(sides[0]));
        let is_alone = polynomial.iter().filter(|(monomial, _)| !monomial.is_empty()).count() == 1;
        if !is_alone && cost(polynomial) > difference.cost + 1 {
            return None;
        }
        let (symbol, coefficient) =
            polynomial.iter().rev().find_map(|(monomial, coefficient)| {
                let &[symbol] = &monomial[..] else { return None };
                let is_solvable = (coefficient.is_one()
                    || coefficient.is_ones()
                    || is_alone && coefficient.bit(0))
                    && self.env.terms.width(symbol) == width
                    && is_free(self, symbol)
                    && polynomial.iter().filter(|(other, _)| other.contains(&symbol)).count() == 1;
                is_solvable.then_some((symbol, coefficient))
            })?;
        let scale = -&coefficient.inverse();
        let others = polynomial.iter().filter(|(monomial, _)| monomial[..] != [symbol]);
        let rest: Polynomial =
            others.map(|(monomial, factor)| (monomial.clone(), factor * &scale)).collect();
        let term = self.write_sum(&rest, width);
        let claim = Claim::Equal(symbol, term);
        let implied = self.scaled(claim, fact.prop.term(), scale.to_int(), &difference.leaves);
        let premises = [(Claim::Holds(fact.prop), fact.step), (claim, implied)];
        Some((
            symbol,
            Rewritten { term, step: self.env.log.infer(&[claim], &premises, TRANSITIVITY) },
        ))
    }
}
