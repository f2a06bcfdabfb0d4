"""Arrays."""

from __future__ import annotations

from typing import Any

from ._core import Const
from ._errors import Unsupported
from ._terms import ExprRef, Role, SortRef, as_term, declaration, expect, intern, make

_ONE_INDEX = "arrays with several indices are not supported; nest them, or index by a tuple sort"


class ArraySortRef(SortRef):
    """The total maps from one sort to another."""

    __slots__ = ("_element", "_index")

    def __init__(self, index: SortRef, element: SortRef) -> None:
        super().__init__("Array", ArrayRef)
        self._index, self._element = index, element

    def domain(self) -> SortRef:
        return self._index

    def range(self) -> SortRef:
        return self._element

    def __repr__(self) -> str:
        return f"Array({self._index}, {self._element})"


class ArrayRef(ExprRef):
    """An array term. `a[i]` is `Select(a, i)`."""

    __slots__ = ()
    _sort: ArraySortRef
    # Or Python would iterate by `a[0]`, `a[1]` and so on for ever.
    __iter__ = None

    def domain(self) -> SortRef:
        return self._sort._index

    def range(self) -> SortRef:
        return self._sort._element

    def __getitem__(self, index: object) -> Any:
        if isinstance(index, tuple):
            raise Unsupported(_ONE_INDEX)
        return make("select", (self, self.domain().cast(index)), self.range())


def _array(value: object) -> ArrayRef:
    return expect(value, ArrayRef, "an array")


def ArraySort(index: SortRef, element: SortRef, *more: SortRef) -> ArraySortRef:
    if more:
        raise Unsupported(_ONE_INDEX)
    key = (ArraySortRef, expect(index, SortRef, "a sort"), expect(element, SortRef, "a sort"))
    return intern(key, lambda: ArraySortRef(index, element))


def Array(name: str | int, index: SortRef, element: SortRef, *more: SortRef) -> ArrayRef:
    return _array(Const(name, ArraySort(index, element, *more)))


def Select(array: ArrayRef, index: object) -> Any:
    return _array(array)[index]


def Store(array: ArrayRef, index: object, value: object) -> ArrayRef:
    """The array that has `value` at `index`, and agrees with `array` elsewhere."""
    args = (_array(array), array.domain().cast(index), array.range().cast(value))
    return _array(make("store", args, array._sort))


Update = Store


def K(index: SortRef, value: object) -> ArrayRef:
    """The array that has `value` everywhere."""
    element = as_term(value)
    sort = ArraySort(index, element._sort)
    return _array(declaration(Role.CONSTANT_ARRAY, "const", (element._sort,), sort)(element))
