"""Integers and reals. As in z3py, `/` on integers is SMT-LIB's `div`, and `%` is its `mod`."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from functools import reduce
from numbers import Integral, Rational
from typing import Any

from ._core import Const, Consts, FreshConst, If, vector
from ._errors import Error, Unsupported
from ._terms import (
    BOOL,
    BoolRef,
    ExprRef,
    SortRef,
    as_term,
    expect,
    flatten,
    formula,
    make,
    unify,
)


def digits(number: int) -> str:
    """`str`, without Python's limit on the length."""
    return str(number) if number.bit_length() < 2000 else format(Decimal(number), "f")


def fraction(value: object) -> Fraction:
    """A Python number or its text. A float is the decimal that it prints as."""
    try:
        if isinstance(value, Rational):
            return Fraction(int(value.numerator), int(value.denominator))
        if isinstance(value, (str, float, Decimal)):
            numerator, _, denominator = str(value).partition("/")
            return Fraction(Decimal(numerator)) / Fraction(Decimal(denominator or 1))
    except (ArithmeticError, ValueError):
        pass
    raise Error(f"expected a number, found {value!r}")


def literal(value: object) -> ExprRef:
    if isinstance(value, bool):
        return expect(BOOL.cast(value), BoolRef, "a formula")
    if isinstance(value, str):
        raise Unsupported("strings are not supported")
    return IntVal(value) if isinstance(value, Integral) else RealVal(value)


class ArithSortRef(SortRef):
    """Int or Real."""

    __slots__ = ()

    def is_int(self) -> bool:
        return self is INT

    def is_real(self) -> bool:
        return self is REAL

    def cast(self, value: object) -> Any:
        if not isinstance(value, ExprRef):
            if self is INT and not isinstance(value, int) and fraction(value).denominator != 1:
                raise self._mismatch(value)
            return IntVal(value) if self is INT else RealVal(value)
        if value._sort is self:
            return value
        if value._sort is BOOL:
            return self.cast(If(value, 1, 0))
        if value._sort is INT:
            return make("to_real", (value,), REAL)
        raise self._mismatch(value)

    def _join(self, other: SortRef) -> SortRef:
        return REAL if other is REAL else self


def _apply(head: str, *values: object) -> ArithRef:
    args = unify(*values)
    sort = expect(args[0], ArithRef, "a number")._sort
    if head == "/" and sort is INT:
        head = "div"
    elif head == "mod" and sort is REAL:
        raise Error("% needs integers")
    result: ArithRef = make(head, args, sort)
    return result


class ArithRef(ExprRef):
    """An integer or real term."""

    __slots__ = ()

    def is_int(self) -> bool:
        return self._sort is INT

    def is_real(self) -> bool:
        return self._sort is REAL

    def __add__(self, other: object) -> ArithRef:
        return _apply("+", self, other)

    def __radd__(self, other: object) -> ArithRef:
        return _apply("+", other, self)

    def __sub__(self, other: object) -> ArithRef:
        return _apply("-", self, other)

    def __rsub__(self, other: object) -> ArithRef:
        return _apply("-", other, self)

    def __mul__(self, other: object) -> ArithRef:
        return If(other, self, 0) if isinstance(other, BoolRef) else _apply("*", self, other)

    def __rmul__(self, other: object) -> ArithRef:
        return _apply("*", other, self)

    def __truediv__(self, other: object) -> ArithRef:
        return _apply("/", self, other)

    def __rtruediv__(self, other: object) -> ArithRef:
        return _apply("/", other, self)

    def __mod__(self, other: object) -> ArithRef:
        return _apply("mod", self, other)

    def __rmod__(self, other: object) -> ArithRef:
        return _apply("mod", other, self)

    def __pow__(self, other: object) -> ArithRef:
        exponent = as_term(other)._value
        if exponent is None or exponent < 1 or exponent != int(exponent):
            raise Unsupported("** is supported only with a positive whole number as the exponent")
        power = self
        for bit in bin(int(exponent))[3:]:
            power = power * power * self if bit == "1" else power * power
        return power

    def __rpow__(self, other: object) -> ArithRef:
        return expect(as_term(other), ArithRef, "a number") ** self

    def __neg__(self) -> ArithRef:
        return _apply("-", self)

    def __pos__(self) -> ArithRef:
        return self

    def __abs__(self) -> ArithRef:
        return expect(Abs(self), ArithRef, "a number")

    def __le__(self, other: object) -> BoolRef:
        return formula("<=", *unify(self, other))

    def __lt__(self, other: object) -> BoolRef:
        return formula("<", *unify(self, other))

    def __ge__(self, other: object) -> BoolRef:
        return formula(">=", *unify(self, other))

    def __gt__(self, other: object) -> BoolRef:
        return formula(">", *unify(self, other))


