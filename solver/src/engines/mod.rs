//! The engines: the ways to search an encoded problem. All of them certify with Farkas lemmas and
//! resolution, and all leave a model in the SAT core and the theories, where the encoder reads it.

mod auto;
mod cells;
pub mod cnf;
mod gdpll;
mod offline;
mod precedence;
mod sweep;

use crate::env::Env;
use crate::options::Engine;
use crate::sat::{Answer, Lit, Sat, Var};
use crate::stats::Stats;
use crate::stop::Stopped;
use crate::terms::{Op, Sort, Terms};
use crate::theories::Solvers;
use crate::theories::arithmetic::{Arithmetic, Atoms};

/// What the engines remember between queries.
#[derive(Default)]
pub struct Engines {
    auto: auto::Schedule,
    counts: Counts,
}

#[derive(Default)]
struct Counts {
    swept_bounds: u64,
    walked_models: u64,
    gdpll_moves: u64,
    gdpll_conflicts: u64,
    gdpll_shadows: u64,
}

/// One search under assumptions.
pub struct Search<'a, 'e> {
    pub sat: &'a mut Sat,
    pub solvers: &'a mut Solvers,
    pub assumptions: &'a [Lit],
    pub env: &'a mut Env<'e>,
}

impl Engines {
    /// Runs the chosen engine, which must suit the problem. The SAT core is at the root. If
    /// simplex is at work, `auto` leaves the answer open once the conflicts have reached `pause`.
    pub fn solve(&mut self, mut search: Search, pause: Option<u64>) -> Result<Answer, Stopped> {
        match search.env.options.engine {
            Engine::Auto => self.auto.solve(&mut search, pause, &mut self.counts),
            Engine::Dpllt => search.dpllt(u64::MAX),
            Engine::Offline => offline::solve(&mut search),
            Engine::Cells => cells::solve(&mut search),
            Engine::Gdpll => match gdpll::solve(&mut search, u64::MAX, &mut self.counts)? {
                Answer::Open => search.dpllt(u64::MAX),
                answer => Ok(answer),
            },
        }
    }

    pub fn report(&self, stats: &mut Stats) {
        stats.add("swept-bounds", self.counts.swept_bounds);
        stats.add("walked-models", self.counts.walked_models);
        stats.add("gdpll-moves", self.counts.gdpll_moves);
        stats.add("gdpll-conflicts", self.counts.gdpll_conflicts);
        stats.add("gdpll-shadows", self.counts.gdpll_shadows);
    }
}

impl Search<'_, '_> {
    /// Online DPLL(T), for at most `conflicts` conflicts.
    fn dpllt(&mut self, conflicts: u64) -> Result<Answer, Stopped> {
        self.sat.solve(self.assumptions, conflicts, &mut self.solvers.all(), self.env)
    }

    fn propagate_root(&mut self) -> Result<(), Stopped> {
        self.sat.propagate_root(&mut self.solvers.all(), self.env)
    }
}

/// Why an engine cannot take the problem, if it cannot.
pub fn objection(engine: Engine, sat: &Sat, atoms: &Atoms, terms: &Terms) -> Option<String> {
    let (name, takes_integers) = match engine {
        Engine::Auto | Engine::Dpllt | Engine::Offline => return None,
        Engine::Gdpll => ("gdpll takes only linear real arithmetic and integer differences", true),
        Engine::Cells => ("cells takes only linear real arithmetic", false),
    };
    let leaves = || atoms.leaves().iter().map(|&leaf| atoms.leaf_term(leaf));
    let is_uninterpreted = |&leaf: &_| match terms.op(leaf) {
        Op::Symbol(_) => !terms.args(leaf).is_empty(),
        op => !matches!(op, Op::Ite | Op::Abs),
    };
    let foreign_atom = || {
        let mut vars = (0..sat.var_count()).map(Var::from_index);
        let var = vars.find(|&var| sat.channels(var) & !(1 << Arithmetic::CHANNEL.0) != 0)?;
        Some(sat.prop(var.lit(true)).term())
    };
    let integer = || leaves().find(|&leaf| terms.sort(leaf) == Sort::INT);
    let beyond_differences = || {
        integer()?;
        let is_difference = |column| {
            let pair = atoms.difference(column);
            pair.is_some_and(|(x, y)| y.is_none_or(|y| atoms.is_int(x) == atoms.is_int(y)))
        };
        let atom = atoms.all().iter().find(|atom| !is_difference(atom.column))?;
        Some(sat.prop(atom.lit).term())
    };
    let term = (leaves().find(is_uninterpreted).or_else(foreign_atom))
        .or_else(|| if takes_integers { beyond_differences() } else { integer() })?;
    let shown = terms.show(term).to_string();
    let cut = shown.char_indices().nth(80).map_or(shown.len(), |(index, _)| index);
    let ellipsis = if cut < shown.len() { "..." } else { "" };
    Some(format!("the engine {name}, and the problem has {}{ellipsis}", &shown[..cut]))
}
