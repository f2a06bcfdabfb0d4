"""Quantifiers.

`ForAll([x], body)` replaces the constant `x` by a bound variable, which is told apart by the
height of its quantifier. So no substitution and no later quantifier can capture it.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple

from ._errors import Error
from ._terms import (
    BOOL,
    BoolRef,
    ExprRef,
    FuncDeclRef,
    Role,
    SortRef,
    declaration,
    expect,
    flatten,
    make,
    replace,
    subterms,
)


class Binder(NamedTuple):
    """The head of a quantifier. Its arguments are the body, and then the terms of its patterns."""

    word: str
    variables: tuple[FuncDeclRef, ...]
    # The number of terms in each pattern. The terms that are left over must not be patterns.
    patterns: tuple[int, ...]
    weight: int
    qid: str


class PatternRef:
    """Terms that must all be matched for a quantifier to be instantiated."""

    def __init__(self, terms: Iterable[object]) -> None:
        self._terms = [expect(term, ExprRef, "a term") for term in terms]
        if not self._terms:
            raise Error("a pattern needs a term")

    def __repr__(self) -> str:
        return f"MultiPattern({', '.join(map(repr, self._terms))})"


def MultiPattern(*terms: ExprRef) -> PatternRef:
    return PatternRef(flatten(terms))


class QuantifierRef(BoolRef):
    """A quantified formula."""

    __slots__ = ()
    _head: Binder

    def is_forall(self) -> bool:
        return self._head.word == "forall"

    def is_exists(self) -> bool:
        return self._head.word == "exists"

    def weight(self) -> int:
        return self._head.weight

    def qid(self) -> str:
        return self._head.qid

    def num_vars(self) -> int:
        return len(self._head.variables)

    def var_name(self, index: int) -> str:
        return self._head.variables[index]._name

    def var_sort(self, index: int) -> SortRef:
        return self._head.variables[index]._range

    def num_patterns(self) -> int:
        return len(self._head.patterns)

    def pattern(self, index: int) -> PatternRef:
        start = 1 + sum(self._head.patterns[:index])
        return PatternRef(self._args[start : start + self._head.patterns[index]])

    def body(self) -> Any:
        return self._args[0]

    def children(self) -> list[Any]:
        return [self._args[0]]


def _quantifier(
    word: str,
    constants: ExprRef | Iterable[ExprRef],
    body: object,
    weight: int,
    qid: str,
    patterns: Iterable[ExprRef | PatternRef],
    no_patterns: Iterable[ExprRef],
) -> QuantifierRef:
    groups = [p._terms if isinstance(p, PatternRef) else PatternRef([p])._terms for p in patterns]
    args = [BOOL.cast(body), *[term for group in groups for term in group]]
    args += [expect(term, ExprRef, "a term") for term in no_patterns]
    inner = [term._head for arg in args for term in subterms(arg) if type(term) is QuantifierRef]
    height = 1 + max((binder.variables[0]._detail[0] for binder in inner), default=0)
    variables: dict[ExprRef, FuncDeclRef] = {}
    for constant in flatten([constants]):
        head = expect(constant, ExprRef, "a constant")._head
        if not isinstance(head, FuncDeclRef) or head._role is not Role.SYMBOL or head._domain:
            raise Error(f"only a constant can be bound, not {constant}")
        place = (height, len(variables))
        variables.setdefault(constant, declaration(Role.BOUND, head._name, (), head._range, place))
    if not variables:
        raise Error("a quantifier needs a variable")
    if expect(weight, int, "a weight") < 0:
        raise Error("a weight cannot be negative")
    images = {constant: variable() for constant, variable in variables.items()}
    sizes = tuple(map(len, groups))
    binder = Binder(word, tuple(variables.values()), sizes, int(weight), str(qid))
    term = make(binder, tuple(replace(arg, images) for arg in args), BOOL, QuantifierRef)
    return expect(term, QuantifierRef, "a quantifier")


def ForAll(
    vs: ExprRef | Iterable[ExprRef],
    body: object,
    weight: int = 1,
    qid: str = "",
    skid: str = "",
    patterns: Iterable[ExprRef | PatternRef] = (),
    no_patterns: Iterable[ExprRef] = (),
) -> QuantifierRef:
    """`body` holds for all values of the constants `vs`. `skid` has no effect."""
    return _quantifier("forall", vs, body, weight, qid, patterns, no_patterns)


def Exists(
    vs: ExprRef | Iterable[ExprRef],
    body: object,
    weight: int = 1,
    qid: str = "",
    skid: str = "",
    patterns: Iterable[ExprRef | PatternRef] = (),
    no_patterns: Iterable[ExprRef] = (),
) -> QuantifierRef:
    """`body` holds for some values of the constants `vs`. `skid` has no effect."""
    return _quantifier("exists", vs, body, weight, qid, patterns, no_patterns)
