//! The steps that justify a rewrite.

use super::{Pass, Rewritten};
use crate::number::Word;
use crate::proof::{Claim, Rule, Step};
use crate::terms::{BvOp, Op, Prop, Sort, Term};
use smallvec::SmallVec;
use sworn_format::Axiom;

pub(super) const TRANSITIVITY: Rule = Rule::Congruence(&[]);

/// The premises of one case, and its pairs of congruent terms.
type Case<'a> = (&'a [(Claim, Step)], &'a [Term]);

impl Pass<'_, '_> {
    /// From `term = next` and `next = last`.
    pub(super) fn chain(&mut self, term: Term, next: Rewritten, last: Rewritten) -> Rewritten {
        if last.term == next.term {
            return next;
        }
        let premises = [
            (Claim::Equal(term, next.term), next.step),
            (Claim::Equal(next.term, last.term), last.step),
        ];
        let step = self.env.log.infer(&[Claim::Equal(term, last.term)], &premises, TRANSITIVITY);
        Rewritten { term: last.term, step }
    }

    pub(super) fn conclude_by_congruence(&mut self, term: Term, rebuilt: Term) {
        let mut result = self.known(rebuilt);
        if self.env.log.is_on() {
            let premise = |&part: &Term| {
                let Rewritten { term: normal, step } = self.known(part);
                (normal != part).then_some((Claim::Equal(part, normal), step))
            };
            let parts = self.env.terms.args(term).iter().chain([&rebuilt]);
            let premises: SmallVec<[_; 4]> = parts.filter_map(premise).collect();
            let claim = Claim::Equal(term, result.term);
            result.step =
                self.env.log.infer(&[claim], &premises, Rule::Congruence(&[term, rebuilt]));
        }
        self.conclude(term, result);
    }

    /// The branch that an `ite` equals, given the constant that its condition does.
    pub(super) fn take_branch(&mut self, ite: Term, value: Rewritten) -> Rewritten {
        let (terms, log) = (&*self.env.terms, &mut *self.env.log);
        let (condition, taken) = (terms.arg(ite, 0), value.term == Term::TRUE);
        let premise =
            (condition != value.term).then_some((Claim::Equal(condition, value.term), value.step));
        let holds = Claim::Holds(terms.prop(condition) ^ !taken);
        let decided = (holds, log.infer(&[holds], premise.as_slice(), TRANSITIVITY));
        let branch = self.branch(ite, taken);
        let step = self.env.log.infer(&[branch.0], &[decided, branch], TRANSITIVITY);
        Rewritten { term: self.env.terms.arg(ite, 2 - usize::from(taken)), step }
    }

    /// The premise that an `ite` equals a branch, for when its condition has that value.
    pub(super) fn branch(&mut self, ite: Term, taken: bool) -> (Claim, Step) {
        let branch = self.env.terms.arg(ite, 2 - usize::from(taken));
        (Claim::Equal(ite, branch), self.env.log.axiom(ite, Axiom::IteBranch(taken)))
    }

    /// Proves `term = next` by congruence, first if `condition` is true and then if it is false.
    pub(super) fn by_cases(
        &mut self,
        [term, next]: [Term; 2],
        condition: Prop,
        [yes, no]: [Case; 2],
    ) -> Rewritten {
        let (claim, otherwise) = (Claim::Equal(term, next), Claim::Holds(!condition));
        let first = self.env.log.infer(&[claim, otherwise], yes.0, Rule::Congruence(yes.1));
        let premises: SmallVec<[_; 4]> = [(otherwise, first)].iter().chain(no.0).copied().collect();
        Rewritten {
            term: next,
            step: self.env.log.infer(&[claim], &premises, Rule::Congruence(no.1)),
        }
    }

    /// Proves two Boolean terms equal from the steps by which each implies the other.
    pub(super) fn by_implications(
        &mut self,
        [term, next]: [Term; 2],
        steps: [Step; 2],
    ) -> Rewritten {
        let [own, other] = [term, next].map(|side| self.env.terms.prop(side));
        let yes = [(Claim::Holds(other), steps[0])];
        let no = [(Claim::Holds(!other), steps[1])];
        self.by_cases([term, next], own, [(&yes, &[]), (&no, &[])])
    }

    /// The first two arguments of a term that a rule looks into. One alone is given twice.
    #[inline]
    pub(super) fn open(&mut self, term: Term) -> [Term; 2] {
        self.opened.push(term);
        let args = self.env.terms.args(term);
        [args[0], args[usize::from(args.len() > 1)]]
    }

    /// A part of a rule's result.
    pub(super) fn make(&mut self, op: Op, args: &[Term]) -> Term {
        let term = self.env.terms.app(op, args);
        self.opened.push(term);
        term
    }

    pub(super) fn word(&mut self, op: BvOp, args: &[Term]) -> Term {
        self.make(Op::Bv(op), args)
    }

    /// Proves a rule's use by blasting both sides, down to the terms that the rule did not open.
    pub(super) fn by_circuits(&mut self, term: Term, next: Term) -> Rewritten {
        if !self.env.log.is_on() {
            return Rewritten { term: next, step: Step::NONE };
        }
        let terms = &*self.env.terms;
        self.opened.push(term);
        self.opened.sort_unstable();
        let args = self.opened.iter().flat_map(|&opened| terms.args(opened));
        let atoms = args.map(|&arg| terms.prop(arg).term());
        let leaves: SmallVec<[Term; 8]> =
            atoms.filter(|atom| self.opened.binary_search(atom).is_err()).collect();
        let step = self.env.log.infer(&[Claim::Equal(term, next)], &[], Rule::Blast(&leaves));
        Rewritten { term: next, step }
    }

    /// The value of an operator on constant words.
    pub(super) fn evaluate(&mut self, term: Term) -> Option<Rewritten> {
        let terms = &*self.env.terms;
        let args = terms.args(term);
        let value = if let Op::Bv(BvOp::FromInt(width)) = terms.op(term) {
            let is_numeral = matches!(terms.op(args[0]), Op::Number(_));
            Word::from_int(width, terms.constant(args[0]).filter(|_| is_numeral)?.numer())
        } else {
            let words: SmallVec<[&Word; 2]> =
                args.iter().map(|&arg| terms.word(arg)).collect::<Option<_>>()?;
            match (terms.op(term), &words[..]) {
                (Op::Equal, [a, b]) => Word::from_bits([a == b]),
                (Op::Bv(BvOp::ToInt), &[word]) => word.clone(),
                (Op::Bv(op), _) => {
                    op.fold(&words).or_else(|| Some(Word::from_bits([op.test(&words)?])))?
                }
                _ => return None,
            }
        };
        let step = self.env.log.axiom(term, Axiom::Evaluate);
        let constant = match terms.sort(term) {
            Sort::BOOL => return Some(self.settled(term, value.is_one(), step)),
            Sort::INT => self.env.terms.number(value.to_int().into(), Sort::INT),
            _ => self.env.terms.word_constant(value),
        };
        Some(Rewritten { term: constant, step })
    }

    /// Equates a Boolean term with its value, given the step of that literal.
    pub(super) fn settled(&mut self, term: Term, value: bool, unit: Step) -> Rewritten {
        let premise = (Claim::Holds(self.env.terms.prop(term) ^ !value), unit);
        let constant = truth(value);
        let step = self.env.log.infer(&[Claim::Equal(term, constant)], &[premise], TRANSITIVITY);
        Rewritten { term: constant, step }
    }
}

pub(super) fn truth(value: bool) -> Term {
    if value { Term::TRUE } else { Term::FALSE }
}
