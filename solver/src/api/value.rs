//! Values, read from the text in which the checker gives them.

use num_bigint::BigInt;
use num_rational::BigRational;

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
}

enum Item<'a> {
    Word(&'a str),
    Value(Value),
    /// A list that is not a value: a sort, or the head of a constant array.
    Other,
}

impl Value {
    pub(super) fn parse(text: &str) -> Option<Value> {
        let (mut items, mut lists, mut rest) = (Vec::new(), Vec::new(), text);
        while let Some(first) = rest.chars().next() {
            let length = match first {
                '(' | ')' | ' ' => 1,
                '|' => rest[1..].find('|')? + 2,
                _ => rest.find(['(', ')', ' ']).unwrap_or(rest.len()),
            };
            match &rest[..length] {
                " " => {}
                "(" => lists.push(items.len()),
                ")" => {
                    let list = items.split_off(lists.pop()?);
                    items.push(Value::of_list(list).map_or(Item::Other, Item::Value));
                }
                word => items.push(Value::of_word(word).map_or(Item::Word(word), Item::Value)),
            }
            rest = &rest[length..];
        }
        if let Item::Value(value) = items.pop()? { Some(value) } else { None }
    }

    fn of_word(word: &str) -> Option<Value> {
        if let Some(element) = word.trim_matches('|').strip_prefix('@') {
            return element.rsplit('_').next()?.parse().ok().map(Value::Element);
        }
        match word.strip_suffix(".0") {
            Some(whole) => whole.parse::<BigInt>().ok().map(|whole| Value::Real(whole.into())),
            None => word.parse().map(Value::Bool).or_else(|_| word.parse().map(Value::Int)).ok(),
        }
    }

    fn of_list(list: Vec<Item>) -> Option<Value> {
        use Value::{Array, Int, Real};
        let mut items = list.into_iter();
        let head = items.next()?;
        let mut arg = || if let Item::Value(value) = items.next()? { Some(value) } else { None };
        Some(match (head, arg()?, arg(), arg()) {
            (Item::Word("-"), Int(value), None, _) => Int(-value),
            (Item::Word("-"), Real(value), None, _) => Real(-value),
            (Item::Word("/"), Real(numer), Some(Real(denom)), _) => Real(numer / denom),
            (Item::Word("store"), Array { mut entries, default }, Some(index), Some(element)) => {
                entries.push((index, element));
                Array { entries, default }
            }
            (Item::Other, default, None, _) => {
                Array { entries: Vec::new(), default: default.into() }
            }
            _ => return None,
        })
    }
}
