"""Bit-vectors. As in z3py, the operators `<`, `/`, `%` and `>>` are the signed ones."""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from typing import Any

from ._arithmetic import INT, ArithRef, digits, fraction
from ._core import And, Const, Consts, If, Implies, Not
from ._errors import Error
from ._terms import BoolRef, ExprRef, SortRef, expect, flatten, formula, intern, make, unify


class BitVecSortRef(SortRef):
    """The words of one width."""

    __slots__ = ("_width",)

    def __init__(self, width: int) -> None:
        super().__init__("bv", BitVecRef)
        self._width = width

    def size(self) -> int:
        return self._width

    def cast(self, value: object) -> Any:
        return super().cast(value) if isinstance(value, ExprRef) else BitVecVal(value, self)

    def __repr__(self) -> str:
        return f"BitVec({self._width})"


def _word(value: object) -> BitVecRef:
    return expect(value, BitVecRef, "a bit-vector")


def _words(a: object, b: object) -> tuple[BitVecRef, BitVecRef]:
    left, right = unify(a, b)
    return _word(left), right


def operation(head: str, a: object, b: object) -> BitVecRef:
    """A binary operator whose result has the width of its arguments."""
    args = _words(a, b)
    return _word(make(head, args, args[0]._sort))


def predicate(head: str, a: object, b: object) -> BoolRef:
    return formula(head, *_words(a, b))


def _unary(head: str, a: object, width: int) -> BitVecRef:
    return _word(make(head, (_word(a),), BitVecSort(width)))


def _count(value: object, least: int = 0) -> int:
    if (count := expect(value, int, "a Python integer")) < least:
        raise Error(f"expected at least {least}, found {count}")
    return int(count)


class BitVecRef(ExprRef):
    """A bit-vector term."""

    __slots__ = ()
    _sort: BitVecSortRef

    def size(self) -> int:
        return self._sort._width

    def __add__(self, other: object) -> BitVecRef:
        return operation("bvadd", self, other)

    def __radd__(self, other: object) -> BitVecRef:
        return operation("bvadd", other, self)

    def __sub__(self, other: object) -> BitVecRef:
        return operation("bvsub", self, other)

    def __rsub__(self, other: object) -> BitVecRef:
        return operation("bvsub", other, self)

    def __mul__(self, other: object) -> BitVecRef:
        return operation("bvmul", self, other)

    def __rmul__(self, other: object) -> BitVecRef:
        return operation("bvmul", other, self)

    def __truediv__(self, other: object) -> BitVecRef:
        return operation("bvsdiv", self, other)

    def __rtruediv__(self, other: object) -> BitVecRef:
        return operation("bvsdiv", other, self)

    def __mod__(self, other: object) -> BitVecRef:
        return operation("bvsmod", self, other)

    def __rmod__(self, other: object) -> BitVecRef:
        return operation("bvsmod", other, self)

    def __and__(self, other: object) -> BitVecRef:
        return operation("bvand", self, other)

    def __rand__(self, other: object) -> BitVecRef:
        return operation("bvand", other, self)

    def __or__(self, other: object) -> BitVecRef:
        return operation("bvor", self, other)

    def __ror__(self, other: object) -> BitVecRef:
        return operation("bvor", other, self)

    def __xor__(self, other: object) -> BitVecRef:
        return operation("bvxor", self, other)

    def __rxor__(self, other: object) -> BitVecRef:
        return operation("bvxor", other, self)

    def __lshift__(self, other: object) -> BitVecRef:
        return operation("bvshl", self, other)

    def __rlshift__(self, other: object) -> BitVecRef:
        return operation("bvshl", other, self)

    def __rshift__(self, other: object) -> BitVecRef:
        return operation("bvashr", self, other)

    def __rrshift__(self, other: object) -> BitVecRef:
        return operation("bvashr", other, self)

    def __neg__(self) -> BitVecRef:
        return _unary("bvneg", self, self.size())

    def __pos__(self) -> BitVecRef:
        return self

    def __invert__(self) -> BitVecRef:
        return _unary("bvnot", self, self.size())

    def __le__(self, other: object) -> BoolRef:
        return predicate("bvsle", self, other)

    def __lt__(self, other: object) -> BoolRef:
        return predicate("bvslt", self, other)

    def __ge__(self, other: object) -> BoolRef:
        return predicate("bvsge", self, other)

    def __gt__(self, other: object) -> BoolRef:
        return predicate("bvsgt", self, other)


class BitVecNumRef(BitVecRef):
    """A bit-vector literal."""

    __slots__ = ()
    _value: int

    def as_long(self) -> int:
        return self._value

    def as_signed_long(self) -> int:
        return self._value - (self._value >> (self.size() - 1) << self.size())

    def as_string(self) -> str:
        return digits(self._value)

    def as_binary_string(self) -> str:
        return format(self._value, "b")


def BitVecSort(width: int) -> BitVecSortRef:
    return intern((BitVecSortRef, _count(width, 1)), lambda: BitVecSortRef(int(width)))


def _sort_of(width: int | BitVecSortRef) -> BitVecSortRef:
    return width if isinstance(width, BitVecSortRef) else BitVecSort(width)


