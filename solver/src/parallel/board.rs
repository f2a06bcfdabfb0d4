//! What the threads of one query share: the tree, the clauses that they pass round, and the
//! helpers' records on their way to the certificate.
//!
//! The caller's thread, worker 0, owns the certificate. It joins the helpers' records in the order
//! in which they were posted, and a helper posts a clause only after its records. So every clause is
//! in the certificate before any worker's record rests on it.

use super::join::Part;
use super::search::Finding;
use super::tree::Tree;
use crate::env::Env;
use crate::proof::{Log, Sink, Step};
use crate::sat::Sat;
use crate::stop::{Stop, Stopped};
use crate::terms::{Prop, Terms};
use std::io::{self, Cursor, Read};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, mpsc};
use sworn_format::{Reader, Record};

/// A helper waits once this many bytes of records are posted and not yet joined.
const BACKLOG: usize = 1 << 26;

/// A helper names the shared clause `n` by assuming the position `BORROWED + n`.
const BORROWED: u32 = 1 << 31;

/// A clause in a slot that its worker never refills.
#[derive(Clone, Copy)]
pub struct Kept {
    pub worker: usize,
    pub slot: u32,
}

pub struct Board {
    state: Mutex<State>,
    changed: Condvar,
    /// Each worker's flag.
    pub stops: Vec<Stop>,
}

pub struct State {
    pub tree: Tree,
    /// The clause of each refuted task.
    pub refuted: Vec<(usize, Kept)>,
    pub model: Option<Finding>,
    pub is_over: bool,
    pub shared: Vec<Kept>,
    /// For each worker, the shared clauses that it has not seen, with their numbers.
    inboxes: Vec<Vec<(u32, Arc<[Prop]>)>>,
    records: Vec<(usize, Vec<u8>)>,
    backlog: usize,
}

impl Board {
    pub fn new(tree: Tree, stops: Vec<Stop>) -> Board {
        let state = State {
            tree,
            refuted: Vec::new(),
            model: None,
            is_over: false,
            shared: Vec::new(),
            inboxes: vec![Vec::new(); stops.len()],
            records: Vec::new(),
            backlog: 0,
        };
        Board { state: Mutex::new(state), changed: Condvar::new(), stops }
    }

    pub fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Waits until `take` gives something, or the search is over.
    pub fn wait_for<T>(&self, mut take: impl FnMut(&mut State) -> Option<T>) -> Option<T> {
        let mut state = self.lock();
        while !state.is_over {
            if let Some(taken) = take(&mut state) {
                return Some(taken);
            }
            state = self.changed.wait(state).unwrap_or_else(PoisonError::into_inner);
        }
        None
    }

    /// Makes a helper's change, unless the search is over. If that decides the query, all stop.
    pub fn report(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.lock();
        if !state.is_over {
            change(&mut state);
            if state.is_over || state.model.is_some() || state.tree.is_refuted() {
                state.is_over = true;
                self.stops.iter().for_each(|stop| stop.raise(Stopped::Interrupted));
            }
            self.changed.notify_all();
        }
    }

    /// Stops the helpers, from worker 0.
    pub fn end(&self) {
        self.lock().is_over = true;
        self.stops[1..].iter().for_each(|stop| stop.raise(Stopped::Interrupted));
        self.changed.notify_all();
    }

    /// Posts a worker's offers, and gives it the clauses of the others.
    fn swap(&self, worker: usize, offers: Vec<(Vec<Prop>, u32)>) -> Vec<(u32, Arc<[Prop]>)> {
        let mut state = self.lock();
        // Once the search is over a helper's records are dropped, so its clauses must be too.
        let is_heard = worker == 0 || !state.is_over;
        for (clause, slot) in offers.into_iter().filter(|_| is_heard) {
            state.share(Kept { worker, slot }, &clause);
        }
        std::mem::take(&mut state.inboxes[worker])
    }

    /// A helper's exchange of clauses.
    pub fn trade(&self, worker: usize, sat: &mut Sat, env: &mut Env) {
        let offers = written_offers(sat, env);
        if !offers.is_empty() {
            env.log.flush();
        }
        for (number, clause) in self.swap(worker, offers) {
            sat.adopt(&clause, |env| env.log.assume(BORROWED + number), env);
        }
    }
}

impl State {
    pub fn share(&mut self, kept: Kept, clause: &[Prop]) {
        let (number, clause) = (self.shared.len() as u32, Arc::from(clause));
        if number < BORROWED {
            self.shared.push(kept);
            let others = self.inboxes.iter_mut().enumerate().filter(|&(to, _)| to != kept.worker);
            others.for_each(|(_, inbox)| inbox.push((number, Arc::clone(&clause))));
        }
    }
}

