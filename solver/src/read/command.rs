//! Reads SMT-LIB commands one at a time. It carries out what concerns names, and hands the rest to
//! its caller. A command that it refuses leaves the names as they were.

use super::build::Builder;
use super::lexer::{Lexer, Token};
use super::names::{Meaning, Name};
use super::scope::Scopes;
use super::sort_builder::SortBuilder;
use super::term::{Stacks, require_sort};
use super::unsupported::changes_the_question;
use super::{Asked, Fault, Input, Location, MAX_SCOPES, Parse, fault};
use crate::terms::{Collector, Sort, Symbol, Term, Terms};

pub enum Command {
    /// A declaration or definition, which the reader has made.
    Declared,
    /// `name` is what the outermost form calls the assertion.
    Assert {
        term: Term,
        name: Option<Box<[u8]>>,
    },
    /// The assumptions, each with its text.
    Check(Vec<(Term, Vec<u8>)>),
    Push(u32),
    Pop(u32),
    Reset,
    ResetAssertions,
    SetLogic,
    SetInfo,
    SetOption(Setting),
    GetOption(String),
    GetInfo(String),
    /// What is asked for, each with its text.
    GetValue(Vec<(Asked, Vec<u8>)>),
    Eval(Asked),
    GetModel,
    GetAssignment,
    GetAssertions,
    GetProof,
    GetUnsatCore,
    GetUnsatAssumptions,
    /// The string with its quotes.
    Echo(Vec<u8>),
    Exit,
}

/// An option's keyword and the text of its value.
pub struct Setting {
    pub keyword: String,
    pub value: String,
}

/// The kinds of command whose refusal has consequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An assertion, or a list left open: what is in scope is no longer the whole problem.
    Assertion,
    /// A recursive definition, which is an assertion that lasts as long as a declaration does.
    Recursion,
    Query,
    Other,
}

pub struct Refusal {
    pub kind: Kind,
    pub location: Location,
    pub message: String,
}

pub struct Reader {
    pub(super) lexer: Lexer,
    pub(super) scopes: Scopes,
    pub(super) builder: Builder,
    pub(super) stacks: Stacks,
    /// The sorts of each definition's parameters, and its body.
    pub(super) definitions: Vec<(Box<[Sort]>, Term)>,
    pub(super) sort_builder: SortBuilder,
    /// The terms that the current command names.
    pub(super) named: Vec<(Name, Term)>,
    /// Whether the term being read may name the elements of declared sorts.
    pub(super) takes_elements: bool,
    pub(super) in_pattern: bool,
    /// The owner of the variables that the current command binds.
    pub(super) owner: u32,
    commands_read: u32,
    command_start: usize,
    assertion_start: usize,
    kind: Kind,
}

impl Reader {
    pub fn new(input: Input) -> Reader {
        Reader {
            lexer: Lexer::new(input),
            scopes: Scopes::default(),
            builder: Builder::default(),
            stacks: Stacks::default(),
            definitions: Vec::new(),
            sort_builder: SortBuilder::default(),
            named: Vec::new(),
            takes_elements: false,
            in_pattern: false,
            owner: 0,
            commands_read: 0,
            command_start: 0,
            assertion_start: 0,
            kind: Kind::Other,
        }
    }

    pub fn input(&mut self) -> &mut Input {
        &mut self.lexer.input
    }

    /// The position of the last command.
    pub fn position(&self) -> u32 {
        self.commands_read - 1
    }

    /// Where the last command starts.
    pub fn location(&self) -> Location {
        self.lexer.input.locate(self.command_start)
    }

    /// The term of the last command, which must be an assertion, on one line.
    pub fn assertion_text(&self) -> Vec<u8> {
        let command = self.lexer.echo_from(self.assertion_start);
        command[..command.len() - 1].trim_ascii_end().into()
    }

    /// The commands read since the last call, if the input keeps a copy.
    pub fn take_copy(&mut self) -> Option<Vec<u8>> {
        self.lexer.input.take_copy(self.lexer.end)
    }

    /// The terms that the last command named.
    pub fn named(&self) -> impl Iterator<Item = (&[u8], Term)> {
        self.named.iter().map(|&(name, term)| (self.lexer.names.text(name), term))
    }

    /// The declared symbols in scope.
    pub fn symbols(&self) -> &[Symbol] {
        &self.scopes.symbols
    }

    /// The number of open scopes.
    pub fn depth(&self) -> u32 {
        self.scopes.depth
    }

