//! Makes the reader's terms within the limits, expands definitions, and knows which terms hold a
//! parameter or are not linear.
//!
//! All definitions share one term for each index and sort of parameter. A definition that passes
//! its own parameters on to another therefore costs nothing to expand, which keeps the long chains
//! of definitions that hardware tools write linear.

use super::{MAX_ARGUMENTS, MAX_COMPUTED_BITS, MAX_TERMS, Parse, fault};
use crate::number::{Int, Rational};
use crate::terms::{Op, Sort, Term, TermTable, Terms};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

const PARAMETRIC: u8 = 1;
const NONLINEAR: u8 = 2;

#[derive(Default)]
pub struct Builder {
    /// A term has the flags of its arguments. Most problems flag nothing, and skip the table.
    flags: TermTable<u8>,
    any_flags: bool,
    /// Where the current command makes each product or quotient that is not linear.
    nonlinear_at: FxHashMap<Term, usize>,
    parameters: FxHashMap<(u32, Sort), Term>,
    expansions: FxHashMap<(Term, SmallVec<[Term; 4]>), Term>,
    /// What each term became in the expansion with this number.
    images: TermTable<(u32, Term)>,
    expansion: u32,
    pending: Vec<Term>,
    /// A checker keeps one store for the whole script, so the limits count across `reset`.
    earlier_terms: usize,
    arguments_stored: usize,
    arguments_expanded: usize,
    computed_bits: u64,
}

impl Builder {
    /// The builder for the store that replaces `old`.
    pub fn for_new_store(&self, old: &Terms) -> Builder {
        let earlier_terms = self.earlier_terms + old.count();
        Builder { earlier_terms, arguments_stored: self.arguments_stored, ..Builder::default() }
    }

    pub fn start_command(&mut self) {
        self.arguments_expanded = 0;
        if !self.nonlinear_at.is_empty() {
            self.nonlinear_at = FxHashMap::default();
        }
    }

    /// Applies an operator to well-sorted arguments.
    #[inline]
    pub fn make(&mut self, terms: &mut Terms, op: Op, args: &[Term], at: usize) -> Parse<Term> {
        let count = terms.count();
        let term = terms.app(op, args);
        if term.index() == count {
            self.arguments_stored += args.len();
            if self.earlier_terms + count >= MAX_TERMS || self.arguments_stored > MAX_ARGUMENTS {
                return too_many(at);
            }
        }
        if op.is_arithmetic() {
            match terms.constant(term) {
                None => self.examine_arithmetic(terms, term, at)?,
                Some(value) if term.index() == count => self.count_bits(value, at)?,
                Some(_) => {}
            }
        }
        if self.any_flags {
            self.flag(term, args.iter().fold(0, |all, &arg| all | self.flags_of(arg)));
        }
        Ok(term)
    }

    /// Small numbers are not counted, so they stay available after the limit.
    fn count_bits(&mut self, value: &Rational, at: usize) -> Parse<()> {
        let bits = value.numer().bits() + value.denom().bits();
        if bits > 128 {
            self.computed_bits += bits;
            if self.computed_bits > MAX_COMPUTED_BITS {
                let limit = MAX_COMPUTED_BITS >> 23;
                return fault(at, format!("the problem's constants take more than {limit} MiB"));
            }
        }
        Ok(())
    }

    fn examine_arithmetic(&mut self, terms: &Terms, term: Term, at: usize) -> Parse<()> {
        let (op, args) = (terms.op(term), terms.args(term));
        let divides = matches!(op, Op::Divide | Op::Div | Op::Mod | Op::Rem);
        if args.iter().all(|&arg| terms.constant(arg).is_some()) {
            let by_zero = divides && terms.constant(args[1]).is_some_and(Rational::is_zero);
            return if by_zero { Ok(()) } else { too_long(at) };
        }
        if is_nonlinear(terms, term) {
            self.flag(term, NONLINEAR);
            self.nonlinear_at.insert(term, at);
        }
        Ok(())
    }

    fn flags_of(&self, term: Term) -> u8 {
        self.flags.get(term).unwrap_or(0)
    }

    fn flag(&mut self, term: Term, flags: u8) {
        if flags != 0 {
            self.any_flags = true;
            self.flags.insert(term, self.flags_of(term) | flags);
        }
    }

    pub fn holds_parameter(&self, term: Term) -> bool {
        self.flags_of(term) & PARAMETRIC != 0
    }

    /// Refuses a term that the search cannot take. It starts at `at`.
    pub fn require_linear(&self, terms: &Terms, mut term: Term, at: usize) -> Parse<()> {
        let flagged = |term: &Term| self.flags_of(*term) & NONLINEAR != 0;
        if !flagged(&term) {
            return Ok(());
        }
        while let Some(inner) = terms.args(term).iter().copied().find(flagged) {
            term = inner;
        }
        let construct = match terms.op(term) {
            Op::Mul => "`*` of two terms that are not constant".into(),
            op => format!("`{}` by a term that is not constant", op.name()),
        };
        let at = self.nonlinear_at.get(&term).copied().unwrap_or(at);
        fault(at, format!("non-linear arithmetic is not supported: {construct}"))
    }

