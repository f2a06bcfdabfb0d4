"""Reads SMT-LIB into terms: a user's script, and the models and values that the solver prints."""

from __future__ import annotations

import re
from collections.abc import Callable, Generator, Iterator, Mapping
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any

from ._arithmetic import INT, REAL, IntVal, RealVal
from ._arrays import ArraySort, K
from ._bitvectors import BitVecSort, BitVecVal
from ._core import DeclareSort, Function, If
from ._datatypes import CreateDatatypes, Datatype, DatatypeSortRef, variant_of
from ._errors import Error, Unsupported
from ._operators import INDEXED, OPERATORS
from ._quantifiers import Exists, ForAll, MultiPattern
from ._terms import BOOL, FALSE, TRUE, BoolRef, ExprRef, FuncDeclRef, Role, SortRef, expect, replace

# A token, or a list of these.
Sexp = Any
# Yields the parts whose terms it needs, so that the depth of a term is not that of a call stack.
Reading = Generator[Sexp, Any, Any]

_TOKEN = re.compile(r'[()]|\|[^|]*\||"(?:[^"]|"")*"|;[^\n\r]*|[^\s()|";]+|\S')
_NUMBER = re.compile(r"-?[0-9]+(\.[0-9]+)?")
_SORTS = {"Bool": BOOL, "Int": INT, "Real": REAL}
_IGNORED = ("set-", "get-", "check-sat", "echo", "eval")


class _Quoted(str):
    """A symbol that was in bars, and so is never a number or a reserved word."""


def read_sexps(text: str) -> list[Sexp]:
    stack: list[list[Sexp]] = [[]]
    for token in _TOKEN.findall(text):
        if token == "(":
            stack.append([])
        elif token == ")" and len(stack) > 1:
            done = stack.pop()
            stack[-1].append(done)
        elif token in (")", "|", '"'):
            raise Error(f"unmatched {token}")
        elif token[0] != ";":
            stack[-1].append(_Quoted(token[1:-1]) if token[0] == "|" else token)
    if len(stack) > 1:
        raise Error("unmatched (")
    return stack[0]


def _listed(sexp: Sexp) -> list[Sexp]:
    return [sexp] if isinstance(sexp, str) else sexp


def _word(sexp: Sexp) -> str | None:
    """The reserved word or plain symbol that opens a list."""
    return sexp[0] if isinstance(sexp, list) and sexp and type(sexp[0]) is str else None


