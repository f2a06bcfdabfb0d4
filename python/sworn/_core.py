"""Declared sorts, constants and functions, and the Boolean connectives."""

from __future__ import annotations

import itertools
import operator
from collections.abc import Iterable, Sequence
from typing import Any

from ._errors import Error
from ._terms import (
    BOOL,
    FALSE,
    TRUE,
    AstRef,
    BoolRef,
    BoolSortRef,
    ExprRef,
    FuncDeclRef,
    Role,
    SortRef,
    declaration,
    expect,
    flatten,
    formula,
    intern,
    make,
    replace,
    symbol_name,
    unify,
)

_fresh = itertools.count()


def DeclareSort(name: str | int) -> SortRef:
    """An uninterpreted sort."""
    text = symbol_name(name)
    return intern((SortRef, text), lambda: SortRef(text, ExprRef))


def _signature(signature: Sequence[Any]) -> tuple[tuple[SortRef, ...], SortRef]:
    sorts = [expect(sort, SortRef, "a sort") for sort in flatten(signature)]
    if not sorts:
        raise Error("a function needs at least the sort of its result")
    return tuple(sorts[:-1]), sorts[-1]


def Function(name: str | int, *signature: SortRef | Iterable[SortRef]) -> FuncDeclRef:
    """An uninterpreted function. The last sort is that of its result."""
    return declaration(Role.SYMBOL, symbol_name(name), *_signature(signature))


def FreshFunction(*signature: SortRef) -> FuncDeclRef:
    """A function that differs from every other."""
    return FuncDeclRef(Role.SYMBOL, f"f!{next(_fresh)}", *_signature(signature))


def Const(name: str | int, sort: SortRef) -> Any:
    """The constant with this name and sort."""
    return make(declaration(Role.SYMBOL, symbol_name(name), (), sort), (), sort)


def Consts(names: str | Iterable[str], sort: SortRef) -> list[Any]:
    """A constant for each name. In one string, spaces separate the names."""
    return [Const(name, sort) for name in (names.split() if isinstance(names, str) else names)]


def FreshConst(sort: SortRef, prefix: str = "c") -> Any:
    """A constant that differs from every other."""
    return FuncDeclRef(Role.SYMBOL, f"{prefix}!{next(_fresh)}", *_signature([sort]))()


def vector(prefix: str, size: int, sort: SortRef) -> list[Any]:
    return [Const(f"{prefix}__{index}", sort) for index in range(size)]


def BoolSort() -> BoolSortRef:
    return BOOL


def BoolVal(value: object) -> BoolRef:
    return TRUE if value else FALSE


def Bool(name: str | int) -> BoolRef:
    return expect(Const(name, BOOL), BoolRef, "a formula")


def Bools(names: str | Iterable[str]) -> list[BoolRef]:
    return Consts(names, BOOL)


def BoolVector(prefix: str, size: int) -> list[BoolRef]:
    return vector(prefix, size, BOOL)


def FreshBool(prefix: str = "b") -> BoolRef:
    return expect(FreshConst(BOOL, prefix), BoolRef, "a formula")


def formulas(args: Sequence[object]) -> list[BoolRef]:
    return list(map(BOOL.cast, flatten(args)))


def And(*args: object) -> BoolRef:
    parts = formulas(args)
    return formula("and", *parts) if parts else TRUE


def Or(*args: object) -> BoolRef:
    parts = formulas(args)
    return formula("or", *parts) if parts else FALSE


def Not(a: object) -> BoolRef:
    return formula("not", BOOL.cast(a))


def Implies(a: object, b: object) -> BoolRef:
    return formula("=>", BOOL.cast(a), BOOL.cast(b))


def Xor(a: object, b: object) -> BoolRef:
    return formula("xor", BOOL.cast(a), BOOL.cast(b))


def If(condition: object, a: object, b: object) -> Any:
    branches = unify(a, b)
    return make("ite", (BOOL.cast(condition), *branches), branches[0]._sort)


def Distinct(*args: object) -> BoolRef:
    terms = unify(*flatten(args))
    return formula("distinct", *terms) if len(terms) > 1 else TRUE


def _whole(value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise Error(f"expected a Python integer, found {value!r}") from None


def _pseudo_boolean(name: str, pairs: Iterable[tuple[object, object]], bound: object) -> BoolRef:
    """SMT-LIB's indices have no sign, so -c times p is written as c times (not p), less c."""
    parts, weights, limit = [], [], _whole(bound)
    for part, weight in ((BOOL.cast(part), _whole(weight)) for part, weight in pairs):
        parts.append(part if weight >= 0 else ~part)
        weights.append(abs(weight))
        limit -= min(weight, 0)
    if limit < 0 or not parts:
        return BoolVal({"pble": limit >= 0, "pbge": limit <= 0, "pbeq": limit == 0}[name])
    if name != "pbeq" and set(weights) == {1}:
        return formula(f"(_ {'at-most' if name == 'pble' else 'at-least'} {limit})", *parts)
    return formula(f"(_ {name} {limit} {' '.join(map(str, weights))})", *parts)


def _cardinality(name: str, args: Sequence[object]) -> BoolRef:
    if not (args := flatten(args)):
        raise Error("expected formulas and then a bound")
    return _pseudo_boolean(name, [(part, 1) for part in flatten(args[:-1])], args[-1])


def AtMost(*args: object) -> BoolRef:
    """At most k of the formulas hold, where k is the last argument."""
    return _cardinality("pble", args)


def AtLeast(*args: object) -> BoolRef:
    """At least k of the formulas hold, where k is the last argument."""
    return _cardinality("pbge", args)


def PbLe(args: Iterable[tuple[object, int]], k: int) -> BoolRef:
    """The weights of the formulas that hold add up to at most k."""
    return _pseudo_boolean("pble", args, k)


def PbGe(args: Iterable[tuple[object, int]], k: int) -> BoolRef:
    """The weights of the formulas that hold add up to at least k."""
    return _pseudo_boolean("pbge", args, k)


def PbEq(args: Iterable[tuple[object, int]], k: int) -> BoolRef:
    """The weights of the formulas that hold add up to k."""
    return _pseudo_boolean("pbeq", args, k)


def eq(a: AstRef, b: AstRef) -> bool:
    """Whether the two have the same structure."""
    return a is b


def substitute(term: ExprRef, *pairs: Any) -> Any:
    """Replaces the first term of each pair by the second."""
    if len(pairs) == 1 and not (isinstance(pairs[0], tuple) and isinstance(pairs[0][0], ExprRef)):
        pairs = tuple(pairs[0])
    images = {old: expect(old, ExprRef, "a term")._sort.cast(new) for old, new in pairs}
    return replace(expect(term, ExprRef, "a term"), images)
