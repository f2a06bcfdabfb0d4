//! Quantifiers: their instances, their witnesses, and their value over finite sorts. Only closed
//! terms are ever put for variables, so nothing is captured.

use crate::prelude::*;

const TOO_MANY: &str = "a quantifier has over the limit of 2^20 instances to evaluate";

impl Terms {
    /// The variables and the body of `term`, which must be a closed `forall`.
    pub fn closed_forall(&self, term: Term) -> Result<(&[Term], Term)> {
        match (self.op(term), self.args(term)) {
            (Op::Forall, [variables @ .., body]) if self.is_closed(term) => Ok((variables, *body)),
            _ => Err("the term is not a closed `forall`"),
        }
    }

    /// The body of `quantifier` with the closed terms `values` for its variables.
    fn instance(&mut self, quantifier: Term, values: &[Term]) -> Result<Term> {
        let (variables, body) = self.closed_forall(quantifier)?;
        let (variables, sort) = (variables.to_vec(), |&term: &Term| self.sort(term));
        let fits = variables.iter().map(sort).eq(values.iter().map(sort));
        require(fits, "there is not one term of its sort for each variable")?;
        self.substitution.work = 0;
        self.substitute(&variables, values, body)
    }
}

impl Proof {
    pub fn instance(&mut self, terms: &mut Terms, quantifier: u32, values: Ids) -> Result<()> {
        let quantifier = self.term_in(quantifier)?;
        let body = terms.instance(quantifier, &self.terms_in::<Vec<_>>(values)?)?;
        self.clause = vec![!terms.literal(quantifier), terms.literal(body)];
        Ok(())
    }
}

impl Builder<'_> {
    pub fn witness(&mut self) -> Result<()> {
        let count = self.terms.closed_forall(self.t)?.0.len() as u32;
        let witnesses = (0..count).map(|index| self.terms.make(Op::Witness(index), &[self.t]));
        let witnesses = witnesses.collect::<Result<Vec<_>>>()?;
        let body = self.terms.instance(self.t, &witnesses)?;
        self.literals([(self.t, true), (body, false)])
    }
}

/// The `and` of the instances of `quantifier` at all the values of its variables in the model.
pub fn expand(domain: &mut Domain, terms: &mut Terms, quantifier: Term) -> Result<Term> {
    let sorts = Vec::from_iter(terms.closed_forall(quantifier)?.0.iter().map(|&v| terms.sort(v)));
    let mut values = Values::default();
    // A finite sort is not its own part, so its parts have their values first.
    for sort in terms.sorts.with_parts(&sorts)? {
        let count = domain.cardinality(&mut terms.sorts, sort)?;
        require(count as usize <= INSTANCES, TOO_MANY)?;
        let mut all = Vec::new();
        for (fields, index) in zip(terms.sorts.constructors(sort)?, 0..) {
            for tuple in tuples(&values, &fields)? {
                all.push(terms.make(Op::Construct(sort, index), &tuple)?);
            }
        }
        // A datatype has all its values by now.
        for n in all.len() as u32..count {
            all.push(match terms.sorts.constructor(sort) {
                Constructor::Bool => terms.make(if n == 0 { Op::False } else { Op::True }, &[])?,
                Constructor::Declared(_) => terms.make(Op::Element(sort, n), &[])?,
                Constructor::BitVec(width) => terms.make_word(width, Number::of(n))?,
                _ => return Err("a quantifier over arrays cannot be evaluated"),
            });
        }
        values.insert(sort, all);
    }
    let instances = tuples(&values, &sorts)?.map(|tuple| terms.instance(quantifier, &tuple));
    let instances = instances.collect::<Result<Vec<_>>>()?;
    terms.make(Op::And, &instances)
}

/// For some finite sorts, a term for each value.
type Values = FxHashMap<Sort, Vec<Term>>;

/// Each tuple of values of these sorts. The digits of its number, in mixed radix, choose them.
fn tuples(values: &Values, sorts: &[Sort]) -> Result<impl Iterator<Item = Vec<Term>>> {
    let count = sorts.iter().fold(1, |count: usize, sort| count.saturating_mul(values[sort].len()));
    require(count <= INSTANCES, TOO_MANY)?;
    let digit = |n: &mut usize, all: &Vec<Term>| Some(all[replace(n, *n / all.len()) % all.len()]);
    Ok((0..count).map(move |n| sorts.iter().map(|sort| &values[sort]).scan(n, digit).collect()))
}
