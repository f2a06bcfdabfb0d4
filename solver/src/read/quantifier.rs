//! Reads the variables of a quantifier and the attributes of a term. A checker skips every
//! attribute but `:named`, so no other may make a command fail or define a name.

use super::lexer::Token;
use super::names::{Meaning, Name, Names};
use super::term::{Frame, require_sort};
use super::{Parse, Reader, fault};
use crate::terms::{Hints, Holds, Op, Sort, Term, Terms, Variable};
use std::mem::take;

impl Reader {
    /// Reads the variables onto the stack of arguments, and starts the body.
    pub(super) fn open_quantifier(
        &mut self,
        terms: &mut Terms,
        exists: bool,
        at: usize,
    ) -> Parse<()> {
        let (first, shadowed) = (self.stacks.args.len(), self.stacks.shadowed.len());
        self.lexer.open()?;
        loop {
            match self.lexer.token() {
                Token::Open => {}
                Token::Close if self.stacks.args.len() > first => break,
                _ => return self.lexer.expected("a variable and its sort"),
            }
            let (name, sort) = (self.lexer.name()?, self.sort(&mut terms.sorts)?);
            self.lexer.close()?;
            let (owner, level) = (self.owner, self.stacks.level);
            let variable = terms.variable(Variable { owner, level, sort });
            self.stacks.level += 1;
            self.stacks.args.push(variable);
            self.shadow(name, variable);
        }
        self.require_distinct_since(shadowed)?;
        self.stacks.frames.push(Frame::Quantifier { exists, first, at });
        Ok(())
    }

    pub(super) fn close_quantifier(
        &mut self,
        terms: &mut Terms,
        (exists, first, at): (bool, usize, usize),
        body: Term,
    ) -> Parse<Term> {
        require_sort(terms, body, Sort::BOOL, at)?;
        self.lexer.close()?;
        let count = self.stacks.args.len() - first;
        self.unshadow(self.stacks.shadowed.len() - count);
        self.stacks.level -= count as u32;
        let signed = if exists { self.builder.not(terms, body, at)? } else { body };
        self.stacks.args.push(signed);
        let quantifier = self.builder.make(terms, Op::Forall, &self.stacks.args[first..], at)?;
        self.stacks.args.truncate(first);
        if let Some((_, hints)) = self.stacks.hints.take().filter(|&(term, _)| term == body) {
            terms.add_hints(quantifier, usable(terms, quantifier, hints));
        }
        if exists { self.builder.not(terms, quantifier, at) } else { Ok(quantifier) }
    }

    /// Reads the attributes of `term` and the `)` after them.
    pub(super) fn attributes(&mut self, terms: &mut Terms, term: Term) -> Parse<()> {
        let (depth, mut token) = (self.lexer.depth, self.lexer.token());
        loop {
            let attribute = match token {
                Token::Close => return Ok(()),
                Token::Keyword if self.in_pattern => Attribute::Other,
                Token::Keyword => Attribute::of(self.lexer.text()),
                _ => return self.lexer.expected("an attribute"),
            };
            if let Attribute::Named = attribute {
                self.name_term(terms, term)?;
            } else {
                token = self.lexer.token();
                if matches!(token, Token::Close | Token::Keyword | Token::End) {
                    continue;
                }
                if self.stacks.level > 0 {
                    self.hint(terms, term, attribute, token);
                }
                self.lexer.skip_to_depth(depth);
            }
            token = self.lexer.token();
        }
    }

    /// Notes an attribute whose value starts with `token`, in case `term` is a quantifier's body.
    fn hint(&mut self, terms: &mut Terms, term: Term, attribute: Attribute, token: Token) {
        let earlier = self.stacks.hints.take().filter(|&(annotated, _)| annotated == term);
        let mut hints = earlier.map(|(_, hints)| hints).unwrap_or_default();
        match (attribute, token) {
            (Attribute::Pattern, Token::Open) => hints.patterns.extend(self.multi_pattern(terms)),
            (Attribute::NoPattern, _) => hints.no_patterns.extend(self.pattern(terms, token)),
            (Attribute::Weight, Token::Number) => hints.weight = self.lexer.small_numeral(),
            (Attribute::Qid, Token::Name(name)) => {
                hints.qid = Some(self.lexer.names.text(name).into())
            }
            (Attribute::Qid, Token::Number) => hints.qid = Some(self.lexer.text().into()),
            _ => {}
        }
        self.stacks.hints = Some((term, hints));
    }

