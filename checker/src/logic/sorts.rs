//! Sorts, hash-consed, so that equal sorts have equal ids.

use crate::prelude::*;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Sort(pub u32);

impl Sort {
    pub const BOOL: Sort = Sort(0);
    pub const INT: Sort = Sort(1);
    pub const REAL: Sort = Sort(2);

    pub fn is_numeric(self) -> bool {
        self == Sort::INT || self == Sort::REAL
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Constructor {
    Bool,
    Int,
    Real,
    Array,
    /// Declared at this position.
    Declared(u32),
    BitVec(u32),
    /// Declared at this position, with this index among the datatypes of that command.
    Datatype(u32, u32),
    /// The parameter with this index, in the body of a `define-sort` or in a datatype.
    Parameter(u32),
}
use Constructor::*;

/// The constructors of the theories, with their names and arities.
pub const THEORY_SORTS: [(Constructor, &str, u32); 4] =
    [(Bool, "Bool", 0), (Int, "Int", 0), (Real, "Real", 0), (Array, "Array", 2)];

type Images = FxHashMap<Sort, Sort>;

#[derive(Default)]
pub struct Sorts {
    table: Interner<Constructor, Sort>,
    /// For each sort, how deep its parentheses nest.
    depths: Vec<u32>,
    /// The printed name and the arity of each constructor but the parameters and the words.
    pub known: FxHashMap<Constructor, (String, u32)>,
    pub datatypes: datatypes::Datatypes,
}

impl Sorts {
    /// Makes the theories' sorts known. The first three get the ids of `Sort`'s constants.
    pub fn add_theories(&mut self) -> Result<()> {
        self.known.extend(THEORY_SORTS.map(|(own, name, arity)| (own, (name.into(), arity))));
        [Bool, Int, Real].into_iter().try_for_each(|own| self.make(own, &[]).map(drop))
    }

    pub fn make(&mut self, constructor: Constructor, args: &[Sort]) -> Result<Sort> {
        if let Some(id) = self.table.find(&constructor, args) {
            return Ok(Sort(id));
        }
        let arity = match constructor {
            Parameter(_) | BitVec(1..=WIDTH) => 0,
            BitVec(_) => return Err("a width is not from 1 to the limit of 1,000,000"),
            _ => self.known.get(&constructor).ok_or("no sort is declared at that position")?.1,
        };
        require(args.len() == arity as usize, "a sort has the wrong number of arguments")?;
        let depth = args.iter().map(|arg| self.depths[arg.0 as usize] + 1).max().unwrap_or(0);
        require(depth <= SORT_DEPTH, "a sort is nested over the limit of 64")?;
        let size = self.table.len().max(self.table.item_count() + args.len());
        require(size < SORTS, "the sorts are over the limit of 2^20")?;
        self.depths.push(depth);
        Ok(Sort(self.table.add(constructor, args)))
    }

    pub fn word(&mut self, width: u32) -> Result<Sort> {
        self.make(BitVec(width), &[])
    }

    pub fn constructor(&self, sort: Sort) -> Constructor {
        *self.table.head(sort.0)
    }

    pub fn args(&self, sort: Sort) -> &[Sort] {
        self.table.items(sort.0)
    }

    pub fn is_declared(&self, sort: Sort) -> bool {
        matches!(self.constructor(sort), Declared(_))
    }

    pub fn width(&self, sort: Sort) -> Option<u32> {
        if let BitVec(width) = self.constructor(sort) { Some(width) } else { None }
    }

    /// The index and element sorts, if `sort` is an array sort.
    pub fn array(&self, sort: Sort) -> Option<(Sort, Sort)> {
        match (self.constructor(sort), self.args(sort)) {
            (Array, &[index, element]) => Some((index, element)),
            _ => None,
        }
    }

    /// `sort` as SMT-LIB text.
    pub fn text(&self, sort: Sort) -> Result<String> {
        let mut text = match self.constructor(sort) {
            BitVec(width) => format!("(_ BitVec {width})"),
            head => self.known.get(&head).ok_or("a parameter has no name")?.0.clone(),
        };
        for &arg in self.args(sort) {
            text += &format!(" {}", self.text(arg)?);
            require(text.len() <= VALUE_BYTES, TOO_LONG)?;
        }
        Ok(if self.args(sort).is_empty() { text } else { format!("({text})") })
    }

    /// The name of an element of a declared sort. It holds the sort's text, with the bars escaped.
    pub fn element_name(&self, sort: Sort, index: u32) -> Result<String> {
        let text = self.text(sort)?.replace('%', "%25").replace('\'', "%27").replace('|', "'");
        Ok(format!("@{text}_{index}"))
    }

    /// The element with that name. Of two sorts with one name, the earlier is out of scope.
    pub fn element(&self, name: &[u8]) -> Option<Op> {
        let index = str::from_utf8(name).ok()?.rsplit_once('_')?.1.parse().ok()?;
        let fits = |sort| self.element_name(sort, index).is_ok_and(|own| own.as_bytes() == name);
        let mut sorts = (0..self.table.len() as u32).rev().map(Sort);
        Some(Op::Element(sorts.find(|&sort| self.is_declared(sort) && fits(sort))?, index))
    }

    /// `body` with `args` for its parameters. `done` holds the parts replaced so far.
    pub fn substitute(&mut self, body: Sort, args: &[Sort], done: &mut Images) -> Result<Sort> {
        if let Parameter(index) = self.constructor(body) {
            return Ok(args[index as usize]);
        }
        if let Some(&sort) = done.get(&body) {
            return Ok(sort);
        }
        let mut parts = self.args(body).to_vec();
        for part in &mut parts {
            *part = self.substitute(*part, args, done)?;
        }
        let sort = self.make(self.constructor(body), &parts)?;
        done.insert(body, sort);
        Ok(sort)
    }
}
