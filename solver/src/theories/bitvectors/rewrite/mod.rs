//! Word-level rewriting, with a proof of every step.
//!
//! A term is rewritten from the leaves up, until no rule applies. No rule is trusted: each use is
//! proved anew, by congruence, by the circuits of its two sides, or by their polynomials.

mod arithmetic;
mod arrays;
mod boolean;
mod division;
mod embedded;
mod polynomial;
mod proofs;
mod slices;
mod substitution;

pub use substitution::simplify_facts;

use super::abstraction::is_abstracted;
use crate::env::Env;
use crate::proof::{Claim, Rule, Step};
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Sort, Term, TermTable};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use sworn_format::Axiom;

/// What a term equals, and the step of that unit, which is not used if they are the same.
#[derive(Clone, Copy)]
pub struct Rewritten {
    pub term: Term,
    pub step: Step,
}

#[derive(Default)]
pub struct Rewriter {
    normal_forms: TermTable<Rewritten>,
    /// The keys of `normal_forms`, oldest first.
    rewritten: Vec<Term>,
    /// The terms that wait for what a rule or a definition made of them. One that is met again is
    /// left as it is, which ends every cycle.
    waiting: TermTable<()>,
    /// The symbols that are replaced.
    definitions: TermTable<Rewritten>,
    /// The keys of `definitions`, oldest first.
    eliminated: Vec<Term>,
    /// A term for the hash of each polynomial that has been met.
    polynomials: FxHashMap<u64, Term>,
    /// The keys of `polynomials`, oldest first.
    hashes: Vec<u64>,
    /// The conversions between words and integers, oldest first.
    conversions: Vec<Term>,
    /// Whether it has met numbers or quantifiers.
    has_met_others: bool,
    /// The work spent on large polynomials, and the bits of the choices made for reads of arrays.
    expansion_work: usize,
    read_bits: usize,
    scopes: Vec<Mark>,
}

/// The lengths of the rewriter's lists at some time.
#[derive(Clone, Copy)]
struct Mark {
    rewritten: usize,
    eliminated: usize,
    hashes: usize,
    conversions: usize,
    read_bits: usize,
}

impl Rewriter {
    pub fn push_scope(&mut self) {
        self.scopes.push(self.mark());
    }

    pub fn pop_scope(&mut self) {
        let mark = self.scopes.pop().expect("a scope is open");
        self.forget_normal_forms(mark);
        self.read_bits = mark.read_bits;
        self.eliminated.drain(mark.eliminated..).for_each(|term| self.definitions.remove(term));
    }

    fn mark(&self) -> Mark {
        Mark {
            rewritten: self.rewritten.len(),
            eliminated: self.eliminated.len(),
            hashes: self.hashes.len(),
            conversions: self.conversions.len(),
            read_bits: self.read_bits,
        }
    }

    fn forget_normal_forms(&mut self, mark: Mark) {
        self.rewritten.drain(mark.rewritten..).for_each(|term| self.normal_forms.remove(term));
        self.hashes.drain(mark.hashes..).for_each(|hash| _ = self.polynomials.remove(&hash));
        self.conversions.truncate(mark.conversions);
    }

    pub fn eliminated_count(&self) -> usize {
        self.eliminated.len()
    }

    /// Each replaced symbol and its normal form. A pass that was stopped may have left one without.
    pub fn eliminated(&self) -> impl Iterator<Item = (Term, Term)> {
        let normal_form = |symbol| self.normal_forms.get(symbol).expect("it is rewritten").term;
        self.eliminated.iter().map(move |&symbol| (symbol, normal_form(symbol)))
    }

    /// The terms that are their own normal forms.
    pub fn kept_terms(&self) -> impl Iterator<Item = Term> {
        let is_kept = |&term: &Term| self.normal_forms.get(term).is_some_and(|it| it.term == term);
        self.rewritten.iter().copied().filter(is_kept)
    }

    pub fn conversions(&self) -> &[Term] {
        &self.conversions
    }

    pub fn has_met_others(&self) -> bool {
        self.has_met_others
    }

    #[inline]
    pub fn normal_form(&mut self, term: Term, env: &mut Env) -> Result<Rewritten, Stopped> {
        match self.normal_forms.get(term) {
            Some(known) => Ok(known),
            None => Pass::new(self, env).rewrite(term),
        }
    }
}

enum Task {
    Visit(Term),
    /// The condition of an `ite` is rewritten. A branch that is not taken need not be.
    Choose(Term),
    /// Its arguments are rewritten.
    Rebuild(Term),
    /// The second is the first over rewritten arguments, and is rewritten by now.
    Congruent(Term, Term),
    /// What a rule or a definition made of the term is rewritten by now.
    Follow(Term, Rewritten),
}

/// The rewriter at work.
struct Pass<'a, 'e> {
    state: &'a mut Rewriter,
    env: &'a mut Env<'e>,
    tasks: Vec<Task>,
    /// The terms that the current rule has looked into or made.
    opened: Vec<Term>,
}

impl<'a, 'e> Pass<'a, 'e> {
    fn new(state: &'a mut Rewriter, env: &'a mut Env<'e>) -> Self {
        Pass { state, env, tasks: Vec::new(), opened: Vec::new() }
    }

