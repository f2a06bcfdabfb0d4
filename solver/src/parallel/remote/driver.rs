//! The tree of one search on a cluster, and the parts that it has been sent.
//!
//! Nothing that a worker sends is trusted. A report steers the tree, and a part is only renumbered.
//! After each part the driver restates the clause that was claimed for it, so the checker meets a
//! false claim within that part's stretch of the certificate.

use super::load::Loaded;
use super::{Canceller, Order, Report, Scratch, codes, props, scratch_failure};
use crate::Error;
use crate::options::Options;
use crate::parallel::join::{Part, close};
use crate::parallel::tree::Tree;
use crate::proof::{Log, Sink, Step};
use crate::prover::Prover;
use crate::terms::{Prop, Terms};
use rustc_hash::FxHashMap;
use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::Arc;
use sworn_format::{Reader, Record, VERSION, header};

/// One worker in this many stays on the whole query. They share no clauses, so more gain little.
const WORKERS_PER_STAYER: usize = 8;

pub struct Driver {
    prover: Prover,
    loaded: Loaded,
    common: usize,
    tree: Tree,
    /// The seconds of the first cube.
    budget: f64,
    cubes: FxHashMap<usize, Vec<Prop>>,
    /// All the parts, one after another, and where each task's lies.
    store: Scratch,
    parts: FxHashMap<usize, Range<u64>>,
    /// Where the part that is arriving starts.
    arriving: u64,
    /// The task that has sent a model.
    model: Option<usize>,
    joined: Scratch,
    canceller: Canceller,
}

pub enum Fault {
    /// This task's report or part is wrong, for this reason.
    BadPart(usize, String),
    Other(Error),
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault::Other(error)
    }
}

/// A certificate that no checker has seen yet.
pub struct Certificate {
    scratch: Scratch,
    /// Each task's bytes.
    stretches: Vec<(usize, Range<u64>)>,
}

impl Driver {
    /// Reads and encodes the problem. `budget` is the seconds that the first cube gets.
    pub fn new(
        problem: Arc<[u8]>,
        workers: usize,
        budget: f64,
        canceller: Canceller,
    ) -> Result<Driver, Error> {
        let joined = Scratch::new();
        let mut prover = Prover::new(Options::default(), joined.log(), canceller.0.clone());
        let loaded = Loaded::read(problem, &mut prover)?;
        loaded.search(&mut prover, |_| ()).map_err(|_| cancelled())?;
        Ok(Driver {
            common: prover.terms.count(),
            prover,
            loaded,
            tree: Tree::new(workers, workers.div_ceil(WORKERS_PER_STAYER).max(1)),
            budget,
            cubes: FxHashMap::default(),
            store: Scratch::new(),
            parts: FxHashMap::default(),
            arriving: 0,
            model: None,
            joined,
            canceller,
        })
    }

    pub fn next_order(&mut self) -> Option<Order> {
        let task = self.tree.next_task()?;
        let budget = task.budget.map(|units| units * self.budget);
        let order = Order { id: task.id, cube: codes(&task.cube), budget };
        self.cubes.insert(task.id, task.cube);
        Some(order)
    }

    pub fn is_wanted(&self, task: usize) -> bool {
        self.tree.is_wanted(task)
    }

    pub fn is_decided(&self) -> bool {
        self.model.is_some() || self.tree.is_refuted()
    }

    /// The share of all assignments that is refuted.
    pub fn progress(&self) -> f64 {
        self.tree.progress()
    }

    /// Starts a new part. The bytes of one that did not end in a report are never read.
    pub fn begin_part(&mut self) -> Result<(), Fault> {
        self.arriving = self.store.length()?;
        Ok(())
    }

    pub fn extend_part(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        self.store.write(bytes);
        Ok(self.store.file().map(drop)?)
    }

