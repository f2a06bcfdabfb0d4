"""The values of ground terms. The checker computes them, so no operator is defined twice."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from . import _native
from ._parser import Parser, read_sexps
from ._script import Script
from ._terms import (
    BOOL,
    FALSE,
    TRUE,
    ExprRef,
    FuncDeclRef,
    Role,
    SortRef,
    as_term,
    declaration,
    make,
    subterms,
    with_args,
)


def element(sort: SortRef, index: int) -> ExprRef:
    """A value of a declared sort."""
    value: ExprRef = declaration(Role.ELEMENT, f"{sort._name}!val!{index}", (), sort, index)()
    return value


class _GroundScript(Script):
    """A declared sort `U` is a datatype here, whose element 3 is `(U 3)`."""

    def _declare_sort(self, name: str) -> None:
        self.commands.append(f"(declare-datatypes (({name} 0)) ((({name} ({self._label()} Int)))))")

    def function(self, function: FuncDeclRef) -> str:
        if function._role is Role.ELEMENT:
            return f"({self.sort(function._range)} {function._detail})"
        return super().function(function)


class _GroundParser(Parser):
    def _function(self, head: Any) -> Any:
        sort = super()._function(head)
        return (lambda index: element(sort, index._value)) if isinstance(sort, SortRef) else sort


class Calculator:
    """A conversation with no assertions, which starts when it is first needed."""

    def __init__(self) -> None:
        self._conversation: tuple[_native.Session, Script] | None = None

    def values(self, terms: list[ExprRef]) -> list[ExprRef]:
        # It is put back only after a whole exchange, so that no error leaves it out of step.
        conversation, self._conversation = self._conversation, None
        is_new = conversation is None or conversation[0].is_forked()
        if conversation is None or is_new:
            conversation = _native.Session(), _GroundScript()
        session, script = conversation
        request = f"(get-value ({' '.join(map(script.closed, terms))}))"
        if is_new or script.commands:
            session.send([*script.take(), "(check-sat)"])
        (pairs,) = read_sexps(session.send([request]))
        self._conversation = conversation
        parser = _GroundParser(script.meanings.get)
        return [parser.term(value) for _, value in pairs]


class Evaluation:
    """Replaces the ground subterms of one term by their values."""

    def __init__(self, calculator: Calculator) -> None:
        self._calculator = calculator
        # Each ground term that has been met, and whether it is known to be a value.
        self._ground: dict[ExprRef, bool] = {}
        self._left: set[ExprRef] = set()

    def run(self, root: ExprRef, interpret: Callable[[ExprRef], ExprRef]) -> ExprRef:
        """`interpret` gets each subterm after its arguments, and gives what a model makes of it."""
        done: dict[ExprRef, ExprRef] = {}
        for term in subterms(root):
            rebuilt = with_args(term, tuple([done[arg] for arg in term._args]))
            done[term] = self._settle(interpret(rebuilt))
        return self.fold((done[root],))[0]

    def has_ground_args(self, term: ExprRef) -> bool:
        return all(arg in self._ground for arg in term._args)

    def know(self, term: ExprRef, is_value: bool) -> ExprRef:
        self._ground[term] = is_value
        return term

    def leave(self, term: ExprRef) -> None:
        """Treats the term as an unknown."""
        self._left.add(term)

    def fold(self, terms: tuple[ExprRef, ...]) -> tuple[ExprRef, ...]:
        """The terms, with values for those that are ground."""
        pending = [term for term in terms if self._ground.get(term) is False]
        if not pending:
            return terms
        values = dict(zip(pending, self._calculator.values(pending), strict=True))
        self._ground.update(dict.fromkeys(values.values(), True))
        return tuple(values.get(term, term) for term in terms)

    def _settle(self, term: ExprRef) -> ExprRef:
        if term in self._ground or term in self._left:
            return term
        head = term._head
        if isinstance(head, FuncDeclRef):
            is_open = head._role in (Role.SYMBOL, Role.BOUND)
        else:
            is_open = not isinstance(head, str)
        if not is_open and self.has_ground_args(term):
            return self.know(term, not term._args)
        shortened = _shorten(with_args(term, self.fold(term._args)))
        return shortened if shortened._value is None else self.know(shortened, True)


def _shorten(term: ExprRef) -> ExprRef:
    """Applies the laws of true and false."""
    head, args = term._head, term._args
    if head in ("and", "or"):
        unit, zero = (TRUE, FALSE) if head == "and" else (FALSE, TRUE)
        rest = tuple(arg for arg in args if arg is not unit)
        if any(arg is zero for arg in rest):
            return zero
        return rest[0] if len(rest) == 1 else make(head, rest, BOOL)
    if head == "ite" and args[0]._value is not None:
        return args[1] if args[0] is TRUE else args[2]
    if head == "=>" and (args[0] is FALSE or args[1] is TRUE):
        return TRUE
    if head == "=>" and args[0] is TRUE:
        return args[1]
    return TRUE if head == "=" and args[0] is args[1] else term


def simplify(term: object) -> Any:
    """An equivalent term, in which ground subterms are values. It is not z3's normal form."""
    evaluation = Evaluation(Calculator())

    def keep_partial(term: ExprRef) -> ExprRef:
        """Division by zero and an accessor of another constructor have a value only in a model."""
        if is_partial(term) and evaluation.has_ground_args(term):
            term = with_args(term, evaluation.fold(term._args))
            if is_undefined(term):
                evaluation.leave(term)
        return term

    return evaluation.run(as_term(term), keep_partial)


def is_partial(term: ExprRef) -> bool:
    head = term._head
    if isinstance(head, FuncDeclRef):
        return head._role is Role.ACCESSOR
    return head in ("/", "div", "mod", "rem")


def is_undefined(term: ExprRef) -> bool:
    """Whether a partial operator leaves its result on these values to the model."""
    if isinstance(term._head, FuncDeclRef):
        return term._args[0]._head is not term._head._detail
    return not term._args[1]._value