class Parser:
    """Terms and sorts. `fallback` gives the meaning of a name that it has not bound, or None."""

    def __init__(self, fallback: Callable[[str], Any] = lambda _: None) -> None:
        self._fallback = fallback
        self.sorts: dict[str, Any] = {}
        self.symbols: dict[str, Any] = {}

    @contextmanager
    def binding(self, meanings: Mapping[str, Any]) -> Iterator[None]:
        hidden = {name: self.symbols.get(name) for name in meanings}
        self.symbols.update(meanings)
        try:
            yield
        finally:
            self.symbols.update(hidden)

    def variables(self, pairs: Sexp) -> dict[str, ExprRef]:
        """A new constant for each pair of a name and a sort."""
        return {n: FuncDeclRef(Role.SYMBOL, str(n), (), self.sort(sort))() for n, sort in pairs}

    def sort(self, sexp: Sexp) -> Any:
        name, *args = _listed(sexp)
        if name == "_" and args[0] == "BitVec":
            return BitVecSort(int(args[1]))
        found: Any = self.sorts.get(name) or self._fallback(name) or _SORTS.get(name)
        if found is None and name != "Array":
            raise Unsupported(f"the sort {args[0] if name == '_' else name} is unknown")
        return (found or ArraySort)(*map(self.sort, args)) if args else found

    def term(self, sexp: Sexp) -> Any:
        stack: list[Reading] = []
        while True:
            value = self._atom(sexp) if isinstance(sexp, str) else None
            if value is None:
                stack.append(self._list(sexp))
            while stack:
                try:
                    sexp = stack[-1].send(value)
                    break
                except StopIteration as done:
                    value = done.value
                    stack.pop()
            else:
                return value

    def _meaning(self, name: str) -> Any:
        found = self.symbols.get(name)
        return self._fallback(name) if found is None else found

    def _atom(self, token: str) -> Any:
        plain = type(token) is str
        if plain and token[:2] in ("#x", "#b"):
            bits = 4 if token[1] == "x" else 1
            return BitVecVal(int(token[2:], 1 << bits), bits * (len(token) - 2))
        if not (plain and token[0].isdigit()) and (found := self._meaning(token)) is not None:
            return found if isinstance(found, ExprRef) else found()
        if plain and (number := _NUMBER.fullmatch(token)):
            return RealVal(token) if number[1] else IntVal(token)
        if token in ("true", "false"):
            return TRUE if token == "true" else FALSE
        raise Error(f"{token} is not declared")

    def _function(self, head: Sexp) -> Any:
        if _word(head) == "as":
            sort = self.sort(head[2])
            if head[1] == "const":
                return lambda value: K(sort.domain(), sort.range().cast(value))
            return lambda *args: sort.cast(self._function(head[1])(*args))
        if _word(head) == "_" and head[1] == "is":
            return variant_of(self._meaning(_listed(head[2])[0])).recognizer
        if _word(head) == "_" and head[1] in INDEXED:
            return INDEXED[head[1]](*map(int, head[2:]))
        name = head[1] if _word(head) == "_" else head
        if (found := self._meaning(name)) is not None or (found := OPERATORS.get(name)):
            return found
        if name.startswith("is-") and self._meaning(name[3:]):
            return variant_of(self._meaning(name[3:])).recognizer
        raise Unsupported(f"{name} is not declared, or is not supported")

    def _list(self, sexp: Sexp) -> Reading:
        word = _word(sexp)
        if word == "let":
            meanings = {}
            for name, part in sexp[1]:
                meanings[name] = yield part
            with self.binding(meanings):
                return (yield sexp[2])
        if word == "!":
            term = yield sexp[1]
            self.symbols.update(dict.fromkeys(_attributes(sexp, ":named"), term))
            return term
        if word == "as":
            return self.sort(sexp[2]).cast((yield sexp[1]))
        if word == "_":
            if not sexp[1].startswith("bv"):
                raise Unsupported(f"{sexp[1]} is not supported")
            return BitVecVal(sexp[1][2:], int(sexp[2]))
        if word in ("forall", "exists", "match") and self._meaning(word) is None:
            return (yield from (self._match if word == "match" else self._quantifier)(sexp))
        function, args = self._function(sexp[0]), []
        for part in sexp[1:]:
            args.append((yield part))
        return function(*args)

    def _quantifier(self, sexp: Sexp) -> Reading:
        word, pairs, inner = sexp
        patterns, no_patterns = [], []
        with self.binding(variables := self.variables(pairs)):
            body = yield inner
            for pattern in _attributes(inner, ":pattern"):
                terms = []
                for part in pattern:
                    terms.append((yield part))
                patterns += [MultiPattern(*terms)] if terms else []
            for part in _attributes(inner, ":no-pattern"):
                no_patterns.append((yield part))
        weight, qid = [*_attributes(inner, ":weight"), 1][0], [*_attributes(inner, ":qid"), ""][0]
        build = ForAll if word == "forall" else Exists
        return build(variables.values(), body, int(weight), qid, "", patterns, no_patterns)

    def _match(self, sexp: Sexp) -> Reading:
        subject = yield sexp[1]
        sort = expect(subject._sort, DatatypeSortRef, "a datatype")
        uncovered, cases = {v.constructor._name: v for v in sort._variants}, []
        variants = dict(uncovered)
        for pattern, body in sexp[2]:
            name, *fields = _listed(pattern)
            if name in variants or fields:
                pairs = zip(fields, variants[name].accessors, strict=True)
                test, meanings = (
                    variants[name].recognizer(subject),
                    {f: a(subject) for f, a in pairs},
                )
                uncovered.pop(name, None)
            else:
                test, meanings, uncovered = TRUE, {name: subject}, {}
            with self.binding(meanings):
                cases.append((test, (yield body)))
        if uncovered:
            raise Error(f"the match has no case for {min(uncovered)}")
        result = cases.pop()[1]
        for test, value in reversed(cases):
            result = If(test, value, result)
        return result


def _attributes(sexp: Sexp, keyword: str) -> list[Sexp]:
    notes = sexp[2:] if _word(sexp) == "!" else []
    return [value for key, value in zip(notes, notes[1:], strict=False) if key == keyword]


