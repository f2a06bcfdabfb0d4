//! Offline DPLL(T): beyond the facts of the root, a theory sees only complete assignments, and
//! blocks each with a conflict. A negative cycle and a row of simplex are minimal cores as they are.

use super::Search;
use crate::env::Env;
use crate::sat::{Answer, Halt, Lemma, Lit, Sat, Theory};
use crate::stop::Stopped;

pub(super) fn solve(search: &mut Search) -> Result<Answer, Stopped> {
    let withhold = |inner| Withheld { inner, heard: Vec::new(), told: 0, levels: Vec::new() };
    let mut withheld: Vec<_> = search.solvers.all().into_iter().map(withhold).collect();
    let mut theories: Vec<_> =
        withheld.iter_mut().map(|theory| theory as &mut dyn Theory).collect();
    search.sat.solve(search.assumptions, u64::MAX, &mut theories, search.env)
}

/// A theory from which literals are kept until the final check.
struct Withheld<'a> {
    inner: &'a mut dyn Theory,
    heard: Vec<Lit>,
    /// How many of them the theory knows.
    told: usize,
    /// Both numbers before each decision.
    levels: Vec<(usize, usize)>,
}

impl Theory for Withheld<'_> {
    fn assign(&mut self, lit: Lit, sat: &mut Sat) -> Result<(), Halt> {
        if sat.level() == 0 {
            return self.inner.assign(lit, sat);
        }
        self.heard.push(lit);
        Ok(())
    }

    fn propagate(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Halt> {
        if sat.level() == 0 { self.inner.propagate(sat, env) } else { Ok(()) }
    }

    fn final_check(&mut self, sat: &mut Sat, env: &mut Env) -> Result<(), Halt> {
        while let Some(&lit) = self.heard.get(self.told) {
            self.told += 1;
            self.inner.assign(lit, sat)?;
        }
        self.inner.propagate(sat, env)?;
        if sat.is_at_rest() { self.inner.final_check(sat, env) } else { Ok(()) }
    }

    fn explain(&mut self, lit: Lit, hint: u32, sat: &Sat, lemma: &mut Lemma) {
        self.inner.explain(lit, hint, sat, lemma);
    }

    fn has_work_at_root(&self) -> bool {
        self.inner.has_work_at_root()
    }

    fn work_at_root(&mut self, sat: &mut Sat, env: &mut Env) {
        self.inner.work_at_root(sat, env);
    }

    fn push_level(&mut self) {
        self.levels.push((self.heard.len(), self.told));
        self.inner.push_level();
    }

    fn backtrack(&mut self, level: u32) {
        let (heard, told) = self.levels[level as usize];
        self.levels.truncate(level as usize);
        self.heard.truncate(heard);
        self.told = told;
        self.inner.backtrack(level);
    }

    fn push_scope(&mut self) {
        self.inner.push_scope();
    }

    fn pop_scope(&mut self) {
        self.inner.pop_scope();
    }
}
