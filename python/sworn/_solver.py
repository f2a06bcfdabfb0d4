"""The solver: a stack of assertions, which reaches the Rust library as SMT-LIB at each query."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from enum import Enum
from os import PathLike
from typing import Any

from . import _native
from ._core import Bool, Implies, Not, formulas
from ._errors import Error
from ._model import ModelRef
from ._parser import ScriptReader, read_sexps, read_text
from ._script import Script
from ._settings import Settings, defaults
from ._terms import BoolRef, expect, flatten

StrPath = str | PathLike[str]


class CheckSatResult(Enum):
    """The answer to a query."""

    sat = "sat"
    unsat = "unsat"
    unknown = "unknown"

    def __repr__(self) -> str:
        return self.value

    __str__ = __repr__


sat = CheckSatResult.sat
unsat = CheckSatResult.unsat
unknown = CheckSatResult.unknown


@dataclass(eq=False)
class _Scope:
    assertions: list[BoolRef] = field(default_factory=list)
    # The constants of `assert_and_track`, which every query assumes.
    trackers: list[BoolRef] = field(default_factory=list)


class _Conversation:
    """A session of the library, and what it has been told."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.session = _native.Session(settings.keep_certificate, settings.jobs, settings.memory())
        self.script = Script()
        self.interrupted = False
        self._options: list[str] = Settings().commands()
        # The scopes that are open there, each with the number of its assertions that were sent.
        self._sent: list[tuple[_Scope, int]] = []

    def can_go_on(self, settings: Settings) -> bool:
        """An interruption that came too late for its query would end the next one."""
        stale = self.interrupted or self.session.is_forked()
        return not stale and settings.fixed() == self.settings.fixed()

    def update(self, scopes: list[_Scope], settings: Settings) -> None:
        script, sent, options = self.script, self._sent, settings.commands()
        script.commands += [option for option in options if option not in self._options]
        self._options = options
        while sent and (len(sent) > len(scopes) or sent[-1][0] is not scopes[len(sent) - 1]):
            sent.pop()
            script.pop()
        for depth in range(max(len(sent) - 1, 0), len(scopes)):
            scope = scopes[depth]
            if depth == len(sent):
                sent.append((scope, 0))
                if depth:
                    script.push()
            for assertion in scope.assertions[sent[depth][1] :]:
                script.assert_(assertion)
            sent[depth] = (scope, len(scope.assertions))

    def ask(self, command: str) -> Any:
        return read_sexps(self.session.send([command]))[0]


