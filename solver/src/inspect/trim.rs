//! Keeps only the records that a certificate's answers need.
//!
//! The first pass lists what each record rests on. A walk back from the answers marks those, and
//! finds the last use of each. The second pass writes the marked records with new slots, and refills
//! the slot of a term or a clause after its last use, so that the result needs no `delete`.
//!
//! A resolution also rests on silent units. It is taken to use the unit of every literal that an
//! antecedent negates, which includes all that a checker can have used.

use super::replay::Replay;
use super::{Problem, for_each_record, unreadable};
use crate::Error;
use crate::terms::Prop;
use rustc_hash::FxHashMap;
use std::io::{self, BufWriter, Read, Seek, SeekFrom, Write};
use sworn_format::{Chain, Encoder, Ids, Reader, Record, header, pack_id};
use tempfile::SpooledTempFile;

/// The lists of premises are about as large as the certificate, so beyond this they go to disk.
const PREMISES_IN_MEMORY: usize = 1 << 26;

/// Values of `last_use` that are not the index of a record.
const UNUSED: u32 = 0;
const FOREVER: u32 = u32::MAX;

/// `certificate` must be one that a checker accepts.
pub fn trim(
    problem: Problem,
    certificate: &mut (impl Read + Seek),
    out: &mut dyn Write,
) -> Result<(), Error> {
    let failed = |error| Error::Refused(format!("cannot trim the certificate: {error}"));
    let mut graph = Graph::new(problem);
    for_each_record(&mut *certificate, |record, _| graph.add(&record).map_err(failed))?;
    let last_use = graph.last_uses().map_err(failed)?;
    certificate.rewind().map_err(failed)?;
    // The version fixes how the problem is read, so the result keeps it.
    let version = Reader::new(&mut *certificate).map_err(unreadable)?.version();
    certificate.rewind().map_err(failed)?;
    let mut rewriter = Rewriter { bytes: header(version), ..Rewriter::default() };
    let mut index = 0;
    for_each_record(certificate, |record, _| {
        if last_use[index] != UNUSED {
            rewriter.write(&record, index as u32, last_use[index]);
        }
        if rewriter.bytes.len() >= 1 << 16 || record == Record::End {
            out.write_all(&std::mem::take(&mut rewriter.bytes)).map_err(failed)?;
        }
        index += 1;
        Ok(())
    })
}

/// The slots that a record reads.
#[derive(Clone, Copy)]
enum Use {
    Term,
    Literal,
    Clause,
}

type Fields<T> = [Option<(Use, T)>; 2];

/// A record's lists and single fields that read slots, in the order of its fields.
fn uses(record: &Record) -> (Fields<Vec<u32>>, Fields<u32>) {
    use Use::*;
    let literals = |clause: Chain| Some((Literal, clause.after(0).collect()));
    let terms = |terms: Ids| Some((Term, terms.collect()));
    match *record {
        Record::Term { args, .. } => ([terms(args), None], [None; 2]),
        Record::Axiom { term, .. } => ([None, None], [Some((Term, term)), None]),
        Record::Resolve { slot, clause, antecedents } => {
            ([literals(clause), Some((Clause, antecedents.after(slot).collect()))], [None; 2])
        }
        Record::Farkas { clause, .. }
        | Record::Gate { clause, .. }
        | Record::Acyclic { clause, .. } => ([literals(clause), None], [None; 2]),
        Record::Congruence { clause, steps: list, .. }
        | Record::Blast { clause, leaves: list, .. }
        | Record::Ring { clause, leaves: list, .. } => ([literals(clause), terms(list)], [None; 2]),
        Record::Instance { quantifier, terms: list, .. } => {
            ([terms(list), None], [Some((Term, quantifier)), None])
        }
        Record::Necessitation { clause, premise, .. } => {
            ([literals(clause), None], [Some((Clause, premise)), None])
        }
        Record::Unsat { clause, .. } => ([None, None], [Some((Clause, clause)), None]),
        Record::Symmetry { member, others, term, .. } => {
            ([terms(others), None], [Some((Term, member)), Some((Term, term))])
        }
        _ => ([None, None], [None; 2]),
    }
}