class IntNumRef(ArithRef):
    """An integer literal."""

    __slots__ = ()
    _value: int

    def as_long(self) -> int:
        return self._value

    def as_string(self) -> str:
        return digits(self._value)

    def as_binary_string(self) -> str:
        return format(self._value, "b")


class RatNumRef(ArithRef):
    """A real literal."""

    __slots__ = ()
    _value: Fraction

    def numerator(self) -> IntNumRef:
        return IntVal(self._value.numerator)

    def denominator(self) -> IntNumRef:
        return IntVal(self._value.denominator)

    def numerator_as_long(self) -> int:
        return self._value.numerator

    def denominator_as_long(self) -> int:
        return self._value.denominator

    def is_int_value(self) -> bool:
        return self._value.denominator == 1

    def as_long(self) -> int:
        if not self.is_int_value():
            raise Error(f"{self} is not an integer")
        return self._value.numerator

    def as_fraction(self) -> Fraction:
        return self._value

    def py_value(self) -> float:
        return float(self._value)

    def as_string(self) -> str:
        text = digits(self._value.numerator)
        return text if self.is_int_value() else f"{text}/{digits(self._value.denominator)}"

    def as_decimal(self, precision: int) -> str:
        """At most this many places. A final `?` says that some are cut off."""
        scaled = abs(self._value) * 10**precision
        whole, places = divmod(math.floor(scaled), 10**precision)
        text = f"{'-' * (self._value < 0)}{digits(whole)}.{digits(places).zfill(precision)}"
        return text.rstrip("0").rstrip(".") if scaled.denominator == 1 else text + "?"


INT = ArithSortRef("Int", ArithRef)
REAL = ArithSortRef("Real", ArithRef)


def IntSort() -> ArithSortRef:
    return INT


def RealSort() -> ArithSortRef:
    return REAL


def IntVal(value: object) -> IntNumRef:
    number = value if type(value) is int else int(fraction(value))
    text = digits(number) if number >= 0 else f"(- {digits(-number)})"
    result: IntNumRef = make(text, (), INT, IntNumRef, number)
    return result


def RealVal(value: object) -> RatNumRef:
    """A real literal, from a number or from text such as "1/3" or "0.25"."""
    number = fraction(value)
    text = f"{digits(abs(number.numerator))}.0"
    if number.denominator != 1:
        text = f"(/ {text} {digits(number.denominator)}.0)"
    result: RatNumRef = make(text if number >= 0 else f"(- {text})", (), REAL, RatNumRef, number)
    return result


def RatVal(numerator: int | str, denominator: int | str) -> RatNumRef:
    if not fraction(denominator):
        raise Error("the denominator is zero")
    return RealVal(fraction(numerator) / fraction(denominator))


Q = RatVal


def Int(name: str | int) -> ArithRef:
    return expect(Const(name, INT), ArithRef, "a number")


def Ints(names: str | Iterable[str]) -> list[ArithRef]:
    return Consts(names, INT)


def IntVector(prefix: str, size: int) -> list[ArithRef]:
    return vector(prefix, size, INT)


def FreshInt(prefix: str = "x") -> ArithRef:
    return expect(FreshConst(INT, prefix), ArithRef, "a number")


def Real(name: str | int) -> ArithRef:
    return expect(Const(name, REAL), ArithRef, "a number")


def Reals(names: str | Iterable[str]) -> list[ArithRef]:
    return Consts(names, REAL)


def RealVector(prefix: str, size: int) -> list[ArithRef]:
    return vector(prefix, size, REAL)


def FreshReal(prefix: str = "b") -> ArithRef:
    return expect(FreshConst(REAL, prefix), ArithRef, "a number")


def ToReal(a: object) -> ArithRef:
    return expect(REAL.cast(INT.cast(a)), ArithRef, "a number")


def ToInt(a: object) -> ArithRef:
    """The floor of a real."""
    return expect(make("to_int", (REAL.cast(a),), INT), ArithRef, "a number")


def IsInt(a: object) -> BoolRef:
    return formula("is_int", REAL.cast(a))


def Abs(a: Any) -> Any:
    return If(a > 0, a, -a)


def _fold(head: str, combine: Callable[[Any, Any], Any], unit: int, args: Sequence[Any]) -> Any:
    values = flatten(args)
    if not any(isinstance(value, ExprRef) for value in values):
        return reduce(combine, values, unit)
    terms = unify(*[INT.cast(value) if isinstance(value, BoolRef) else value for value in values])
    if isinstance(terms[0], ArithRef) and len(terms) > 1:
        return make(head, terms, terms[0]._sort)
    return reduce(combine, terms)


def Sum(*args: object) -> Any:
    """The sum of numbers, of bit-vectors, or of formulas that count as 0 or 1."""
    return _fold("+", operator.add, 0, args)


def Product(*args: object) -> Any:
    return _fold("*", operator.mul, 1, args)
