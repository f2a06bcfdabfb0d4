//! Incremental E-matching, as the semi-naive evaluation of a conjunctive query.
//!
//! A pattern or multi-pattern is flattened into *atoms* over registers: `f(x, g(y))` becomes
//! `g(y) = r, f(x, r) = s`. A match is a row of the index for each atom. A match that is new since
//! the last run holds a new row, so each run starts from the new rows, and joins outwards through
//! the shortest list of members or parents.

use super::index::{Class, Function, Index, Row, View, has_row};
use crate::terms::{Op, Prop, Term, Terms};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

/// A set of atoms is one word.
const MAX_ATOMS: usize = 64;
const UNBOUND: Class = Class::MAX;

/// Trying a row is one step, and a match costs this many.
pub(super) const MATCH_STEPS: i64 = 16;

type Register = usize;

struct Atom {
    function: Function,
    args: SmallVec<[Register; 4]>,
    result: Register,
    /// Whether it is an argument of another atom.
    is_inner: bool,
    /// 1 if its class matters, and else 0: the place in `Row::since` that says whether a row is new.
    change: usize,
}

pub(super) struct Pattern {
    atoms: Vec<Atom>,
    registers: usize,
    /// The closed subterms.
    grounds: Vec<(Register, Term)>,
    /// Each term that the pattern binds, with an atom and the argument at which it stands.
    places: Vec<(Term, usize, usize)>,
}

/// The rows that a run considers, and which of them an earlier run has seen.
#[derive(Clone, Copy, Default)]
pub(super) struct Window {
    /// The round of the earlier run, or 0.
    pub(super) seen_round: u32,
    /// The generation from which on rows were left out then, and are now.
    pub(super) seen_horizon: u32,
    pub(super) horizon: u32,
}

impl Pattern {
    /// Variables and the terms that `is_hole` accepts match anything. `None` if the terms are not
    /// applications of functions to those and to closed terms. A match in which one of
    /// `literals` is true is left out, and if `is_strict`, also one in which it is likely true.
    pub(super) fn compile(
        parts: &[Term],
        is_hole: impl Fn(Term) -> bool,
        literals: &[Prop],
        is_strict: bool,
        terms: &Terms,
        index: &mut Index,
    ) -> Option<Pattern> {
        let mut pattern =
            Pattern { atoms: Vec::new(), registers: 0, grounds: Vec::new(), places: Vec::new() };
        let mut registers: FxHashMap<Term, Register> = FxHashMap::default();
        let mut pending: Vec<Term> = Vec::new();
        for &part in parts.iter().filter(|&&part| !terms.is_closed(part)) {
            let fresh = registers.len();
            if *registers.entry(part).or_insert(fresh) == fresh {
                pending.push(part);
            }
        }
        while let Some(term) = pending.pop() {
            if !has_row(terms, term) || pattern.atoms.len() == MAX_ATOMS {
                return None;
            }
            let mut args = SmallVec::new();
            for (place, &arg) in terms.args(term).iter().enumerate() {
                let fresh = registers.len();
                let register = *registers.entry(arg).or_insert(fresh);
                args.push(register);
                if register != fresh {
                } else if terms.is_closed(arg) {
                    pattern.grounds.push((register, arg));
                } else if matches!(terms.op(arg), Op::Variable { .. }) || is_hole(arg) {
                    pattern.places.push((arg, pattern.atoms.len(), place));
                } else {
                    pending.push(arg);
                }
            }
            let function = index.function(terms, term);
            let (result, literal) =
                (registers[&term], literals.iter().find(|it| it.term() == term));
            if let Some(literal) = literal {
                let value = if literal.is_negated() { Term::TRUE } else { Term::FALSE };
                pattern.grounds.push((result, value));
            }
            let change = usize::from(literal.is_some());
            pattern.atoms.push(Atom { function, args, result, is_inner: false, change });
        }
        for at in 0..pattern.atoms.len() {
            let result = pattern.atoms[at].result;
            if pattern.atoms.iter().any(|atom| atom.args.contains(&result)) {
                (pattern.atoms[at].is_inner, pattern.atoms[at].change) = (true, 1);
            }
        }
        pattern.registers = registers.len();
        if is_strict {
            pattern.join_sides(literals, &mut registers, terms);
        }
        (!pattern.atoms.is_empty()).then_some(pattern)
    }

    /// Leaves out the matches in which the sides of a premise `s = t` among `literals` are in
    /// different classes, where the pattern has one side and has the other too or that is closed.
    fn join_sides(
        &mut self,
        literals: &[Prop],
        registers: &mut FxHashMap<Term, Register>,
        terms: &Terms,
    ) {
        for literal in literals.iter().filter(|literal| literal.is_negated()) {
            let (Op::Equal, &[a, b]) = (terms.op(literal.term()), terms.args(literal.term()))
            else {
                continue;
            };
            let (a, b) = if terms.is_closed(a) { (b, a) } else { (a, b) };
            let is_free = |register: &&Register| self.grounds.iter().all(|it| it.0 != **register);
            let Some(&old) = registers.get(&a).filter(is_free) else { continue };
            let new = match registers.get(&b) {
                Some(&other) => other,
                None if terms.is_closed(b) => {
                    self.grounds.push((old, b));
                    old
                }
                None => continue,
            };
            for atom in &mut self.atoms {
                atom.change |= usize::from(atom.result == old || atom.result == new);
            }
            let uses =
                self.atoms.iter_mut().flat_map(|it| it.args.iter_mut().chain([&mut it.result]));
            uses.chain(registers.values_mut()).filter(|it| **it == old).for_each(|it| *it = new);
        }
    }

