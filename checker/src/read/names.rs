//! What each name means now. A `let` or parameter hides a declaration, which hides a theory's
//! meaning. Since a name in scope cannot be declared again, undoing a declaration just erases it.

use crate::prelude::*;

/// The names that every logic has, and so no script can declare.
const CORE: &str = "true false not and or => xor = distinct ite";

pub const UNDECLARED: &str = "a symbol is not declared";
const IN_USE: &str = "the name is already in use";

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

#[derive(Clone, Copy)]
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
}

#[derive(Clone, Copy)]
pub enum SortMeaning {
    Constructor(Constructor),
    Definition { arity: u32, body: Sort },
}

#[derive(Clone, Copy)]
enum Space {
    Symbols,
    Sorts,
}

#[derive(Default)]
struct Entry {
    /// The index of the innermost active binding.
    binding: Option<u32>,
    declared: Option<Meaning>,
    theory: Option<Op>,
    declared_sort: Option<SortMeaning>,
}

struct Binding {
    name: Name,
    term: Term,
    hidden: Option<u32>,
}

#[derive(Default)]
pub struct Names {
    table: Interner<(), u8>,
    entries: Vec<Entry>,
    /// The bindings of the open `let`s and the parameters, outermost first.
    bindings: Vec<Binding>,
    /// The declarations of the command being read.
    pending: Vec<(Name, Space)>,
    /// The declarations in scope by increasing level, and those that last until `reset`.
    scoped: Vec<(Level, Name, Space)>,
    global: Vec<(Level, Name, Space)>,
}

impl Names {
    pub fn intern(&mut self, text: &[u8], version: Version) -> Result<Name> {
        let id = intern(&mut self.table, text)?;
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
    pub fn declared(&self, text: &[u8]) -> Option<Meaning> {
        self.entries[self.table.find(&(), text)? as usize].declared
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

    pub fn sort_meaning(&self, name: Name) -> Option<SortMeaning> {
        let theory = THEORY_SORTS.iter().find(|theory| theory.1.as_bytes() == self.text(name));
        let theory = theory.map(|theory| SortMeaning::Constructor(theory.0));
        self.entries[name.0 as usize].declared_sort.or(theory)
    }

    pub fn binding_count(&self) -> usize {
        self.bindings.len()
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
        self.pending.push((name, Space::Symbols));
        Ok(())
    }

    pub fn declare_sort(&mut self, name: Name, meaning: SortMeaning) -> Result<()> {
        let declared = &mut self.entries[name.0 as usize].declared_sort;
        require(declared.is_none() && self.table.items(name.0) != b"Bool", IN_USE)?;
        *declared = Some(meaning);
        self.pending.push((name, Space::Sorts));
        Ok(())
    }

    /// The names that the command being read has declared.
    pub fn pending(&self) -> impl Iterator<Item = &[u8]> {
        self.pending.iter().map(|&(name, _)| self.text(name))
    }

    pub fn commit(&mut self, level: Level, is_global: bool) {
        let list = if is_global { &mut self.global } else { &mut self.scoped };
        list.extend(self.pending.drain(..).map(|(name, space)| (level, name, space)));
    }

    pub fn roll_back(&mut self) {
        self.unbind(0);
        while let Some((name, space)) = self.pending.pop() {
            self.erase(name, space);
        }
    }

    pub fn drop_above(&mut self, level: Level) {
        while let Some((_, name, space)) = self.scoped.pop_if(|last| last.0 > level) {
            self.erase(name, space);
        }
        // Between commands, only a declaration holds a name.
        while self.entries.pop_if(|e| e.declared.is_none() && e.declared_sort.is_none()).is_some() {
            self.table.pop();
        }
    }

    /// Lets `drop_above` drop the global declarations too.
    pub fn end_global(&mut self) {
        self.scoped.append(&mut self.global);
    }

    fn erase(&mut self, name: Name, space: Space) {
        match space {
            Space::Symbols => self.entries[name.0 as usize].declared = None,
            Space::Sorts => self.entries[name.0 as usize].declared_sort = None,
        }
    }

    /// The `:named` terms in scope: the global ones, then the others, each in the script's order.
    pub fn named_terms(&self) -> impl Iterator<Item = (Name, Term)> {
        let declarations = self.global.iter().chain(&self.scoped);
        declarations.filter_map(|&(_, name, space)| match (space, self.meaning(name)?) {
            (Space::Symbols, Meaning::Named(term)) => Some((name, term)),
            _ => None,
        })
    }
}

/// The number of the name `text` in `table`.
pub fn intern(table: &mut Interner<(), u8>, text: &[u8]) -> Result<u32> {
    let fits = table.item_count() + text.len() <= NAME_BYTES;
    let id = table.find(&(), text).or_else(|| fits.then(|| table.add((), text)));
    id.ok_or("the names are over the limit of 256 MiB")
}