    pub fn set_global_declarations(&mut self, global: bool) {
        self.scopes.global = global;
    }

    /// After `reset`, lets the next command be read into a new store.
    pub fn forget_terms(&mut self) {
        self.builder = self.builder.for_new_store();
        self.definitions.clear();
        self.sort_builder = SortBuilder::default();
    }

    /// Keeps the terms that the names in scope stand for. `count_live` must follow.
    pub fn collect(&mut self, collector: &mut Collector) {
        self.builder.collect(collector);
        let (names, old) = (&mut self.lexer.names, std::mem::take(&mut self.definitions));
        self.named.clear();
        self.scopes.collect(names, collector);
        for name in self.scopes.names() {
            match names.meaning(name) {
                Meaning::Term(mut term) => {
                    collector.keep(&mut term);
                    names.bind(name, Meaning::Term(term));
                }
                Meaning::Function(mut symbol) => {
                    collector.keep_symbol(&mut symbol);
                    names.bind(name, Meaning::Function(symbol));
                }
                Meaning::Definition(index) => {
                    let mut definition = old[index as usize].clone();
                    collector.keep(&mut definition.1);
                    names.bind(name, Meaning::Definition(self.definitions.len() as u32));
                    self.definitions.push(definition);
                }
                _ => {}
            }
        }
    }

    /// Counts the terms that a collection has kept against the limits.
    pub fn count_live(&mut self, terms: &Terms) {
        // They are over a limit only if they were before, and then the next new term is refused.
        _ = self.builder.count_since(terms, 0, 0);
    }

    /// The next command, or `None` at the end of the input.
    pub fn next(&mut self, terms: &mut Terms) -> Option<Result<Command, Refusal>> {
        self.lexer.forget_earlier_text();
        let token = self.lexer.token();
        if token == Token::End {
            return None;
        }
        self.commands_read += 1;
        (self.command_start, self.kind, self.owner) = (self.lexer.start, Kind::Other, 0);
        self.builder.start_command();
        self.named.clear();
        let (mark, start) = (self.scopes.mark(), self.lexer.place());
        let command = match token {
            Token::Open => self.command(terms),
            _ => self.lexer.expected("a command"),
        };
        Some(command.map_err(|fault| {
            self.abandon_term();
            self.scopes.undo(&mut self.lexer.names, mark, false);
            self.named.clear();
            let (refusal, end) = (self.refuse(*fault), self.lexer.place());
            if token == Token::Open {
                self.hide_refused_names(start);
                self.lexer.go_back(end);
            }
            refusal
        }))
    }

    fn refuse(&mut self, mut fault: Fault) -> Refusal {
        let at_end = self.lexer.text().is_empty();
        if !self.lexer.skip_to_depth(0) {
            self.lexer.depth = 0;
            if at_end {
                fault =
                    Fault { at: self.command_start, message: "this `(` is never closed".into() };
            }
            if self.kind == Kind::Other {
                self.kind = Kind::Assertion;
            }
        }
        let location = self.lexer.input.locate(fault.at);
        Refusal { kind: self.kind, location, message: fault.message }
    }

    /// Reads a command from after its `(` to its `)`.
    fn command(&mut self, terms: &mut Terms) -> Parse<Command> {
        let Token::Name(name) = self.lexer.token() else {
            return self.lexer.expected("the name of a command");
        };
        match name {
            Name::ASSERT => return self.assertion(terms),
            Name::DECLARE_FUN => return self.declaration(terms, true),
            Name::DECLARE_CONST => return self.declaration(terms, false),
            _ => {}
        }
        let command = match self.lexer.names.text(name) {
            b"define-fun" => return self.definition(terms, true),
            b"define-const" => return self.definition(terms, false),
            b"declare-sort" => return self.sort_declaration(terms, false),
            b"define-sort" => return self.sort_declaration(terms, true),
            b"declare-datatype" => return self.datatype(&mut terms.sorts),
            b"declare-datatypes" => return self.datatypes(&mut terms.sorts),
            b"define-fun-rec" | b"define-funs-rec" => {
                self.kind = Kind::Recursion;
                return self.unknown("command", name, self.lexer.start);
            }
            b"push" => return self.push(),
            b"pop" => return self.pop(),
            b"set-info" => return self.setting().map(|_| Command::SetInfo),
            b"set-option" => return self.setting().map(Command::SetOption),
            b"set-logic" => self.lexer.name().map(|_| Command::SetLogic)?,
            b"check-sat" => {
                self.kind = Kind::Query;
                Command::Check(Vec::new())
            }
            b"check-sat-assuming" => {
                self.kind = Kind::Query;
                Command::Check(self.assumptions(terms)?)
            }
            b"get-value" => self.get_value(terms)?,
            b"eval" => return self.eval(terms),
            b"get-option" => Command::GetOption(self.keyword()?),
            b"get-info" => Command::GetInfo(self.keyword()?),
            b"echo" => match self.lexer.token() {
                Token::String => Command::Echo(self.lexer.text().into()),
                _ => return self.lexer.expected("a string"),
            },
            b"get-model" => Command::GetModel,
            b"get-assignment" => Command::GetAssignment,
            b"get-assertions" => Command::GetAssertions,
            b"get-proof" => Command::GetProof,
            b"get-unsat-core" => Command::GetUnsatCore,
            b"get-unsat-assumptions" => Command::GetUnsatAssumptions,
            b"reset" => Command::Reset,
            b"reset-assertions" => Command::ResetAssertions,
            b"exit" => Command::Exit,
            text => {
                if changes_the_question(text) {
                    self.kind = Kind::Assertion;
                }
                return self.unknown("command", name, self.lexer.start);
            }
        };
        self.lexer.close()?;
        if let Command::Reset | Command::ResetAssertions = command {
            self.scopes.reset(&mut self.lexer.names, matches!(command, Command::ResetAssertions));
        }
        Ok(command)
    }

