"""A verified model. It is a copy, which lasts whatever its solver does next."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

from ._arithmetic import ArithSortRef
from ._arrays import ArraySortRef, K
from ._bitvectors import BitVecSortRef
from ._core import And, If
from ._datatypes import DatatypeSortRef
from ._errors import Error
from ._evaluate import Calculator, Evaluation, element, is_partial, is_undefined
from ._parser import Parser, read_sexps
from ._script import Script
from ._terms import (
    BOOL,
    FALSE,
    ExprRef,
    FuncDeclRef,
    Role,
    SortRef,
    as_term,
    expect,
    subterms,
    with_args,
)

# The names under which `get-model` gives the results of a division by zero.
_BY_ZERO = {"/": "/0", "div": "div0", "mod": "mod0", "rem": "mod0"}


class FuncEntry:
    """One row of a function's table."""

    def __init__(self, args: tuple[ExprRef, ...], value: ExprRef) -> None:
        self._args, self._result = args, value

    def num_args(self) -> int:
        return len(self._args)

    def arg_value(self, index: int) -> Any:
        return self._args[index]

    def value(self) -> Any:
        return self._result

    def as_list(self) -> list[Any]:
        return [*self._args, self._result]

    def __repr__(self) -> str:
        return repr(self.as_list())


class FuncInterp:
    """A function as a finite table, and its value everywhere else."""

    def __init__(self, arity: int, body: ExprRef) -> None:
        """`body` is a chain of `ite`, each of which compares the parameters with values."""
        self._arity = arity
        self._rows: dict[tuple[ExprRef, ...], ExprRef] = {}
        while body._head == "ite":
            test, value, body = body._args
            equations = test._args if test._head == "and" else (test,)
            self._rows.setdefault(tuple(equation._args[1] for equation in equations), value)
        self._default = body

    def arity(self) -> int:
        return self._arity

    def else_value(self) -> Any:
        return self._default

    def num_entries(self) -> int:
        return len(self._rows)

    def entry(self, index: int) -> FuncEntry:
        return FuncEntry(*list(self._rows.items())[index])

    def as_list(self) -> list[Any]:
        return [*([*args, value] for args, value in self._rows.items()), self._default]

    def _term(self, args: tuple[ExprRef, ...]) -> ExprRef:
        result = self._default
        for row, value in reversed(self._rows.items()):
            result = If(And([a == b for a, b in zip(args, row, strict=False)]), value, result)
        return result

    def __repr__(self) -> str:
        rows = [f"{a[0] if len(a) == 1 else a} -> {value}" for a, value in self._rows.items()]
        return f"[{', '.join([*rows, f'else -> {self._default}'])}]"


def _some_value(sort: SortRef) -> Any:
    if isinstance(sort, (ArithSortRef, BitVecSortRef)):
        return sort.cast(0)
    if isinstance(sort, ArraySortRef):
        return K(sort._index, _some_value(sort._element))
    if isinstance(sort, DatatypeSortRef) and sort._base:
        return sort._base(*map(_some_value, sort._base._domain))
    return FALSE if sort is BOOL else element(sort, 0)


