//! What each name means now. A `let` or parameter hides a declaration, which hides a theory's
//! meaning. Since a name in scope cannot be declared again, undoing a declaration just erases it.

use crate::prelude::*;

/// The names that every logic has, and so no script can declare.
const CORE: &str = "true false not and or => xor = distinct ite";

pub const UNDECLARED: &str = "a symbol is not declared";
const IN_USE: &str = "the name is already in use";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Meaning {
    /// A declared constant, or an abbreviation with no parameters.
    Term(Term),
    /// A term that `:named` gave this name.
    Named(Term),
    /// A declared function, or an operator of a theory.
    Op(Op),
    /// A definition with parameters, as an `Op::Lambda`.
    Definition(Term),
    Datatype(Member),
    Sort(Constructor),
    /// A `define-sort`, with its number of parameters and its body.
    SortDefinition(u32, Sort),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Space {
    Symbols,
    Sorts,
    /// A function or selector, by the earliest one of its name and by its domain. It has no text.
    Overload(Meaning, Vec<Sort>),
}

#[derive(Default)]
struct Entry {
    /// The index of the innermost active binding.
    binding: Option<u32>,
    declared: Option<Meaning>,
    theory: Option<Op>,
}

pub struct Binding {
    name: Name,
    term: Term,
    hidden: Option<u32>,
}

#[derive(Default)]
pub struct Names {
    table: Interner<Space, u8>,
    entries: Vec<Entry>,
    /// Whether a name was ever shared. Until then, no application has a choice to make.
    pub has_overloads: bool,
    /// The bindings of the open `let`s and the parameters, outermost first.
    pub bindings: Vec<Binding>,
    /// The declarations of the command being read.
    pub pending: Vec<Name>,
    /// The declarations in scope by increasing level, and those that last until `reset`.
    scoped: Vec<(Level, Name)>,
    global: Vec<(Level, Name)>,
}

impl Names {
    pub fn intern(&mut self, text: &[u8], version: Version) -> Result<Name> {
        let id = intern(&mut self.table, Space::Symbols, text)?;
        if id as usize == self.entries.len() {
            let is_known = |op: &Op| op.theory() != Theory::BitVectors || !version.is_first;
            let theory = Op::named(text).filter(is_known);
            self.entries.push(Entry { theory, ..Entry::default() });
        }
        Ok(Name(id))
    }

    pub fn text(&self, name: Name) -> &[u8] {
        self.table.items(name.0)
    }

    /// The name as SMT-LIB text, with bars if it needs them.
    pub fn printed(&self, name: Name) -> String {
        quote(&String::from_utf8_lossy(self.text(name)))
    }

    pub fn meaning(&self, name: Name) -> Option<Meaning> {
        let entry = &self.entries[name.0 as usize];
        match entry.binding {
            Some(index) => Some(Meaning::Term(self.bindings[index as usize].term)),
            None => entry.declared.or(entry.theory.map(Meaning::Op)),
        }
    }

    /// What `text` is declared as, even if a binding hides it.
    pub fn declared(&self, space: Space, text: &[u8]) -> Option<Meaning> {
        self.entries[self.table.find(&space, text)? as usize].declared
    }

    /// Shows the terms that names stand for, between two commands.
    pub fn visit(&mut self, visit: Visit) {
        use Meaning::{Definition, Named, Term};
        for entry in &mut self.entries {
            if let Some(Term(term) | Named(term) | Definition(term)) = &mut entry.declared {
                visit(term);
            }
        }
    }

    pub fn sort_meaning(&self, name: Name) -> Option<Meaning> {
        let theory = THEORY_SORTS.iter().find(|theory| theory.1.as_bytes() == self.text(name));
        self.declared(Space::Sorts, self.text(name)).or(theory.map(|it| Meaning::Sort(it.0)))
    }

    /// Adds a binding, which has no effect before `activate`: a `let` binds in parallel.
    pub fn bind(&mut self, name: Name, term: Term) {
        self.bindings.push(Binding { name, term, hidden: self.entries[name.0 as usize].binding });
    }

    /// Brings the bindings from index `first` on into effect.
    pub fn activate(&mut self, first: usize) -> Result<()> {
        for (index, binding) in self.bindings.iter().enumerate().skip(first) {
            let before = self.entries[binding.name.0 as usize].binding.replace(index as u32);
            require(before == binding.hidden, "a name is bound twice")?;
        }
        Ok(())
    }

    /// Removes the bindings from index `first` on.
    pub fn unbind(&mut self, first: usize) {
        for binding in self.bindings.drain(first..).rev() {
            self.entries[binding.name.0 as usize].binding = binding.hidden;
        }
    }

    pub fn require_free_symbol(&self, name: Name) -> Result<()> {
        let entry = &self.entries[name.0 as usize];
        let is_core = entry.theory.is_some()
            && CORE.split(' ').any(|core| core.as_bytes() == self.text(name));
        require(entry.declared.is_none() && !is_core, IN_USE)
    }

    /// Gives `name` a meaning at once. The command must end in `commit` or `roll_back`.
    pub fn declare(&mut self, name: Name, meaning: Meaning) -> Result<()> {
        self.require_free_symbol(name)?;
        self.entries[name.0 as usize].declared = Some(meaning);
        self.pending.push(name);
        Ok(())
    }

    /// Like `declare`, outside the space of symbols.
    fn declare_in(&mut self, space: Space, text: &[u8], meaning: Meaning) -> Result<()> {
        let name = Name(intern(&mut self.table, space, text)?);
        self.entries.resize_with(self.table.len(), Entry::default);
        self.declare(name, meaning)
    }

    /// Declares a function or a selector. These may share a name if their domains differ.
    pub fn declare_function(&mut self, name: Name, domain: &[Sort], f: Meaning) -> Result<()> {
        use {Meaning::Datatype, Op::Selector, Op::Symbol};
        match self.meaning(name) {
            Some(Meaning::Op(Symbol(_)) | Datatype((_, Selector(..)))) => self.has_overloads = true,
            _ => self.declare(name, f)?,
        }
        self.declare_in(Space::Overload(self.meaning(name).unwrap_or(f), domain.into()), b"", f)
    }

    pub fn declare_sort(&mut self, name: Name, meaning: Meaning) -> Result<()> {
        let text = self.text(name).to_vec();
        require(text != b"Bool", IN_USE)?;
        self.declare_in(Space::Sorts, &text, meaning)
    }

    pub fn commit(&mut self, level: Level, is_global: bool) {
        let list = if is_global { &mut self.global } else { &mut self.scoped };
        list.extend(self.pending.drain(..).map(|name| (level, name)));
    }

    pub fn roll_back(&mut self) {
        self.unbind(0);
        self.pending.drain(..).for_each(|name| self.entries[name.0 as usize].declared = None);
    }

    pub fn drop_above(&mut self, level: Level) {
        while let Some((_, name)) = self.scoped.pop_if(|last| last.0 > level) {
            self.entries[name.0 as usize].declared = None;
        }
        // Between commands, only a declaration holds a name.
        while self.entries.pop_if(|entry| entry.declared.is_none()).is_some() {
            self.table.pop();
        }
    }

    /// Lets `drop_above` drop the global declarations too.
    pub fn end_global(&mut self) {
        self.scoped.append(&mut self.global);
    }

    /// The `:named` terms in scope: the global ones, then the others, each in the script's order.
    pub fn named_terms(&self) -> impl Iterator<Item = (Name, Term)> {
        let declarations = self.global.iter().chain(&self.scoped);
        declarations.filter_map(|&(_, name)| match self.meaning(name)? {
            Meaning::Named(term) => Some((name, term)),
            _ => None,
        })
    }
}

/// The number of the name `text` in `table`.
pub fn intern(table: &mut Interner<Space, u8>, space: Space, text: &[u8]) -> Result<u32> {
    let fits = table.item_count() + text.len() <= NAME_BYTES;
    let id = table.find(&space, text).or_else(|| fits.then(|| table.add(space, text)));
    id.ok_or("the names are over the limit of 256 MiB")
}
