//! Sorts in a script, and the commands that declare and define them.

use super::lexer::{MALFORMED, Token};
use super::{Name, Script, SortMeaning};
use crate::{Constructor, Result, Sort, limits::SORT_DEPTH, require};
use rustc_hash::FxHashMap;

/// The sort that each parameter in scope stands for.
pub type Parameters = FxHashMap<Name, Sort>;

/// The text of a sort, a pattern or the datatypes of a command, which are all shallow.
pub enum Tree {
    Name(Name),
    /// One that does not fit is the greatest that does.
    Numeral(u32),
    Underscore,
    List(Vec<Tree>),
}

impl Tree {
    pub fn list(&self) -> Result<&[Tree]> {
        if let Tree::List(items) = self { Ok(items) } else { Err(MALFORMED) }
    }

    /// The name that starts a list, and the other items.
    pub fn named_list(&self) -> Result<(Name, &[Tree])> {
        if let [Tree::Name(name), rest @ ..] = self.list()? {
            Ok((*name, rest))
        } else {
            Err(MALFORMED)
        }
    }
}

impl Script<'_> {
    pub(super) fn declare_sort(&mut self) -> Result<()> {
        let (name, arity) = (self.next_name()?, self.last_count(0)?);
        let constructor = Constructor::Declared(self.position);
        self.names.declare_sort(name, SortMeaning::Constructor(constructor))?;
        self.problem.terms.sorts.known.insert(constructor, (self.names.printed(name), arity));
        Ok(())
    }

    pub(super) fn define_sort(&mut self) -> Result<()> {
        let (name, listed, body) = (self.next_name()?, self.next_tree()?, self.next_tree()?);
        self.close()?;
        let parameters = self.sort_parameters(listed.list()?)?;
        let (arity, body) = (parameters.len() as u32, self.sort_of(&body, &parameters)?);
        self.names.declare_sort(name, SortMeaning::Definition { arity, body })
    }

    pub fn sort_parameters(&mut self, listed: &[Tree]) -> Result<Parameters> {
        let mut parameters = Parameters::default();
        for (tree, index) in listed.iter().zip(0..) {
            let &Tree::Name(name) = tree else { return Err(MALFORMED) };
            let sort = self.problem.terms.sorts.make(Constructor::Parameter(index), &[])?;
            require(parameters.insert(name, sort).is_none(), "a name is bound twice")?;
        }
        Ok(parameters)
    }

    pub(super) fn next_sort(&mut self) -> Result<Sort> {
        let token = self.lexer.next();
        self.sort(token)
    }

    /// Reads the sort that starts with `token`.
    pub(super) fn sort(&mut self, token: Token) -> Result<Sort> {
        let tree = self.tree(token, 0)?;
        self.sort_of(&tree, &Parameters::default())
    }

    pub fn next_tree(&mut self) -> Result<Tree> {
        let token = self.lexer.next();
        self.tree(token, 0)
    }

    fn tree(&mut self, token: Token, depth: u32) -> Result<Tree> {
        // A datatype's declaration puts a few more lists around a sort.
        require(depth <= SORT_DEPTH + 8, "a sort is nested over the limit of 64")?;
        Ok(match token {
            Token::Numeral => Tree::Numeral(self.lexer.count()),
            Token::Underscore => Tree::Underscore,
            Token::Open => {
                let mut items = Vec::new();
                while let Some(token) = self.lexer.next_item() {
                    items.push(self.tree(token, depth + 1)?);
                }
                Tree::List(items)
            }
            _ => Tree::Name(self.name(token)?),
        })
    }

    pub fn sort_of(&mut self, tree: &Tree, parameters: &Parameters) -> Result<Sort> {
        if let Ok(&[Tree::Underscore, Tree::Name(name), Tree::Numeral(width)]) = tree.list() {
            let is_word = self.names.text(name) == b"BitVec" && !self.version.is_first();
            require(is_word, "a sort is not declared")?;
            return self.problem.terms.sorts.word(width);
        }
        let (name, args) = match tree {
            Tree::Name(name) if parameters.contains_key(name) => return Ok(parameters[name]),
            Tree::Name(name) => (*name, &[][..]),
            _ => tree.named_list()?,
        };
        require(
            tree.list().is_err() || !args.is_empty(),
            "a sort in parentheses has no arguments",
        )?;
        let args = args.iter().map(|arg| self.sort_of(arg, parameters));
        let (args, sorts) = (args.collect::<Result<Vec<_>>>()?, &mut self.problem.terms.sorts);
        if let Some(&hiding) = parameters.get(&name) {
            // This fails, unless it is a datatype in z3's older form.
            return sorts.make(sorts.constructor(hiding), &args);
        }
        match self.names.sort_meaning(name).ok_or("a sort is not declared")? {
            SortMeaning::Constructor(constructor) => sorts.make(constructor, &args),
            SortMeaning::Definition { arity, body } => {
                require(args.len() == arity as usize, "a sort has the wrong number of arguments")?;
                sorts.substitute(body, &args, &mut FxHashMap::default())
            }
        }
    }
}
