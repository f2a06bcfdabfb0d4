//! The clause of an axiom record, which a certificate leaves to its reader to build.

mod words;

use crate::terms::{Op, Prop, Sort, Term, Terms};
use sworn_format::Axiom;

/// `None` if the axiom does not fit the term. Conditions that only soundness needs are not tested.
pub fn clause(terms: &mut Terms, t: Term, axiom: Axiom) -> Option<Vec<Prop>> {
    let (op, args) = (terms.op(t), terms.args(t).to_vec());
    let arg = |index: u32| args.get(index as usize).copied();
    let is_chain = matches!(op, Op::Equal | Op::Le | Op::Lt | Op::Ge | Op::Gt) && args.len() > 2;
    let whole = terms.prop(t);
    // The sign of an argument within the disjunction that `or` and `=>` stand for.
    let is_premise = |index: usize| op == Op::Implies && index + 1 < args.len();
    Some(match (axiom, op) {
        (Axiom::Truth, Op::True) => vec![whole],
        (Axiom::Part(i), Op::And) => vec![!whole, terms.prop(arg(i)?)],
        (Axiom::Part(i), Op::Or | Op::Implies) => {
            vec![whole, !terms.prop(arg(i)?) ^ is_premise(i as usize)]
        }
        (Axiom::Part(i), _) if is_chain => {
            vec![!whole, terms.app(op, &[arg(i)?, arg(i + 1)?]).prop()]
        }
        (Axiom::Whole, Op::And) => {
            [whole].into_iter().chain(args.iter().map(|&a| !terms.prop(a))).collect()
        }
        (Axiom::Whole, Op::Or | Op::Implies) => {
            let parts = args.iter().enumerate().map(|(i, &a)| terms.prop(a) ^ is_premise(i));
            [!whole].into_iter().chain(parts).collect()
        }
        (Axiom::Whole, Op::Distinct) => {
            let pairs = (0..args.len()).flat_map(|j| (0..j).map(move |i| (i, j)));
            [whole].into_iter().chain(pairs.map(|(i, j)| equal(terms, args[i], args[j]))).collect()
        }
        (Axiom::Whole, _) if is_chain => [whole]
            .into_iter()
            .chain(args.windows(2).map(|link| !terms.app(op, link).prop()))
            .collect(),
        (Axiom::DistinctPair(i, j), Op::Distinct) => vec![!whole, !equal(terms, arg(i)?, arg(j)?)],
        (Axiom::Parity(u, v), Op::Xor | Op::Equal) => {
            let value = (u == v) == (op == Op::Equal);
            vec![terms.prop(args[0]) ^ u, terms.prop(args[1]) ^ v, whole ^ !value]
        }
        (Axiom::IteValue(c, v), Op::Ite) => {
            vec![terms.prop(args[0]) ^ c, terms.prop(args[2 - usize::from(c)]) ^ v, whole ^ !v]
        }
        (Axiom::IteBranch(c), Op::Ite) => {
            vec![terms.prop(args[0]) ^ c, equal(terms, t, args[2 - usize::from(c)])]
        }
        (Axiom::Trichotomy, Op::Equal) => {
            vec![whole, terms.app(Op::Lt, &args).prop(), terms.app(Op::Gt, &args).prop()]
        }
        (Axiom::Evaluate, _) => vec![words::evaluation(terms, t)?],
        (_, Op::Bv(op)) => return words::clause(terms, t, op, axiom),
        (Axiom::Definition | Axiom::Lower | Axiom::Upper, _) => {
            let fact = match (axiom, op) {
                (Axiom::Definition, Op::Divide) => {
                    let product = terms.app(Op::Mul, &[arg(1)?, t]);
                    equal(terms, product, args[0])
                }
                (Axiom::Definition, _) => {
                    let definition = definition(terms, op, &args)?;
                    equal(terms, t, definition)
                }
                _ => bound(terms, t, axiom == Axiom::Lower)?.prop(),
            };
            let is_guarded =
                matches!(op, Op::Mod | Op::Divide) && terms.constant(args[1]).is_none();
            let guard = is_guarded.then(|| compare_with_zero(terms, Op::Equal, args[1]));
            guard.into_iter().chain([fact]).collect()
        }
        (Axiom::Sign(u, v), Op::Mul) => {
            let mut sign = |term, is_positive| {
                compare_with_zero(terms, if is_positive { Op::Gt } else { Op::Lt }, term)
            };
            vec![!sign(arg(0)?, u), !sign(arg(1)?, v), sign(t, u == v)]
        }
        (Axiom::Witness, Op::Forall) if terms.is_closed(t) => {
            let witnesses = terms.witnesses(t);
            let body = terms.instantiate(t, &witnesses);
            vec![whole, !terms.prop(body)]
        }
        (Axiom::Field(_) | Axiom::Test(_) | Axiom::Rebuild | Axiom::Exhaustion, _) => {
            return datatype_clause(terms, t, axiom);
        }
        _ => return array_clause(terms, t, axiom),
    })
}

