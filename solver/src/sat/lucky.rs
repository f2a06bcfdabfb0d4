//! Lucky phases (as in CaDiCaL): tries the plainest assignments before any search. The variables go in
//! their own order, forwards or backwards, each given the same value unless propagation says
//! otherwise. Encodings that list their choices first often have such a model.

use super::{Sat, Var};
use crate::env::Env;
use crate::stop::Stopped;

impl Sat {
    /// If one of them is a model, makes it the phases, so that the search goes straight to it.
    pub fn try_lucky_phases(&mut self, env: &mut Env) -> Result<(), Stopped> {
        self.propagate_root(&mut [], env)?;
        if self.is_refuted() || !env.options.techniques.lucky {
            return Ok(());
        }
        for value in [true, false] {
            let vars = (0..self.var_count()).map(Var::from_index);
            if self.sweep(vars.clone(), value) || self.sweep(vars.rev(), value) {
                self.backtrack(0, &mut []);
                break;
            }
        }
        Ok(())
    }

    fn sweep(&mut self, vars: impl Iterator<Item = Var>, value: bool) -> bool {
        for lit in vars.map(|var| var.lit(value)) {
            if self.is_unassigned(lit) {
                self.probe(lit);
                if self.propagate_clauses(None).is_some() {
                    self.retract_probes(0);
                    return false;
                }
            }
        }
        true
    }
}