    fn rewrite(&mut self, root: Term) -> Result<Rewritten, Stopped> {
        self.tasks.push(Task::Visit(root));
        while let Some(task) = self.tasks.pop() {
            let (Task::Visit(term)
            | Task::Choose(term)
            | Task::Rebuild(term)
            | Task::Congruent(term, _)
            | Task::Follow(term, _)) = task;
            if self.state.normal_forms.contains(term) {
                continue;
            }
            match task {
                Task::Visit(_) => self.visit(term),
                Task::Choose(_) => self.choose(term),
                Task::Rebuild(_) => {
                    self.env.stop.poll()?;
                    self.rebuild(term);
                }
                Task::Congruent(_, rebuilt) => self.conclude_by_congruence(term, rebuilt),
                Task::Follow(_, next) => {
                    let last = self.known(next.term);
                    let result = self.chain(term, next, last);
                    self.conclude(term, result);
                }
            }
        }
        Ok(self.known(root))
    }

    #[inline]
    fn known(&self, term: Term) -> Rewritten {
        self.state.normal_forms.get(term).expect("it is rewritten")
    }

    #[inline]
    fn conclude(&mut self, term: Term, result: Rewritten) {
        self.state.waiting.remove(term);
        self.state.normal_forms.insert(term, result);
        self.state.rewritten.push(term);
    }

    #[inline]
    fn keep(&mut self, term: Term) {
        self.conclude(term, Rewritten { term, step: Step::NONE });
    }

    fn follow(&mut self, term: Term, next: Rewritten) {
        self.state.waiting.insert(term, ());
        self.tasks.extend([Task::Follow(term, next), Task::Visit(next.term)]);
    }

    fn visit(&mut self, term: Term) {
        if self.state.waiting.contains(term) {
            return self.keep(term);
        } else if let Some(definition) = self.state.definitions.get(term) {
            return self.follow(term, definition);
        }
        let terms = &*self.env.terms;
        let (op, args) = (terms.op(term), terms.args(term));
        self.state.has_met_others |= terms.sort(term).is_numeric() || op == Op::Forall;
        match op {
            // Congruence does not reach inside these.
            Op::Forall | Op::Witness(_) => self.keep(term),
            _ if args.is_empty() => self.keep(term),
            // Unwrapped, since a substitution may have made it easy.
            Op::Bv(BvOp::Opaque) => {
                let step = self.env.log.axiom(term, Axiom::Definition);
                self.follow(term, Rewritten { term: args[0], step });
            }
            Op::Ite => self.tasks.extend([Task::Choose(term), Task::Visit(args[0])]),
            _ => self.visit_arguments(term),
        }
    }

    fn visit_arguments(&mut self, term: Term) {
        self.tasks.push(Task::Rebuild(term));
        let args = self.env.terms.args(term).iter().rev();
        let unknown = args.filter(|&&arg| !self.state.normal_forms.contains(arg));
        self.tasks.extend(unknown.map(|&arg| Task::Visit(arg)));
    }

    fn choose(&mut self, ite: Term) {
        let condition = self.env.terms.arg(ite, 0);
        let value = self.known(condition);
        if value.term != Term::TRUE && value.term != Term::FALSE {
            return self.visit_arguments(ite);
        }
        let branch = self.take_branch(ite, value);
        self.tasks.extend([Task::Follow(ite, branch), Task::Visit(branch.term)]);
    }

    fn rebuild(&mut self, term: Term) {
        let terms = &*self.env.terms;
        let args: SmallVec<[Term; 4]> =
            terms.args(term).iter().map(|&arg| self.known(arg).term).collect();
        if args[..] != *terms.args(term) {
            let rebuilt = self.env.terms.app(self.env.terms.op(term), &args);
            return self.tasks.extend([Task::Congruent(term, rebuilt), Task::Visit(rebuilt)]);
        }
        self.opened.clear();
        match self.apply_rule(term).filter(|next| next.term != term) {
            Some(next) => self.follow(term, next),
            None if is_abstracted(self.env, term) => self.wrap(term),
            None => {
                if matches!(self.env.terms.op(term), Op::Bv(BvOp::ToInt | BvOp::FromInt(_))) {
                    self.state.conversions.push(term);
                }
                self.keep(term);
            }
        }
    }

    /// Hides a term from bit-blasting.
    fn wrap(&mut self, term: Term) {
        let opaque = self.env.terms.app(Op::Bv(BvOp::Opaque), &[term]);
        let definition =
            (Claim::Equal(opaque, term), self.env.log.axiom(opaque, Axiom::Definition));
        let claim = Claim::Equal(term, opaque);
        let step = self.env.log.infer(&[claim], &[definition], Rule::Congruence(&[]));
        self.conclude(term, Rewritten { term: opaque, step });
        self.keep(opaque);
    }

    /// One step from a term whose arguments are normal.
    fn apply_rule(&mut self, term: Term) -> Option<Rewritten> {
        if !self.env.options.techniques.rewrite_words {
            return None;
        } else if let Some(value) = self.evaluate(term) {
            return Some(value);
        }
        let terms = &*self.env.terms;
        let on_words = terms.is_word(terms.arg(term, 0));
        let on_bits = on_words || terms.sort(terms.arg(term, 0)) == Sort::BOOL;
        let next = match terms.op(term) {
            Op::Not(_) | Op::And | Op::Or | Op::Implies | Op::Xor => self.connective(term),
            Op::Equal if terms.args(term).len() == 2 => return self.equality(term),
            Op::Equal | Op::Distinct if on_bits => return self.pairwise(term),
            Op::Ite => return self.choice(term),
            Op::Select => return self.read(term),
            Op::Bv(BvOp::Add | BvOp::Sub | BvOp::Neg | BvOp::Mul) => return self.arithmetic(term),
            Op::Bv(BvOp::Udiv | BvOp::Urem) => self.division(term),
            Op::Bv(BvOp::Ult | BvOp::Slt) => self.comparison(term),
            Op::Bv(op) => self.wiring(term, op),
            _ => None,
        };
        Some(self.by_circuits(term, next?))
    }
}