class ModelRef:
    """Values for constants and functions: `m[x]`, `m[f]` and `m.eval(term)`."""

    def __init__(self, reply: str, script: Script) -> None:
        def meaning(name: str) -> Any:
            if name.startswith("@"):
                sort, _, index = name[1:].rpartition("_")
                # `'` stands for the bars of the sort's name, and `%` starts an escape.
                return element(script.meanings[unquote(sort.strip("'"))], int(index))
            return script.meanings.get(name)

        self._text = reply
        self._symbols: dict[FuncDeclRef, FuncInterp] = {}
        # Where the theories leave a result open: by the accessor, or by the name in `_BY_ZERO`.
        self._partial: dict[object, FuncInterp] = {}
        self._calculator = Calculator()
        parser = Parser(meaning)
        for _, name, parameters, _, body in read_sexps(reply)[0]:
            subject = script.meanings.get(name, name)
            is_accessor = isinstance(subject, FuncDeclRef) and subject._role is Role.ACCESSOR
            with parser.binding(parser.variables(parameters)):
                # An accessor's definition starts with the case of its own constructor.
                term = parser.term(body[3] if is_accessor else body)
            table = FuncInterp(len(parameters), term)
            if isinstance(subject, FuncDeclRef) and subject._role in (Role.SYMBOL, Role.ELEMENT):
                self._symbols[subject] = table
            else:
                self._partial[subject] = table

    def decls(self) -> list[FuncDeclRef]:
        """The constants and functions that it interprets."""
        return list(self._symbols)

    def get_interp(self, subject: FuncDeclRef | ExprRef) -> Any:
        """A constant's value or a function's table. None if the problem does not mention it."""
        if isinstance(subject, ExprRef):
            if subject._args:
                raise Error(f"{subject} is not a constant; use eval")
            subject = subject.decl()
        table = self._symbols.get(expect(subject, FuncDeclRef, "a constant or a function"))
        return table._default if table is not None and not table._arity else table

    def _elements(self) -> dict[SortRef, list[ExprRef]]:
        found: dict[SortRef, dict[ExprRef, None]] = {}
        for table in self._symbols.values():
            rows = [term for args, value in table._rows.items() for term in (*args, value)]
            for term in (part for value in [*rows, table._default] for part in subterms(value)):
                if isinstance(term._head, FuncDeclRef) and term._head._role is Role.ELEMENT:
                    found.setdefault(term._sort, {})[term] = None
        return {sort: list(elements) for sort, elements in found.items()}

    def sorts(self) -> list[SortRef]:
        """The declared sorts of which it mentions an element."""
        return list(self._elements())

    def get_universe(self, sort: SortRef) -> list[ExprRef] | None:
        """The elements of a declared sort that it mentions."""
        return self._elements().get(sort)

    def eval(self, term: object, model_completion: bool = False) -> Any:
        """The value of a term. Symbols that the model lacks stay, unless it is completed."""
        evaluation = Evaluation(self._calculator)

        def interpret(term: ExprRef) -> ExprRef:
            head = term._head
            if isinstance(head, FuncDeclRef) and head._role is Role.SYMBOL:
                if model_completion and head not in self._symbols:
                    self._symbols[head] = FuncInterp(head.arity(), _some_value(head._range))
                table = self._symbols.get(head)
                if table is not None and evaluation.has_ground_args(term):
                    return _look_up(table, term._args, evaluation)
            elif self._partial and is_partial(term) and evaluation.has_ground_args(term):
                table = self._partial.get(_BY_ZERO[head] if isinstance(head, str) else head)
                term = with_args(term, evaluation.fold(term._args))
                if table is not None and is_undefined(term):
                    return _look_up(table, term._args[:1], evaluation)
            return term

        return evaluation.run(as_term(term), interpret)

    evaluate = eval

    def sexpr(self) -> str:
        return "".join(f"{line.strip()}\n" for line in self._text.splitlines()[1:-1])

    def __getitem__(self, key: int | SortRef | FuncDeclRef | ExprRef) -> Any:
        if isinstance(key, int):
            return self.decls()[key]
        return self.get_universe(key) if isinstance(key, SortRef) else self.get_interp(key)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self.decls())

    def __len__(self) -> int:
        return len(self._symbols)

    def __repr__(self) -> str:
        return f"[{', '.join(f'{symbol} = {self[symbol]}' for symbol in self._symbols)}]"


def _look_up(table: FuncInterp, args: tuple[ExprRef, ...], evaluation: Evaluation) -> ExprRef:
    # One array has many spellings, so only the checker can compare values that may hold one.
    if any(isinstance(arg._sort, (ArraySortRef, DatatypeSortRef)) for arg in args):
        return evaluation.know(table._term(args), not table._rows)
    return evaluation.know(table._rows.get(evaluation.fold(args), table._default), True)
