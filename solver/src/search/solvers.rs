//! The theories of one SMT context, each at the index of its channel.

use super::Theory;
use super::arithmetic::Arithmetic;
use super::equality::Equality;
use crate::options::Options;
use crate::stats::Stats;

pub struct Solvers {
    pub arithmetic: Arithmetic,
    pub equality: Equality,
}

impl Solvers {
    pub fn new(options: &Options) -> Solvers {
        Solvers { arithmetic: Arithmetic::new(options), equality: Equality::new(options) }
    }

    pub fn all(&mut self) -> [&mut dyn Theory; 2] {
        [&mut self.arithmetic, &mut self.equality]
    }

    pub fn report(&self, stats: &mut Stats) {
        self.arithmetic.report(stats);
        self.equality.report(stats);
    }
}
