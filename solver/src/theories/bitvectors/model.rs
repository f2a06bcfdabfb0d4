//! The values of words in a candidate model.
//!
//! Only the leaves are read off the assignment, since a gate need not have its value in a polarity
//! that is not required. The words that another theory or an abstraction looks at are *watched*, and
//! evaluated from the leaves.

use super::blast::{Signal, is_opened};
use super::{Bitvectors, hand_over};
use crate::model::{Evaluator, Model, Subject, Value, ValueId};
use crate::number::Word;
use crate::sat::Sat;
use crate::stop::Stopped;
use crate::terms::{BvOp, Op, Sort, Symbol, Term, TermTable, Terms};
use crate::theories::Encoder;
use crate::theories::combination::Candidate;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

#[derive(Default)]
pub(super) struct Watched {
    /// Each after its arguments.
    terms: Vec<Term>,
    places: TermTable<u32>,
    /// By place, in the last candidate. A formula has a word of one bit.
    values: Vec<Word>,
    scopes: Vec<usize>,
}

impl Watched {
    pub(super) fn push_scope(&mut self) {
        self.scopes.push(self.terms.len());
    }

    pub(super) fn pop_scope(&mut self) {
        let count = self.scopes.pop().expect("a scope is open");
        self.terms.drain(count..).for_each(|term| self.places.remove(term));
    }

    #[inline]
    pub(super) fn contains(&self, term: Term) -> bool {
        self.places.contains(term)
    }

    #[inline]
    pub(super) fn value(&self, term: Term) -> &Word {
        &self.values[self.places.get(term).expect("it is watched") as usize]
    }

    pub(super) fn values(&self) -> impl Iterator<Item = (Term, &Word)> {
        self.terms.iter().copied().zip(&self.values)
    }

    /// The value that a word's operator gives it, whatever its bits say.
    pub(super) fn computed(&self, terms: &Terms, term: Term) -> Word {
        let args: SmallVec<[&Word; 3]> =
            terms.args(term).iter().map(|&arg| self.value(arg)).collect();
        let holds = match terms.op(term) {
            Op::Bv(BvOp::Constant(_)) => return terms.word(term).expect("it is one").clone(),
            Op::Ite => return args[if args[0].is_one() { 1 } else { 2 }].clone(),
            Op::Bv(op) => match op.fold(&args) {
                Some(word) => return word,
                None => op.test(&args).expect("any other is a predicate"),
            },
            Op::True | Op::And => args.iter().all(|arg| arg.is_one()),
            Op::False | Op::Or => args.iter().any(|arg| arg.is_one()),
            Op::Not(_) => args[0].is_zero(),
            Op::Implies => args
                .iter()
                .enumerate()
                .any(|(place, arg)| arg.is_one() == (place + 1 == args.len())),
            Op::Xor => args[0] != args[1],
            _ => args[0] == args[1],
        };
        Word::new(1, holds.into())
    }
}

/// Has a word evaluated in every candidate model, and so all that it is made of.
pub(super) fn watch(encoder: &mut Encoder, root: Term) -> Result<(), Stopped> {
    let mut pending = vec![root];
    while let Some(&term) = pending.last() {
        let (words, terms) = (&mut encoder.solvers.bitvectors, &*encoder.env.terms);
        if words.watched.contains(term) {
            pending.pop();
            continue;
        }
        let is_opened = is_opened(terms, term);
        if is_opened {
            let waiting = pending.len();
            pending.extend(terms.args(term).iter().filter(|&&arg| !words.watched.contains(arg)));
            if pending.len() > waiting {
                continue;
            }
        }
        words.watched.places.insert(term, words.watched.terms.len() as u32);
        words.watched.terms.push(term);
        if !is_opened {
            hand_over(encoder, term)?;
        }
    }
    Ok(())
}

impl Bitvectors {
    /// The value of each bit of a word that has a variable of its own.
    pub(super) fn assigned_bits(
        &self,
        sat: &Sat,
        word: Term,
        width: u32,
    ) -> Option<impl Iterator<Item = Option<bool>>> {
        let first = self.blaster.first_input(word)?.node();
        let bits = (first..first + width as usize).map(Signal::of);
        Some(bits.map(|bit| self.clauses.lit(bit).map(|lit| sat.is_true(lit))))
    }
}

