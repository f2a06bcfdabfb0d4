"""Sorts, declarations and terms. All three are hash-consed, so equal means identical.

A term's head is an operator's SMT-LIB text, a declaration, or a quantifier's binder. Nothing here
belongs to a solver: each solver writes the terms that it is given as SMT-LIB.
"""

from __future__ import annotations

import itertools
import threading
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar
from weakref import ref

from ._errors import Error

if TYPE_CHECKING:
    from ._quantifiers import Binder

# A term of this many nodes or more, counted as a tree, is worth a name when it is shared.
# Only smaller ones may be walked by recursion.
LARGE = 16

_T = TypeVar("_T")
_Ast = TypeVar("_Ast", bound="AstRef")
_serials = itertools.count()


class _Table(dict[Hashable, ref[Any]]):
    """Weak references by key. A `WeakValueDictionary` would double the cost of making a term."""

    _limit = 1024
    _lock = threading.RLock()

    def keep(self, key: Hashable, new: _T) -> _T:
        """Enters `new`, unless another thread has been first. It sweeps each time it doubles."""
        with self._lock:
            entry = self.get(key)
            first: _T | None = entry() if entry else None
            if first is not None:
                return first
            self[key] = ref(new)
            if len(self) > self._limit:
                for dead in [key for key, entry in self.items() if entry() is None]:
                    del self[dead]
                self._limit = 2 * len(self) + 1024
        return new


_table = _Table()


def intern(key: Hashable, create: Callable[[], _Ast]) -> _Ast:
    """The living object with this key, or a new one."""
    entry = _table.get(key)
    found: _Ast | None = entry() if entry else None
    return _table.keep(key, create()) if found is None else found


def symbol_name(name: str | int) -> str:
    """A name as text. z3py also takes numbers."""
    if isinstance(name, int):
        return f"k!{name}"
    if not isinstance(name, str):
        raise Error(f"a name must be a string or an integer, not {type(name).__name__}")
    return name


class AstRef:
    """A sort, a declaration or a term."""

    __slots__ = ("__weakref__", "_id")
    _id: int

    def eq(self, other: AstRef) -> bool:
        """Whether the two have the same structure."""
        return self is other

    def get_id(self) -> int:
        """A number that no other structure has."""
        return self._id

    def hash(self) -> int:
        return self._id

    def sexpr(self) -> str:
        """The SMT-LIB text."""
        from ._script import sexpr

        return sexpr(self)

    def __copy__(self: _T) -> _T:
        return self

    def __deepcopy__(self: _T, memo: object) -> _T:
        return self

    def __reduce__(self) -> NoReturn:
        raise TypeError("terms cannot be pickled; use to_smt2 and from_string")


class SortRef(AstRef):
    """A sort. This class itself is that of the declared sorts."""

    __slots__ = ("_name", "_term_class")

    def __init__(self, name: str, term_class: type[ExprRef]) -> None:
        self._id = next(_serials)
        self._name = name
        self._term_class = term_class

    def name(self) -> str:
        return self._name

    def cast(self, value: object) -> Any:
        """`value` as a term of this sort, if it is one or can stand for one."""
        if isinstance(value, ExprRef) and value._sort is self:
            return value
        raise self._mismatch(value)

    def _mismatch(self, value: object) -> Error:
        found = value._sort if isinstance(value, ExprRef) else f"Python's {type(value).__name__}"
        return Error(f"sort mismatch: expected {self}, found {found}")

    def _join(self, other: SortRef) -> SortRef:
        """The sort to which terms of both sorts are cast. The cast fails if there is none."""
        return self

    def __repr__(self) -> str:
        return self._name


class Role(Enum):
    """What a declaration stands for."""

    SYMBOL = auto()
    OPERATOR = auto()
    BOUND = auto()
    ELEMENT = auto()
    CONSTANT_ARRAY = auto()
    CONSTRUCTOR = auto()
    ACCESSOR = auto()
    RECOGNIZER = auto()


