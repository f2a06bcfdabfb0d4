"""z3py's questions about the kind and the operator of a term."""

from __future__ import annotations

from collections.abc import Callable

from ._arithmetic import INT, REAL, ArithRef, IntNumRef, RatNumRef
from ._arrays import ArrayRef
from ._bitvectors import BitVecNumRef, BitVecRef
from ._quantifiers import QuantifierRef
from ._terms import AstRef, BoolRef, ExprRef, FuncDeclRef, Role, SortRef


def _instance_of(kind: type) -> Callable[[object], bool]:
    return lambda a: isinstance(a, kind)


def _applies(head: str) -> Callable[[object], bool]:
    return lambda a: isinstance(a, ExprRef) and a._head == head


def _has_role(a: object, role: Role) -> bool:
    return isinstance(a, ExprRef) and isinstance(a._head, FuncDeclRef) and a._head._role is role


is_ast = _instance_of(AstRef)
is_sort = _instance_of(SortRef)
is_func_decl = _instance_of(FuncDeclRef)
is_expr = _instance_of(ExprRef)
is_bool = _instance_of(BoolRef)
is_arith = _instance_of(ArithRef)
is_int_value = _instance_of(IntNumRef)
is_rational_value = _instance_of(RatNumRef)
is_bv = _instance_of(BitVecRef)
is_bv_value = _instance_of(BitVecNumRef)
is_array = _instance_of(ArrayRef)
is_quantifier = _instance_of(QuantifierRef)

is_true = _applies("true")
is_false = _applies("false")
is_and = _applies("and")
is_or = _applies("or")
is_not = _applies("not")
is_implies = _applies("=>")
is_eq = _applies("=")
is_distinct = _applies("distinct")
is_add = _applies("+")
is_mul = _applies("*")
is_div = _applies("/")
is_idiv = _applies("div")
is_mod = _applies("mod")
is_le = _applies("<=")
is_lt = _applies("<")
is_ge = _applies(">=")
is_gt = _applies(">")
is_to_real = _applies("to_real")
is_to_int = _applies("to_int")
is_select = _applies("select")
is_store = _applies("store")


def is_sub(a: object) -> bool:
    return isinstance(a, ExprRef) and a._head == "-" and len(a._args) > 1


def is_int(a: object) -> bool:
    return isinstance(a, ExprRef) and a._sort is INT


def is_real(a: object) -> bool:
    return isinstance(a, ExprRef) and a._sort is REAL


def is_var(a: object) -> bool:
    """Whether it is a bound variable."""
    return _has_role(a, Role.BOUND)


def is_app(a: object) -> bool:
    return is_expr(a) and not is_quantifier(a) and not is_var(a)


def is_const(a: object) -> bool:
    """Whether it is a constant or a literal."""
    return isinstance(a, ExprRef) and is_app(a) and not a._args


def is_K(a: object) -> bool:
    return _has_role(a, Role.CONSTANT_ARRAY)
