"""Terms in z3py's notation, for people. What is too deep or too long to read is shown as `...`."""

from __future__ import annotations

from ._arithmetic import IntNumRef, RatNumRef
from ._bitvectors import BitVecNumRef
from ._quantifiers import Binder
from ._terms import ExprRef, FuncDeclRef, Role

_MAX_DEPTH = 20
_MAX_TERMS = 10_000

# The sign and the precedence. A lower number binds more tightly.
_INFIX = {
    **{"*": ("*", 2), "/": ("/", 2), "div": ("/", 2), "mod": ("%", 2)},
    **{"bvmul": ("*", 2), "bvsdiv": ("/", 2), "bvsmod": ("%", 2)},
    **{"+": (" + ", 3), "-": (" - ", 3), "bvadd": (" + ", 3), "bvsub": (" - ", 3)},
    **{"bvshl": (" << ", 4), "bvashr": (" >> ", 4)},
    **{"bvand": (" & ", 5), "bvxor": (" ^ ", 6), "bvor": (" | ", 7)},
    **{"=": (" == ", 8), "<": (" < ", 8), "<=": (" <= ", 8), ">": (" > ", 8), ">=": (" >= ", 8)},
    **{"bvslt": (" < ", 8), "bvsle": (" <= ", 8), "bvsgt": (" > ", 8), "bvsge": (" >= ", 8)},
}
_PREFIX = {"-": "-", "bvneg": "-", "bvnot": "~"}
_ASSOCIATIVE = {"+", "*", "bvadd", "bvmul", "bvand", "bvor", "bvxor"}
_CALLS = {
    **{"and": "And", "or": "Or", "not": "Not", "=>": "Implies", "xor": "Xor", "ite": "If"},
    **{"distinct": "Distinct", "store": "Store", "true": "True", "false": "False"},
    **{"to_real": "ToReal", "to_int": "ToInt", "is_int": "IsInt", "ubv_to_int": "BV2Int"},
    **{"bvult": "ULT", "bvule": "ULE", "bvugt": "UGT", "bvuge": "UGE", "bvlshr": "LShR"},
    **{"bvudiv": "UDiv", "bvurem": "URem", "bvsrem": "SRem", "concat": "Concat"},
    **{"extract": "Extract", "zero_extend": "ZeroExt", "sign_extend": "SignExt"},
    **{"ext_rotate_left": "RotateLeft", "ext_rotate_right": "RotateRight"},
    **{"repeat": "RepeatBitVec"},
}
_COUNTS = {"at-most": "AtMost", "at-least": "AtLeast"}
_WEIGHTS = {"pble": "PbLe", "pbge": "PbGe", "pbeq": "PbEq"}


def _split(head: str) -> list[str]:
    """An operator's name, and then its indices."""
    return head[3:-1].split() if head.startswith("(_ ") else [head]


def operator_name(term: ExprRef) -> str:
    if isinstance(term, (IntNumRef, RatNumRef, BitVecNumRef)):
        return term._sort._name
    return "if" if term._head == "ite" else _split(str(term._head))[0]


def _infix(term: ExprRef) -> tuple[str, int] | None:
    if term._head == "distinct" and len(term._args) == 2:
        return " != ", 8
    return _INFIX.get(term._head) if isinstance(term._head, str) and len(term._args) > 1 else None


class _Printer:
    def __init__(self) -> None:
        self._left = _MAX_TERMS

    def term(self, term: ExprRef, depth: int) -> str:
        head, args = term._head, term._args
        self._left -= 1
        if isinstance(term, (IntNumRef, RatNumRef, BitVecNumRef)):
            return term.as_string()
        if args and (depth > _MAX_DEPTH or self._left < 0):
            return "..."
        if isinstance(head, Binder):
            names = ", ".join(variable._name for variable in head.variables)
            names = f"[{names}]" if len(head.variables) > 1 else names
            word = "ForAll" if head.word == "forall" else "Exists"
            return f"{word}({names}, {self.term(args[0], depth + 1)})"
        if infix := _infix(term):
            return self._operands(term, *infix, depth)
        shown = [self.term(arg, depth + 1) for arg in args]
        if isinstance(head, FuncDeclRef):
            if head._role is Role.CONSTANT_ARRAY:
                return f"K({term.sort().domain()}, {shown[0]})"
            if head._role is Role.RECOGNIZER:
                shown.insert(0, head._detail._name)
            return f"{head._name}({', '.join(shown)})" if shown else head._name
        if head in _PREFIX:
            return _PREFIX[head] + (f"({shown[0]})" if _infix(args[0]) else shown[0])
        if head == "select":
            return f"{shown[0]}[{shown[1]}]"
        name, *indices = _split(head)
        if name in _COUNTS:
            return f"{_COUNTS[name]}(({', '.join(shown)}), {indices[0]})"
        if name in _WEIGHTS:
            pairs = ", ".join(f"({a}, {b})" for a, b in zip(shown, indices[1:], strict=True))
            return f"{_WEIGHTS[name]}(({pairs}), {indices[0]})"
        name = _CALLS.get(name, name)
        return f"{name}({', '.join(indices + shown)})" if shown else name

    def _operands(self, term: ExprRef, sign: str, precedence: int, depth: int) -> str:
        shown = []
        for index, arg in enumerate(term._args):
            text, inner = self.term(arg, depth + 1), _infix(arg)
            chains = precedence < 8 and (index == 0 or arg._head == term._head in _ASSOCIATIVE)
            loose = inner and (inner[1] > precedence or (inner[1] == precedence and not chains))
            shown.append(f"({text})" if loose else text)
        return sign.join(shown)


def show(term: ExprRef) -> str:
    return _Printer().term(term, 0)
