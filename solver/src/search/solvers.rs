//! The theories of one SMT context, each at the index of its channel.

use super::Theory;
use super::arithmetic::Arithmetic;
use crate::options::Options;
use crate::stats::Stats;

pub struct Solvers {
    pub arithmetic: Arithmetic,
}

impl Solvers {
    pub fn new(options: &Options) -> Solvers {
        Solvers { arithmetic: Arithmetic::new(options) }
    }

    pub fn all(&mut self) -> [&mut dyn Theory; 1] {
        [&mut self.arithmetic]
    }

    pub fn report(&self, stats: &mut Stats) {
        self.arithmetic.report(stats);
    }
}