class FuncDeclRef(AstRef):
    """A function or a constant. Calling it makes a term."""

    __slots__ = ("_detail", "_domain", "_name", "_range", "_role")

    def __init__(
        self, role: Role, name: str, domain: tuple[SortRef, ...], range: SortRef, detail: Any = None
    ) -> None:
        self._id = next(_serials)
        self._role = role
        self._name = name
        self._domain = domain
        self._range = range
        # An operator's text, an element's index, or the constructor of an accessor or recognizer.
        self._detail = detail

    def name(self) -> str:
        return self._name

    def arity(self) -> int:
        return len(self._domain)

    def domain(self, index: int) -> SortRef:
        return self._domain[index]

    def range(self) -> SortRef:
        return self._range

    def __call__(self, *args: object) -> Any:
        given = flatten(args)
        if len(given) != len(self._domain):
            raise Error(f"{self._name} takes {len(self._domain)} arguments, not {len(given)}")
        terms = tuple([sort.cast(arg) for sort, arg in zip(self._domain, given, strict=True)])
        if self._role is not Role.OPERATOR:
            return make(self, terms, self._range)
        return make(self._detail, terms, self._range) if terms else self._detail

    def __repr__(self) -> str:
        return self._name


def declaration(
    role: Role, name: str, domain: tuple[SortRef, ...], range: SortRef, detail: Hashable = None
) -> FuncDeclRef:
    sorts = [sort._id for sort in domain] if domain else ()
    key = (role._value_, name, detail, expect(range, SortRef, "a sort")._id, *sorts)
    return intern(key, lambda: FuncDeclRef(role, name, domain, range, detail))


class ExprRef(AstRef):
    """A term."""

    __slots__ = ("_args", "_head", "_size", "_sort", "_value")
    _args: tuple[ExprRef, ...]
    _head: str | FuncDeclRef | Binder
    _size: int
    _sort: SortRef
    _value: Any

    def sort(self) -> Any:
        return self._sort

    def decl(self) -> FuncDeclRef:
        """The function that the term applies."""
        head = self._head
        if isinstance(head, FuncDeclRef):
            return head
        if not isinstance(head, str):
            raise Error("a quantifier has no declaration")
        from ._show import operator_name

        domain = tuple(arg._sort for arg in self._args)
        detail = head if self._args else self
        return declaration(Role.OPERATOR, operator_name(self), domain, self._sort, detail)

    def num_args(self) -> int:
        return len(self._args)

    def arg(self, index: int) -> Any:
        return self._args[index]

    def children(self) -> list[Any]:
        return list(self._args)

    def py_value(self) -> Any:
        """The Python value of a Boolean or numeric literal, and otherwise None."""
        return self._value

    def __eq__(self, other: object) -> Any:
        return False if other is None else make("=", unify(self, other), BOOL)

    def __ne__(self, other: object) -> Any:
        return True if other is None else make("distinct", unify(self, other), BOOL)

    def __hash__(self) -> int:
        return self._id

    def __bool__(self) -> bool:
        """As in z3py, an equation is true if its sides are one term. This makes `in` work."""
        if isinstance(self._value, bool):
            return self._value
        if self._head == "=":
            return self._args[0] is self._args[1]
        raise Error("Symbolic expressions cannot be cast to concrete Boolean values.")

    def __repr__(self) -> str:
        from ._show import show

        return show(self)


def make(
    head: str | FuncDeclRef | Binder,
    args: tuple[ExprRef, ...],
    sort: SortRef,
    term_class: type[ExprRef] | None = None,
    value: object = None,
) -> Any:
    """The term with this head and these arguments, whose sorts the caller has checked."""
    # Python's collector passes over a tuple that holds only numbers and strings.
    name = head._id if isinstance(head, FuncDeclRef) else head
    if len(args) == 2:
        key: Hashable = (name, args[0]._id, args[1]._id)
    else:
        key = (name, *[arg._id for arg in args]) if args else name
    entry = _table.get(key)
    term = entry() if entry else None
    if term is None:
        term = object.__new__(term_class or sort._term_class)
        term._id = next(_serials)
        term._head, term._args, term._sort, term._value = head, args, sort, value
        size = 1 if term_class is None or not args else LARGE
        for arg in args:
            size += arg._size
        term._size = size if size < LARGE else LARGE
        term = _table.keep(key, term)
    return term


def expect(value: object, kind: type[_T], what: str) -> _T:
    if not isinstance(value, kind):
        found = f"a term of sort {value._sort}" if isinstance(value, ExprRef) else repr(value)
        raise Error(f"expected {what}, found {found}")
    return value