pub(super) fn evaluate(encoder: &mut Encoder) {
    encoder.solvers.bitvectors.watched.values.clear();
    for place in 0..encoder.solvers.bitvectors.watched.terms.len() {
        let (words, terms) = (&encoder.solvers.bitvectors, &*encoder.env.terms);
        let term = words.watched.terms[place];
        let is_opened = is_opened(terms, term);
        let value = if terms.sort(term) == Sort::BOOL && !is_opened {
            Word::new(1, encoder.sat.is_true(encoder.lit(term.prop())).into())
        } else {
            let computed = match is_opened {
                true => words.watched.computed(terms, term),
                false => Word::zero(terms.width(term)),
            };
            // A hidden term shows its own bits, where it has any, and so does a leaf.
            let is_hidden = terms.op(term) == Op::Bv(BvOp::Opaque) && terms.is_word(term);
            let owner =
                if is_hidden { Some(terms.arg(term, 0)) } else { (!is_opened).then_some(term) };
            match owner.and_then(|owner| words.assigned_bits(encoder.sat, owner, computed.width()))
            {
                Some(bits) => Word::from_bits(
                    bits.zip(0..).map(|(bit, place)| bit.unwrap_or(computed.bit(place))),
                ),
                None => computed,
            }
        };
        encoder.solvers.bitvectors.watched.values.push(value);
    }
}

pub(super) fn value_nodes(encoder: &mut Encoder, model: &mut Model, own: &mut [Option<ValueId>]) {
    let Watched { terms, values, .. } = &encoder.solvers.bitvectors.watched;
    for (&term, value) in terms.iter().zip(values) {
        if let Some(node) = encoder.solvers.equality.find(term)
            && encoder.env.terms.is_word(term)
        {
            own[node.index()] = Some(model.intern(Value::Word(value.clone())));
        }
    }
}

/// Gives each class of words on which the bits have no say a value of its own, while there are any.
pub(super) fn value_free_classes(candidate: &mut Candidate) {
    let Candidate { graph, terms, model, nodes, values, .. } = candidate;
    let words =
        nodes.iter().filter(|&&(node, term)| terms.is_word(term) && graph.root(node) == node);
    let taken: FxHashSet<ValueId> =
        words.clone().filter_map(|(node, _)| values[node.index()]).collect();
    let mut counts: FxHashMap<u32, u64> = FxHashMap::default();
    for &(node, term) in words {
        let width = terms.width(term);
        let count = counts.entry(width).or_default();
        while values[node.index()].is_none() {
            let value = model.intern(Value::Word(Word::new(width, *count)));
            let is_spent = width < 64 && *count >> width > 0;
            values[node.index()] = (is_spent || !taken.contains(&value)).then_some(value);
            *count += 1;
        }
    }
}

pub(super) fn define_symbols(encoder: &mut Encoder, model: &mut Model) {
    let (Watched { terms: watched, values, .. }, terms) =
        (&encoder.solvers.bitvectors.watched, &*encoder.env.terms);
    for (&term, value) in watched.iter().zip(values) {
        if let (Op::Symbol(symbol), [], true) =
            (terms.op(term), terms.args(term), terms.is_word(term))
        {
            let value = model.intern(Value::Word(value.clone()));
            model.define(Subject::Symbol(symbol), &[], value);
        }
    }
}

/// Gives each symbol that was replaced the value of what replaced it.
pub(super) fn define_eliminated(encoder: &mut Encoder, model: &mut Model) {
    let (rewriter, terms) = (&encoder.solvers.bitvectors.rewriter, &*encoder.env.terms);
    if rewriter.eliminated_count() == 0 {
        return;
    }
    let symbol_of =
        |term| if let Op::Symbol(symbol) = terms.op(term) { Some(symbol) } else { None };
    let used: Vec<Symbol> = rewriter.kept_terms().filter_map(symbol_of).collect();
    model.complete(terms, &used);
    let mut evaluator = Evaluator::new(terms, model);
    // A value that is too large is left out, and then the checker rejects the model.
    let value_of = |(symbol, term)| Some((symbol_of(symbol)?, evaluator.evaluate(term).ok()?));
    let values: Vec<_> = rewriter.eliminated().filter_map(value_of).collect();
    values.into_iter().for_each(|(symbol, value)| model.replace(symbol, value));
}
