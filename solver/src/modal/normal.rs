//! Rewrites a formula to a normal form, so that boxes that differ only in the order, nesting or
//! spelling of connectives become one atom. The normal form has propositions, boxes and signed
//! conjunctions, whose members are sorted, different and not constant.
//!
//! Each term is proved equivalent to its normal form. The steps are deferred, so only the
//! directions that a refutation uses are written.

use crate::env::Env;
use crate::proof::Step;
use crate::stop::Stopped;
use crate::terms::{Op, Prop, Term};
use sworn_format::Axiom;

/// A longer conjunction stays a member of its parent, or a deep nest would cost quadratic time.
const MAX_FLATTENED: usize = 32;

#[derive(Clone, Copy)]
struct Normal {
    form: Prop,
    /// Derives `¬original, form`, or part of that clause.
    forward: Step,
    /// Derives `original, ¬form`, or part of that clause.
    backward: Step,
}

impl Normal {
    fn negated_if(self, negate: bool) -> Normal {
        let Normal { form, forward, backward } = self;
        if negate { Normal { form: !form, forward: backward, backward: forward } } else { self }
    }
}

pub(super) struct Normaliser<'a, 'e> {
    env: &'a mut Env<'e>,
    /// By term, for those of the formula as it was read.
    normals: Vec<Option<Normal>>,
    truth: Step,
}

impl Normaliser<'_, '_> {
    /// The normal form of `root`, and the step that derives it from `root`.
    pub(super) fn run(root: Term, env: &mut Env) -> Result<(Prop, Step), Stopped> {
        let truth = env.log.axiom(Term::TRUE, Axiom::Truth);
        let mut normaliser = Normaliser { env, normals: Vec::new(), truth };
        for term in (0..=root.index()).map(Term::from_index) {
            normaliser.env.stop.poll()?;
            let normal = normaliser.normalise(term);
            normaliser.normals.push(normal);
        }
        let (_, normal) = normaliser.operand(root);
        Ok((normal.form, normal.forward))
    }

    /// The literal of a term that is done, and its normal form.
    fn operand(&self, term: Term) -> (Prop, Normal) {
        let prop = self.env.terms.prop(term);
        let normal = self.normals[prop.term().index()].expect("arguments come first");
        (prop, normal.negated_if(prop.is_negated()))
    }

    fn normalise(&mut self, term: Term) -> Option<Normal> {
        let op = self.env.terms.op(term);
        let mut args: Vec<Normal> =
            self.env.terms.args(term).iter().map(|&arg| self.operand(arg).1).collect();
        Some(match op {
            Op::False | Op::Not(_) => return None,
            Op::And => self.conjunction(term.prop(), &args),
            Op::Or | Op::Implies => {
                args[0] = args[0].negated_if(op == Op::Implies);
                self.disjunction(term, &args)
            }
            Op::Equal => self.equivalence(term),
            Op::Box(relation) => self.necessity(term, relation, args[0]),
            _ => self.unchanged(term.prop()),
        })
    }

    fn unchanged(&mut self, form: Prop) -> Normal {
        let tautology = self.env.log.resolve([!form, form], []);
        Normal { form, forward: tautology, backward: tautology }
    }

    fn disjunction(&mut self, term: Term, disjuncts: &[Normal]) -> Normal {
        let conjuncts: Vec<Normal> =
            disjuncts.iter().map(|normal| normal.negated_if(true)).collect();
        self.conjunction(!term.prop(), &conjuncts).negated_if(true)
    }