def flatten(args: Sequence[Any]) -> Sequence[Any]:
    """The arguments of a call that takes them one by one, or in one collection."""
    if len(args) == 1 and not isinstance(args[0], (AstRef, str)) and isinstance(args[0], Iterable):
        return list(args[0])
    return args


def as_term(value: object) -> ExprRef:
    """A term, or the literal for a Python number or truth value."""
    if isinstance(value, ExprRef):
        return value
    from ._arithmetic import literal

    return literal(value)


def unify(*values: object) -> tuple[Any, ...]:
    """The values as terms of one sort, by z3py's coercions."""
    if len(values) == 2 and isinstance(first := values[0], ExprRef):
        second = values[1]
        if isinstance(second, ExprRef) and second._sort is first._sort:
            return values
        if type(second) is int:
            return first, first._sort.cast(second)
    sort: SortRef | None = None
    for value in values:
        if isinstance(value, ExprRef) and value._sort is not sort:
            sort = value._sort if sort is None else sort._join(value._sort)
    if sort is None:
        return unify(*map(as_term, values)) if values else ()
    for value in values:
        if not isinstance(value, (ExprRef, int, str)):
            sort = sort._join(as_term(value)._sort)
    return tuple([sort.cast(value) for value in values])


def subterms(root: ExprRef, enter: Callable[[ExprRef], bool] = lambda _: True) -> Iterator[ExprRef]:
    """Each subterm once, after its arguments. Those of a term that `enter` refuses are skipped."""
    seen: set[int] = set()
    stack = [(root, False)]
    while stack:
        term, ready = stack.pop()
        if ready:
            yield term
        elif term._id not in seen:
            seen.add(term._id)
            stack.append((term, True))
            if enter(term):
                stack.extend([(arg, False) for arg in reversed(term._args)])


def with_args(term: ExprRef, args: tuple[ExprRef, ...]) -> ExprRef:
    """The term with other arguments of the same sorts."""
    if all(new is old for new, old in zip(args, term._args, strict=True)):
        return term
    special = None if type(term) is term._sort._term_class else type(term)
    rebuilt: ExprRef = make(term._head, args, term._sort, special)
    return rebuilt


def replace(root: ExprRef, images: dict[ExprRef, ExprRef]) -> ExprRef:
    """Replaces each key of `images` by its image, all at once."""
    done = dict(images)
    for term in subterms(root, lambda term: term not in images):
        if term not in done:
            done[term] = with_args(term, tuple([done[arg] for arg in term._args]))
    return done[root]


class BoolRef(ExprRef):
    """A formula. In a sum or a product it counts as 0 or 1."""

    __slots__ = ()

    def __and__(self, other: object) -> BoolRef:
        return formula("and", self, BOOL.cast(other))

    def __or__(self, other: object) -> BoolRef:
        return formula("or", self, BOOL.cast(other))

    def __xor__(self, other: object) -> BoolRef:
        return formula("xor", self, BOOL.cast(other))

    def __invert__(self) -> BoolRef:
        return formula("not", self)

    def __add__(self, other: object) -> Any:
        return self._choose(1) + other

    def __radd__(self, other: object) -> Any:
        return self + other

    def __mul__(self, other: object) -> Any:
        return self._choose(other._choose(1) if isinstance(other, BoolRef) else other)

    def __rmul__(self, other: object) -> Any:
        return self * other

    def _choose(self, value: object) -> Any:
        branches = unify(value, 0)
        return make("ite", (self, *branches), branches[0]._sort)


class BoolSortRef(SortRef):
    """The sort of formulas."""

    __slots__ = ()

    def cast(self, value: object) -> Any:
        if isinstance(value, BoolRef):
            return value
        if isinstance(value, bool):
            return TRUE if value else FALSE
        raise self._mismatch(value)

    def _join(self, other: SortRef) -> SortRef:
        return other


def formula(operator: str, *args: ExprRef) -> BoolRef:
    result: BoolRef = make(operator, args, BOOL)
    return result


BOOL = BoolSortRef("Bool", BoolRef)
TRUE: BoolRef = make("true", (), BOOL, value=True)
FALSE: BoolRef = make("false", (), BOOL, value=False)
