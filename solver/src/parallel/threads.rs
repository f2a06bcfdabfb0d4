//! Drives the tree on the threads of one machine.
//!
//! The caller's thread searches alone at first. If the query proves hard, helpers start from copies
//! of its terms. Each keeps its learned clauses from one cube to the next, and shares the best.

use super::board::{Board, Joiner, Kept, Poster, slot_of};
use super::join::close;
use super::search::{Finding, Problem, Search};
use super::tree::{Task, Tree};
use crate::env::Env;
use crate::options::Options;
use crate::proof::Log;
use crate::prover::{Outcome, Prover};
use crate::sat::{Peer, Sat};
use crate::stats::Stats;
use crate::stop::{Stop, Stopped};
use std::convert::Infallible;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

/// How long the caller's thread searches alone.
const PATIENCE: Duration = Duration::from_millis(100);

/// The conflicts that the first cube gets.
const BUDGET: f64 = 2000.0;

/// The most atoms that a split needs, which is enough for a thousand workers.
pub const SPLIT_ATOMS: usize = 10;

/// What is left of the helpers when a query is over.
pub struct Team {
    joiner: Joiner,
    counts: [(&'static str, usize); 4],
}

impl Team {
    pub fn report(&self, stats: &mut Stats) {
        self.counts.iter().for_each(|&(name, count)| stats.add(name, count as u64));
    }

    pub fn delete_parts(self, log: &mut Log) {
        self.joiner.release(log);
        log.delete_released();
    }
}

/// Searches on `Options::jobs` threads. There is a team if the helpers were started.
pub fn race(search: &mut Search) -> (Result<Finding, Stopped>, Option<Team>) {
    let Options { jobs, techniques, .. } = *search.core().1.options;
    let patience = if techniques.patience { PATIENCE } else { Duration::ZERO };
    let alarm = (jobs > 1).then(|| Box::new(Alarm(Instant::now() + patience)) as _);
    match search.solve(&[], alarm) {
        Err(Stopped::Interrupted) if search.core().1.stop.poll().is_ok() => {
            let (finding, team) = race_with_helpers(search, jobs);
            (finding, Some(team))
        }
        finding => (finding, None),
    }
}

/// Ends a search at this time, and leaves its flag down.
pub struct Alarm(pub Instant);

impl Peer for Alarm {
    fn visit(&mut self, _: &mut Sat, _: &mut Env) -> Result<(), Stopped> {
        if Instant::now() < self.0 { Ok(()) } else { Err(Stopped::Interrupted) }
    }
}

fn race_with_helpers(search: &mut Search, jobs: usize) -> (Result<Finding, Stopped>, Team) {
    let problem = search.problem();
    // The cores of cubes add up to one that need not be minimal.
    let needs_whole = matches!(problem, Problem::Query(query) if query.minimal_core);
    let stayers = if needs_whole { jobs } else { (jobs / 2).max(2) };
    let mut tree = Tree::new(jobs, stayers);
    tree.next_task();

    let (sat, env) = search.core();
    let (common, options, is_logging) = (env.terms.count(), env.options.clone(), env.log.is_on());
    if options.techniques.share_clauses {
        sat.start_sharing(common);
    }
    let stops = [env.stop.clone()].into_iter().chain((1..jobs).map(|_| Stop::default()));
    let board = Arc::new(Board::new(tree, stops.collect()));
    let joiner = Arc::new(Mutex::new(Joiner::new(jobs)));

    let (own, helpers) = thread::scope(|scope| {
        let _ending = OnDrop(|| board.end());
        let start = |worker: usize| {
            let poster = Box::new(Poster { board: board.clone(), worker });
            let log = if is_logging { Log::to(poster) } else { Log::default() };
            let seed = options.seed.wrapping_add(worker as u64);
            let options = Options { seed, trace: false, ..options.clone() };
            let prover = search.fork(options, log, board.stops[worker].clone());
            let helper = Helper { board: board.clone(), worker, common };
            let builder = thread::Builder::new().name(format!("search {worker}"));
            builder.spawn_scoped(scope, move || helper.run(problem, prover)).ok()
        };
        // If the system gives fewer threads, those do the work.
        let helpers = (1..jobs).map_while(start).count();
        let peer = Owner { board: board.clone(), joiner: joiner.clone() };
        (search.solve(&[], Some(Box::new(peer))), helpers)
    });

    let joiner = Arc::into_inner(joiner).expect("the search has dropped its peer");
    let mut joiner = joiner.into_inner().unwrap_or_else(PoisonError::into_inner);
    let (_, env) = search.core();
    if board.lock().tree.is_refuted() {
        joiner.join_posted(&board, env.terms, env.log);
    }
    let mut state = board.lock();
    let finding = if state.tree.is_refuted() {
        let kept =
            |task| state.refuted.iter().find(|&&(id, _)| id == task).expect("it has ended").1;
        let step = |task, _: &_, log: &mut Log| Ok::<_, Infallible>(joiner.step(kept(task), log));
        let Ok(denial) = close(&state.tree, env.terms, env.log, step);
        Ok(Finding::Denial(denial))
    } else {
        state.model.take().map_or(own, Ok)
    };
    let counts = [
        ("helpers", helpers),
        ("cubes", state.tree.cube_count()),
        ("refuted-tasks", state.refuted.len()),
        ("shared-clauses", state.shared.len()),
    ];
    (finding, Team { joiner, counts })
}

/// Runs even after a panic, which would otherwise leave the other threads searching.
struct OnDrop<F: FnMut()>(F);

impl<F: FnMut()> Drop for OnDrop<F> {
    fn drop(&mut self) {
        self.0();
    }
}

/// The peer of the thread that owns the certificate.
struct Owner {
    board: Arc<Board>,
    joiner: Arc<Mutex<Joiner>>,
}

impl Peer for Owner {
    fn visit(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Stopped> {
        self.joiner.lock().unwrap_or_else(PoisonError::into_inner).trade(&self.board, sat, env);
        Ok(())
    }
}

#[derive(Clone)]
struct Helper {
    board: Arc<Board>,
    worker: usize,
    /// The terms below this index are the same in every worker.
    common: usize,
}

impl Helper {
    fn run(self, problem: Problem, mut prover: Prover) {
        let _ending = OnDrop(|| self.board.report(|state| state.is_over |= thread::panicking()));
        let Ok(mut search) = Search::open(problem, &mut prover) else { return };
        let (sat, env) = search.core();
        if env.options.techniques.share_clauses {
            sat.start_sharing(self.common);
        }
        while let Some(task) = self.board.wait_for(|state| state.tree.next_task()) {
            self.work(task, &mut search);
        }
    }

    fn work(&self, Task { id, cube, budget }: Task, search: &mut Search) {
        let (sat, env) = search.core();
        let unit = if env.options.techniques.patience { BUDGET } else { 0.5 };
        let conflicts = budget.map_or(u64::MAX, |budget| (budget * unit) as u64);
        let limit = sat.conflicts().saturating_add(conflicts);
        let peer = Worker { helper: self.clone(), task: id, limit };
        let finding = search.solve(&cube, Some(Box::new(peer)));
        let (sat, mut env) = search.core();
        match finding {
            Ok(Finding::Denial(denial)) => {
                let step = env.log.resolve_now(env.terms, denial.clause.clone(), &[denial.step]);
                let kept = Kept { worker: self.worker, slot: slot_of(step, &mut env) };
                env.log.flush();
                self.board.report(|state| {
                    if env.options.techniques.share_clauses {
                        state.share(kept, &denial.clause);
                    }
                    state.refuted.push((id, kept));
                    state.tree.refute(id, denial.clause);
                });
            }
            Ok(model @ (Finding::Outcome(Outcome::Sat(_)) | Finding::Values(_))) => {
                self.board.report(|state| state.model = Some(model));
            }
            Err(Stopped::Interrupted) => {
                let atoms = sat.most_active(SPLIT_ATOMS, self.common);
                self.board.report(|state| state.tree.split(id, &atoms));
            }
            Ok(_) | Err(_) => self.board.report(|state| state.tree.abandon(id)),
        }
    }
}

/// A helper's peer during one task. It ends the task when that is over budget or no longer wanted.
struct Worker {
    helper: Helper,
    task: usize,
    limit: u64,
}

impl Peer for Worker {
    fn visit(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Stopped> {
        let Helper { board, worker, .. } = &self.helper;
        board.trade(*worker, sat, env);
        let goes_on = sat.conflicts() < self.limit && board.lock().tree.is_wanted(self.task);
        if goes_on { Ok(()) } else { Err(Stopped::Interrupted) }
    }
}