    /// `whole` is a literal whose `Part` and `Whole` axioms make it the conjunction of `parts`.
    fn conjunction(&mut self, whole: Prop, parts: &[Normal]) -> Normal {
        let (mut members, mut forward, mut backward) = (Vec::new(), vec![self.truth], Vec::new());
        let Env { terms, log, .. } = &mut *self.env;
        for (index, part) in (0..).zip(parts) {
            forward.extend([log.axiom(whole.term(), Axiom::Part(index)), part.forward]);
            let (inner, args) = (part.form.term(), terms.args(part.form.term()));
            if !part.form.is_negated() && terms.op(inner) == Op::And && args.len() <= MAX_FLATTENED
            {
                members.extend(args.iter().map(|&arg| terms.prop(arg)));
                forward.extend(
                    (0..args.len() as u32).map(|index| log.axiom(inner, Axiom::Part(index))),
                );
                backward.push(log.axiom(inner, Axiom::Whole));
            } else if part.form != Prop::TRUE {
                members.push(part.form);
            }
            backward.push(part.backward);
        }
        backward.push(log.axiom(whole.term(), Axiom::Whole));
        members.sort_unstable();
        members.dedup();
        let mut premises = vec![self.truth];
        let form = match *members {
            [] => Prop::TRUE,
            [only] => only,
            [Prop::FALSE, ..] => Prop::FALSE,
            _ if members.windows(2).any(|pair| pair[0] == !pair[1]) => Prop::FALSE,
            _ => {
                let args: Vec<Term> = members.iter().map(|&member| terms.term_of(member)).collect();
                let gate = terms.app(Op::And, &args);
                forward.push(log.axiom(gate, Axiom::Whole));
                premises.extend(
                    (0..args.len() as u32).map(|index| log.axiom(gate, Axiom::Part(index))),
                );
                gate.prop()
            }
        };
        if form == whole {
            return self.unchanged(form);
        }
        let forward = log.resolve([!whole, form], forward);
        let backward = log.resolve([whole, !form], premises.into_iter().chain(backward));
        Normal { form, forward, backward }
    }

    /// `a = b` is the conjunction of `a => b` and `b => a`.
    fn equivalence(&mut self, term: Term) -> Normal {
        let (a, b) = (self.env.terms.arg(term, 0), self.env.terms.arg(term, 1));
        let halves = [[a, b], [b, a]].map(|args| self.env.terms.app(Op::Implies, &args));
        let both = self.env.terms.app(Op::And, &halves);
        let [(a, first), (_, second)] = [a, b].map(|arg| self.operand(arg));
        let parts = [
            self.disjunction(halves[0], &[first.negated_if(true), second]),
            self.disjunction(halves[1], &[second.negated_if(true), first]),
        ];
        let normal = self.conjunction(both.prop(), &parts);

        let (log, equal) = (&mut *self.env.log, term.prop());
        let mut forward = Vec::new();
        for (half, parity) in
            halves.into_iter().zip([Axiom::Parity(true, false), Axiom::Parity(false, true)])
        {
            let steps = [(half, Axiom::Part(0)), (half, Axiom::Part(1)), (term, parity)];
            let steps = steps.map(|(term, axiom)| log.axiom(term, axiom));
            forward.push(log.resolve([!equal, half.prop()], steps));
        }
        forward.extend([log.axiom(both, Axiom::Whole), normal.forward]);

        // With `both` true and `equal` false, the first half refutes `a`, and the second `¬a`.
        let [if_true, if_false] = [(0, true), (1, false)].map(|(half, value)| {
            let steps = [
                (both, Axiom::Part(half)),
                (halves[half as usize], Axiom::Whole),
                (term, Axiom::Parity(value, value)),
            ];
            let steps = steps.map(|(term, axiom)| log.axiom(term, axiom));
            log.resolve([equal, !both.prop(), a ^ value], steps)
        });
        Normal {
            form: normal.form,
            forward: log.resolve([!equal, normal.form], forward),
            backward: log.resolve([equal, !normal.form], [normal.backward, if_true, if_false]),
        }
    }

    fn necessity(&mut self, term: Term, relation: u32, body: Normal) -> Normal {
        let (Env { terms, log, .. }, original) = (&mut *self.env, term.prop());
        if body.form == Prop::TRUE {
            let valid = log.resolve([terms.prop(terms.arg(term, 0))], [self.truth, body.backward]);
            let backward = log.necessitation([original], valid);
            return Normal { form: Prop::TRUE, forward: self.truth, backward };
        }
        let arg = terms.term_of(body.form);
        let form = terms.app(Op::Box(relation), &[arg]).prop();
        if form == original {
            return self.unchanged(form);
        }
        let forward = log.necessitation([!original, form], body.forward);
        Normal { form, forward, backward: log.necessitation([original, !form], body.backward) }
    }
}
