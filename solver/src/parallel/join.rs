//! Moves a worker's records into the one certificate.
//!
//! Each slot of the worker's gets a slot of that certificate's log when it is first filled. The
//! checker hash-conses terms, so it makes no difference that several workers write the same one.

use super::tree::{Source, Tree};
use crate::proof::{Log, Step};
use crate::prover::Denial;
use crate::terms::{Prop, Terms};
use sworn_format::{Chain, Ids, Op, Record, Sort, pack_id};

/// A checker takes no slot that is further than this beyond those in use.
const SLOT_SLACK: usize = 1024;

#[derive(Clone, Copy)]
struct Clause {
    slot: u32,
    step: Step,
    /// Whether the slot is this part's to refill and to delete.
    is_own: bool,
}

/// The new slots of one worker's records, by their old ones.
#[derive(Default)]
pub struct Part {
    sorts: Vec<Option<u32>>,
    terms: Vec<Option<u32>>,
    clauses: Vec<Option<Clause>>,
    symmetries: usize,
    lists: [Vec<u8>; 2],
}

fn get<T: Copy>(table: &[Option<T>], slot: u32) -> Option<T> {
    *table.get(slot as usize)?
}

fn entry<T: Clone>(table: &mut Vec<Option<T>>, slot: u32) -> Option<&mut Option<T>> {
    let slot = slot as usize;
    if (table.len()..=table.len() + SLOT_SLACK).contains(&slot) {
        table.resize(slot + 1, None);
    }
    table.get_mut(slot)
}

impl Part {
    /// The step of the clause in one of the worker's slots.
    pub fn step(&self, slot: u32) -> Option<Step> {
        get(&self.clauses, slot).map(|clause| clause.step)
    }

    /// Lets the worker's `slot` stand for a clause that is written already, and stays.
    pub fn borrow(&mut self, slot: u32, step: Step, terms: &Terms, log: &mut Log) -> Option<()> {
        let borrowed = Clause { slot: log.slot(terms, step), step, is_own: false };
        if let Some(old) = entry(&mut self.clauses, slot)?.replace(borrowed).filter(|c| c.is_own) {
            log.release(old.step);
        }
        Some(())
    }

    /// Frees all the slots of its clauses and terms.
    pub fn release(self, log: &mut Log) {
        let mut terms = Vec::new();
        self.terms.into_iter().flatten().for_each(|slot| pack_id(&mut terms, slot));
        if !terms.is_empty() {
            log.write(Record::Delete { clauses: Ids::default(), terms: Ids(&terms) });
        }
        let own = self.clauses.into_iter().flatten().filter(|clause| clause.is_own);
        own.for_each(|clause| log.release(clause.step));
    }

    /// Writes a record to `log` with its slots renumbered. `None` if it makes no sense in a part.
    pub fn write(&mut self, record: Record, terms: &Terms, log: &mut Log) -> Option<()> {
        let mut lists = std::mem::take(&mut self.lists);
        match record {
            // The certificate has its own, in the same order.
            Record::Symmetry { slots, .. } => {
                let steps = log.symmetries.get(self.symmetries)?.clone();
                self.symmetries += 1;
                for (slot, step) in slots.zip(steps) {
                    self.borrow(slot, step, terms, log)?;
                }
            }
            record => {
                let record = self.renumber(record, &mut lists, log)?;
                log.write(record);
            }
        }
        self.lists = lists;
        Some(())
    }