    /// The number of rows in a match.
    pub(super) fn width(&self) -> usize {
        self.atoms.len()
    }

    /// Each variable or hole, with the row of a match and the argument at which it stands.
    pub(super) fn holes(&self) -> impl Iterator<Item = (Term, usize, usize)> {
        self.places.iter().copied()
    }

    /// The rows of a match that are arguments of no other.
    pub(super) fn outermost(&self, rows: &[Term]) -> impl Iterator<Item = Term> {
        self.atoms.iter().zip(rows).filter(|(atom, _)| !atom.is_inner).map(|(_, &row)| row)
    }

    /// Whether the rows of a match from the round `found` are as they were then.
    #[inline]
    pub(super) fn confirm(&self, rows: &[Term], found: u32, index: &Index) -> bool {
        self.atoms
            .iter()
            .zip(rows)
            .all(|(atom, &row)| index.since(row).is_some_and(|since| since[atom.change] <= found))
    }

    /// What tells the classes of the closed subterms from those of another round. `None` if nothing
    /// can match.
    #[inline]
    pub(super) fn context(&self, view: View) -> Option<u64> {
        if self.atoms.iter().any(|atom| view.index.rows_of(atom.function).is_empty()) {
            return None;
        }
        self.grounds.iter().try_fold(0, |hash, &(_, ground)| {
            let leader = view.index.classes[view.class(ground)? as usize].leader;
            Some(super::index::mix(hash, leader.index() as u32))
        })
    }

    /// Appends the rows of each match that is new in `window`. Takes what it does off `budget`, and
    /// stops when that is spent.
    pub(super) fn run(&self, view: View, window: Window, budget: &mut i64, found: &mut Vec<Term>) {
        let index = view.index;
        let may_be_new = |atom: &Atom| {
            window.horizon > window.seen_horizon
                || index.last_change(atom.function)[atom.change] > window.seen_round
        };
        if !self.atoms.iter().any(may_be_new) {
            return;
        }
        let mut join = Join {
            atoms: &self.atoms,
            index,
            window,
            start: None,
            registers: SmallVec::from_elem(UNBOUND, self.registers),
            bound: SmallVec::new(),
            rows: SmallVec::from_elem(Term::TRUE, self.atoms.len()),
            budget,
            found,
        };
        for &(register, ground) in &self.grounds {
            join.registers[register] = view.class(ground).expect("the pattern has a context");
        }
        let all = u64::MAX >> (MAX_ATOMS - self.atoms.len());
        if window.seen_round == 0 {
            return join.extend(all);
        }
        for start in (0..self.atoms.len()).filter(|&at| may_be_new(&self.atoms[at])) {
            join.start = Some(start);
            join.try_rows(start, join.candidates(&self.atoms[start]), all);
        }
    }
}

struct Join<'a> {
    atoms: &'a [Atom],
    index: &'a Index,
    window: Window,
    /// The first atom with a new row, unless all rows are new.
    start: Option<usize>,
    registers: SmallVec<[Class; 16]>,
    /// The registers in the order of their binding.
    bound: SmallVec<[Register; 16]>,
    rows: SmallVec<[Term; 8]>,
    budget: &'a mut i64,
    found: &'a mut Vec<Term>,
}

impl<'a> Join<'a> {
    /// Matches the atoms in the set `open`. The depth of the calls is at most `MAX_ATOMS`.
    fn extend(&mut self, open: u64) {
        let atoms = (0..self.atoms.len()).filter(|at| open >> at & 1 != 0);
        let lists = atoms.map(|at| (at, self.candidates(&self.atoms[at])));
        match lists.min_by_key(|(_, rows)| rows.len()) {
            Some((at, rows)) => self.try_rows(at, rows, open),
            None => {
                *self.budget -= MATCH_STEPS;
                self.found.extend_from_slice(&self.rows);
            }
        }
    }

    #[inline]
    fn candidates(&self, atom: &Atom) -> &'a [(Function, u32)] {
        let index = self.index;
        let mut best = match self.registers[atom.result] {
            UNBOUND => index.rows_of(atom.function),
            class => index.members(class, atom.function),
        };
        for &arg in &atom.args {
            if best.len() > 2 && self.registers[arg] != UNBOUND {
                let parents = index.parents(self.registers[arg], atom.function);
                best = if parents.len() < best.len() { parents } else { best };
            }
        }
        best
    }

    fn try_rows(&mut self, at: usize, rows: &[(Function, u32)], open: u64) {
        let (atom, index, window) = (&self.atoms[at], self.index, self.window);
        let wanted = self.start.filter(|&start| at <= start).map(|start| at == start);
        let mark = self.bound.len();
        for &(_, row) in rows {
            let row = &index.rows[row as usize];
            if row.generation >= window.horizon || *self.budget < 0 {
                break;
            }
            let is_new =
                row.since[atom.change] > window.seen_round || row.generation >= window.seen_horizon;
            if wanted.is_some_and(|wanted| wanted != is_new) {
                continue;
            }
            *self.budget -= 1;
            if self.unify(atom, row) {
                self.rows[at] = row.term;
                self.extend(open & !(1 << at));
            }
            while self.bound.len() > mark {
                self.registers[self.bound.pop().expect("it is longer")] = UNBOUND;
            }
        }
    }

    #[inline]
    fn unify(&mut self, atom: &Atom, row: &Row) -> bool {
        let args = atom.args.iter().zip(self.index.args(row));
        args.chain([(&atom.result, &row.class)]).all(|(&register, &class)| {
            if self.registers[register] == UNBOUND {
                self.registers[register] = class;
                self.bound.push(register);
            }
            self.registers[register] == class
        })
    }
}
