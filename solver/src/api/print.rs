//! Writes the API's terms as SMT-LIB, with a `let` for each shared subterm.
//!
//! A closed subterm is bound around the whole term. One with a free variable is bound within the
//! quantifier's body or pattern in which it is shared.

use super::Term;
use super::term::{Head, NodeId};
use rustc_hash::FxHashMap;
use std::fmt;

/// What is still to be written. A term comes with the index of its scope.
enum Piece<'a> {
    Text(&'static str),
    /// A term, by its label if it has one.
    Use(&'a Term, usize),
    /// A term in full, down to its arguments.
    Open(&'a Term, usize),
    /// The start of the `let` of this label.
    Let(usize),
    /// A term with the `let`s of a new scope around it.
    Scope(&'a Term),
}

#[derive(Default)]
struct Printer<'a> {
    /// In reverse order.
    pending: Vec<Piece<'a>>,
    /// The labels of each scope. The first has those of the closed terms.
    scopes: Vec<FxHashMap<NodeId, usize>>,
    labels: usize,
    variables: FxHashMap<NodeId, usize>,
}

impl fmt::Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut printer = Printer { pending: vec![Piece::Scope(self)], ..Printer::default() };
        while let Some(piece) = printer.pending.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Use(term, scope) => {
                    let labels = &printer.scopes[if term.is_closed() { 0 } else { scope }];
                    match labels.get(&term.id()) {
                        Some(label) => write!(f, "@{label}")?,
                        None => printer.open(f, term, scope)?,
                    }
                }
                Piece::Open(term, scope) => printer.open(f, term, scope)?,
                Piece::Let(label) => write!(f, "(let ((@{label} ")?,
                Piece::Scope(term) => printer.start_scope(term),
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl<'a> Printer<'a> {
    fn start_scope(&mut self, root: &'a Term) {
        let (scope, shared) = (self.scopes.len(), shared(root, self.scopes.is_empty()));
        let labelled = shared.iter().zip(self.labels..self.labels + shared.len());
        self.labels += shared.len();
        self.scopes.push(labelled.clone().map(|(term, label)| (term.id(), label)).collect());
        self.pending.extend(shared.iter().map(|_| Piece::Text(")")));
        self.pending.push(Piece::Use(root, scope));
        for (term, label) in labelled.rev() {
            self.pending.extend([Piece::Text(")) "), Piece::Open(term, scope), Piece::Let(label)]);
        }
    }

    fn open(&mut self, f: &mut fmt::Formatter, term: &'a Term, scope: usize) -> fmt::Result {
        let args = &term.node().args;
        match &term.node().head {
            Head::Variable(_) => write!(f, "@v{}", self.number(term)),
            Head::Integer(value) if value.sign() == num_bigint::Sign::Minus => {
                write!(f, "(- {})", value.magnitude())
            }
            Head::Integer(value) => write!(f, "{value}"),
            Head::Text(text) if args.is_empty() => f.write_str(text),
            Head::Text(text) => {
                self.pending.push(Piece::Text(")"));
                let spaced = |arg| [Piece::Use(arg, scope), Piece::Text(" ")];
                self.pending.extend(args.iter().rev().flat_map(spaced));
                write!(f, "({text}")
            }
            Head::Quantifier { keyword, variables, patterns } => {
                write!(f, "({keyword} (")?;
                for (index, variable) in variables.iter().enumerate() {
                    f.write_str(if index > 0 { " " } else { "" })?;
                    match &variable.node().head {
                        Head::Variable(sort) => write!(f, "(@v{} {sort})", self.number(variable))?,
                        // The reader must be the one to refuse it, or no scope would be tainted.
                        _ => f.write_str("\"not a variable\"")?,
                    }
                }
                self.stack_body(args, patterns);
                f.write_str(if patterns.is_empty() { ") " } else { ") (! " })
            }
        }
    }

    /// Stacks a quantifier's body, then its patterns, which have these lengths, then its end.
    fn stack_body(&mut self, args: &'a [Term], patterns: &[usize]) {
        let mut terms = args.iter().map(Piece::Scope);
        let mut pieces: Vec<Piece> = terms.next().into_iter().collect();
        for &length in patterns {
            pieces.push(Piece::Text(" :pattern ("));
            for (index, term) in terms.by_ref().take(length).enumerate() {
                pieces.extend([Piece::Text(if index > 0 { " " } else { "" }), term]);
            }
            pieces.push(Piece::Text(")"));
        }
        pieces.push(Piece::Text(if patterns.is_empty() { ")" } else { "))" }));
        self.pending.extend(pieces.into_iter().rev());
    }

    fn number(&mut self, variable: &Term) -> usize {
        let next = self.variables.len();
        *self.variables.entry(variable.id()).or_insert(next)
    }
}

/// The applications that occur more than once in `root`, each after its own arguments: the closed
/// ones at any depth, or else the others, outside its quantifiers.
fn shared(root: &Term, closed: bool) -> Vec<&Term> {
    let (mut uses, mut order) = (FxHashMap::<NodeId, u32>::default(), Vec::new());
    let mut pending = vec![(root, false)];
    while let Some((term, finished)) = pending.pop() {
        if finished {
            order.push(term);
        } else if !term.node().args.is_empty() && (closed || !term.is_closed()) {
            let count = uses.entry(term.id()).or_default();
            *count += 1;
            if *count == 1 {
                pending.push((term, true));
                if closed || !matches!(term.node().head, Head::Quantifier { .. }) {
                    pending.extend(term.node().args.iter().map(|arg| (arg, false)));
                }
            }
        }
    }
    order.retain(|term| uses[&term.id()] > 1 && term.is_closed() == closed);
    order
}
