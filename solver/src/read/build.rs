//! Makes the reader's terms within the limits, and expands definitions.
//!
//! All definitions share one term for each index and sort of parameter. A definition that passes
//! its own parameters on to another therefore costs nothing to expand, which keeps the long chains
//! of definitions that hardware tools write linear.

use super::{MAX_ARGUMENTS, MAX_COMPUTED_BITS, MAX_TERMS, Parse, fault};
use crate::number::{Int, Rational, Word};
use crate::terms::{Collector, Hints, Holds, Op, Prop, Sort, Term, TermTable, Terms};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

#[derive(Default)]
pub struct Builder {
    parameters: FxHashMap<(u32, Sort), Term>,
    expansions: FxHashMap<(Term, SmallVec<[Term; 4]>), Term>,
    /// What each term became in the expansion with this number.
    images: TermTable<(u32, Term)>,
    expansion: u32,
    pending: Vec<Term>,
    /// A checker keeps one store for the whole script, so the limits count across `reset`.
    terms_stored: usize,
    arguments_stored: usize,
    arguments_expanded: usize,
    computed_bits: u64,
}

impl Builder {
    /// The builder for the store that replaces this one's.
    pub fn for_new_store(&self) -> Builder {
        let Builder { terms_stored, arguments_stored, .. } = *self;
        Builder { terms_stored, arguments_stored, ..Builder::default() }
    }

    /// Keeps only the parameters, which the definitions share. The limits start again from what is
    /// live, once `count_since` has seen the new store.
    pub fn collect(&mut self, collector: &mut Collector) {
        let mut parameters = std::mem::take(&mut self.parameters);
        parameters.values_mut().for_each(|parameter| collector.keep(parameter));
        *self = Builder { parameters, ..Builder::default() };
    }

    pub fn start_command(&mut self) {
        self.arguments_expanded = 0;
    }

    /// Applies an operator to well-sorted arguments.
    #[inline]
    pub fn make(&mut self, terms: &mut Terms, op: Op, args: &[Term], at: usize) -> Parse<Term> {
        let before = terms.count();
        let term = terms.app(op, args);
        self.count_since(terms, before, at)?;
        if op.is_arithmetic() {
            match terms.constant(term) {
                None => require_foldable(terms, term, at)?,
                Some(value) if term.index() == before => self.count_bits(value, at)?,
                Some(_) => {}
            }
        }
        Ok(term)
    }

    pub fn not(&mut self, terms: &mut Terms, term: Term, at: usize) -> Parse<Term> {
        self.make(terms, Op::Not(Prop::TRUE), &[term], at)
    }

    /// The bit-vector that `digits` write modulo its size, or `None` if they are not digits.
    #[inline]
    pub fn word(
        &mut self,
        terms: &mut Terms,
        width: u32,
        (digits, radix): (&[u8], u32),
        at: usize,
    ) -> Parse<Option<Term>> {
        let append = |value: u64, &digit: &u8| {
            value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
        };
        let word = match digits.iter().try_fold(0, append) {
            Some(value) if !digits.is_empty() => Some(Word::new(width, value)),
            _ => Word::from_digits(width, digits, radix),
        };
        let (before, term) = (terms.count(), word.map(|word| terms.word_constant(word)));
        self.count_since(terms, before, at).map(|()| term)
    }

    /// Counts the terms that were added since the store had `before`. The search's own do not count.
    #[inline]
    pub fn count_since(&mut self, terms: &Terms, before: usize, at: usize) -> Parse<()> {
        for term in (before..terms.count()).map(Term::from_index) {
            self.terms_stored += 1;
            self.arguments_stored += terms.args(term).len();
            if self.terms_stored > MAX_TERMS || self.arguments_stored > MAX_ARGUMENTS {
                return too_many(at);
            }
        }
        Ok(())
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
        *self.parameters.entry((index, sort)).or_insert_with(|| terms.parameter(index, sort))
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
        if !terms.holds(body, Holds::PARAMETER) || values.iter().zip(0..).all(unchanged) {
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
            let waiting = self.pending.len();
            args.clear();
            for &arg in terms.args(term) {
                match self.image(terms, arg, values) {
                    Some(image) => args.push(image),
                    None => self.pending.push(arg),
                }
            }
            let hints = if terms.op(term) == Op::Forall { terms.hints(term) } else { None };
            for pattern in hints.into_iter().flat_map(Hints::terms) {
                if self.image(terms, pattern, values).is_none() {
                    self.pending.push(pattern);
                }
            }
            if self.pending.len() == waiting {
                let image = |pattern| self.image(terms, pattern, values).expect("it is done");
                let hints = hints.map(|hints| hints.map(image).without_quantifiers(terms));
                self.arguments_expanded += args.len();
                if self.arguments_expanded > MAX_ARGUMENTS {
                    return too_many(at);
                }
                let image = self.make(terms, terms.op(term), &args, at)?;
                hints.into_iter().for_each(|hints| terms.add_hints(image, hints));
                self.images.insert(term, (self.expansion, image));
            }
        }
        let term = self.image(terms, body, values).expect("the body was expanded last");
        self.expansions.insert(key, term);
        Ok(term)
    }

    #[inline]
    fn image(&self, terms: &Terms, term: Term, values: &[Term]) -> Option<Term> {
        if !terms.holds(term, Holds::PARAMETER) {
            return Some(term);
        }
        match (terms.op(term), self.images.get(term)) {
            (Op::Parameter(index), _) => Some(values[index as usize]),
            (_, Some((expansion, image))) if expansion == self.expansion => Some(image),
            _ => None,
        }
    }
}

/// Refuses an arithmetic operator on constants whose value is too long to be a constant.
#[inline]
fn require_foldable(terms: &Terms, term: Term, at: usize) -> Parse<()> {
    let args = terms.args(term);
    if !args.iter().all(|&arg| terms.constant(arg).is_some()) {
        return Ok(());
    }
    let divides = matches!(terms.op(term), Op::Divide | Op::Div | Op::Mod | Op::Rem);
    let by_zero = divides && terms.constant(args[1]).is_some_and(Rational::is_zero);
    if by_zero { Ok(()) } else { too_long(at) }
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
