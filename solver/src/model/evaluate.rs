//! Evaluates terms in a model, where no checker does it. It relies on the model's arrays being in
//! the form that `Model::normal_array` gives, so that equal values are one value.

use super::enumerate::tuple;
use super::print::whole;
use super::{Model, Subject, Value, ValueId};
use crate::number::{Rational, Word};
use crate::terms::{BvOp, Op, Sort, Symbol, Term, Terms, Text};
use rustc_hash::{FxHashMap, FxHashSet};

/// The most cases of one quantifier, as in the checker.
const MAX_CASES: u64 = 1 << 20;
/// The most terms that a checker would evaluate under quantifiers. It is within the checker's limit.
const MAX_WORK: u64 = 1 << 22;

pub struct Evaluator<'a> {
    terms: &'a Terms,
    model: &'a mut Model,
    /// The values of closed terms.
    values: FxHashMap<Term, ValueId>,
    /// The quantifiers that are being evaluated, innermost last.
    open: Vec<Enumeration>,
    work: u64,
}

/// A quantifier on its way through the values of its variables.
struct Enumeration {
    quantifier: Term,
    domains: Vec<Vec<ValueId>>,
    /// The cases that have not been started.
    cases: std::ops::Range<usize>,
    /// The evaluator's work when the current case started.
    work_before: u64,
    /// The values of its free variables.
    outer: Vec<(Term, ValueId)>,
    /// The values of terms with free variables, in the current case.
    values: FxHashMap<Term, ValueId>,
}