class ScriptReader(Parser):
    """Commands. It keeps its declarations from one script to the next."""

    def assertions(self, text: str) -> list[BoolRef]:
        """The assertions that are in scope at the end of the script. Queries are passed over."""
        found: list[BoolRef] = []
        scopes: list[tuple[int, dict[str, Any], dict[str, Any]]] = []
        for position, command in enumerate(read_sexps(text.removeprefix("\ufeff")), 1):
            word = _word(command) or ""
            try:
                if word == "exit":
                    break
                if word == "assert":
                    (_, term) = command
                    found.append(BOOL.cast(self.term(term)))
                elif word == "push":
                    state = (len(found), dict(self.sorts), dict(self.symbols))
                    scopes += [state] * int([*command, 1][1])
                elif word == "pop":
                    for _ in range(int([*command, 1][1])):
                        size, sorts, symbols = scopes.pop()
                        self.sorts, self.symbols = dict(sorts), dict(symbols)
                        del found[size:]
                elif not word.startswith(_IGNORED):
                    self._declare(word, *command[1:])
            except Error as error:
                raise type(error)(f"command {position}: {error}") from None
            except (TypeError, ValueError, LookupError, AttributeError) as error:
                raise Error(f"command {position}: malformed {word or 'command'}") from error
        return found

    def _declare(self, word: str, *parts: Sexp) -> None:
        match word, parts:
            case "declare-sort", (name, *arity):
                if arity not in ([], ["0"]):
                    raise Unsupported("declare-sort with parameters is not supported")
                self.sorts[name] = DeclareSort(str(name))
            case "define-sort", (name, parameters, body):
                self.sorts[name] = self._alias(parameters, body) if parameters else self.sort(body)
            case "declare-const", (name, sort):
                self._declare("declare-fun", name, [], sort)
            case "declare-fun", (name, list(domain), sort):
                self.symbols[name] = Function(str(name), *map(self.sort, [*domain, sort]))
            case "define-const", (name, sort, body):
                self._declare("define-fun", name, [], sort, body)
            case "define-fun", (name, pairs, sort, body):
                with self.binding(variables := self.variables(pairs)):
                    term = self.sort(sort).cast(self.term(body))
                self.symbols[name] = _macro(list(variables.values()), term) if pairs else term
            case "declare-datatype", (name, constructors):
                self._datatypes([name], [constructors])
            case "declare-datatypes", ([], older):
                self._datatypes([body[0] for body in older], [body[1:] for body in older])
            case "declare-datatypes", (heads, bodies):
                if any(isinstance(head, str) or head[1] != "0" for head in heads):
                    raise Unsupported("datatypes with parameters are not supported")
                self._datatypes([head[0] for head in heads], bodies)
            case _:
                raise Unsupported(f"{word or 'this'} is malformed, or is not supported")

    def _alias(self, parameters: list[str], body: Sexp) -> Callable[..., SortRef]:
        outer = dict(self.sorts)

        def expand(*args: SortRef) -> Any:
            parser = Parser()
            parser.sorts = outer | dict(zip(parameters, args, strict=True))
            return parser.sort(body)

        return expand

    def _datatypes(self, names: list[str], bodies: list[Sexp]) -> None:
        if any(_word(body) == "par" for body in bodies):
            raise Unsupported("datatypes with parameters are not supported")
        group = {name: Datatype(str(name)) for name in names}
        with_group = Parser()
        with_group.sorts = self.sorts | group
        for description, constructors in zip(group.values(), bodies, strict=True):
            for item in constructors:
                name, *fields = _listed(item)
                description.declare(str(name), *[(str(f), with_group.sort(s)) for f, s in fields])
        for sort in CreateDatatypes(group.values()):
            self.sorts[sort._name] = sort
            for constructor, _, accessors in sort._variants:
                self.symbols.update({member._name: member for member in (constructor, *accessors)})


def _macro(parameters: list[ExprRef], body: ExprRef) -> Callable[..., ExprRef]:
    def expand(*args: ExprRef) -> ExprRef:
        return replace(body, {p: p._sort.cast(a) for p, a in zip(parameters, args, strict=True)})

    return expand


def read_text(path: str | PathLike[str]) -> str:
    try:
        data = Path(path).read_bytes()
    except OSError as error:
        raise Error(f"cannot read {path}: {error.strerror}") from error
    is_wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    return data.decode("utf-16" if is_wide else "utf-8", "surrogateescape")


def parse_smt2_string(
    text: str,
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, FuncDeclRef | ExprRef] | None = None,
) -> list[BoolRef]:
    """The assertions of an SMT-LIB script, in which `sorts` and `decls` are declared already."""
    reader = ScriptReader()
    reader.sorts.update(sorts or {})
    reader.symbols.update(decls or {})
    return reader.assertions(text)


def parse_smt2_file(
    path: str | PathLike[str],
    sorts: Mapping[str, SortRef] | None = None,
    decls: Mapping[str, FuncDeclRef | ExprRef] | None = None,
) -> list[BoolRef]:
    return parse_smt2_string(read_text(path), sorts, decls)