class Solver:
    """Assertions in scopes. It says `sat` or `unsat` only once the checker has verified that."""

    def __init__(self) -> None:
        self._settings = defaults()
        self.reset()

    def reset(self) -> None:
        """Drops all assertions, and the certificate so far."""
        self._scopes = [_Scope()]
        self._reader = ScriptReader()
        self._conversation: _Conversation | None = None
        self._running: _Conversation | None = None
        self._answer: CheckSatResult | None = None
        self._assumed: dict[str, BoolRef] = {}
        self._model: ModelRef | None = None

    def set(self, *pairs: object, **options: object) -> None:
        """Sets options, as in `set(timeout=1000)` or `set("timeout", 1000)`."""
        self._settings = self._settings.updated(pairs, options)

    def add(self, *assertions: object) -> None:
        """Asserts formulas, and those in lists."""
        added: list[BoolRef] = []
        for item in assertions:
            added += [item] if isinstance(item, BoolRef) else formulas([item])
        self._scopes[-1].assertions += added

    append = insert = assert_exprs = add

    def __iadd__(self, assertion: object) -> Solver:
        self.add(assertion)
        return self

    def assert_and_track(self, assertion: object, tracker: str | BoolRef) -> None:
        """Asserts a formula that `unsat_core` names by the Boolean constant `tracker`."""
        tracker = Bool(tracker) if isinstance(tracker, str) else tracker
        if expect(tracker, BoolRef, "a Boolean constant")._args:
            raise Error(f"expected a Boolean constant, found {tracker}")
        self.add(Implies(tracker, assertion))
        self._scopes[-1].trackers.append(tracker)

    def push(self) -> None:
        self._scopes.append(_Scope())

    def pop(self, num: int = 1) -> None:
        if not 0 <= num <= self.num_scopes():
            raise Error(f"cannot pop {num} of {self.num_scopes()} scopes")
        del self._scopes[len(self._scopes) - num :]

    def num_scopes(self) -> int:
        return len(self._scopes) - 1

    def __enter__(self) -> Solver:
        self.push()
        return self

    def __exit__(self, *_: object) -> None:
        self.pop()

    def assertions(self) -> list[BoolRef]:
        return [assertion for scope in self._scopes for assertion in scope.assertions]

    def _trackers(self) -> Iterator[BoolRef]:
        return (tracker for scope in self._scopes for tracker in scope.trackers)

    def from_string(self, text: str) -> None:
        """Adds the assertions of an SMT-LIB script."""
        self.add(self._reader.assertions(text))

    def from_file(self, path: StrPath) -> None:
        self.from_string(read_text(path))

    def check(self, *assumptions: object) -> CheckSatResult:
        """Whether the assertions and these formulas have a model. Other threads run meanwhile."""
        assumed = [*self._trackers(), *formulas(assumptions)]
        if self._running:
            raise Error("the solver is in a query already")
        # It is put back only with an answer, so that after an error the next query starts afresh.
        conversation, self._conversation = self._conversation, None
        self._answer = self._model = None
        if conversation is None or not conversation.can_go_on(self._settings):
            conversation = _Conversation(self._settings)
        self._running = conversation
        try:
            conversation.update(self._scopes, self._settings)
            self._assumed = {conversation.script.literal(term): term for term in assumed}
            conversation.session.send(conversation.script.take())
            query = f"(check-sat-assuming ({' '.join(self._assumed)}))"
            reply = conversation.session.query(query if assumed else "(check-sat)")
        finally:
            self._running = None
        self._conversation, self._answer = conversation, CheckSatResult(reply)
        return self._answer

    def interrupt(self) -> None:
        """Makes a query that is running in another thread answer `unknown`."""
        if conversation := self._running:
            conversation.interrupted = True
            conversation.session.interrupt()

    def _after(self, answer: CheckSatResult) -> _Conversation | None:
        return self._conversation if self._answer is answer else None

    def model(self) -> ModelRef:
        """The verified model of the last query."""
        if not (conversation := self._after(sat)):
            raise Error("model is not available")
        if self._model is None:
            self._model = ModelRef(conversation.session.send(["(get-model)"]), conversation.script)
        return self._model

    def unsat_core(self) -> list[BoolRef]:
        """The trackers and assumptions that the last query's verified refutation needs."""
        if not (conversation := self._after(unsat)) or not self._assumed:
            return []
        members = set(map(_literal_key, conversation.ask("(get-unsat-assumptions)")))
        literals = zip(read_sexps(" ".join(self._assumed)), self._assumed.values(), strict=True)
        return [term for literal, term in literals if _literal_key(literal) in members]

    def reason_unknown(self) -> str:
        if not (conversation := self._after(unknown)):
            return "unknown"
        return str(conversation.ask("(get-info :reason-unknown)")[1]).strip('"')

    def statistics(self) -> dict[str, int]:
        """The search's counters. Their names may change."""
        words = self._conversation.ask("(get-info :all-statistics)") if self._conversation else []
        return {name[1:]: int(count) for name, count in zip(words[::2], words[1::2], strict=True)}

    def save(self, problem: StrPath, certificate: StrPath) -> None:
        """Writes the queries so far and their certificate, for `sworn-check` or `verify`."""
        if not self._conversation:
            raise Error("there is no query to save")
        if not self._conversation.settings.keep_certificate:
            raise Error("keep_certificate was off")
        self._conversation.session.save(problem, certificate)

    def sexpr(self) -> str:
        """The declarations and assertions in SMT-LIB."""
        return _text(self.assertions())

    def to_smt2(self) -> str:
        """The SMT-LIB script of the query that `check()` would make."""
        return _text([*self.assertions(), *self._trackers()]) + "(check-sat)\n"

    def __copy__(self) -> Solver:
        copy = Solver()
        copy._settings = self._settings
        copy._scopes = [_Scope(list(old.assertions), list(old.trackers)) for old in self._scopes]
        return copy

    def __deepcopy__(self, memo: object) -> Solver:
        return self.__copy__()

    def __repr__(self) -> str:
        return repr(self.assertions())


def _literal_key(literal: Any) -> tuple[str, ...]:
    return tuple(literal) if isinstance(literal, list) else (literal,)


def _text(assertions: list[BoolRef]) -> str:
    script = Script()
    for assertion in assertions:
        script.assert_(assertion)
    return "".join(f"{command}\n" for command in script.commands)


def SolverFor(logic: str) -> Solver:
    """A solver. It chooses its procedures from the terms, whatever the logic."""
    return Solver()


def SimpleSolver() -> Solver:
    return Solver()


def _run(assertions: Any, show: bool, options: dict[str, object]) -> tuple[Solver, CheckSatResult]:
    solver = Solver()
    solver.set(**options)
    solver.add(*assertions)
    if show:
        print(solver)
    return solver, solver.check()


def solve(*assertions: object, show: bool = False, **options: object) -> None:
    """Prints a model of the formulas, or that there is none."""
    solver, answer = _run(flatten(assertions), show, options)
    print({unsat: "no solution", unknown: "failed to solve"}.get(answer) or solver.model())


def prove(claim: object, show: bool = False, **options: object) -> None:
    """Prints that the formula is proved, or a counterexample."""
    solver, answer = _run([Not(claim)], show, options)
    verdict = {unsat: "proved", unknown: "failed to prove"}.get(answer)
    print(verdict or f"counterexample\n{solver.model()}")


def verify(problem: StrPath, certificate: StrPath) -> list[CheckSatResult]:
    """Checks a stored certificate against its problem, and gives the answer to each query.

    It raises `Rejected` if the certificate is wrong, and `Error` unless the whole file is read.
    """
    return [CheckSatResult(answer) for answer in _native.verify(problem, certificate)]
