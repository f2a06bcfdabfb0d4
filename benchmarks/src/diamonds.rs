//! Chains of diamonds. Link `i` says that `a_i` is below both `b_i` and `c_i`, one of which is
//! below `a_(i+1)`. Closing the chain makes each of its 2^n paths a cycle, and a solver that
//! learns only over the problem's own atoms refutes them one at a time.

use crate::Result;
use std::io::{BufWriter, Write, stdout};

#[derive(clap::Args)]
pub struct Diamonds {
    /// How many diamonds
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    count: u32,
    /// Close the chain the other way round, so that it has a model
    #[arg(long)]
    sat: bool,
    /// Hide the structure: permute the names and the assertions with this seed
    #[arg(long, value_name = "SEED")]
    shuffle: Option<u64>,
}

impl Diamonds {
    pub fn print(&self) -> Result<()> {
        let count = self.count as usize;
        let mut random = self.shuffle.map(fastrand::Rng::with_seed);
        let declared: Vec<_> = (0..=3 * count)
            .map(|n| match random {
                Some(_) => format!("v{n}"),
                None => format!("{}{}", ["a", "b", "c"][n % 3], n / 3),
            })
            .collect();
        let mut names: Vec<_> = declared.iter().collect();
        random.iter_mut().for_each(|random| random.shuffle(&mut names));

        let mut assertions = Vec::new();
        for link in 0..count {
            let [a, b, c, next] = [0, 1, 2, 3].map(|n| names[3 * link + n]);
            assertions.extend([format!("(< {a} {b})"), format!("(< {a} {c})")]);
            assertions.push(format!("(or (< {b} {next}) (< {c} {next}))"));
        }
        let (relation, status) = if self.sat { (">", "sat") } else { ("<", "unsat") };
        assertions.push(format!("({relation} {} {})", names[3 * count], names[0]));
        random.iter_mut().for_each(|random| random.shuffle(&mut assertions));

        let mut out = BufWriter::new(stdout().lock());
        writeln!(out, "(set-logic QF_RDL)\n(set-info :status {status})")?;
        declared.iter().try_for_each(|name| writeln!(out, "(declare-fun {name} () Real)"))?;
        assertions.iter().try_for_each(|assertion| writeln!(out, "(assert {assertion})"))?;
        writeln!(out, "(check-sat)\n(exit)")?;
        Ok(out.flush()?)
    }
}
