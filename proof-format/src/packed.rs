//! Lists packed as base-128 varints, borrowed from the record so that decoding allocates nothing.

use num_bigint::{BigInt, BigUint};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

const MORE: u8 = 0x80;

/// Appends one id to a packed list.
#[inline]
pub fn pack_id(list: &mut Vec<u8>, id: u32) {
    pack_word(list, id.into());
}

/// Appends one signed integer to a packed list.
#[inline]
pub fn pack_small(list: &mut Vec<u8>, n: i64) {
    pack_word(list, ((n << 1) ^ (n >> 63)) as u64);
}

/// Appends one signed integer of any size to a packed list.
pub fn pack_big(list: &mut Vec<u8>, n: &BigInt) {
    let doubled: BigInt = n << 1;
    let zigzag = if *n < BigInt::ZERO { !doubled } else { doubled };
    let digits = zigzag.magnitude().to_radix_le(128);
    let last = digits.len() - 1;
    list.extend(digits[..last].iter().map(|digit| digit | MORE));
    list.push(digits[last]);
}

#[inline]
fn pack_word(list: &mut Vec<u8>, mut word: u64) {
    while word >= MORE.into() {
        list.push(word as u8 | MORE);
        word >>= 7;
    }
    list.push(word as u8);
}

fn as_bytes<S: Serializer>(list: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(list)
}

/// A packed list of ids. An id that is cut short or exceeds 32 bits reads as `u32::MAX`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ids<'a>(#[serde(serialize_with = "as_bytes")] pub &'a [u8]);

impl Iterator for Ids<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        if self.0.is_empty() {
            return None;
        }
        let mut id = 0u64;
        for (index, &byte) in self.0.iter().take(5).enumerate() {
            id |= u64::from(byte & !MORE) << (7 * index);
            if byte < MORE {
                self.0 = &self.0[index + 1..];
                return Some(u32::try_from(id).unwrap_or(u32::MAX));
            }
        }
        self.0 = &[];
        Some(u32::MAX)
    }
}

/// Ids, each as its distance from the one before, modulo 2³².
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Chain<'a>(#[serde(borrow)] pub Ids<'a>);

impl<'a> Chain<'a> {
    /// Packs `ids`, which come after `last`, into `list` in place of what it held.
    pub fn pack(list: &'a mut Vec<u8>, mut last: u32, ids: impl Iterator<Item = u32>) -> Self {
        list.clear();
        for id in ids {
            pack_small(list, (id.wrapping_sub(std::mem::replace(&mut last, id)) as i32).into());
        }
        Chain(Ids(list))
    }

    /// The ids. `last` comes before the first: 0, or for antecedents the record's slot.
    pub fn after(self, mut last: u32) -> impl Iterator<Item = u32> + use<'a> {
        self.0.map(move |code| {
            last = last.wrapping_add(code >> 1 ^ (code & 1).wrapping_neg());
            last
        })
    }
}

/// An integer of any size. `Big` may hold a small value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Integer {
    Small(i64),
    Big(BigInt),
}

impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = Vec::new();
        match self {
            Integer::Small(n) => pack_small(&mut list, *n),
            Integer::Big(n) => pack_big(&mut list, n),
        }
        serializer.serialize_bytes(&list)
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut list = Integers::deserialize(deserializer)?;
        match list.next() {
            Some(n) if list.0.is_empty() => Ok(n),
            _ => Err(D::Error::custom("expected exactly one integer")),
        }
    }
}

/// A packed list of signed integers. It ends before an integer that is cut short.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Integers<'a>(#[serde(serialize_with = "as_bytes")] pub &'a [u8]);

impl Iterator for Integers<'_> {
    type Item = Integer;

    #[inline]
    fn next(&mut self) -> Option<Integer> {
        let length = self.0.iter().position(|&byte| byte < MORE)? + 1;
        let (bytes, rest) = self.0.split_at(length);
        self.0 = rest;
        let digits = bytes.iter().map(|byte| byte & !MORE);
        if length <= 9 {
            let zigzag = digits.rfold(0, |word, digit| word << 7 | i64::from(digit));
            return Some(Integer::Small((zigzag >> 1) ^ -(zigzag & 1)));
        }
        let zigzag = BigUint::from_radix_le(&digits.collect::<Vec<u8>>(), 128)?;
        let half = BigInt::from(&zigzag >> 1);
        Some(Integer::Big(if zigzag.bit(0) { !half } else { half }))
    }
}
