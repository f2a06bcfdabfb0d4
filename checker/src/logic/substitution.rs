//! Substitution, for the parameters of a definition or for the variables of a quantifier. It renames
//! nothing, so the caller must see to it that no image has a free variable that the body binds.

use crate::{Marks, Op, Result, Term, Terms, limits::ARGUMENTS, require};

#[derive(Default)]
pub struct Substitution {
    /// Scripts often apply many definitions to the same arguments, so `images` is kept until these
    /// pairs change.
    pairs: Vec<(Term, Term)>,
    images: Marks<Term>,
    /// The arguments visited since the caller last set this to zero.
    pub work: usize,
    stack: Vec<Term>,
    parts: Vec<Term>,
}

impl Substitution {
    /// `body` with each of `from`, where it is free, replaced by its partner in `to`. If an inner
    /// quantifier binds one of `from` again and holds another free, its sort rule fails.
    pub fn apply(
        &mut self,
        terms: &mut Terms,
        from: &[Term],
        to: &[Term],
        body: Term,
    ) -> Result<Term> {
        let Substitution { pairs, images, work, stack, parts } = self;
        let new_pairs = from.iter().copied().zip(to.iter().copied());
        if !new_pairs.clone().eq(pairs.iter().copied()) {
            pairs.clear();
            pairs.extend(new_pairs);
            images.clear();
            pairs.iter().for_each(|&(original, image)| images.set(original, image));
        }
        let are_parameters = matches!(terms.op(from[0]), Op::Parameter(..));
        stack.clear();
        stack.push(body);
        loop {
            let changes = |term| match are_parameters {
                true => terms.has_parameter(term),
                false => terms.free_variables(term).iter().any(|&variable| images.has(variable)),
            };
            let Some(term) = terms.next_ready(stack, |term| images.has(term) || !changes(term))
            else {
                return Ok(images.get(body).unwrap_or(body));
            };
            parts.clear();
            parts.extend(terms.args(term).iter().map(|&arg| images.get(arg).unwrap_or(arg)));
            *work += parts.len();
            require(*work <= ARGUMENTS, "the expansion is over the limit of 2^26 steps")?;
            images.set(term, terms.make(terms.op(term), parts)?);
        }
    }
}