/// Which records each record rests on. Records are named by their index in the certificate.
struct Graph {
    replay: Replay,
    terms: FxHashMap<u32, u32>,
    clauses: FxHashMap<u32, (u32, Vec<Prop>)>,
    /// The last record that derived each unit. It rests on the one before, whose level may be lower.
    units: FxHashMap<Prop, u32>,
    premises: BufWriter<SpooledTempFile>,
    /// Where each record's list of premises ends.
    ends: Vec<u64>,
    /// Whether a record is kept for its own sake, and whether its slots must never be refilled.
    roots: Vec<bool>,
    lasting: Vec<bool>,
}

impl Graph {
    fn new(problem: Problem) -> Graph {
        Graph {
            replay: Replay::new(problem),
            terms: FxHashMap::default(),
            clauses: FxHashMap::default(),
            units: FxHashMap::default(),
            premises: BufWriter::new(SpooledTempFile::new(PREMISES_IN_MEMORY)),
            ends: Vec::new(),
            roots: Vec::new(),
            lasting: Vec::new(),
        }
    }

    fn add(&mut self, record: &Record) -> io::Result<()> {
        let senseless = || io::Error::other("a record makes no sense for this problem");
        let index = u32::try_from(self.ends.len()).map_err(io::Error::other)?;
        let mut premises = self.premises_of(record).ok_or_else(senseless)?;
        let derived = self.replay.step(record).ok_or_else(senseless)?;
        let mut lasting = derived.len() > 1;
        if let Record::Term { slot, .. } = *record {
            self.terms.insert(slot, index);
        }
        for (slot, clause) in derived {
            if let Some(&unit) = clause.first().filter(|&first| clause.iter().all(|l| l == first)) {
                premises.extend(self.units.insert(unit, index));
                lasting = true;
            }
            self.clauses.insert(slot, (index, clause));
        }
        premises.sort_unstable();
        premises.dedup();
        let mut bytes = Vec::new();
        premises.iter().for_each(|premise| pack_id(&mut bytes, index - premise));
        self.ends.push(self.ends.last().unwrap_or(&0) + bytes.len() as u64);
        self.lasting.push(lasting);
        self.roots.push(matches!(
            record,
            Record::End
                | Record::Sort { .. }
                | Record::Unsat { .. }
                | Record::Sat { .. }
                | Record::Unknown { .. }
                | Record::Kripke { .. }
        ));
        self.premises.write_all(&bytes)
    }

    fn premises_of(&self, record: &Record) -> Option<Vec<u32>> {
        let (lists, fields) = uses(record);
        let listed = lists
            .into_iter()
            .flatten()
            .flat_map(|(kind, ids)| ids.into_iter().map(move |id| (kind, id)));
        let mut premises = Vec::new();
        for (kind, id) in listed.chain(fields.into_iter().flatten()) {
            match kind {
                Use::Term => premises.push(*self.terms.get(&id)?),
                Use::Literal => premises.push(*self.terms.get(&(id >> 1))?),
                Use::Clause => {
                    // Antecedents after the conflict are ignored, and may name any slot.
                    let Some((index, clause)) = self.clauses.get(&id) else { continue };
                    premises.push(*index);
                    if let Record::Resolve { .. } = record {
                        premises
                            .extend(clause.iter().filter_map(|&literal| self.units.get(&!literal)));
                    }
                }
            }
        }
        Some(premises)
    }

    /// For each record, the last needed record that rests on it.
    fn last_uses(self) -> io::Result<Vec<u32>> {
        let mut premises = self.premises.into_inner()?;
        let mut last_use: Vec<u32> =
            self.roots.iter().map(|&root| if root { FOREVER } else { UNUSED }).collect();
        let mut bytes = Vec::new();
        for index in (1..last_use.len()).rev() {
            if last_use[index] == UNUSED {
                continue;
            }
            bytes.resize((self.ends[index] - self.ends[index - 1]) as usize, 0);
            premises.seek(SeekFrom::Start(self.ends[index - 1]))?;
            premises.read_exact(&mut bytes)?;
            for premise in Ids(&bytes).map(|distance| index - distance as usize) {
                let used = if self.lasting[premise] { FOREVER } else { index as u32 };
                last_use[premise] = last_use[premise].max(used);
            }
        }
        Ok(last_use)
    }
}

