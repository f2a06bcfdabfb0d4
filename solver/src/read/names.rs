//! Interned names, each with what it means now. Looking a name up is one probe of one table, and
//! binding or shadowing it is one store.

use super::abbreviation::{ABBREVIATIONS, Indices};
use crate::terms::{Op, Sort, Spelling, Symbol, Term};
use hashbrown::HashTable;
use std::hash::Hasher;
use std::sync::LazyLock;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Name(u32);

/// What a name means in a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Meaning {
    Unbound,
    Operator(Op),
    /// A constant, a definition with no parameters, a parameter or a `let`.
    Term(Term),
    Function(Symbol),
    /// An index into the reader's definitions.
    Definition(u32),
    /// A row of `ABBREVIATIONS`, with this many indices on the reader's stack.
    Abbreviation {
        row: u8,
        indices: u32,
    },
    Binder(Binder),
    /// A datatype on its own parameters, and the index of a constructor.
    Constructor(Sort, u32),
    Tester(Sort, u32),
    /// The same, and the index of a field.
    Selector(Sort, u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binder {
    Forall,
    Exists,
    Match,
}

/// What a name means in a sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SortMeaning {
    Unbound,
    Array,
    Declared {
        position: u32,
        arity: u32,
    },
    /// A built-in sort, a parameter, or a definition or datatype that holds `arity` parameters.
    Defined {
        body: Sort,
        arity: u32,
    },
    /// A datatype within z3's older declaration, where its bare name stands for `body`.
    Recursive {
        body: Sort,
        arity: u32,
    },
}