/// The slot of a step, which is written first if need be. With no log, any will do.
pub fn slot_of(step: Step, env: &mut Env) -> u32 {
    if env.log.is_on() { env.log.slot(env.terms, step) } else { 0 }
}

fn written_offers(sat: &mut Sat, env: &mut Env) -> Vec<(Vec<Prop>, u32)> {
    let offers = sat.take_offers(env).into_iter();
    offers.map(|(clause, step)| (clause, slot_of(step, env))).collect()
}

/// The sink of a helper's log.
pub struct Poster {
    pub board: Arc<Board>,
    pub worker: usize,
}

impl Sink for Poster {
    fn write(&mut self, bytes: &[u8]) {
        self.board.wait_for(|state| {
            (state.backlog < BACKLOG).then(|| {
                state.backlog += bytes.len();
                state.records.push((self.worker, bytes.into()));
            })
        });
    }
}

/// A helper's records so far. They run dry only between two records.
struct Feed {
    current: Cursor<Vec<u8>>,
    later: mpsc::Receiver<Vec<u8>>,
}

impl Read for Feed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.current.read(buffer)?;
            match (count == 0).then(|| self.later.try_recv()) {
                Some(Ok(next)) => self.current = Cursor::new(next),
                _ => return Ok(count),
            }
        }
    }
}

type FeedEnds = (mpsc::Sender<Vec<u8>>, Reader<Feed>);

/// Worker 0's side of the board.
pub struct Joiner {
    /// By worker: its part, and from its first post on, its feed.
    parts: Vec<Part>,
    feeds: Vec<Option<FeedEnds>>,
    /// A copy of `State::shared`.
    shared: Vec<Kept>,
}

impl Joiner {
    pub fn new(workers: usize) -> Joiner {
        let parts = (0..workers).map(|_| Part::default()).collect();
        Joiner { parts, feeds: (0..workers).map(|_| None).collect(), shared: Vec::new() }
    }

    /// Worker 0's exchange of clauses.
    pub fn trade(&mut self, board: &Board, sat: &mut Sat, env: &mut Env) {
        let inbox = board.swap(0, written_offers(sat, env));
        self.join_posted(board, env.terms, env.log);
        for (number, clause) in inbox {
            sat.adopt(&clause, |env| self.step(self.shared[number as usize], env.log), env);
        }
    }

    pub fn step(&self, kept: Kept, log: &Log) -> Step {
        step_of(kept, &self.parts, log)
    }

    pub fn join_posted(&mut self, board: &Board, terms: &Terms, log: &mut Log) {
        let mut state = board.lock();
        self.shared.extend_from_slice(&state.shared[self.shared.len()..]);
        let posted = std::mem::take(&mut state.records);
        if std::mem::take(&mut state.backlog) >= BACKLOG {
            board.changed.notify_all();
        }
        drop(state);
        for (worker, bytes) in posted {
            self.join(worker, bytes, terms, log).expect("a helper's records are well formed");
        }
    }

    fn join(&mut self, worker: usize, bytes: Vec<u8>, terms: &Terms, log: &mut Log) -> Option<()> {
        let reader = match &mut self.feeds[worker] {
            Some((sender, reader)) => sender.send(bytes).ok().map(|()| reader)?,
            unopened => {
                let (sender, later) = mpsc::channel();
                let reader = Reader::new(Feed { current: Cursor::new(bytes), later }).ok()?;
                &mut unopened.insert((sender, reader)).1
            }
        };
        while let Some((record, _)) = reader.next_record().ok()? {
            match record {
                Record::Assume { slot, position } if position >= BORROWED => {
                    let step =
                        step_of(self.shared[(position - BORROWED) as usize], &self.parts, log);
                    self.parts[worker].borrow(slot, step, terms, log)?;
                }
                record => self.parts[worker].write(record, terms, log)?,
            }
        }
        Some(())
    }

    /// Frees the slots of the helpers' clauses, and of the copies that worker 0 has shared.
    pub fn release(self, log: &mut Log) {
        for &kept in self.shared.iter().filter(|kept| kept.worker == 0) {
            log.release(self.step(kept, log));
        }
        self.parts.into_iter().for_each(|part| part.release(log));
    }
}

fn step_of(Kept { worker, slot }: Kept, parts: &[Part], log: &Log) -> Step {
    match worker {
        _ if !log.is_on() => Step::NONE,
        0 => Step::written(slot),
        _ => parts[worker].step(slot).expect("a clause is posted after its records"),
    }
}