    fn assertion(&mut self, terms: &mut Terms) -> Parse<Command> {
        self.kind = Kind::Assertion;
        let (token, at) = (self.lexer.token(), self.lexer.start);
        self.assertion_start = at;
        let term = self.term_from(terms, token)?;
        require_sort(terms, term, Sort::BOOL, at)?;
        self.lexer.close()?;
        let name = self.stacks.outer_name.map(|name| self.lexer.names.text(name).into());
        Ok(Command::Assert { term, name })
    }

    fn assumptions(&mut self, terms: &mut Terms) -> Parse<Vec<(Term, Vec<u8>)>> {
        self.lexer.open()?;
        let mut list = Vec::new();
        loop {
            let (token, at) = (self.lexer.token(), self.lexer.start);
            if token == Token::Close {
                return Ok(list);
            }
            let term = self.term_from(terms, token)?;
            require_sort(terms, term, Sort::BOOL, at)?;
            list.push((term, self.lexer.echo_from(at)));
        }
    }

    fn push(&mut self) -> Parse<Command> {
        let count = self.last_numeral(1)?;
        if count > MAX_SCOPES - self.scopes.depth {
            return fault(
                self.command_start,
                format!("more than {MAX_SCOPES} scopes would be open"),
            );
        }
        self.scopes.push(count);
        Ok(Command::Push(count))
    }

    fn pop(&mut self) -> Parse<Command> {
        let (count, open) = (self.last_numeral(1)?, self.scopes.depth);
        if count > open {
            return fault(self.command_start, format!("cannot pop {count} of {open} open scopes"));
        }
        self.scopes.pop(&mut self.lexer.names, count);
        Ok(Command::Pop(count))
    }

    /// Reads an optional numeral and the `)` after it.
    pub(super) fn last_numeral(&mut self, default: u32) -> Parse<u32> {
        let numeral = match self.lexer.token() {
            Token::Close => return Ok(default),
            Token::Number => self.lexer.small_numeral(),
            _ => None,
        };
        let Some(numeral) = numeral else { return self.lexer.expected("a numeral below 2^32") };
        self.lexer.close()?;
        Ok(numeral)
    }

    fn keyword(&mut self) -> Parse<String> {
        match self.lexer.token() {
            Token::Keyword => Ok(String::from_utf8_lossy(self.lexer.text()).into()),
            _ => self.lexer.expected("a keyword"),
        }
    }

    /// Reads a keyword, its value if it has one, and the `)` after them.
    fn setting(&mut self) -> Parse<Setting> {
        let keyword = self.keyword()?;
        let (token, start) = (self.lexer.token(), self.lexer.start);
        if token == Token::Close {
            return Ok(Setting { keyword, value: String::new() });
        }
        if token == Token::Keyword {
            return self.lexer.expected("a value");
        }
        self.lexer.skip_to_depth(1);
        let value = match token {
            Token::Name(name) => self.lexer.names.text(name),
            _ => &self.lexer.input.text()[start..self.lexer.end],
        };
        let value = String::from_utf8_lossy(value).into();
        self.lexer.close()?;
        Ok(Setting { keyword, value })
    }
}