macro_rules! words {
    ($($constant:ident = $text:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Word { $($constant,)* }

        impl Name {
            $(pub const $constant: Name = Name(Word::$constant as u32);)*
        }

        const WORDS: &[&str] = &[$($text,)*];
    };
}

// The reserved words come first.
words! {
    LET = "let", BANG = "!", AS = "as", INDEXED = "_", CONST = "const", IS = "is", PAR = "par",
    FORALL = "forall", EXISTS = "exists", MATCH = "match", BIT_VEC = "BitVec",
    TRUE = "true", FALSE = "false", BOOL = "Bool", INT = "Int", REAL = "Real", ARRAY = "Array",
    ASSERT = "assert", DECLARE_FUN = "declare-fun", DECLARE_CONST = "declare-const",
}

/// Whether a name that is not declared means something at the head of a term.
pub fn is_operator(name: &str) -> bool {
    static BUILT_IN: LazyLock<Names> = LazyLock::new(Names::default);
    let is_it = |index| {
        let known = Name(index as u32);
        BUILT_IN.text(known) == name.as_bytes() && BUILT_IN.meaning(known) != Meaning::Unbound
    };
    (0..BUILT_IN.entries.len()).any(is_it)
}

/// The first and last eight bytes of a name are in the table itself. They are all of most names,
/// and tell apart the rest, which tools number at the end. So most probes touch nothing else.
struct Slot {
    ends: [u64; 2],
    length: u32,
    name: Name,
}

struct Entry {
    start: usize,
    length: u32,
    meaning: Meaning,
}

pub struct Names {
    table: HashTable<Slot>,
    entries: Vec<Entry>,
    bytes: Vec<u8>,
    sorts: rustc_hash::FxHashMap<u32, SortMeaning>,
    /// What each built-in name means after `_`, where no declaration hides it.
    indexed: Vec<Meaning>,
    /// How many names are built in.
    built_in: usize,
    /// The names that were freed, whose entries are to be used again.
    vacant: Vec<Name>,
}

impl Default for Names {
    fn default() -> Names {
        let table = HashTable::with_capacity(200);
        let (entries, bytes) = (Vec::with_capacity(200), Vec::new());
        let mut names = Names {
            table,
            entries,
            bytes,
            sorts: Default::default(),
            indexed: Vec::new(),
            built_in: 0,
            vacant: Vec::new(),
        };
        for word in WORDS {
            names.intern(word.as_bytes());
        }
        for op in Op::rows().filter(|op| op.signature().spelling != Spelling::Special) {
            let is_indexed = matches!(op.signature().spelling, Spelling::Indexed(_));
            names.build_in(op.name(), is_indexed, Meaning::Operator(op));
        }
        for (abbreviation, row) in ABBREVIATIONS.iter().zip(0..) {
            let meaning = Meaning::Abbreviation { row, indices: 0 };
            names.build_in(abbreviation.name, abbreviation.indices != Indices::None, meaning);
        }
        names.bind(Name::FORALL, Meaning::Binder(Binder::Forall));
        names.bind(Name::EXISTS, Meaning::Binder(Binder::Exists));
        names.bind(Name::MATCH, Meaning::Binder(Binder::Match));
        names.bind(Name::TRUE, Meaning::Term(Term::TRUE));
        names.bind(Name::FALSE, Meaning::Term(Term::FALSE));
        names.bind_sort(Name::ARRAY, SortMeaning::Array);
        let sorts = [(Name::BOOL, Sort::BOOL), (Name::INT, Sort::INT), (Name::REAL, Sort::REAL)];
        for (name, body) in sorts {
            names.bind_sort(name, SortMeaning::Defined { body, arity: 0 });
        }
        names.built_in = names.entries.len();
        names
    }
}

impl Names {
    fn build_in(&mut self, text: &str, is_indexed: bool, meaning: Meaning) {
        let name = self.intern(text.as_bytes());
        if is_indexed {
            self.indexed.resize(self.entries.len(), Meaning::Unbound);
            self.indexed[name.0 as usize] = meaning;
        } else {
            self.bind(name, meaning);
        }
    }

    pub fn intern(&mut self, text: &[u8]) -> Name {
        self.intern_prefix(text, text.len())
    }

    /// Interns `text[..length]`. Bytes after it let the head be loaded as one word.
    #[inline]
    pub fn intern_prefix(&mut self, text: &[u8], length: usize) -> Name {
        let head = match text.first_chunk() {
            Some(&word) if length >= 8 => u64::from_le_bytes(word),
            Some(&word) => u64::from_le_bytes(word) & ((1 << (8 * length)) - 1),
            None => text[..length].iter().rfold(0, |head, &byte| head << 8 | u64::from(byte)),
        };
        let text = &text[..length];
        let ends = [head, text.last_chunk().map_or(0, |&word| u64::from_le_bytes(word))];
        let same = |slot: &Slot| {
            slot.ends == ends
                && slot.length as usize == length
                && (length <= 16 || self.text(slot.name) == text)
        };
        match self.table.find(hash(ends, length, || text), same) {
            Some(slot) => slot.name,
            None => self.insert(ends, text),
        }
    }

    #[inline(never)]
    fn insert(&mut self, ends: [u64; 2], text: &[u8]) -> Name {
        let name = self.vacant.pop().unwrap_or(Name(self.entries.len() as u32));
        let length = text.len() as u32;
        let entry = Entry { start: self.bytes.len(), length, meaning: Meaning::Unbound };
        match self.entries.get_mut(name.0 as usize) {
            Some(vacant) => *vacant = entry,
            None => self.entries.push(entry),
        }
        self.bytes.extend_from_slice(text);
        let rehash = |slot: &Slot| {
            let length = slot.length as usize;
            let text = || &self.bytes[self.entries[slot.name.0 as usize].start..][..length];
            hash(slot.ends, length, text)
        };
        let slot = Slot { ends, length, name };
        self.table.insert_unique(rehash(&slot), slot, rehash);
        name
    }

    /// Frees every name that is neither built in nor `kept`. Those must be unbound, and held nowhere.
    pub fn retain(&mut self, kept: impl Iterator<Item = Name>) {
        let mut is_kept = vec![false; self.entries.len()];
        is_kept[..self.built_in].fill(true);
        kept.for_each(|name| is_kept[name.0 as usize] = true);
        self.sorts.retain(|&name, _| is_kept[name as usize]);
        let old = std::mem::take(&mut self.bytes);
        self.table.retain(|&mut Slot { name, .. }| {
            let entry = &mut self.entries[name.0 as usize];
            if is_kept[name.0 as usize] {
                let start = std::mem::replace(&mut entry.start, self.bytes.len());
                self.bytes.extend_from_slice(&old[start..][..entry.length as usize]);
            } else {
                (entry.start, entry.length) = (0, 0);
                self.vacant.push(name);
            }
            is_kept[name.0 as usize]
        });
    }

    #[inline]
    pub fn text(&self, name: Name) -> &[u8] {
        let entry = &self.entries[name.0 as usize];
        &self.bytes[entry.start..][..entry.length as usize]
    }

    /// The name for a message, without the sort that tells overloaded constants apart.
    pub fn show(&self, name: Name) -> String {
        let spelt = self.text(name).split(|&byte| byte == b'|').next();
        super::lexer::excerpt(spelt.unwrap_or_default())
    }

    #[inline]
    pub fn meaning(&self, name: Name) -> Meaning {
        self.entries[name.0 as usize].meaning
    }

    #[inline]
    pub fn indexed_meaning(&self, name: Name) -> Meaning {
        self.indexed.get(name.0 as usize).copied().unwrap_or(Meaning::Unbound)
    }

    /// Returns the meaning that this one hides.
    #[inline]
    pub fn bind(&mut self, name: Name, meaning: Meaning) -> Meaning {
        std::mem::replace(&mut self.entries[name.0 as usize].meaning, meaning)
    }

    pub fn sort_meaning(&self, name: Name) -> SortMeaning {
        self.sorts.get(&name.0).copied().unwrap_or(SortMeaning::Unbound)
    }

    /// Returns the meaning that this one hides.
    pub fn bind_sort(&mut self, name: Name, meaning: SortMeaning) -> SortMeaning {
        self.sorts.insert(name.0, meaning).unwrap_or(SortMeaning::Unbound)
    }
}

#[inline]
fn hash<'a>([head, tail]: [u64; 2], length: usize, text: impl FnOnce() -> &'a [u8]) -> u64 {
    if length <= 16 {
        let product =
            u128::from(head ^ 0x243f_6a88_85a3_08d3) * u128::from(tail ^ 0x9e37_79b9_7f4a_7c15);
        return product as u64 ^ (product >> 64) as u64;
    }
    let mut hasher = rustc_hash::FxHasher::default();
    hasher.write(text());
    hasher.finish()
}
