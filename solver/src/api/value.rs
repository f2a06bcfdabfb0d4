//! Values, read from the text in which the checker gives them.

use super::name::original;
use num_bigint::BigInt;
use num_rational::BigRational;
use std::fmt;
use std::sync::Arc;

/// The value of a term in a model.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer.
    Int(BigInt),
    /// A real number.
    Real(BigRational),
    /// An element of a declared sort, by its number within that sort and this model.
    Element(u32),
    /// An array.
    Array {
        /// Pairs of an index and the element there.
        entries: Vec<(Value, Value)>,
        /// The element at every other index.
        default: Box<Value>,
    },
    /// A bit-vector.
    BitVec {
        /// The number of bits.
        width: u32,
        /// The unsigned value.
        value: BigInt,
    },
    /// A value of a datatype.
    Constructed(Constructed),
}

/// A constructor on the values of its fields. It can be cloned, compared, printed and dropped at
/// any depth, without recursion.
#[derive(Clone)]
pub struct Constructed(Arc<Application>);

struct Application {
    constructor: String,
    fields: Vec<Value>,
}

impl Constructed {
    fn new(constructor: &str, fields: Vec<Value>) -> Constructed {
        Constructed(Arc::new(Application { constructor: constructor.into(), fields }))
    }

    /// The name of the constructor.
    pub fn constructor(&self) -> &str {
        &self.0.constructor
    }

    /// The values of the fields, in the order of their declaration.
    pub fn fields(&self) -> &[Value] {
        &self.0.fields
    }
}

impl Drop for Application {
    fn drop(&mut self) {
        while let Some(field) = self.fields.pop() {
            if let Value::Constructed(Constructed(field)) = field
                && let Some(mut field) = Arc::into_inner(field)
            {
                self.fields.append(&mut field.fields);
            }
        }
    }
}

impl PartialEq for Constructed {
    fn eq(&self, other: &Constructed) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((a, b)) = pending.pop() {
            if (a.constructor(), a.fields().len()) != (b.constructor(), b.fields().len()) {
                return false;
            }
            for pair in a.fields().iter().zip(b.fields()) {
                match pair {
                    (Value::Constructed(a), Value::Constructed(b)) => pending.push((a, b)),
                    (a, b) if a != b => return false,
                    _ => {}
                }
            }
        }
        true
    }
}

impl Eq for Constructed {}

impl fmt::Debug for Constructed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}(", self.constructor())?;
        let mut open = vec![self.fields().iter().enumerate()];
        while let Some(fields) = open.last_mut() {
            let Some((index, field)) = fields.next() else {
                open.pop();
                f.write_str(")")?;
                continue;
            };
            f.write_str(if index > 0 { ", " } else { "" })?;
            if let Value::Constructed(inner) = field {
                write!(f, "{}(", inner.constructor())?;
                open.push(inner.fields().iter().enumerate());
            } else {
                write!(f, "{field:?}")?;
            }
        }
        Ok(())
    }
}

impl Value {
    pub(super) fn parse(text: &str) -> Option<Value> {
        // The head of each open list, and where its arguments start.
        let (mut values, mut lists, mut tokens) = (Vec::new(), Vec::new(), tokens(text));
        while let Some(token) = tokens.next() {
            let value = match token {
                "(" => {
                    let head = tokens.next()?;
                    if head == "(" {
                        skip_list(&mut tokens)?;
                    }
                    lists.push((head, values.len()));
                    continue;
                }
                ")" => {
                    let (head, first) = lists.pop()?;
                    Value::of_list(head, values.split_off(first))?
                }
                word => Value::of_word(word)?,
            };
            values.push(value);
        }
        values.pop()
    }

    fn of_word(word: &str) -> Option<Value> {
        let bit_vec = |digits: &str, bits: u32| {
            let value = BigInt::parse_bytes(digits.as_bytes(), 1 << bits)?;
            Some(Value::BitVec { width: digits.len() as u32 * bits, value })
        };
        match word.as_bytes() {
            b"true" | b"false" => word.parse().ok().map(Value::Bool),
            [b'#', b'b', ..] => bit_vec(&word[2..], 1),
            [b'#', b'x', ..] => bit_vec(&word[2..], 4),
            [b'0'..=b'9', ..] => match word.strip_suffix(".0") {
                Some(whole) => whole.parse::<BigInt>().ok().map(|whole| Value::Real(whole.into())),
                None => word.parse().ok().map(Value::Int),
            },
            _ => match (original(word.trim_matches('|')), word.trim_matches('|')) {
                (Some(name), _) => Some(Value::Constructed(Constructed::new(name, Vec::new()))),
                (None, element) => element.rsplit('_').next()?.parse().ok().map(Value::Element),
            },
        }
    }

    /// The head `(` is that of a constant array.
    fn of_list(head: &str, args: Vec<Value>) -> Option<Value> {
        use Value::{Array, Int, Real};
        if !matches!(head, "(" | "-" | "/" | "store") {
            let name = original(head.trim_matches('|'))?;
            return Some(Value::Constructed(Constructed::new(name, args)));
        }
        let mut args = args.into_iter();
        Some(match (head, args.next()?, args.next(), args.next()) {
            ("-", Int(value), None, _) => Int(-value),
            ("-", Real(value), None, _) => Real(-value),
            ("/", Real(numer), Some(Real(denom)), _) => Real(numer / denom),
            ("store", Array { mut entries, default }, Some(index), Some(element)) => {
                entries.push((index, element));
                Array { entries, default }
            }
            ("(", default, None, _) => Array { entries: Vec::new(), default: default.into() },
            _ => return None,
        })
    }
}

fn tokens(mut rest: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches(' ');
        let length = match rest.chars().next()? {
            '(' | ')' => 1,
            '|' => rest[1..].find('|')? + 2,
            _ => rest.find(['(', ')', ' ']).unwrap_or(rest.len()),
        };
        let token = &rest[..length];
        rest = &rest[length..];
        Some(token)
    })
}

/// Skips the rest of a list that is open.
fn skip_list<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Option<()> {
    let mut depth = 1;
    while depth > 0 {
        match tokens.next()? {
            "(" => depth += 1,
            ")" => depth -= 1,
            _ => {}
        }
    }
    Some(())
}
