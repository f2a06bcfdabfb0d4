//! Copying garbage collection (Cheney, 1970). The store never frees a term, so a long conversation
//! moves the terms that it still holds to a new one. Sorts keep their numbers.

use super::{BvOp, Op, Symbol, Term, TermTable, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A collection under way. Each holder of a term or a symbol must keep it exactly once, or forget it.
pub struct Collector {
    old: Terms,
    new: Terms,
    images: TermTable<Term>,
    symbols: FxHashMap<Symbol, Symbol>,
}

impl Collector {
    pub fn new(mut old: Terms) -> Collector {
        let new = old.take_sorts();
        Collector { old, new, images: TermTable::default(), symbols: FxHashMap::default() }
    }

    /// Replaces a symbol of the old store by its copy.
    pub fn keep_symbol(&mut self, symbol: &mut Symbol) {
        let copy = || self.new.declare(self.old.symbol(*symbol).clone());
        *symbol = *self.symbols.entry(*symbol).or_insert_with(copy);
    }

    /// Replaces a term of the old store by its copy.
    pub fn keep(&mut self, root: &mut Term) {
        let mut pending = vec![*root];
        while let Some(&term) = pending.last() {
            let waiting = pending.len();
            if !self.images.contains(term) {
                let hints = self.old.hints(term).into_iter().flat_map(|hints| hints.terms());
                let parts = self.old.args(term).iter().rev().copied().chain(hints);
                pending.extend(parts.filter(|&part| !self.images.contains(part)));
                if pending.len() > waiting {
                    continue;
                }
                let image = self.copy(term);
                self.images.insert(term, image);
            }
            pending.pop();
        }
        *root = self.images.get(*root).expect("it was copied");
    }

    /// The term's arguments and hints must have their copies.
    fn copy(&mut self, term: Term) -> Term {
        let mut op = self.old.op(term);
        if let Op::Symbol(symbol) = &mut op {
            self.keep_symbol(symbol);
        }
        let Collector { old, new, images, .. } = self;
        let image = |part: Term| images.get(part).expect("a part is copied first");
        let number = |new: &mut Terms, term| {
            new.number(old.constant(term).expect("it is a number").clone(), old.sort(term))
        };
        let op = match op {
            Op::Number(_) => return number(new, term),
            Op::Bv(BvOp::Constant(_)) => {
                return new.word_constant(old.word(term).expect("it is a word").clone());
            }
            Op::Parameter(index) => return new.parameter(index, old.sort(term)),
            Op::Variable(_) => return new.variable(old.as_variable(term).expect("it is one")),
            Op::Divisible(divisor) => Op::Divisible(number(new, divisor)),
            op => op,
        };
        let args: SmallVec<[Term; 8]> = old.args(term).iter().map(|&arg| image(arg)).collect();
        let copy = new.app(op, &args);
        if let Some(hints) = old.hints(term) {
            new.add_hints(copy, hints.map(image));
        }
        copy
    }

    /// The new store.
    pub fn finish(self) -> Terms {
        self.new
    }
}