    fn renumber<'a>(
        &mut self,
        mut record: Record<'a>,
        [first, second]: &'a mut [Vec<u8>; 2],
        log: &mut Log,
    ) -> Option<Record<'a>> {
        let (slot, clause) = match &mut record {
            Record::Sort { slot, sort } => {
                self.renumber_sort(sort)?;
                *slot = *entry(&mut self.sorts, *slot)?.get_or_insert_with(|| log.new_sort_slot());
                return Some(record);
            }
            Record::Term { slot, op, args } => {
                if let Op::ConstArray(sort)
                | Op::Constructor { sort, .. }
                | Op::Variable { sort, .. } = op
                {
                    *sort = get(&self.sorts, *sort)?;
                }
                *args = self.term_list(*args, first)?;
                *slot = *entry(&mut self.terms, *slot)?.get_or_insert_with(|| log.new_term_slot());
                return Some(record);
            }
            Record::Delete { clauses, terms } => {
                first.clear();
                let own = clauses.filter_map(|slot| get(&self.clauses, slot)).filter(|c| c.is_own);
                own.for_each(|clause| pack_id(first, clause.slot));
                (*clauses, *terms) = (Ids(first), self.term_list(*terms, second)?);
                return Some(record);
            }
            Record::Resolve { slot, clause, antecedents } => {
                // The record may refill the slot of an antecedent, so those are looked up first.
                let (old, own) = (*slot, self.own_slot(*slot, log));
                let known = antecedents.after(old).filter_map(|slot| get(&self.clauses, slot));
                *antecedents = Chain::pack(second, own.slot, known.map(|clause| clause.slot));
                (*slot, *clause) = (own.slot, self.literals(*clause, first)?);
                *entry(&mut self.clauses, old)? = Some(own);
                return Some(record);
            }
            Record::Assume { slot, .. } => (slot, None),
            Record::Axiom { slot, term, .. } => {
                *term = get(&self.terms, *term)?;
                (slot, None)
            }
            Record::Instance { slot, quantifier, terms } => {
                (*quantifier, *terms) =
                    (get(&self.terms, *quantifier)?, self.term_list(*terms, second)?);
                (slot, None)
            }
            Record::Farkas { slot, clause, .. }
            | Record::Gate { slot, clause }
            | Record::Acyclic { slot, clause } => (slot, Some(clause)),
            Record::Congruence { slot, clause, steps: terms }
            | Record::Blast { slot, clause, leaves: terms }
            | Record::Ring { slot, clause, leaves: terms, .. } => {
                *terms = self.term_list(*terms, second)?;
                (slot, Some(clause))
            }
            Record::End
            | Record::Unsat { .. }
            | Record::Sat { .. }
            | Record::Unknown { .. }
            | Record::Symmetry { .. }
            | Record::Necessitation { .. }
            | Record::Kripke { .. } => return None,
        };
        if let Some(clause) = clause {
            *clause = self.literals(*clause, first)?;
        }
        let own = self.own_slot(*slot, log);
        *entry(&mut self.clauses, *slot)? = Some(own);
        *slot = own.slot;
        Some(record)
    }

    /// Where a clause goes that the worker puts in `slot`.
    fn own_slot(&self, slot: u32, log: &mut Log) -> Clause {
        get(&self.clauses, slot).filter(|clause| clause.is_own).unwrap_or_else(|| {
            let (slot, step) = log.new_slot();
            Clause { slot, step, is_own: true }
        })
    }

    fn renumber_sort(&self, sort: &mut Sort) -> Option<()> {
        let parts = match sort {
            Sort::Bool | Sort::Int | Sort::Real | Sort::BitVec(_) => Vec::new(),
            Sort::Array { index, element } => vec![index, element],
            Sort::Declared { args, .. } | Sort::Datatype { args, .. } => args.iter_mut().collect(),
        };
        parts.into_iter().try_for_each(|slot| get(&self.sorts, *slot).map(|new| *slot = new))
    }

    fn term_list<'a>(&self, slots: Ids, list: &'a mut Vec<u8>) -> Option<Ids<'a>> {
        list.clear();
        for slot in slots {
            pack_id(list, get(&self.terms, slot)?);
        }
        Some(Ids(list))
    }

    fn literals<'a>(&self, clause: Chain, list: &'a mut Vec<u8>) -> Option<Chain<'a>> {
        let mut is_whole = true;
        let renumbered = clause.after(0).map_while(|code| {
            let slot = get(&self.terms, code >> 1);
            is_whole = slot.is_some();
            Some(slot? << 1 | code & 1)
        });
        let clause = Chain::pack(list, 0, renumbered);
        is_whole.then_some(clause)
    }
}

/// Writes the resolutions that close a refuted tree. `join` gives the step of a task's clause.
pub fn close<E>(
    tree: &Tree,
    terms: &Terms,
    log: &mut Log,
    mut join: impl FnMut(usize, &[Prop], &mut Log) -> Result<Step, E>,
) -> Result<Denial, E> {
    let refutation = tree.refutation();
    let mut steps = Vec::new();
    for (_, inference) in &refutation {
        let place = |index| refutation.partition_point(|&(earlier, _)| earlier < index);
        steps.push(match inference.source {
            Source::Task(task) => join(task, &inference.clause, log)?,
            Source::Resolvent(premises) => {
                let premises = premises.map(|index| steps[place(index)]);
                log.resolve_now(terms, inference.clause.iter().copied(), &premises)
            }
        });
    }
    let ((_, last), &step) = refutation.last().zip(steps.last()).expect("the tree is refuted");
    Ok(Denial { clause: last.clause.clone(), step })
}