impl<'a> Evaluator<'a> {
    pub fn new(terms: &'a Terms, model: &'a mut Model) -> Evaluator<'a> {
        Evaluator { terms, model, values: FxHashMap::default(), open: Vec::new(), work: 0 }
    }

    /// The value of `root` as SMT-LIB.
    pub fn print(&mut self, root: Term) -> Result<String, String> {
        let (value, mut text) = (self.evaluate(root)?, Text::default());
        self.model.print_value(&mut text, self.terms, value, self.terms.sort(root));
        Ok(whole(text)?.to_string())
    }

    /// The table of a declared function as SMT-LIB.
    pub fn print_function(&self, symbol: Symbol) -> Result<String, String> {
        let lambda = self.model.print_lambda(self.terms, symbol);
        Ok(whole(lambda.ok_or_else(|| self.too_late(symbol))?)?.to_string())
    }

    /// The value of a closed formula, if it has one.
    pub fn truth(&mut self, formula: Term) -> Option<bool> {
        self.evaluate(formula).ok().map(|value| self.holds(value))
    }

    /// The value of a closed term, or why it has none.
    pub fn evaluate(&mut self, root: Term) -> Result<ValueId, String> {
        self.open.clear();
        let (terms, mut pending, mut args) = (self.terms, vec![root], Vec::new());
        while let Some(&term) = pending.last() {
            let value = match terms.op(term) {
                _ if self.known(term).is_some() => {
                    pending.pop();
                    continue;
                }
                Op::Forall => match self.advance(term)? {
                    Some(holds) => self.model.intern(Value::Bool(holds)),
                    None => {
                        pending.push(terms.binder(term).1);
                        continue;
                    }
                },
                op @ (Op::Witness(_) | Op::Diff) => {
                    return Err(format!("a model gives no value to `{}`", op.name()));
                }
                _ => {
                    args.clear();
                    for &arg in terms.args(term) {
                        match self.known(arg) {
                            Some(value) => args.push(value),
                            None => pending.push(arg),
                        }
                    }
                    if args.len() < terms.args(term).len() {
                        continue;
                    }
                    self.apply(term, &args)?
                }
            };
            match self.open.last_mut().filter(|_| !terms.is_closed(term)) {
                Some(innermost) => innermost.values.insert(term, value),
                None => self.values.insert(term, value),
            };
            self.work += u64::from(!self.open.is_empty());
            pending.pop();
        }
        Ok(self.values[&root])
    }

    #[inline]
    fn known(&self, term: Term) -> Option<ValueId> {
        let values =
            if self.terms.is_closed(term) { &self.values } else { &self.open.last()?.values };
        values.get(&term).copied()
    }

    /// Gives the value of a quantifier, or else starts its next case, whose body must be evaluated.
    fn advance(&mut self, quantifier: Term) -> Result<Option<bool>, String> {
        let (variables, body) = self.terms.binder(quantifier);
        if let Some(&holds) = self.model.assumed.get(&quantifier) {
            return Ok(Some(holds));
        }
        let mut holds = true;
        if self.open.last().is_some_and(|innermost| innermost.quantifier == quantifier) {
            holds = self.known(body).is_some_and(|value| self.holds(value));
        } else {
            self.start(quantifier)?;
        }
        let innermost = self.open.last_mut().expect("it is started");
        if !holds {
            // A checker does not stop at the first counterexample.
            self.work += (self.work - innermost.work_before) * innermost.cases.len() as u64;
        }
        if self.work > MAX_WORK {
            return Err("the quantifiers take too much work to evaluate".into());
        }
        let Some(case) = innermost.cases.next().filter(|_| holds) else {
            self.open.pop();
            return Ok(Some(holds));
        };
        innermost.work_before = self.work;
        innermost.values.clear();
        innermost.values.extend(innermost.outer.iter().copied());
        innermost.values.extend(variables.iter().copied().zip(tuple(&innermost.domains, case)));
        self.work += 1;
        Ok(None)
    }

    fn start(&mut self, quantifier: Term) -> Result<(), String> {
        let (terms, model) = (self.terms, &mut *self.model);
        let sorts = terms.binder(quantifier).0.iter().map(|&variable| terms.sort(variable));
        let sizes = sorts.clone().map(|sort| model.cardinality(&terms.sorts, sort));
        let count = sizes.fold(1, u64::saturating_mul);
        if count > MAX_CASES {
            return Err("a quantifier has over the limit of 2^20 instances to evaluate".into());
        }
        let mut parts = sorts.clone().flat_map(|sort| terms.sorts.components_first(sort, |_| true));
        if parts.any(|part| terms.sorts.array(part).is_some()) {
            return Err("a quantifier over arrays cannot be evaluated".into());
        }
        sorts.clone().for_each(|sort| model.give_sizes(&terms.sorts, sort));
        let domains: Vec<_> = sorts.map(|sort| model.all_values(&terms.sorts, sort)).collect();
        self.work += domains.iter().map(|domain| domain.len() as u64).sum::<u64>();
        let free = terms.free_variables(quantifier).into_iter();
        let outer = free.filter_map(|variable| Some((variable, self.known(variable)?))).collect();
        let (cases, values) = (0..count as usize, FxHashMap::default());
        self.open.push(Enumeration { quantifier, domains, cases, work_before: 0, outer, values });
        Ok(())
    }

    fn apply(&mut self, term: Term, args: &[ValueId]) -> Result<ValueId, String> {
        let (terms, op) = (self.terms, self.terms.op(term));
        if let Some(value) = terms.constant(term) {
            return Ok(self.model.intern(Value::Number(value.clone())));
        }
        let holds = |&id: &ValueId| self.holds(id);
        let arg_sort = |index| terms.sort(terms.arg(term, index));
        let chain = |related: fn(&Rational, &Rational) -> bool| {
            args.windows(2).all(|pair| related(self.number(pair[0]), self.number(pair[1])))
        };
        let truth = match op {
            Op::Symbol(symbol) => {
                let value = self.look_up(Subject::Symbol(symbol), args);
                return value.ok_or_else(|| self.too_late(symbol));
            }
            Op::Element(number, sort) if number < self.model.size(sort) => {
                return Ok(self.model.intern(Value::Element(number)));
            }
            Op::Element(..) => return Err("the model has no such element".into()),
            Op::True | Op::And => args.iter().all(holds),
            Op::False | Op::Or => args.iter().any(holds),
            Op::Not(_) => !holds(&args[0]),
            Op::Implies => {
                args.last().is_some_and(holds) || !args[..args.len() - 1].iter().all(holds)
            }
            Op::Xor => args[0] != args[1],
            Op::Equal => args.windows(2).all(|pair| pair[0] == pair[1]),
            Op::Distinct => args.iter().collect::<FxHashSet<_>>().len() == args.len(),
            Op::Le => chain(Rational::le),
            Op::Lt => chain(Rational::lt),
            Op::Ge => chain(Rational::ge),
            Op::Gt => chain(Rational::gt),
            Op::IsInt => self.number(args[0]).is_integer(),
            Op::Divisible(divisor) => {
                let divisor = terms.constant(divisor).expect("a number is constant");
                (self.number(args[0]) / divisor).is_integer()
            }
            Op::Ite => return Ok(args[if holds(&args[0]) { 1 } else { 2 }]),
            Op::Select => {
                let (entries, default) = self.array(args[0]);
                let found = entries.binary_search_by_key(&args[1], |&(at, _)| at);
                return Ok(found.map_or(default, |index| entries[index].1));
            }
            Op::Store => {
                let (entries, default) = self.array(args[0]);
                let others = entries.iter().filter(|&&(at, _)| at != args[1]);
                let entries = others.copied().chain([(args[1], args[2])]).collect();
                return Ok(self.model.normal_array(&terms.sorts, arg_sort(1), entries, default));
            }
            Op::ConstArray(_) => return Ok(self.model.array(Vec::new(), args[0])),
            Op::Bv(op) => {
                let value = self.bit_vector(term, op, args);
                return Ok(self.model.intern(value));
            }
            Op::Constructor(_, constructor) => {
                let fields = args.into();
                return Ok(self.model.intern(Value::Constructed { constructor, fields }));
            }
            Op::Selector(constructor, field) => {
                return Ok(self.select_field(arg_sort(0), constructor, field, args[0]));
            }
            Op::Tester(constructor) => self.constructed(args[0]).0 == constructor,
            _ => return self.arithmetic(op, args),
        };
        Ok(self.model.intern(Value::Bool(truth)))
    }

    fn arithmetic(&mut self, op: Op, args: &[ValueId]) -> Result<ValueId, String> {
        let numbers: Vec<&Rational> = args.iter().map(|&arg| self.number(arg)).collect();
        let by_zero = match op {
            _ if !numbers.get(1).is_some_and(|divisor| divisor.is_zero()) => None,
            Op::Divide => Some(Subject::DivideByZero),
            Op::Div => Some(Subject::DivByZero),
            Op::Mod | Op::Rem => Some(Subject::ModByZero),
            _ => None,
        };
        let value = match by_zero.map(|subject| self.look_up(subject, &args[..1])) {
            Some(Some(value)) => return Ok(value),
            Some(None) => Rational::ZERO,
            None => op.fold(&numbers, Terms::MAX_NUMBER_BITS).ok_or("the value is too large")?,
        };
        Ok(self.model.intern(Value::Number(value)))
    }

    fn bit_vector(&self, term: Term, op: BvOp, args: &[ValueId]) -> Value {
        let words = || args.iter().map(|&arg| self.word(arg)).collect::<Vec<_>>();
        match op {
            BvOp::Constant(_) => Value::Word(self.terms.word(term).expect("it is one").clone()),
            BvOp::Opaque => self.model.value(args[0]).clone(),
            BvOp::ToInt => Value::Number(self.word(args[0]).to_int().into()),
            BvOp::FromInt(width) => {
                Value::Word(Word::from_int(width, self.number(args[0]).numer()))
            }
            BvOp::Gate(table) => {
                let row = args.iter().rfold(0, |row, &arg| 2 * row + u8::from(self.holds(arg)));
                Value::Bool(table >> row & 1 == 1)
            }
            _ => match op.test(&words()) {
                Some(truth) => Value::Bool(truth),
                None => Value::Word(op.fold(&words()).expect("any other gives a word")),
            },
        }
    }

    fn select_field(&mut self, sort: Sort, constructor: u32, field: u32, id: ValueId) -> ValueId {
        let (actual, fields) = self.constructed(id);
        if actual == constructor {
            return fields[field as usize];
        }
        let (subject, terms) = (Subject::Selector { sort, constructor, field }, self.terms);
        let listed = self.look_up(subject, &[id]);
        listed.unwrap_or_else(|| self.model.any_value(&terms.sorts, subject.range(terms)))
    }

    fn look_up(&self, subject: Subject, args: &[ValueId]) -> Option<ValueId> {
        let function = self.model.function(subject)?;
        Some(function.rows.get(args).copied().unwrap_or(function.default))
    }

    fn too_late(&self, symbol: Symbol) -> String {
        let name = String::from_utf8_lossy(&self.terms.symbol(symbol).name);
        format!("`{name}` was declared after the model was made")
    }

    fn holds(&self, id: ValueId) -> bool {
        matches!(self.model.value(id), Value::Bool(true))
    }

    fn number(&self, id: ValueId) -> &Rational {
        let Value::Number(number) = self.model.value(id) else { unreachable!("sorts are checked") };
        number
    }

    fn word(&self, id: ValueId) -> &Word {
        let Value::Word(word) = self.model.value(id) else { unreachable!("sorts are checked") };
        word
    }

    fn array(&self, id: ValueId) -> (&[(ValueId, ValueId)], ValueId) {
        let Value::Array { entries, default } = self.model.value(id) else {
            unreachable!("sorts are checked")
        };
        (entries, *default)
    }

    fn constructed(&self, id: ValueId) -> (u32, &[ValueId]) {
        let Value::Constructed { constructor, fields } = self.model.value(id) else {
            unreachable!("sorts are checked")
        };
        (*constructor, fields)
    }
}
