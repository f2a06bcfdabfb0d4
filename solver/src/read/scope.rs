//! Declarations and definitions, and how long they last. Each is an entry on one trail, so that
//! closing a scope and refusing a command are both a walk back along it.

use super::names::{Meaning, Name, Names, SortMeaning};
use super::{Parse, fault};
use crate::terms::{Collector, Sort, Spelling, Symbol};
use rustc_hash::FxHashMap;

/// A function or a selector, by the earliest one of its name and by its domain.
type Overload = (Meaning, Box<[Sort]>);

enum Hidden {
    Term(Meaning, Option<Symbol>),
    Sort(SortMeaning),
    Overload(Overload, Option<Symbol>),
}

struct Entry {
    name: Name,
    hidden: Hidden,
    global: bool,
}

#[derive(Default)]
pub struct Scopes {
    trail: Vec<Entry>,
    /// The depth before each `push` that is still open, and the length of the trail then.
    marks: Vec<(u32, usize)>,
    pub depth: u32,
    /// The declared symbols in scope, in order.
    pub symbols: Vec<Symbol>,
    /// The option `:global-declarations`.
    pub global: bool,
    overloads: FxHashMap<Overload, Meaning>,
    /// Whether a name was ever shared. Until then, no application has a choice to make.
    has_overloads: bool,
}

fn keep_function(meaning: &mut Meaning, collector: &mut Collector) {
    if let Meaning::Function(symbol) = meaning {
        collector.keep_symbol(symbol);
    }
}

impl Scopes {
    /// Binds a name that is free. `symbol` is the symbol that it declares, if any.
    pub fn define(
        &mut self,
        names: &mut Names,
        (name, at): (Name, usize),
        meaning: Meaning,
        symbol: Option<Symbol>,
    ) -> Parse<()> {
        match names.meaning(name) {
            Meaning::Operator(op) if op.signature().spelling == Spelling::Core => {
                return fault(at, format!("{} is built in", names.show(name)));
            }
            Meaning::Unbound
            | Meaning::Operator(_)
            | Meaning::Abbreviation { .. }
            | Meaning::Binder(_) => {}
            _ => return fault(at, format!("{} is already declared", names.show(name))),
        }
        let hidden = Hidden::Term(names.bind(name, meaning), symbol);
        self.trail.push(Entry { name, hidden, global: self.global });
        self.symbols.extend(symbol);
        Ok(())
    }

    /// Binds a function or a selector. These may share a name if their domains differ.
    pub fn define_function(
        &mut self,
        names: &mut Names,
        (name, at): (Name, usize),
        domain: &[Sort],
        meaning: Meaning,
    ) -> Parse<()> {
        match names.meaning(name) {
            Meaning::Function(_) | Meaning::Selector(..) => self.has_overloads = true,
            _ => self.define(names, (name, at), meaning, None)?,
        }
        let key = (names.meaning(name), domain.into());
        if self.overloads.contains_key(&key) {
            return fault(at, format!("{} is already declared", names.show(name)));
        }
        self.overloads.insert(key.clone(), meaning);
        let symbol = if let Meaning::Function(symbol) = meaning { Some(symbol) } else { None };
        self.trail.push(Entry { name, hidden: Hidden::Overload(key, symbol), global: self.global });
        self.symbols.extend(symbol);
        Ok(())
    }

    /// The function that shares the name of `earliest` and has exactly this domain, or else that one.
    #[inline]
    pub fn overload(&self, earliest: Meaning, domain: impl Iterator<Item = Sort>) -> Meaning {
        if !self.has_overloads || !matches!(earliest, Meaning::Function(_) | Meaning::Selector(..))
        {
            return earliest;
        }
        self.overloads.get(&(earliest, domain.collect())).copied().unwrap_or(earliest)
    }

