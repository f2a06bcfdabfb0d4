"""Writes terms as SMT-LIB, with the declarations that they need.

The checker reads this text, so it is part of what a user of the package trusts. Each sort,
function and bound variable gets a name of its own, which can neither end its quotes nor hide an
operator. A large term that is shared is written once, under a name that starts with `$`.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from ._arithmetic import ArithSortRef
from ._arrays import ArraySortRef
from ._bitvectors import BitVecSortRef
from ._datatypes import DatatypeSortRef, Variant
from ._errors import Error
from ._operators import INDEXED, OPERATORS
from ._quantifiers import Binder
from ._terms import LARGE, AstRef, BoolSortRef, ExprRef, FuncDeclRef, Role, SortRef, subterms

_RESERVED = {
    *OPERATORS,
    *INDEXED,
    *"true false let forall exists match par as const is ! _ Bool Int Real Array BitVec".split(),
    *"/0 div0 mod0".split(),
}
_SIMPLE = re.compile(r"[A-Za-z_][\w.!?@$%^&*+=<>/~-]*", re.ASCII)
_UNWRITABLE = re.compile(r"^[@.$]|[|\\\x00-\x1f\x7f\ud800-\udfff]")


def _escape(name: str) -> str:
    return _UNWRITABLE.sub(lambda found: f"%{ord(found[0]):02X}", name)


def _quote(name: str) -> str:
    return name if _SIMPLE.fullmatch(name) else f"|{name}|"


def _is_entered(term: ExprRef) -> bool:
    return term._size == LARGE and not isinstance(term._head, Binder)


class Script:
    """The names of one conversation, in scopes. New commands gather in `commands`."""

    def __init__(self) -> None:
        self.commands: list[str] = []
        # What each name means, without its quotes.
        self.meanings: dict[str, Any] = {}
        self._spellings: dict[AstRef, str] = {}
        self._definitions: dict[ExprRef, str] = {}
        # The large terms that have been written out. The next use defines them.
        self._written: dict[ExprRef, None] = {}
        self._scopes: list[list[int]] = []
        self._serial = 0

    def _tables(self) -> tuple[dict[Any, Any], ...]:
        return self.meanings, self._spellings, self._definitions, self._written

    def push(self) -> None:
        self._scopes.append([len(table) for table in self._tables()])
        self.commands.append("(push 1)")

    def pop(self) -> None:
        for table, size in zip(self._tables(), self._scopes.pop(), strict=True):
            while len(table) > size:
                table.popitem()
        self.commands.append("(pop 1)")

    def take(self) -> list[str]:
        commands, self.commands = self.commands, []
        return commands

    def assert_(self, term: ExprRef) -> None:
        self.commands.append(f"(assert {self._with_definitions(term)})")

    def literal(self, term: ExprRef) -> str:
        """A name or a negated name that means the formula."""
        if term._head == "not":
            return f"(not {self._atom(term._args[0])})"
        return self._atom(term)

    def closed(self, term: ExprRef) -> str:
        """The text of a term, with `let` for what it shares."""
        return self._write([(term, None)])

    def _atom(self, term: ExprRef) -> str:
        if not term._args:
            return self._small(term)
        if term not in self._definitions:
            text = self._with_definitions(term)
            if term not in self._definitions:
                self._define(term, text)
        return self._definitions[term]

    def _label(self) -> str:
        self._serial += 1
        return f"${self._serial}"

    def _define(self, term: ExprRef, text: str) -> None:
        label = self._label()
        self.commands.append(f"(define-fun {label} () {self.sort(term._sort)} {text})")
        self._definitions[term] = label

    def _with_definitions(self, root: ExprRef) -> str:
        if root._size < LARGE:
            return self._small(root)
        for term, uses in _large_subterms(root, self._definitions):
            if uses > 1 or term in self._written:
                self._define(term, self._write([(term, self._definitions)]))
            self._written[term] = None
        return self._write([(root, self._definitions)])

    def _small(self, term: ExprRef) -> str:
        head = term._head
        if type(head) is not str:
            head = self._head(term)
        return f"({head} {' '.join(map(self._small, term._args))})" if term._args else head

    def _head(self, term: ExprRef) -> str:
        head = term._head
        if isinstance(head, FuncDeclRef):
            return self._spellings.get(head) or self.function(head)
        return str(head)

    def _write(self, stack: list[str | tuple[ExprRef, dict[ExprRef, str] | None]]) -> str:
        """Each term comes with the labels in force, or with None if it starts a new scope."""
        out = []
        while stack:
            item = stack.pop()
            if isinstance(item, str):
                out.append(item)
                continue
            term, labels = item
            if term._size < LARGE:
                out.append(self._small(term))
            elif labels is None:
                stack.extend(reversed(self._lets(term)))
            elif term in labels:
                out.append(labels[term])
            else:
                stack.extend(reversed(self._parts(term, labels)))
        return "".join(out)

    def _parts(self, term: ExprRef, labels: dict[ExprRef, str]) -> list[Any]:
        if isinstance(term._head, Binder):
            return self._quantifier(term._head, term._args)
        spaced = [part for arg in term._args for part in (" ", (arg, labels))]
        return [f"({self._head(term)}", *spaced, ")"]

    def _lets(self, root: ExprRef) -> list[Any]:
        labels = {term: self._label() for term, uses in _large_subterms(root, {}) if uses > 1}
        parts: list[Any] = []
        for term, label in labels.items():
            parts += [f"(let (({label} ", *self._parts(term, labels), ")) "]
        return [*parts, (root, labels), ")" * len(labels)]

    def _quantifier(self, binder: Binder, args: tuple[ExprRef, ...]) -> list[Any]:
        """No label from outside is used inside, where its variables could be bound again."""
        bound = [f"({self.function(v)} {self.sort(v._range)})" for v in binder.variables]
        rest = iter(args[1:])
        notes: list[Any] = []
        for size in binder.patterns:
            terms = [part for _ in range(size) for part in (" ", (next(rest), None))]
            notes += [" :pattern (", *terms[1:], ")"]
        notes += [part for term in rest for part in (" :no-pattern ", (term, None))]
        notes += [f" :weight {binder.weight}"] * (binder.weight != 1)
        notes += [f" :qid |{_escape(binder.qid)}|"] * bool(binder.qid)
        body = ["(! ", (args[0], None), *notes, ")"] if notes else [(args[0], None)]
        return [f"({binder.word} ({' '.join(bound)}) ", *body, ")"]

    def _name(self, meaning: SortRef | FuncDeclRef) -> str:
        name = stem = _escape(meaning._name)
        while name in self.meanings or name in _RESERVED or name.startswith("is-"):
            self._serial += 1
            name = f"{stem.replace('is-', 'is_')}!{self._serial}"
        self.meanings[name] = meaning
        spelling = self._spellings[meaning] = _quote(name)
        return spelling

    def function(self, function: FuncDeclRef) -> str:
        """The text of a function, which is declared first if need be."""
        if function in self._spellings:
            return self._spellings[function]
        domain = " ".join(map(self.sort, function._domain))
        result = self.sort(function._range)
        if function._role is Role.CONSTANT_ARRAY:
            return f"(as const {result})"
        if function._role is Role.RECOGNIZER:
            return f"(_ is {self._spellings[function._detail]})"
        if function._role is Role.BOUND:
            return self._name(function)
        if function._role in (Role.SYMBOL, Role.ELEMENT):
            self.commands.append(f"(declare-fun {self._name(function)} ({domain}) {result})")
        return self._spellings[function]

    def sort(self, sort: SortRef) -> str:
        """The text of a sort, which is declared first if need be."""
        if isinstance(sort, (BoolSortRef, ArithSortRef)):
            return sort._name
        if isinstance(sort, BitVecSortRef):
            return f"(_ BitVec {sort._width})"
        if isinstance(sort, ArraySortRef):
            return f"(Array {self.sort(sort._index)} {self.sort(sort._element)})"
        if sort not in self._spellings:
            if isinstance(sort, DatatypeSortRef):
                self._declare_datatypes(sort._group)
            else:
                self._declare_sort(self._name(sort))
        return self._spellings[sort]

    def _declare_sort(self, name: str) -> None:
        self.commands.append(f"(declare-sort {name} 0)")

    def _declare_datatypes(self, group: list[DatatypeSortRef]) -> None:
        names = " ".join(f"({self._name(sort)} 0)" for sort in group)
        bodies = " ".join(f"({' '.join(map(self._variant, sort._variants))})" for sort in group)
        self.commands.append(f"(declare-datatypes ({names}) ({bodies}))")

    def _variant(self, variant: Variant) -> str:
        fields = [f"({self._name(field)} {self.sort(field._range)})" for field in variant.accessors]
        return f"({' '.join([self._name(variant.constructor), *fields])})"


def _large_subterms(root: ExprRef, known: dict[ExprRef, str]) -> Iterator[tuple[ExprRef, int]]:
    """The large subterms that are not known or under a quantifier, each with its number of uses."""
    below = subterms(root, lambda term: _is_entered(term) and term not in known)
    large = [term for term in below if term._size == LARGE and term not in known]
    uses = Counter(arg._id for term in large if _is_entered(term) for arg in term._args)
    return ((term, uses[term._id]) for term in large)


def sexpr(ast: AstRef) -> str:
    script = Script()
    if isinstance(ast, ExprRef):
        return script.closed(ast)
    if isinstance(ast, SortRef):
        return script.sort(ast)
    if isinstance(ast, FuncDeclRef) and ast._role is Role.SYMBOL:
        script.function(ast)
        return script.commands[-1]
    raise Error(f"{ast} has no declaration of its own")
