//! The only steps that change the shape of a script's terms: coercion from `Int` to `Real`,
//! nesting to the left, and the expansion of definitions.

use crate::{Marks, Op, Result, Sort, Term, Terms, limits::ARGUMENTS, require};

/// `term` as a `Real` if it is an `Int` and `sort` is `Real`, else unchanged.
pub fn coerce(terms: &mut Terms, term: Term, sort: Sort) -> Result<Term> {
    if sort != Sort::REAL || terms.sort(term) != Sort::INT {
        return Ok(term);
    }
    match terms.op(term) {
        Op::Int(number) => terms.make(Op::Real(number), &[]),
        _ => terms.make(Op::ToReal, &[term]),
    }
}

/// The term that a script means by `op` on `args`.
pub fn apply(terms: &mut Terms, op: Op, args: &mut [Term]) -> Result<Term> {
    use Op::*;
    let real = args.iter().map(|&arg| terms.sort(arg)).find(|&sort| sort == Sort::REAL);
    for index in 0..args.len() {
        if terms.sort(args[index]) != Sort::INT {
            continue;
        }
        let needed = match op {
            Divide | ToInt | IsInt => Some(Sort::REAL),
            Add | Sub | Mul | Lt | Le | Gt | Ge | Equal | Distinct | Ite => real,
            Symbol(position) => terms.signature(position)?.0.get(index).copied(),
            Select | Store => terms.sorts.args(terms.sort(args[0])).get(index / 2).copied(),
            ConstArray(sort) => terms.sorts.array(sort).map(|(_, element)| element),
            _ => None,
        };
        args[index] = coerce(terms, args[index], needed.unwrap_or(Sort::INT))?;
    }
    match (op, &*args) {
        (Xor | Div | Divide, [first, rest @ ..]) if !rest.is_empty() => {
            rest.iter().try_fold(*first, |left, &right| terms.make(op, &[left, right]))
        }
        _ => terms.make(op, args),
    }
}

#[derive(Default)]
pub struct Expander {
    /// The parameters and the body of each definition.
    pub definitions: Vec<(Vec<Term>, Term)>,
    /// The last substitution, as pairs of a parameter and its argument. Scripts often apply many
    /// definitions to the same arguments, so `images` is kept until the substitution changes.
    substitution: Vec<(Term, Term)>,
    images: Marks<Term>,
    /// The arguments visited for the current command.
    pub work: usize,
    stack: Vec<Term>,
    parts: Vec<Term>,
}

impl Expander {
    /// The body of a definition, with `args` for its parameters.
    pub fn expand(&mut self, terms: &mut Terms, index: u32, args: &mut [Term]) -> Result<Term> {
        let (parameters, body) = &self.definitions[index as usize];
        require(args.len() == parameters.len(), "a definition has the wrong number of arguments")?;
        for (arg, &parameter) in args.iter_mut().zip(parameters) {
            let sort = terms.sort(parameter);
            *arg = coerce(terms, *arg, sort)?;
            require(terms.sort(*arg) == sort, "a definition has an argument of the wrong sort")?;
        }
        if args == parameters {
            return Ok(*body);
        }
        let substitution = parameters.iter().copied().zip(args.iter().copied());
        if !substitution.clone().eq(self.substitution.iter().copied()) {
            self.substitution.clear();
            self.substitution.extend(substitution);
            self.images.clear();
            self.substitution.iter().for_each(|&(parameter, arg)| self.images.set(parameter, arg));
        }
        self.substitute(terms, *body)
    }

    fn substitute(&mut self, terms: &mut Terms, body: Term) -> Result<Term> {
        let Expander { images, stack, parts, work, .. } = self;
        stack.clear();
        stack.push(body);
        while let Some(term) = terms.next_ready(stack, |t| !terms.has_parameter(t) || images.has(t))
        {
            parts.clear();
            parts.extend(terms.args(term).iter().map(|&arg| images.get(arg).unwrap_or(arg)));
            *work += parts.len();
            require(*work <= ARGUMENTS, "the expansion is over the limit of 2^26 steps")?;
            images.set(term, terms.make(terms.op(term), parts)?);
        }
        Ok(images.get(body).unwrap_or(body))
    }
}
