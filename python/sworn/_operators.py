"""SMT-LIB's operators, as functions on terms."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial, reduce
from itertools import pairwise
from typing import Any

from . import _arithmetic as arith
from . import _bitvectors as bv
from . import _core as core
from ._arrays import Select, Store
from ._terms import expect, formula, make, unify

Builder = Callable[..., Any]


def _left(combine: Builder) -> Builder:
    return lambda first, second, *rest: reduce(combine, rest, combine(first, second))


def _chain(compare: Builder) -> Builder:
    def build(first: Any, second: Any, *rest: Any) -> Any:
        links = [compare(a, b) for a, b in pairwise((first, second, *rest))]
        return core.And(links) if rest else links[0]

    return build


def _order(head: str) -> Builder:
    """Python would turn `1 < x` round, because a literal's class is the more specific."""
    return _chain(lambda a, b: formula(head, *unify(_number(a), _number(b))))


def _number(a: object) -> arith.ArithRef:
    return expect(a, arith.ArithRef, "a number")


def _implies(first: Any, second: Any, *rest: Any) -> Any:
    return reduce(lambda b, a: core.Implies(a, b), reversed((first, second, *rest)))


def _minus(first: Any, *rest: Any) -> Any:
    """The negation of a literal is a literal, as is the quotient of two."""
    if rest or _number(first)._value is None:
        return reduce(operator.sub, rest, _number(first)) if rest else -first
    return first._sort.cast(-first._value)


def _divide(a: Any, b: Any) -> Any:
    if _number(a)._value is not None and _number(b)._value:
        return arith.RatVal(a._value, b._value)
    return arith.REAL.cast(a) / b


def _integers(head: str) -> Builder:
    return lambda a, b: make(head, (arith.INT.cast(a), arith.INT.cast(b)), arith.INT)


def _weighted(build: Builder) -> Builder:
    return lambda k, *weights: lambda *parts: build(zip(parts, weights, strict=True), k)


def _rotation(rotate: Builder) -> Builder:
    return lambda count: lambda a: rotate(a, count % expect(a, bv.BitVecRef, "a word").size())


_WORD_OPERATORS = """bvadd bvsub bvmul bvudiv bvurem bvsdiv bvsrem bvsmod bvand bvor bvxor bvnand
    bvnor bvxnor bvshl bvlshr bvashr ext_rotate_left ext_rotate_right"""
_WORD_PREDICATES = """bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge bvuaddo bvsaddo bvusubo
    bvssubo bvumulo bvsmulo bvsdivo"""

OPERATORS: dict[str, Builder] = {
    "not": core.Not,
    "and": core.And,
    "or": core.Or,
    "=>": _implies,
    "implies": _implies,
    "xor": _left(core.Xor),
    "=": _chain(lambda a, b: formula("=", *unify(a, b))),
    "iff": lambda a, b: formula("=", *core.formulas([a, b])),
    "distinct": core.Distinct,
    "ite": core.If,
    "if": core.If,
    "+": lambda first, *rest: arith.Sum(_number(first), *rest),
    "*": lambda first, *rest: arith.Product(_number(first), *rest),
    "-": _minus,
    "/": _left(_divide),
    "div": _left(_integers("div")),
    "mod": _integers("mod"),
    "rem": _integers("rem"),
    "abs": lambda a: abs(_number(a)),
    **{head: _order(head) for head in ("<", "<=", ">", ">=")},
    "to_real": arith.REAL.cast,
    "to_int": arith.ToInt,
    "is_int": arith.IsInt,
    "select": Select,
    "store": Store,
    **{head: _left(partial(bv.operation, head)) for head in _WORD_OPERATORS.split()},
    **{head: partial(bv.predicate, head) for head in _WORD_PREDICATES.split()},
    "bvnot": lambda a: ~expect(a, bv.BitVecRef, "a bit-vector"),
    "bvneg": lambda a: -expect(a, bv.BitVecRef, "a bit-vector"),
    "bvnego": lambda a: ~bv.BVSNegNoOverflow(a),
    "bvcomp": lambda a, b: bv.BVRedAnd(bv.operation("bvxnor", a, b)),
    "bvumul_noovfl": lambda a, b: bv.BVMulNoOverflow(a, b, False),
    "bvsmul_noovfl": lambda a, b: bv.BVMulNoOverflow(a, b, True),
    "bvsmul_noudfl": bv.BVMulNoUnderflow,
    "concat": bv.Concat,
    "bvredand": bv.BVRedAnd,
    "bvredor": bv.BVRedOr,
    **dict.fromkeys(("ubv_to_int", "bv2nat", "bv2int"), bv.BV2Int),
    "sbv_to_int": lambda a: bv.BV2Int(a, True),
}

# Each takes the indices, and gives the operator.
INDEXED: dict[str, Callable[..., Builder]] = {
    "divisible": lambda k: lambda a: arith.INT.cast(a) % k == 0,
    "at-most": lambda k: lambda *parts: core.AtMost(parts, k),
    "at-least": lambda k: lambda *parts: core.AtLeast(parts, k),
    "pble": _weighted(core.PbLe),
    "pbge": _weighted(core.PbGe),
    "pbeq": _weighted(core.PbEq),
    "extract": lambda high, low: partial(bv.Extract, high, low),
    "zero_extend": lambda count: partial(bv.ZeroExt, count),
    "sign_extend": lambda count: partial(bv.SignExt, count),
    "repeat": lambda count: partial(bv.RepeatBitVec, count),
    "rotate_left": _rotation(bv.RotateLeft),
    "rotate_right": _rotation(bv.RotateRight),
    **dict.fromkeys(("int_to_bv", "int2bv"), lambda width: lambda a: bv.Int2BV(a, width)),
}
