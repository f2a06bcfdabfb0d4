"""Algebraic datatypes. Each one that is created is a new sort, whatever its name."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from ._errors import Error
from ._terms import BOOL, ExprRef, FuncDeclRef, Role, SortRef, expect, flatten, symbol_name


class DatatypeRef(ExprRef):
    """A term of a datatype."""

    __slots__ = ()


class Variant(NamedTuple):
    constructor: FuncDeclRef
    recognizer: FuncDeclRef
    accessors: list[FuncDeclRef]


class DatatypeSortRef(SortRef):
    """A datatype. Its constructors, accessors and recognizers (`is_cons`) are its attributes."""

    def __init__(self, name: str) -> None:
        super().__init__(name, DatatypeRef)
        self._variants: list[Variant] = []
        # The datatypes that were created together with it, and may refer to it.
        self._group: list[DatatypeSortRef] = []
        # A constructor that leads to a finite value, if the same choice is made for its fields.
        self._base: FuncDeclRef | None = None

    def num_constructors(self) -> int:
        return len(self._variants)

    def constructor(self, index: int) -> FuncDeclRef:
        return self._variants[index].constructor

    def recognizer(self, index: int) -> FuncDeclRef:
        return self._variants[index].recognizer

    def accessor(self, index: int, field: int) -> FuncDeclRef:
        return self._variants[index].accessors[field]

    def __getattr__(self, name: str) -> Any:
        raise AttributeError(f"the datatype has no constructor, accessor or recognizer {name!r}")

    def _add(self, name: str, fields: Sequence[tuple[str, SortRef]]) -> None:
        constructor = FuncDeclRef(Role.CONSTRUCTOR, name, tuple(sort for _, sort in fields), self)
        recognizer = FuncDeclRef(Role.RECOGNIZER, "is", (self,), BOOL, constructor)
        accessors = [
            FuncDeclRef(Role.ACCESSOR, field, (self,), sort, constructor) for field, sort in fields
        ]
        self._variants.append(Variant(constructor, recognizer, accessors))
        members: dict[str, object] = {accessor._name: accessor for accessor in accessors}
        members |= {name: constructor if fields else constructor(), f"is_{name}": recognizer}
        own = ("_variants", "_group", "_base", "_mismatch", "_join", "cast")
        vars(self).update({key: member for key, member in members.items() if key not in own})


def variant_of(constructor: FuncDeclRef) -> Variant:
    sort = expect(constructor._range, DatatypeSortRef, "a datatype")
    return next(variant for variant in sort._variants if variant.constructor is constructor)


class Datatype:
    """The description of a datatype: `declare` each constructor, and then `create` the sort."""

    def __init__(self, name: str) -> None:
        self.name = symbol_name(name)
        self._constructors: list[tuple[str, list[tuple[str, SortRef | Datatype]]]] = []

    def declare(self, name: str, *fields: tuple[str, SortRef | Datatype]) -> None:
        """Adds a constructor. A field is the name of its accessor, and its sort."""
        for field in fields:
            if len(expect(field, tuple, "a name and a sort")) != 2:
                raise Error(f"expected a name and a sort, found {field!r}")
            if not isinstance(field[1], Datatype):
                expect(field[1], SortRef, "a sort")
        named = [(symbol_name(accessor), sort) for accessor, sort in fields]
        self._constructors.append((symbol_name(name), named))

    def create(self) -> DatatypeSortRef:
        return CreateDatatypes(self)[0]

    def __repr__(self) -> str:
        return f"Datatype({self.name}, {len(self._constructors)} constructors)"


def CreateDatatypes(*descriptions: Datatype | Iterable[Datatype]) -> tuple[DatatypeSortRef, ...]:
    """Creates datatypes that may refer to one another."""
    given = [expect(item, Datatype, "a Datatype") for item in flatten(descriptions)]
    sorts = {description: DatatypeSortRef(description.name) for description in given}
    group = list(sorts.values())

    def resolve(sort: SortRef | Datatype) -> SortRef:
        if isinstance(sort, Datatype) and sort not in sorts:
            raise Error(f"the datatype {sort.name} must be created in the same call, or before")
        return sorts[sort] if isinstance(sort, Datatype) else sort

    for description, sort in sorts.items():
        sort._group = group
        for name, fields in description._constructors:
            sort._add(name, [(accessor, resolve(field)) for accessor, field in fields])
    _find_bases(group)
    return tuple(group)


def _find_bases(group: list[DatatypeSortRef]) -> None:
    empty = set(group)
    while empty:
        found = [
            (sort, variant.constructor)
            for sort in empty
            for variant in reversed(sort._variants)
            if empty.isdisjoint(variant.constructor._domain)
        ]
        if not found:
            raise Error(f"the datatype {min(sort._name for sort in empty)} has no finite value")
        for sort, constructor in found:
            sort._base = constructor
            empty.discard(sort)


def EnumSort(name: str, values: Iterable[str]) -> tuple[DatatypeSortRef, list[DatatypeRef]]:
    """A sort with exactly these values, and the values."""
    description = Datatype(name)
    for value in values:
        description.declare(value)
    sort = description.create()
    return sort, [variant.constructor() for variant in sort._variants]


def TupleSort(
    name: str, sorts: Iterable[SortRef]
) -> tuple[DatatypeSortRef, FuncDeclRef, list[FuncDeclRef]]:
    """A sort of tuples, its constructor and its projections."""
    description = Datatype(name)
    description.declare(name, *[(f"project{index}", sort) for index, sort in enumerate(sorts)])
    sort = description.create()
    return sort, sort._variants[0].constructor, list(sort._variants[0].accessors)
