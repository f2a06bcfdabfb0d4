"""Drives the tree of cubes of one query on a Dask cluster."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import dataclass, field
from pathlib import Path

import distributed

from .. import _native
from .._errors import Error, Rejected
from .._solver import CheckSatResult, StrPath, unknown
from . import _dask
from ._dask import Delivery, Progress, Tasks

Order = tuple[int, list[int], float | None]


@dataclass(frozen=True)
class Result:
    """How a search on a cluster ended."""

    # `sat` and `unsat` are verified.
    answer: CheckSatResult
    # Why the answer is `unknown`.
    reason: str | None = None
    # For each `get-value` after the query, the values that the checker finds, as SMT-LIB.
    values: list[list[str]] = field(default_factory=list)


class _Timeout(Exception):
    pass


def run_order(problem: bytes, order: Order) -> Delivery:
    """The task that a worker runs."""
    kind, literals, part = _native.work(problem, order, _dask.cancellation_watch())
    return _dask.delivery((kind, literals), part)


def solve(
    path: StrPath,
    *,
    client: distributed.Client | None = None,
    proof: StrPath | None = None,
    timeout: float | None = None,
    workers: int | None = None,
    budget: float = 2.0,
    progress: bool | None = None,
) -> Result:
    """Solves an SMT-LIB file with one query, or a DIMACS file.

    `proof` gets the certificate once it is verified. `timeout` is in seconds, for the whole call.
    `workers` is the number of tasks at once, by default the cluster's threads. The first cube is
    split after `budget` seconds. A part that the checker rejects raises `Rejected`, which names it.
    """
    if not budget > 0 or (workers is not None and workers < 1):
        raise Error("budget and workers must be positive")
    deadline = time.monotonic() + (timeout or float("inf"))
    try:
        problem = Path(path).read_bytes()
    except OSError as error:
        raise Error(f"cannot read {path}: {error.strerror}") from error

    def watch() -> None:
        if time.monotonic() >= deadline:
            raise _Timeout

    authors: dict[int, str] = {}
    try:
        with ExitStack() as stack:
            line = stack.enter_context(Progress(progress))
            with _dask.client_or_local(client) as client:
                # A cluster that scales on demand has no worker until it has a task.
                while not (threads := _dask.thread_count(client)) and workers is None:
                    line.show("waiting", "the cluster has no worker")
                    watch()
                    time.sleep(_dask.TICK)
                count = workers or threads
                driver = _native.Driver(problem, count, budget, proof, watch)
                stack.enter_context(closing(driver))
                if reason := _search(driver, problem, client, count, watch, line, authors):
                    return Result(unknown, reason)
            line.show("checking", f"{len(authors)} parts have arrived")
            answer, values = driver.finish()
            return Result(CheckSatResult(answer), None, values)
    except _Timeout:
        return Result(unknown, "timeout")
    except Rejected as error:
        if len(error.args) != 2:
            raise
        task, why = error.args
        raise Rejected(f"part {task}, from the worker {authors[task]}, is bad: {why}") from None


def _search(
    driver: _native.Driver,
    problem: bytes,
    client: distributed.Client,
    workers: int,
    watch: Callable[[], None],
    line: Progress,
    authors: dict[int, str],
) -> str | None:
    """Runs tasks until the query is decided, or gives the reason why it cannot be."""
    unbounded: set[int] = set()
    with Tasks(client, watch) as tasks:
        shared = tasks.share(problem)
        while not driver.is_decided():
            while len(tasks.labels()) < workers and (order := driver.next_order()):
                tasks.submit(order[0], run_order, shared, order)
                unbounded.update([order[0]] if order[2] is None else [])
            share = f"{driver.progress():.1%} refuted"
            line.show("solving", f"{len(tasks.labels())} tasks, {len(authors)} done, {share}")
            task = tasks.wait()
            if task is None:
                continue
            if delivery := tasks.receive(task, driver.begin_part, driver.extend_part):
                authors[task] = delivery.worker
                try:
                    kind, literals = delivery.summary
                    driver.report(task, kind, literals)
                except (TypeError, ValueError, OverflowError):
                    raise Rejected(task, "its report is malformed") from None
                # Only a task on the whole query can tell that there is no answer to find.
                if task in unbounded and not driver.is_decided():
                    return str(kind)
                tasks.drop([task for task in tasks.labels() if not driver.is_wanted(task)])
    return None
