//! Quantifiers: their instances, their witnesses, and their value over finite sorts. Only closed
//! terms are ever put for variables, so nothing is captured.

use crate::model::Domain;
use crate::rules::{Proof, axiom::Builder};
use crate::{Constructor, Level, Number, Op, Result, Sort, Substitution, Term, Terms};
use crate::{limits::INSTANCES, require};
use rustc_hash::FxHashMap;
use sworn_format::Ids;

const TOO_MANY: &str = "a quantifier has over the limit of 2^20 instances to evaluate";

impl Terms {
    /// The variables and the body of `term`, which must be a closed `forall`.
    pub fn closed_forall(&self, term: Term) -> Result<(&[Term], Term)> {
        match (self.op(term), self.args(term)) {
            (Op::Forall, [variables @ .., body]) if self.is_closed(term) => Ok((variables, *body)),
            _ => Err("the term is not a closed `forall`"),
        }
    }
}

/// The body of `quantifier` with the closed terms `values` for its variables.
fn instance(
    terms: &mut Terms,
    substitution: &mut Substitution,
    quantifier: Term,
    values: &[Term],
) -> Result<Term> {
    let (variables, body) = terms.closed_forall(quantifier)?;
    let variables = variables.to_vec();
    let sort = |&term: &Term| terms.sort(term);
    let fits = variables.iter().map(sort).eq(values.iter().map(sort));
    require(fits, "there is not one term of its sort for each variable")?;
    substitution.work = 0;
    substitution.apply(terms, &variables, values, body)
}

impl Proof {
    pub fn instance(
        &mut self,
        terms: &mut Terms,
        slot: u32,
        quantifier: u32,
        values: Ids,
    ) -> Result<()> {
        let (quantifier, values) = (self.term_in(quantifier)?, self.terms_in::<Vec<_>>(values)?);
        let body = instance(terms, &mut self.substitution, quantifier, &values)?;
        self.clauses.insert(slot, &[!terms.literal(quantifier), terms.literal(body)], Level::VALID)
    }
}

impl Builder<'_> {
    pub fn witness(&mut self, substitution: &mut Substitution) -> Result<()> {
        let count = self.terms.closed_forall(self.t)?.0.len() as u32;
        let witnesses = (0..count).map(|index| self.terms.make(Op::Witness(index), &[self.t]));
        let witnesses = witnesses.collect::<Result<Vec<_>>>()?;
        let body = instance(self.terms, substitution, self.t, &witnesses)?;
        self.literals([(self.t, true), (body, false)])
    }
}

/// The `and` of the instances of `quantifier` at all the values of its variables in the model.
pub fn expand(domain: &mut Domain, terms: &mut Terms, quantifier: Term) -> Result<Term> {
    let variables = terms.closed_forall(quantifier)?.0;
    let sorts = Vec::from_iter(variables.iter().map(|&variable| terms.sort(variable)));
    let mut values = Values::default();
    for sort in terms.sorts.with_parts(&sorts)? {
        require(domain.cardinality(&mut terms.sorts, sort)? as usize <= INSTANCES, TOO_MANY)?;
        let all = values_of(domain, terms, &values, sort)?;
        values.insert(sort, all);
    }
    let substitution = &mut domain.substitution;
    let instances =
        tuples(&values, &sorts, |tuple| instance(terms, substitution, quantifier, tuple))?;
    terms.make(Op::And, &instances)
}

/// For some finite sorts, a term for each value.
type Values = FxHashMap<Sort, Vec<Term>>;

/// `known` has the parts of `sort`, since a sort that is its own part is not finite.
fn values_of(domain: &Domain, terms: &mut Terms, known: &Values, sort: Sort) -> Result<Vec<Term>> {
    match terms.sorts.constructor(sort) {
        Constructor::Bool => [Op::False, Op::True].iter().map(|&op| terms.make(op, &[])).collect(),
        Constructor::Declared(_) => {
            (0..domain.size(sort)?).map(|index| terms.make(Op::Element(sort, index), &[])).collect()
        }
        Constructor::BitVec(width) => {
            (0..1 << width).map(|value| terms.make_word(width, Number::Small(value, 1))).collect()
        }
        Constructor::Datatype(..) => {
            let mut all = Vec::new();
            for (fields, index) in terms.sorts.constructors(sort)?.iter().zip(0..) {
                all.extend(tuples(known, fields, |tuple| {
                    terms.make(Op::Construct(sort, index), tuple)
                })?);
            }
            Ok(all)
        }
        _ => Err("a quantifier over arrays cannot be evaluated"),
    }
}

/// What `make` gives for each tuple of values of these sorts.
fn tuples(
    values: &Values,
    sorts: &[Sort],
    mut make: impl FnMut(&[Term]) -> Result<Term>,
) -> Result<Vec<Term>> {
    let count = sorts.iter().fold(1, |count: usize, sort| count.saturating_mul(values[sort].len()));
    require(count <= INSTANCES, TOO_MANY)?;
    // The digits of a tuple's number, in mixed radix, choose its members.
    let digit = |rest: &mut usize, sort| {
        let choices: &Vec<Term> = &values[sort];
        Some(choices[std::mem::replace(rest, *rest / choices.len()) % choices.len()])
    };
    (0..count).map(|number| make(&Vec::from_iter(sorts.iter().scan(number, digit)))).collect()
}