/// Writes records with their slots renumbered.
#[derive(Default)]
struct Rewriter {
    encoder: Encoder,
    bytes: Vec<u8>,
    terms: Slots,
    clauses: Slots,
}

impl Rewriter {
    fn write(&mut self, record: &Record, index: u32, last_use: u32) {
        let (lists, fields) = uses(record);
        let [a, b] = lists.map(|list| {
            let mut bytes = Vec::new();
            if let Some((kind, ids)) = list {
                ids.into_iter()
                    .filter_map(|id| self.renumber(kind, id))
                    .for_each(|id| pack_id(&mut bytes, id));
            }
            bytes
        });
        let [x, y] =
            fields.map(|field| field.and_then(|(kind, id)| self.renumber(kind, id)).unwrap_or(0));
        self.terms.free_after(index);
        self.clauses.free_after(index);
        let (mut record, mut new_slots, mut literals) = (record.clone(), Vec::new(), Vec::new());
        let literals = Chain::pack(&mut literals, 0, Ids(&a));
        let slot = match &mut record {
            Record::Term { slot, args, .. } => {
                (*slot, *args) = (self.terms.fill(*slot, last_use), Ids(&a));
                None
            }
            Record::Assume { slot, .. } => Some(slot),
            Record::Axiom { slot, term, .. } => {
                *term = x;
                Some(slot)
            }
            Record::Resolve { slot, clause, antecedents } => {
                *slot = self.clauses.fill(*slot, last_use);
                (*clause, *antecedents) = (literals, Chain::pack(&mut new_slots, *slot, Ids(&b)));
                None
            }
            Record::Congruence { slot, clause, steps: list }
            | Record::Blast { slot, clause, leaves: list }
            | Record::Ring { slot, clause, leaves: list, .. } => {
                (*clause, *list) = (literals, Ids(&b));
                Some(slot)
            }
            Record::Instance { slot, quantifier, terms } => {
                (*quantifier, *terms) = (x, Ids(&a));
                Some(slot)
            }
            Record::Farkas { slot, clause, .. }
            | Record::Gate { slot, clause }
            | Record::Acyclic { slot, clause } => {
                *clause = literals;
                Some(slot)
            }
            Record::Necessitation { slot, clause, premise } => {
                (*clause, *premise) = (literals, x);
                Some(slot)
            }
            Record::Unsat { clause, .. } => {
                *clause = x;
                None
            }
            Record::Symmetry { slots, member, others, term } => {
                slots.for_each(|slot| pack_id(&mut new_slots, self.clauses.fill(slot, last_use)));
                (*slots, *member, *others, *term) = (Ids(&new_slots), x, Ids(&a), y);
                None
            }
            _ => None,
        };
        if let Some(slot) = slot {
            *slot = self.clauses.fill(*slot, last_use);
        }
        self.encoder.encode(record, &mut self.bytes);
    }

    fn renumber(&self, kind: Use, id: u32) -> Option<u32> {
        match kind {
            Use::Term => self.terms.new.get(&id).copied(),
            Use::Literal => self.terms.new.get(&(id >> 1)).map(|slot| slot << 1 | id & 1),
            Use::Clause => self.clauses.new.get(&id).copied(),
        }
    }
}

/// The slots of one kind in the result.
#[derive(Default)]
struct Slots {
    /// The new slot of what the certificate has in each of its own.
    new: FxHashMap<u32, u32>,
    made: u32,
    free: Vec<u32>,
    /// The slots that are free once this record has been checked.
    freed_by: FxHashMap<u32, Vec<u32>>,
}

impl Slots {
    fn free_after(&mut self, record: u32) {
        self.free.extend(self.freed_by.remove(&record).into_iter().flatten());
    }

    /// The new slot of what the certificate puts in `slot`.
    fn fill(&mut self, slot: u32, last_use: u32) -> u32 {
        let new = self.free.pop().unwrap_or_else(|| {
            self.made += 1;
            self.made - 1
        });
        self.new.insert(slot, new);
        self.freed_by.entry(last_use).or_default().push(new);
        new
    }
}
