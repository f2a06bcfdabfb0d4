//! The commands that ask about a model. Their terms may name its elements.

use crate::prelude::*;

/// What `get-value` asks for.
pub enum Asked {
    Term(Term),
    /// The function declared at this position.
    Function(u32),
}

impl Script<'_> {
    pub(super) fn get_value(&mut self) -> Result<Vec<Asked>> {
        let asked = self.list(Self::asked)?;
        require(!asked.is_empty(), MALFORMED)?;
        self.close()?;
        if self.version.is_first {
            // Version 1 forgets the names, so a later `-1` would be a number here and not there.
            let is_signed = |&name: &Name| self.names.text(name).starts_with(b"-");
            let hides_number = self.names.pending.iter().any(is_signed);
            require(!hides_number, "a name in `get-value` may hide a number")?;
        } else {
            self.commit();
        }
        Ok(asked)
    }

    /// z3's `(eval t)`. Its options change nothing, since every model here is total.
    pub(super) fn eval(&mut self) -> Result<Vec<Asked>> {
        let token = self.lexer.next();
        let asked = self.asked(token)?;
        self.attributes(None)?;
        self.commit();
        Ok(vec![asked])
    }

    fn asked(&mut self, token: Token) -> Result<Asked> {
        if token == Token::Symbol && !self.version.is_first {
            let name = self.name(token)?;
            if let Some(Meaning::Op(Op::Symbol(position))) = self.names.meaning(name) {
                return Ok(Asked::Function(position));
            }
        }
        self.stack.takes_elements = !self.version.is_first;
        let term = self.term(token);
        self.stack.takes_elements = false;
        term.map(Asked::Term)
    }

    pub(super) fn get_assignment(&mut self) -> Result<Vec<(String, Term)>> {
        self.close()?;
        let formulas = self.names.named_terms();
        let formulas = formulas.filter(|&(_, term)| self.problem.terms.sort(term) == Sort::BOOL);
        Ok(formulas.map(|(name, term)| (self.names.printed(name), term)).collect())
    }
}