    /// Takes a task's report, and the part that has just arrived.
    pub fn report(&mut self, task: usize, report: Report) -> Result<(), Fault> {
        let literals = |codes: &[u32]| {
            props(codes, &self.prover.terms, self.common)
                .ok_or_else(|| bad_part(task, "it names an atom that the problem lacks"))
        };
        let cube = self.cubes.remove(&task).unwrap_or_default();
        match report {
            Report::Sat => self.model = Some(task),
            Report::Split(atoms) => self.tree.split(task, &literals(&atoms)?),
            Report::Unknown(_) => self.tree.abandon(task),
            Report::Refuted(clause) => {
                let clause = literals(&clause)?;
                if !clause.iter().all(|&prop| cube.contains(&!prop) || self.prover.supposes(!prop))
                {
                    return Err(bad_part(task, "its clause does not deny its cube"));
                }
                self.tree.refute(task, clause);
            }
        }
        self.parts.insert(task, self.arriving..self.store.length()?);
        Ok(())
    }

    /// Joins the parts that the answer needs. The search must be decided.
    pub fn join(mut self) -> Result<Certificate, Fault> {
        let mut store = self.store.file()?;
        let mut open = |task: usize| {
            let Range { start, end } = self.parts[&task];
            store
                .seek(SeekFrom::Start(start))
                .and_then(|_| Ok(store.try_clone()?.take(end - start)))
        };
        if let Some(task) = self.model {
            let scratch = Scratch::new();
            let mut copy = scratch.file()?;
            open(task)
                .and_then(|mut part| io::copy(&mut part, &mut copy))
                .map_err(scratch_failure)?;
            return Ok(Certificate { scratch, stretches: vec![(task, 0..u64::MAX)] });
        }
        let (env, mut stretches) = (self.prover.env(), Vec::new());
        let denial = close(&self.tree, env.terms, env.log, |task, clause, log| {
            log.flush();
            let (start, part) = (self.joined.length()?, open(task).map_err(scratch_failure)?);
            let step = join_part(part, clause, env.terms, log, &self.canceller);
            log.flush();
            stretches.push((task, start..self.joined.length()?));
            step.ok_or_else(|| match self.canceller.is_cancelled() {
                true => cancelled().into(),
                false => bad_part(task, "its records are damaged"),
            })
        })?;
        self.prover.conclude(&self.loaded.query(), Err(denial));
        self.prover.finish();
        Ok(Certificate { scratch: self.joined, stretches })
    }
}

/// Writes a part and restates its clause. Then it deletes the rest, which frees the checker's memory.
fn join_part(
    source: impl Read,
    clause: &[Prop],
    terms: &Terms,
    log: &mut Log,
    canceller: &Canceller,
) -> Option<Step> {
    let (mut reader, mut part) = (Reader::new(source).ok()?, Part::default());
    while !canceller.is_cancelled() {
        match reader.next_record().ok()??.0 {
            Record::Unsat { clause: slot, .. } => {
                let step = log.resolve_now(terms, clause.iter().copied(), &[part.step(slot)?]);
                part.release(log);
                log.delete_released();
                return Some(step);
            }
            record => part.write(record, terms, log)?,
        }
    }
    None
}

fn bad_part(task: usize, why: &str) -> Fault {
    Fault::BadPart(task, why.into())
}

fn cancelled() -> Error {
    Error::Unavailable("the call was cancelled".into())
}

impl Certificate {
    /// The bytes, from their start. Only one reader may be in use at a time.
    pub fn open(&self) -> Result<File, Error> {
        self.scratch.rewound()
    }

    /// The task whose part holds the record with this number, counted from 1. With no number, the
    /// task that has written all of it.
    pub fn author(&self, record: Option<u64>) -> Option<usize> {
        if let [(task, Range { start: 0, .. })] = self.stretches[..] {
            return Some(task);
        }
        let mut reader = Reader::new(self.open().ok()?).ok()?;
        let mut offset = header(VERSION).len() as u64;
        for _ in 1..record? {
            offset += reader.next_record().ok()??.1 as u64;
        }
        self.stretches.iter().find(|(_, bytes)| bytes.contains(&offset)).map(|&(task, _)| task)
    }
}
