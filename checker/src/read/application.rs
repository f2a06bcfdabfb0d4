//! The only steps that change the shape of a script's terms: coercion from `Int` to `Real`,
//! nesting to the left, and the expansion of abbreviations.

use crate::prelude::*;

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
    let is_associative = matches!(op, Concat | BvAnd | BvOr | BvXor | BvAdd | BvMul);
    let nests = is_associative || matches!(op, Xor | Div | Divide | BvSub);
    match &*args {
        &[only] if is_associative && terms.width(only) > 0 => Ok(only),
        [first, rest @ ..] if nests && !rest.is_empty() => {
            rest.iter().try_fold(*first, |left, &right| terms.make(op, &[left, right]))
        }
        _ => terms.make(op, args),
    }
}

/// The body of `definition`, with `args` for its parameters. The variables that a definition binds
/// around its parameters are its own or an earlier one's, so none is free in an argument.
pub fn expand(terms: &mut Terms, definition: Term, args: &mut [Term]) -> Result<Term> {
    let mut parameters = terms.args(definition).to_vec();
    let body = parameters.pop().expect("a definition ends in its body");
    require(args.len() == parameters.len(), "a definition has the wrong number of arguments")?;
    for (arg, &parameter) in args.iter_mut().zip(&parameters) {
        let sort = terms.sort(parameter);
        *arg = coerce(terms, *arg, sort)?;
        require(terms.sort(*arg) == sort, "a definition has an argument of the wrong sort")?;
    }
    if args == parameters { Ok(body) } else { terms.substitute(&parameters, args, body) }
}

/// z3's pseudo-Boolean constraint. `numbers` are the bound, and then the weights unless all are 1.
pub fn weighted_sum(terms: &mut Terms, op: Op, numbers: &[Term], args: &[Term]) -> Result<Term> {
    require(numbers.len() == 1 || numbers.len() == 1 + args.len(), ILL_SORTED)?;
    let zero = terms.make_number(Number::ZERO, Sort::INT)?;
    let one = terms.make_number(Number::ONE, Sort::INT)?;
    let weights = numbers[1..].iter().chain(std::iter::repeat(&one));
    let parts = args.iter().zip(weights).map(|(&arg, &c)| terms.make(Op::Ite, &[arg, c, zero]));
    let parts = parts.collect::<Result<Vec<_>>>()?;
    let sum = terms.make(Op::Add, &parts)?;
    terms.make(op, &[sum, numbers[0]])
}