    /// The format's one coercion.
    #[inline]
    pub fn coerce_to_real(&mut self, terms: &mut Terms, term: Term, at: usize) -> Parse<Term> {
        match terms.op(term) {
            _ if terms.sort(term) != Sort::INT => Ok(term),
            Op::Number(_) => Ok(terms.coerce_to_real(term)),
            _ => self.make(terms, Op::ToReal, &[term], at),
        }
    }

    pub fn parameter(&mut self, terms: &mut Terms, index: u32, sort: Sort) -> Term {
        let entry = self.parameters.entry((index, sort));
        let term = *entry.or_insert_with(|| terms.parameter(index, sort));
        self.flag(term, PARAMETRIC);
        term
    }

    /// Substitutes `values` for the parameters in `body`.
    pub fn expand(
        &mut self,
        terms: &mut Terms,
        body: Term,
        values: &[Term],
        at: usize,
    ) -> Parse<Term> {
        let unchanged = |(&value, index)| terms.op(value) == Op::Parameter(index);
        if !self.holds_parameter(body) || values.iter().zip(0..).all(unchanged) {
            return Ok(body);
        }
        let key = (body, SmallVec::from_slice(values));
        if let Some(&term) = self.expansions.get(&key) {
            return Ok(term);
        }
        self.expansion = self.expansion.wrapping_add(1);
        if self.expansion == 0 {
            self.images = TermTable::default();
        }
        self.pending.clear();
        self.pending.push(body);
        let mut args = Vec::new();
        while let Some(&term) = self.pending.last() {
            if self.image(terms, term, values).is_some() {
                self.pending.pop();
                continue;
            }
            args.clear();
            for &arg in terms.args(term) {
                match self.image(terms, arg, values) {
                    Some(image) => args.push(image),
                    None => self.pending.push(arg),
                }
            }
            if args.len() == terms.args(term).len() {
                self.arguments_expanded += args.len();
                if self.arguments_expanded > MAX_ARGUMENTS {
                    return too_many(at);
                }
                let image = self.make(terms, terms.op(term), &args, at)?;
                self.images.insert(term, (self.expansion, image));
            }
        }
        let term = self.image(terms, body, values).expect("the body was expanded last");
        self.expansions.insert(key, term);
        Ok(term)
    }

    #[inline]
    fn image(&self, terms: &Terms, term: Term, values: &[Term]) -> Option<Term> {
        if !self.holds_parameter(term) {
            return Some(term);
        }
        match (terms.op(term), self.images.get(term)) {
            (Op::Parameter(index), _) => Some(values[index as usize]),
            (_, Some((expansion, image))) if expansion == self.expansion => Some(image),
            _ => None,
        }
    }
}

fn is_nonlinear(terms: &Terms, term: Term) -> bool {
    let varies = |arg: &&Term| terms.constant(**arg).is_none();
    match terms.op(term) {
        Op::Mul => terms.args(term).iter().filter(varies).count() > 1,
        Op::Divide | Op::Div | Op::Mod | Op::Rem => varies(&&terms.arg(term, 1)),
        _ => false,
    }
}

/// The number that `text` spells, with its sign if any, or `None` if it is not one.
pub fn number(terms: &mut Terms, text: &[u8], at: usize) -> Parse<Option<Term>> {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    let point = digits.iter().position(|&byte| byte == b'.');
    let (whole, fraction) =
        point.map_or((digits, &b"0"[..]), |at| (&digits[..at], &digits[at + 1..]));
    let is_numeral = |part: &[u8]| !part.is_empty() && part.iter().all(u8::is_ascii_digit);
    if !is_numeral(whole) || !is_numeral(fraction) {
        return Ok(None);
    }
    let fraction =
        &fraction[..fraction.iter().rposition(|&b| b != b'0').map_or(0, |last| last + 1)];
    let length = whole.len() + fraction.len();
    let all_digits = whole.iter().chain(fraction).map(|digit| digit - b'0');
    if digits.len() as u64 > Terms::MAX_NUMBER_BITS / 3 {
        return too_long(at);
    }
    let value = if length <= 18 {
        let numer = all_digits.fold(0, |value, digit| 10 * value + i64::from(digit));
        match fraction.len() {
            0 => Rational::from(numer),
            places => Rational::new(numer.into(), 10i64.pow(places as u32).into()),
        }
    } else {
        let numer = parse_digits(&all_digits.collect::<Vec<u8>>());
        Rational::new(Int::from(numer), BigInt::from(10).pow(fraction.len() as u32).into())
    };
    if value.numer().bits().max(value.denom().bits()) > Terms::MAX_NUMBER_BITS {
        return too_long(at);
    }
    if terms.count() >= MAX_TERMS {
        return too_many(at);
    }
    let value = if digits.len() < text.len() { -value } else { value };
    Ok(Some(terms.number(value, if point.is_some() { Sort::REAL } else { Sort::INT })))
}

fn parse_digits(digits: &[u8]) -> BigInt {
    BigInt::from_radix_be(num_bigint::Sign::Plus, digits, 10).expect("each digit is below ten")
}

fn too_long<T>(at: usize) -> Parse<T> {
    fault(at, format!("a number has more than {} bits", Terms::MAX_NUMBER_BITS))
}

fn too_many<T>(at: usize) -> Parse<T> {
    let limits = format!("more than {MAX_TERMS} terms or {MAX_ARGUMENTS} arguments");
    fault(at, format!("the problem has {limits} once definitions are expanded"))
}