def BitVecVal(value: object, width: int | BitVecSortRef) -> BitVecNumRef:
    """The word that is `value` modulo 2 to the width."""
    sort = _sort_of(width)
    bits = sort._width
    number = (value if type(value) is int else int(fraction(value))) & ((1 << bits) - 1)
    text = f"#b{number:0{bits}b}" if bits % 4 else f"#x{number:0{bits // 4}x}"
    result: BitVecNumRef = make(text, (), sort, BitVecNumRef, number)
    return result


def BitVec(name: str | int, width: int | BitVecSortRef) -> BitVecRef:
    return _word(Const(name, _sort_of(width)))


def BitVecs(names: str | Iterable[str], width: int | BitVecSortRef) -> list[BitVecRef]:
    return Consts(names, _sort_of(width))


def Concat(*args: object) -> BitVecRef:
    """The words one after another, the most significant first."""
    if len(words := [_word(arg) for arg in flatten(args)]) < 2:
        raise Error("Concat needs at least two bit-vectors")
    return reduce(lambda a, b: make("concat", (a, b), BitVecSort(a.size() + b.size())), words)


def Extract(high: int, low: int, a: BitVecRef) -> BitVecRef:
    """The bits from `high` down to `low`, both included."""
    if not _count(low) <= _count(high) < _word(a).size():
        raise Error(f"cannot extract the bits {high} to {low} of {a.sort()}")
    return _unary(f"(_ extract {high:d} {low:d})", a, high - low + 1)


def ZeroExt(count: int, a: BitVecRef) -> BitVecRef:
    return _unary(f"(_ zero_extend {_count(count)})", a, _word(a).size() + count)


def SignExt(count: int, a: BitVecRef) -> BitVecRef:
    return _unary(f"(_ sign_extend {_count(count)})", a, _word(a).size() + count)


def RepeatBitVec(count: int, a: BitVecRef) -> BitVecRef:
    return _unary(f"(_ repeat {_count(count, 1)})", a, _word(a).size() * count)


def BVRedAnd(a: BitVecRef) -> BitVecRef:
    return _unary("bvredand", a, 1)


def BVRedOr(a: BitVecRef) -> BitVecRef:
    return _unary("bvredor", a, 1)


def ULE(a: object, b: object) -> BoolRef:
    return predicate("bvule", a, b)


def ULT(a: object, b: object) -> BoolRef:
    return predicate("bvult", a, b)


def UGE(a: object, b: object) -> BoolRef:
    return predicate("bvuge", a, b)


def UGT(a: object, b: object) -> BoolRef:
    return predicate("bvugt", a, b)


def UDiv(a: object, b: object) -> BitVecRef:
    return operation("bvudiv", a, b)


def URem(a: object, b: object) -> BitVecRef:
    return operation("bvurem", a, b)


def SRem(a: object, b: object) -> BitVecRef:
    return operation("bvsrem", a, b)


def LShR(a: object, b: object) -> BitVecRef:
    return operation("bvlshr", a, b)


def RotateLeft(a: object, b: object) -> BitVecRef:
    return operation("ext_rotate_left", a, b)


def RotateRight(a: object, b: object) -> BitVecRef:
    return operation("ext_rotate_right", a, b)


def BV2Int(a: BitVecRef, is_signed: bool = False) -> ArithRef:
    number: ArithRef = make("ubv_to_int", (_word(a),), INT)
    return If(a < 0, number - (1 << a.size()), number) if is_signed else number


def Int2BV(a: object, width: int) -> BitVecRef:
    return _word(make(f"(_ int_to_bv {_count(width, 1)})", (INT.cast(a),), BitVecSort(width)))


def BVAddNoOverflow(a: object, b: object, signed: bool) -> BoolRef:
    """The sum is not too large."""
    x, y = _words(a, b)
    return Implies(And(x > 0, y > 0), x + y > 0) if signed else Not(predicate("bvuaddo", x, y))


def BVAddNoUnderflow(a: object, b: object) -> BoolRef:
    """The signed sum is not too small."""
    x, y = _words(a, b)
    return Implies(And(x < 0, y < 0), x + y < 0)


def BVSubNoOverflow(a: object, b: object) -> BoolRef:
    """The signed difference is not too large."""
    x, y = _words(a, b)
    return Implies(And(x >= 0, y < 0), x - y >= 0)


def BVSubNoUnderflow(a: object, b: object, signed: bool) -> BoolRef:
    """The difference is not too small."""
    x, y = _words(a, b)
    return Implies(And(x < 0, y > 0), x - y < 0) if signed else ULE(y, x)


def BVMulNoOverflow(a: object, b: object, signed: bool) -> BoolRef:
    """The product is not too large."""
    x, y = _words(a, b)
    if signed:
        return Implies((x < 0) == (y < 0), Not(predicate("bvsmulo", x, y)))
    return Not(predicate("bvumulo", x, y))


def BVMulNoUnderflow(a: object, b: object) -> BoolRef:
    """The signed product is not too small."""
    x, y = _words(a, b)
    return Implies((x < 0) != (y < 0), Not(predicate("bvsmulo", x, y)))


def BVSDivNoOverflow(a: object, b: object) -> BoolRef:
    return Not(predicate("bvsdivo", a, b))


def BVSNegNoOverflow(a: BitVecRef) -> BoolRef:
    return Not(formula("bvnego", _word(a)))
