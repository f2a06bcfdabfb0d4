//! Substitution, for the parameters of a definition or for the variables of a quantifier. It renames
//! nothing, so the caller must see to it that no image has a free variable that the body binds.

use crate::prelude::*;

#[derive(Default)]
pub struct Substitution {
    /// Scripts often apply many definitions to the same arguments, so `images` is kept until these
    /// pairs change.
    pairs: Vec<(Term, Term)>,
    images: Marks<Term>,
    /// The arguments visited since the caller last set this to zero.
    pub work: usize,
}

impl Terms {
    /// `body` with each of `from`, where it is free, replaced by its partner in `to`. If an inner
    /// quantifier binds one of `from` again and holds another free, its sort rule fails.
    pub fn substitute(&mut self, from: &[Term], to: &[Term], body: Term) -> Result<Term> {
        let (pairs, state) = (zip(from, to).map(|(&a, &b)| (a, b)), &mut self.substitution);
        if !pairs.clone().eq(state.pairs.iter().copied()) {
            state.pairs = pairs.collect();
            state.images.clear();
            state.pairs.iter().for_each(|&(original, image)| state.images.set(original, image));
        }
        let are_parameters = matches!(self.op(from[0]), Op::Parameter(..));
        let (mut stack, mut parts) = (vec![body], Vec::new());
        loop {
            let images = &self.substitution.images;
            let changes = |term| match are_parameters {
                true => self.has_parameter(term),
                false => self.free_variables(term).iter().any(|&variable| images.has(variable)),
            };
            let Some(term) = self.next_ready(&mut stack, |t| images.has(t) || !changes(t)) else {
                return Ok(images.get(body).unwrap_or(body));
            };
            parts.clear();
            parts.extend(self.args(term).iter().map(|&arg| images.get(arg).unwrap_or(arg)));
            let (image, state) = (self.make(self.op(term), &parts)?, &mut self.substitution);
            state.images.set(term, image);
            state.work += parts.len();
            require(state.work <= ARGUMENTS, "the expansion is over the limit of 2^26 steps")?;
        }
    }
}