    pub fn define_sort(
        &mut self,
        names: &mut Names,
        (name, at): (Name, usize),
        meaning: SortMeaning,
    ) -> Parse<()> {
        let declared =
            |entry: &Entry| entry.name == name && matches!(entry.hidden, Hidden::Sort(_));
        let free = match name {
            Name::INT | Name::REAL | Name::ARRAY => !self.trail.iter().any(declared),
            _ => names.sort_meaning(name) == SortMeaning::Unbound,
        };
        if !free {
            return fault(at, format!("the sort {} is already declared", names.show(name)));
        }
        let hidden = Hidden::Sort(names.bind_sort(name, meaning));
        self.trail.push(Entry { name, hidden, global: self.global });
        Ok(())
    }

    /// Takes its meaning from a name of a theory, for as long as a declaration would last.
    pub fn hide(&mut self, names: &mut Names, name: Name) {
        if names.meaning(name) != Meaning::Unbound {
            _ = self.define(names, (name, 0), Meaning::Unbound, None);
        }
    }

    pub fn hide_sort(&mut self, names: &mut Names, name: Name) {
        if names.sort_meaning(name) != SortMeaning::Unbound {
            _ = self.define_sort(names, (name, 0), SortMeaning::Unbound);
        }
    }

    /// The names that have a meaning in terms, each once.
    pub fn names(&self) -> Vec<Name> {
        let entries = self.trail.iter().filter(|entry| matches!(entry.hidden, Hidden::Term(..)));
        let mut names: Vec<Name> = entries.map(|entry| entry.name).collect();
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Keeps the symbols in scope, and frees the names that are not in scope.
    pub fn collect(&mut self, names: &mut Names, collector: &mut Collector) {
        self.symbols.iter_mut().for_each(|symbol| collector.keep_symbol(symbol));
        for entry in &mut self.trail {
            let (meaning, symbol) = match &mut entry.hidden {
                Hidden::Term(meaning, symbol) | Hidden::Overload((meaning, _), symbol) => {
                    (meaning, symbol)
                }
                Hidden::Sort(_) => continue,
            };
            keep_function(meaning, collector);
            symbol.iter_mut().for_each(|symbol| collector.keep_symbol(symbol));
        }
        for (mut key, mut meaning) in std::mem::take(&mut self.overloads) {
            keep_function(&mut key.0, collector);
            keep_function(&mut meaning, collector);
            self.overloads.insert(key, meaning);
        }
        names.retain(self.trail.iter().map(|entry| entry.name));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Unbinds the names defined since `mark`. Global ones stay if `keep_global` is set.
    pub fn undo(&mut self, names: &mut Names, mark: usize, keep_global: bool) {
        let symbol = |entry: &Entry| match entry.hidden {
            Hidden::Term(_, symbol) | Hidden::Overload(_, symbol) => symbol,
            Hidden::Sort(_) => None,
        };
        let undone = self.trail.split_off(mark);
        self.symbols.truncate(self.symbols.len() - undone.iter().filter_map(symbol).count());
        for entry in undone {
            match entry.hidden {
                _ if keep_global && entry.global => {
                    self.symbols.extend(symbol(&entry));
                    self.trail.push(entry);
                }
                Hidden::Term(meaning, _) => _ = names.bind(entry.name, meaning),
                Hidden::Sort(meaning) => _ = names.bind_sort(entry.name, meaning),
                Hidden::Overload(key, _) => _ = self.overloads.remove(&key),
            }
        }
    }

    pub fn push(&mut self, count: u32) {
        if count > 0 {
            self.marks.push((self.depth, self.trail.len()));
            self.depth += count;
        }
    }

    pub fn pop(&mut self, names: &mut Names, count: u32) {
        if count == 0 {
            return;
        }
        self.depth -= count;
        // What follows a `push` of several scopes belongs to the innermost of them.
        let outermost = self.marks.partition_point(|&(before, _)| before <= self.depth) - 1;
        let (before, mark) = self.marks[outermost];
        self.marks.truncate(outermost + usize::from(before < self.depth));
        self.undo(names, mark, true);
    }

    pub fn reset(&mut self, names: &mut Names, keep_global: bool) {
        self.marks.clear();
        self.depth = 0;
        self.undo(names, 0, keep_global);
    }
}
