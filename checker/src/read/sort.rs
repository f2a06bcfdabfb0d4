//! Sorts in a script, and the commands that declare and define them.

use crate::prelude::*;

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

    /// A bare name, or the name that starts a list, with the other items.
    pub fn split(&self) -> Result<(Name, &[Tree])> {
        match self.list().unwrap_or(std::slice::from_ref(self)) {
            [Tree::Name(name), rest @ ..] => Ok((*name, rest)),
            _ => Err(MALFORMED),
        }
    }
}

impl Script<'_> {
    pub(super) fn declare_sort(&mut self) -> Result<()> {
        let (name, arity) = (self.next_name()?, self.last_count(0)?);
        self.declare_constructor(name, Constructor::Declared(self.position), arity)
    }

    pub fn declare_constructor(&mut self, name: Name, head: Constructor, arity: u32) -> Result<()> {
        self.names.declare_sort(name, Meaning::Sort(head))?;
        self.problem.terms.sorts.known.insert(head, (self.names.printed(name), arity));
        Ok(())
    }

    pub(super) fn define_sort(&mut self) -> Result<()> {
        let (name, listed, body) = (self.next_name()?, self.next_tree()?, self.next_tree()?);
        self.close()?;
        let parameters = self.sort_parameters(listed.list()?)?;
        let (arity, body) = (parameters.len() as u32, self.sort_of(&body, &parameters)?);
        self.names.declare_sort(name, Meaning::SortDefinition(arity, body))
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
            let is_word = self.names.text(name) == b"BitVec" && !self.version.is_first;
            require(is_word, "a sort is not declared")?;
            return self.problem.terms.sorts.word(width);
        }
        let (name, args) = tree.split()?;
        require(tree.list().is_ok() != args.is_empty(), "a sort in parentheses has no arguments")?;
        let args = args.iter().map(|arg| self.sort_of(arg, parameters));
        let (args, sorts) = (args.collect::<Result<Vec<_>>>()?, &mut self.problem.terms.sorts);
        if let Some(&hiding) = parameters.get(&name) {
            // Of these, only a datatype in z3's older form takes arguments.
            let head = sorts.constructor(hiding);
            return if args.is_empty() { Ok(hiding) } else { sorts.make(head, &args) };
        }
        match self.names.sort_meaning(name) {
            Some(Meaning::Sort(constructor)) => sorts.make(constructor, &args),
            Some(Meaning::SortDefinition(arity, body)) => {
                require(args.len() == arity as usize, "a sort has the wrong number of arguments")?;
                sorts.substitute(body, &args, &mut FxHashMap::default())
            }
            _ => Err("a sort is not declared"),
        }
    }
}
