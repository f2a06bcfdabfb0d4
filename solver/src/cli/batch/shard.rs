//! A file's shard depends on its path alone, so every machine agrees on it without talking, and
//! adding or removing a file moves no other.

use std::path::Path;
use std::str::FromStr;

#[derive(Clone, Copy)]
pub struct Shard {
    number: u64,
    count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Shard, Self::Err> {
        let parse =
            |(k, n): (&str, &str)| Some(Shard { number: k.parse().ok()?, count: n.parse().ok()? });
        let shard = text.split_once('/').and_then(parse);
        shard
            .filter(|s| (1..=s.count).contains(&s.number))
            .ok_or("expected K/N, with K from 1 to N")
    }
}

impl Shard {
    pub fn holds(self, file: &Path) -> bool {
        let parts: Vec<_> = file.iter().map(|part| part.as_encoded_bytes()).collect();
        stable_hash(&parts) % self.count == self.number - 1
    }
}

/// FNV-1a with a final mix for the low bits. It must never change between releases.
pub fn stable_hash(parts: &[&[u8]]) -> u64 {
    let bytes = parts.iter().flat_map(|part| part.iter().chain(&[0]));
    let step = |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    let hash = bytes.fold(0xcbf2_9ce4_8422_2325, step);
    (hash ^ (hash >> 32)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 16
}