fn compare_with_zero(terms: &mut Terms, relation: Op, term: Term) -> Prop {
    let zero = terms.number(0.into(), terms.sort(term));
    terms.app(relation, &[term, zero]).prop()
}

fn equal(terms: &mut Terms, a: Term, b: Term) -> Prop {
    terms.app(Op::Equal, &[a, b]).prop()
}

fn definition(terms: &mut Terms, op: Op, args: &[Term]) -> Option<Term> {
    let (a0, last) = (*args.first()?, *args.last()?);
    let zero = terms.number(0.into(), if op == Op::Abs { terms.sort(a0) } else { Sort::INT });
    let mut app = |op, args: &[Term]| terms.app(op, args);
    Some(match op {
        Op::Abs | Op::Rem => {
            let value = if op == Op::Abs { a0 } else { app(Op::Mod, args) };
            let branches = [app(Op::Ge, &[last, zero]), value, app(Op::Sub, &[value])];
            app(Op::Ite, &branches)
        }
        Op::Mod => {
            let quotient = app(Op::Div, args);
            let multiple = app(Op::Mul, &[last, quotient]);
            app(Op::Sub, &[a0, multiple])
        }
        Op::IsInt => {
            let floor = app(Op::ToInt, args);
            let floor = app(Op::ToReal, &[floor]);
            app(Op::Equal, &[floor, a0])
        }
        Op::Divisible(divisor) => {
            let remainder = app(Op::Mod, &[a0, divisor]);
            app(Op::Equal, &[remainder, zero])
        }
        _ => return None,
    })
}

fn bound(terms: &mut Terms, t: Term, lower: bool) -> Option<Term> {
    let last = *terms.args(t).last()?;
    let (op, sides) = match terms.op(t) {
        Op::Mod if lower => (Op::Ge, [t, terms.number(0.into(), Sort::INT)]),
        Op::Mod => (Op::Lt, [t, terms.app(Op::Abs, &[last])]),
        Op::ToInt if lower => {
            let summands = [terms.app(Op::ToReal, &[t]), terms.number(1.into(), Sort::REAL)];
            (Op::Gt, [terms.app(Op::Add, &summands), last])
        }
        Op::ToInt => (Op::Le, [terms.app(Op::ToReal, &[t]), last]),
        _ => return None,
    };
    Some(terms.app(op, &sides))
}

fn datatype_clause(terms: &mut Terms, t: Term, axiom: Axiom) -> Option<Vec<Prop>> {
    let count = terms.sorts.constructors(terms.sort(t)).len() as u32;
    Some(match (axiom, terms.op(t)) {
        (Axiom::Field(index), Op::Constructor(_, constructor)) => {
            let field = *terms.args(t).get(index as usize)?;
            let selected = terms.app(Op::Selector(constructor, index), &[t]);
            vec![equal(terms, selected, field)]
        }
        (Axiom::Test(tested), Op::Constructor(_, constructor)) if tested < count => {
            vec![terms.app(Op::Tester(tested), &[t]).prop() ^ (tested != constructor)]
        }
        (Axiom::Rebuild, Op::Tester(constructor)) => {
            let subject = terms.arg(t, 0);
            let rebuilt = terms.rebuilt(constructor, subject);
            vec![!t.prop(), equal(terms, subject, rebuilt)]
        }
        (Axiom::Exhaustion, _) if count > 0 => {
            (0..count).map(|index| terms.app(Op::Tester(index), &[t]).prop()).collect()
        }
        _ => return None,
    })
}

fn array_clause(terms: &mut Terms, t: Term, axiom: Axiom) -> Option<Vec<Prop>> {
    let args = terms.args(t).to_vec();
    let array = *args.first()?;
    terms.sorts.array(terms.sort(array))?;
    let inner = terms.args(array).to_vec();
    Some(match (axiom, terms.op(t), terms.op(array)) {
        (Axiom::ReadWritten, Op::Store, _) => {
            let read = terms.app(Op::Select, &[t, args[1]]);
            vec![equal(terms, read, args[2])]
        }
        (Axiom::ReadOther, Op::Select, Op::Store) => {
            let read = terms.app(Op::Select, &[inner[0], args[1]]);
            vec![equal(terms, inner[1], args[1]), equal(terms, t, read)]
        }
        (Axiom::ReadConstant, Op::Select, Op::ConstArray(_)) => vec![equal(terms, t, inner[0])],
        (Axiom::Extensionality, Op::Equal, _) => {
            let witness = terms.app(Op::Diff, &args);
            let [a, b] = [array, args[1]].map(|side| terms.app(Op::Select, &[side, witness]));
            vec![t.prop(), !equal(terms, a, b)]
        }
        _ => return None,
    })
}
