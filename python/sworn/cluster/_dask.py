"""What `solve` and `batch` ask of Dask: a client, tasks that can be stopped, and their results."""

from __future__ import annotations

import logging
import sys
import threading
import time
import uuid
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import distributed

from .._errors import Error

# The most bytes of a certificate that the driver holds at once.
SLICE = 1 << 23
TICK = 0.25


@contextmanager
def client_or_local(client: distributed.Client | None) -> Iterator[distributed.Client]:
    """The given client, or one with a worker for each core, which listens only on loopback."""
    if client is not None:
        yield client
        return
    with (
        distributed.LocalCluster(
            host="127.0.0.1",
            threads_per_worker=1,
            # A worker would warn of each task that is still stopping when the cluster closes.
            silence_logs=logging.ERROR,
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as local,
    ):
        yield local


def thread_count(client: distributed.Client) -> int:
    return int(sum(client.nthreads().values()))


class Unwanted(Exception):
    """Ends a task that has been cancelled."""


def cancellation_watch() -> Callable[[], None]:
    """For a task: a function that raises `Unwanted` once no client waits for the result.

    Dask cannot stop a running task. It only marks it, also when its client has died.
    """
    worker = distributed.get_worker()
    key = worker.get_current_task()

    def watch() -> None:
        task = worker.state.tasks.get(key)
        if task is None or task.state == "cancelled" or worker.status.name.startswith("clos"):
            raise Unwanted

    return watch


@dataclass(frozen=True)
class Delivery:
    """A task's result, or a slice of it. The whole stays on the cluster."""

    summary: Any
    data: bytes
    size: int
    worker: str
    # Dask runs a task again if its result is lost, and the next run may find something else.
    run: str

    def __sizeof__(self) -> int:
        """By this, Dask decides what to spill to disk."""
        return len(self.data)


def delivery(summary: Any, data: bytes) -> Delivery:
    return Delivery(summary, data, len(data), distributed.get_worker().address, uuid.uuid4().hex)


def _slice(key: str, start: int, size: int, dask_worker: Any) -> Delivery:
    whole: Delivery = dask_worker.data[key]
    part = whole.data[start : start + size]
    return Delivery(whole.summary, part, whole.size, whole.worker, whole.run)


class Tasks:
    """The futures of one call, each under a label. Leaving the block cancels the rest."""

    def __init__(self, client: distributed.Client, watch: Callable[[], None]) -> None:
        self._client, self._watch = client, watch
        self._name = uuid.uuid4().hex
        self._futures: dict[int, distributed.Future[Delivery]] = {}
        # `distributed.wait` would need the client to be the default one.
        self._changed = threading.Event()
        self._shared: list[distributed.Future[bytes]] = []

    def __enter__(self) -> Tasks:
        return self

    def __exit__(self, *_: object) -> None:
        # The scheduler may be what has failed.
        with suppress(OSError, RuntimeError, CancelledError):
            self._client.cancel([*self._futures.values(), *self._shared])

    def labels(self) -> list[int]:
        return list(self._futures)

    def share(self, data: bytes) -> distributed.Future[bytes]:
        """As a task's result, data reaches each worker once, and Dask can replace a lost copy."""
        self._shared.append(self._client.submit(bytes, data, pure=False))
        return self._shared[-1]

    def submit(self, label: int, function: Callable[..., Delivery], *args: object) -> None:
        key = f"sworn-{self._name}-{label}"
        self._futures[label] = self._client.submit(function, *args, key=key)
        self._futures[label].add_done_callback(lambda _: self._changed.set())

    def drop(self, labels: Iterable[int]) -> None:
        if futures := [self._futures.pop(label) for label in labels]:
            self._client.cancel(futures)

    def wait(self) -> int | None:
        """The label of a task that has ended, if one does within a tick."""
        self._watch()
        self._changed.clear()
        if self._ended() is None:
            self._changed.wait(TICK)
        return self._ended()

    def _ended(self) -> int | None:
        return next((label for label, future in self._futures.items() if future.done()), None)

    def receive(
        self, label: int, begin: Callable[[], object], extend: Callable[[bytes], object]
    ) -> Delivery | None:
        """Passes a task's data to `extend`, and gives its first slice.

        It gives None if the result was lost with its worker. Then the task ends again later.
        """
        future, first, received = self._futures[label], None, 0
        if future.status in ("error", "cancelled"):
            raise _failure(future)
        begin()
        while first is None or received < first.size:
            self._watch()
            piece = self._fetch(future, received)
            if piece is None or (first is not None and piece.run != first.run):
                return None
            first = first or piece
            if not piece.data:
                break
            extend(piece.data)
            received += len(piece.data)
        self.drop([label])
        return first

    def _fetch(self, future: distributed.Future[Delivery], start: int) -> Delivery | None:
        """Asks the worker that holds the result. A task could wait behind a long search."""
        holders = self._client.who_has([future]).get(future.key)
        for holder in holders or ():
            with suppress(OSError, KeyError):
                replies = self._client.run(_slice, future.key, start, SLICE, workers=[holder])
                piece: Delivery = replies[holder]
                return piece
        time.sleep(TICK)
        return None


def _failure(future: distributed.Future[Delivery]) -> Error:
    if future.cancelled():
        return Error("the tasks were cancelled, or the client has lost its scheduler")
    cause = future.exception()
    error = Error(f"a task has failed: {type(cause).__name__}: {cause}")
    error.__cause__ = cause
    return error


class Progress:
    """One line on standard error, by default only if that is a terminal."""

    def __init__(self, shown: bool | None) -> None:
        self._shown = bool(sys.stderr and sys.stderr.isatty()) if shown is None else shown
        self._started = time.monotonic()
        self._line = ""

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *_: object) -> None:
        self._write("")

    def show(self, stage: str, details: str) -> None:
        self._write(f"{stage}: {time.monotonic() - self._started:.0f} s, {details}")

    def _write(self, line: str) -> None:
        if self._shown and line != self._line:
            print(f"\r{line}\x1b[K", end="", file=sys.stderr, flush=True)
        self._line = line
