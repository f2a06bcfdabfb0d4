//! Follows a certificate's sort and term slots, and gives each record's clauses as literals over
//! the problem's terms. It tests only what it must to make sense of a record: `None` is a record
//! that no checker would accept.

use super::gate::gate;
use super::{Problem, axiom};
use crate::number::{Int, Rational, Word};
use crate::read::well_sorted;
use crate::terms::{Op, Prop, Sort, SortKind, Term, Variable};
use rustc_hash::FxHashMap;
use sworn_format::{self as format, Ids, Integer, Record};

pub struct Replay {
    pub problem: Problem,
    sorts: FxHashMap<u32, Sort>,
    terms: FxHashMap<u32, Term>,
}

impl Replay {
    pub fn new(problem: Problem) -> Replay {
        Replay { problem, sorts: FxHashMap::default(), terms: FxHashMap::default() }
    }

    pub fn sort(&self, slot: u32) -> Option<Sort> {
        self.sorts.get(&slot).copied()
    }

    pub fn term(&self, slot: u32) -> Option<Term> {
        self.terms.get(&slot).copied()
    }

    /// The clauses that the record derives, each with its slot.
    pub fn step(&mut self, record: &Record) -> Option<Vec<(u32, Vec<Prop>)>> {
        match *record {
            Record::Sort { slot, ref sort } => {
                let sort = self.read_sort(sort)?;
                self.sorts.insert(slot, sort);
            }
            Record::Term { slot, ref op, args } => {
                let term = self.read_term(op, args)?;
                self.terms.insert(slot, term);
            }
            Record::Assume { slot, position } => {
                return Some(vec![(slot, self.problem.assertions.get(&position)?.0.to_vec())]);
            }
            Record::Axiom { slot, term, axiom } => {
                let term = self.term(term)?;
                return Some(vec![(slot, axiom::clause(&mut self.problem.terms, term, axiom)?)]);
            }
            Record::Resolve { slot, clause, .. }
            | Record::Farkas { slot, clause, .. }
            | Record::Congruence { slot, clause, .. }
            | Record::Necessitation { slot, clause, .. }
            | Record::Blast { slot, clause, .. }
            | Record::Gate { slot, clause }
            | Record::Ring { slot, clause, .. }
            | Record::Acyclic { slot, clause } => {
                let prop = |code: u32| {
                    Some(self.problem.terms.prop(self.term(code >> 1)?) ^ (code & 1 == 1))
                };
                return Some(vec![(slot, clause.after(0).map(prop).collect::<Option<_>>()?)]);
            }
            Record::Symmetry { slots, member, others, term } => {
                let term = self.term(term)?;
                let mut equals = |slot| {
                    let constant = self.term(slot)?;
                    Some(self.problem.terms.app(Op::Equal, &[term, constant]).prop())
                };
                let kept = equals(member)?;
                let clause = |(slot, other)| Some((slot, vec![!equals(other)?, kept]));
                return slots.zip(others).map(clause).collect();
            }
            Record::Instance { slot, quantifier, terms } => {
                return Some(vec![(slot, self.instance(self.term(quantifier)?, terms)?)]);
            }
            _ => {}
        }
        Some(Vec::new())
    }

    fn instance(&mut self, quantifier: Term, values: Ids) -> Option<Vec<Prop>> {
        let values: Vec<Term> = values.map(|slot| self.term(slot)).collect::<Option<_>>()?;
        let terms = &mut self.problem.terms;
        let sorts = |list: &[Term]| Vec::from_iter(list.iter().map(|&term| terms.sort(term)));
        let fits = terms.op(quantifier) == Op::Forall
            && values.iter().chain([&quantifier]).all(|&term| terms.is_closed(term))
            && sorts(terms.binder(quantifier).0) == sorts(&values);
        let body = fits.then(|| terms.instantiate(quantifier, &values))?;
        Some(vec![!quantifier.prop(), terms.prop(body)])
    }

    fn read_sort(&mut self, sort: &format::Sort) -> Option<Sort> {
        let kind = match *sort {
            format::Sort::Bool => SortKind::Bool,
            format::Sort::Int => SortKind::Int,
            format::Sort::Real => SortKind::Real,
            format::Sort::Array { index, element } => {
                SortKind::Array { index: self.sort(index)?, element: self.sort(element)? }
            }
            format::Sort::Declared { position, ref args } => SortKind::Declared {
                position,
                name: self.problem.sort_names.get(&(position, 0))?.clone(),
                args: args.iter().map(|&slot| self.sort(slot)).collect::<Option<_>>()?,
            },
            format::Sort::BitVec(width) => {
                return is_width(width).then(|| self.problem.terms.sorts.bit_vec(width));
            }
            format::Sort::Datatype { position, index, ref args } => SortKind::Datatype {
                position,
                index,
                name: self.problem.sort_names.get(&(position, index))?.clone(),
                args: args.iter().map(|&slot| self.sort(slot)).collect::<Option<_>>()?,
            },
        };
        // A proof needs no other sort that the problem lacks, and those are within the reader's limits.
        self.problem.terms.sorts.find(&kind)
    }

    fn read_term(&mut self, op: &format::Op, args: Ids) -> Option<Term> {
        use format::Op as Written;
        let mut args: Vec<Term> = args.map(|slot| self.term(slot)).collect::<Option<_>>()?;
        let terms = &mut self.problem.terms;
        let op = match *op {
            Written::Int(ref value) => {
                return Some(terms.number(Int::from(value).into(), Sort::INT));
            }
            Written::Real(ref n, ref d) => return Some(terms.number(rational(n, d)?, Sort::REAL)),
            Written::Symbol(position) => Op::Symbol(*self.problem.symbols.get(&position)?),
            Written::Divisible(ref k) => {
                Op::Divisible(terms.number(Int::from(k).into(), Sort::INT))
            }
            Written::ConstArray(slot) => {
                let sort = *self.sorts.get(&slot)?;
                terms.sorts.array(sort).map(|_| Op::ConstArray(sort))?
            }
            Written::True => return Some(Term::TRUE),
            Written::False => return Some(Term::FALSE),
            Written::Word { width, ref value } => {
                return Some(terms.word_constant(word(width, value)?));
            }
            Written::Gate(table) => {
                let are_formulas = args.iter().all(|&arg| terms.sort(arg) == Sort::BOOL);
                (are_formulas && args.len() <= 3).then_some(())?;
                let inputs: Vec<Prop> = args.iter().map(|&arg| terms.prop(arg)).collect();
                let output = gate(terms, table, &inputs);
                return Some(terms.term_of(output));
            }
            Written::Constructor { sort, index } => Op::Constructor(*self.sorts.get(&sort)?, index),
            Written::Variable { owner, level, sort } => {
                return Some(terms.variable(Variable {
                    owner,
                    level,
                    sort: *self.sorts.get(&sort)?,
                }));
            }
            _ => Op::from_written(op)?,
        };
        well_sorted(terms, op, &mut args)
    }
}

pub fn rational(numer: &Integer, denom: &Integer) -> Option<Rational> {
    Some(Int::from(denom)).filter(Int::is_positive).map(|denom| Rational::new(numer.into(), denom))
}

fn is_width(width: u32) -> bool {
    (1..=Word::MAX_WIDTH).contains(&width)
}

pub fn word(width: u32, value: &Integer) -> Option<Word> {
    is_width(width).then(|| Word::from_int(width, &value.into()))
}