    fn multi_pattern(&mut self, terms: &mut Terms) -> Option<Box<[Term]>> {
        let mut list = Vec::new();
        loop {
            match self.lexer.token() {
                Token::Close => return (!list.is_empty()).then(|| list.into()),
                token => list.push(self.pattern(terms, token)?),
            }
        }
    }

    /// Reads a term aside, if it is one. No attribute within it is read, so this never nests.
    fn pattern(&mut self, terms: &mut Terms, token: Token) -> Option<Term> {
        let stacks = &mut self.stacks;
        let (frames, level, outer_name) =
            (take(&mut stacks.frames), stacks.level, stacks.outer_name);
        let (args, indices) = (stacks.args.len(), stacks.indices.len());
        let (bindings, shadowed) = (stacks.bindings.len(), stacks.shadowed.len());
        self.in_pattern = true;
        let term = self.term_from(terms, token);
        self.in_pattern = false;
        self.unshadow(shadowed);
        let stacks = &mut self.stacks;
        (stacks.frames, stacks.level, stacks.outer_name) = (frames, level, outer_name);
        stacks.args.truncate(args);
        stacks.indices.truncate(indices);
        stacks.bindings.truncate(bindings);
        term.ok()
    }

    fn name_term(&mut self, terms: &Terms, term: Term) -> Parse<()> {
        let (name, at) = (self.lexer.name()?, self.lexer.start);
        for (part, what) in [
            (Holds::PARAMETER, "a parameter"),
            (Holds::FREE_VARIABLE, "a variable that is bound outside it"),
            (Holds::ELEMENT, "an element of a model"),
        ] {
            if terms.holds(term, part) {
                return fault(at, format!("a named term cannot hold {what}"));
            }
        }
        // If a `let` or a parameter shadows the name, it is defined beneath them.
        let names = &mut self.lexer.names;
        let mut beneath = match names.meaning(name) {
            Meaning::Unbound => None,
            _ => self.stacks.shadowed.iter_mut().find(|(shadowed, _)| *shadowed == name),
        };
        let mut swap = |names: &mut Names| {
            if let Some((_, meaning)) = &mut beneath {
                *meaning = names.bind(name, *meaning);
            }
        };
        swap(names);
        let defined = self.scopes.define(names, (name, at), Meaning::Term(term), None);
        swap(names);
        self.named.push((name, term));
        if self.stacks.frames.is_empty() {
            self.stacks.outer_name.get_or_insert(name);
        }
        defined
    }

    /// Refuses a list of bindings, all shadowed by now, that holds a name twice.
    pub(super) fn require_distinct_since(&self, first: usize) -> Parse<()> {
        let name = |&(name, _): &(Name, Meaning)| name;
        self.lexer.require_distinct(self.stacks.shadowed[first..].iter().map(name))
    }
}

#[derive(Clone, Copy)]
enum Attribute {
    Named,
    Pattern,
    NoPattern,
    Weight,
    Qid,
    Other,
}

impl Attribute {
    fn of(keyword: &[u8]) -> Attribute {
        match keyword {
            b":named" => Attribute::Named,
            b":pattern" => Attribute::Pattern,
            b":no-pattern" => Attribute::NoPattern,
            b":weight" => Attribute::Weight,
            b":qid" => Attribute::Qid,
            _ => Attribute::Other,
        }
    }
}

/// Drops the patterns that a substitution in the quantifier would not reach in full.
fn usable(terms: &Terms, quantifier: Term, mut hints: Hints) -> Hints {
    let (bound, free) = (terms.binder(quantifier).0, terms.free_variables(quantifier));
    let is_known = |variable: &Term| bound.contains(variable) || free.contains(variable);
    hints.retain(|term| {
        (!terms.holds(term, Holds::PARAMETER) || terms.holds(quantifier, Holds::PARAMETER))
            && terms.free_variables(term).iter().all(is_known)
    });
    hints.without_quantifiers(terms)
}
