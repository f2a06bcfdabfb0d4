"""`sworn batch` on a Dask cluster: each worker solves a file, and the driver checks it again."""

from __future__ import annotations

import json
import os
import subprocess
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack
from importlib import metadata
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import distributed

from .._errors import Error
from .._solver import StrPath
from . import _dask
from ._dask import Delivery, Progress, Tasks

Record = dict[str, Any]

_SUFFIXES = (".smt2", ".cnf", ".dimacs", ".intohylo")
# What a worker may say of a file without a certificate. Each fails the batch.
_UNPROVED = ("rejected", "unknown", "timeout", "memory", "error", "crash")


def _program() -> str:
    """The `sworn` that was installed with this package, which need not be on the PATH."""
    for file in metadata.files("sworn") or ():
        if file.name in ("sworn", "sworn.exe"):
            return str(file.locate())
    raise Error("this installation of the package lacks the program sworn")


def _run(words: list[str], watch: Callable[[], None], folder: str | None = None) -> str:
    """The output of `sworn batch`."""
    pipe = subprocess.PIPE
    command = [_program(), "batch", *words]
    with subprocess.Popen(command, cwd=folder, stdout=pipe, stderr=pipe, text=True) as process:
        try:
            while True:
                watch()
                try:
                    output, errors = process.communicate(timeout=_dask.TICK)
                    break
                except subprocess.TimeoutExpired:
                    continue
        finally:
            process.terminate()
    if process.returncode not in (0, 1):
        raise Error(errors.strip() or f"sworn batch ended with the code {process.returncode}")
    return output


def run_file(problem: bytes, limits: list[str]) -> Delivery:
    """The task that a worker runs."""
    with TemporaryDirectory(dir=distributed.get_worker().local_directory) as folder:
        Path(folder, "problem").write_bytes(problem)
        words = ["problem", "--certificates", "kept", "--report", "-", *limits]
        record = json.loads(_run(words, _dask.cancellation_watch(), folder))
        kept = record["certificate"]
        return _dask.delivery(record, Path(folder, kept).read_bytes() if kept else b"")


def _files(paths: Iterable[StrPath]) -> list[Path]:
    def expand(path: Path) -> list[Path]:
        if not path.exists():
            raise Error(f"{path} does not exist")
        if not path.is_dir():
            return [path]
        return sorted(f for f in path.rglob("*") if f.suffix in _SUFFIXES and not f.is_dir())

    return list(dict.fromkeys(file for path in paths for file in expand(Path(path))))


def _certificate_path(folder: Path, file: Path) -> Path:
    parts = [{file.anchor: "@root", "..": "@parent"}.get(part, part) for part in file.parts]
    return Path(f"{folder.joinpath(*parts)}.cert")


def _solved(
    files: list[Path], client: distributed.Client, limits: list[str], arrival: Path, line: Progress
) -> Generator[tuple[Path, Record], None, None]:
    """Each file with what its worker claims, once its certificate is in `arrival`."""

    def extend(data: bytes) -> None:
        with arrival.open("ab") as file:
            file.write(data)

    waiting, done = list(enumerate(files))[::-1], 0
    with Tasks(client, lambda: None) as tasks:
        while waiting or tasks.labels():
            # Enough to keep the workers busy, without holding every file in memory.
            window = 2 * _dask.thread_count(client) + 2
            while waiting and len(tasks.labels()) < window:
                label, file = waiting.pop()
                try:
                    tasks.submit(label, run_file, file.read_bytes(), limits)
                except OSError as error:
                    arrival.write_bytes(b"")
                    yield file, {"status": "error", "message": f"cannot read it: {error.strerror}"}
            line.show("solving", f"{done} of {len(files)} files")
            if not tasks.labels() or (ended := tasks.wait()) is None:
                continue
            try:
                delivery = tasks.receive(ended, lambda: arrival.write_bytes(b""), extend)
                if delivery is None:
                    continue
                claim = dict(delivery.summary)
            except Error as error:
                if not isinstance(error.__cause__, distributed.KilledWorker):
                    raise
                tasks.drop([ended])
                arrival.write_bytes(b"")
                claim = {"status": "crash", "message": "each worker that took it has died"}
            done += 1
            yield files[ended], claim


def _checked(file: Path, claim: Record, arrival: Path, folder: Path, limits: list[str]) -> Record:
    """The file's line of the report. Its answers are those that the checker verifies here."""
    kept = _certificate_path(folder, file)
    kept.unlink(missing_ok=True)
    if arrival.stat().st_size:
        kept.parent.mkdir(parents=True, exist_ok=True)
        arrival.replace(kept)
    words = ["--recheck", f"--certificates={folder}", "--report", "-", *limits, "--", str(file)]
    record: Record = json.loads(_run(words, lambda: None))
    # The checker cannot tell why an answer is missing.
    if record["status"] in ("unknown", "error") and claim.get("status") in _UNPROVED:
        record |= {"status": claim["status"], "message": str(claim.get("message"))}
    if isinstance(claim.get("seconds"), (int, float)):
        record["seconds"] = claim["seconds"]
    return record


def batch(
    paths: StrPath | Iterable[StrPath],
    *,
    client: distributed.Client | None = None,
    timeout: float = 60,
    memory: int = 4096,
    report: StrPath | None = None,
    junit: StrPath | None = None,
    certificates: StrPath | None = None,
    progress: bool | None = None,
) -> list[Record]:
    """Solves files and folders, and gives the lines of the report of `sworn batch`, in order.

    The other arguments are that command's flags.
    """
    files = _files([paths] if isinstance(paths, (str, os.PathLike)) else paths)
    if not files:
        raise Error("no problem was found")
    for output in (Path(output) for output in (report, junit) if output is not None):
        is_input = output.exists() and any(f.exists() and output.samefile(f) for f in files)
        if is_input or output.suffix in _SUFFIXES:
            raise Error(f"{output} is a problem, and cannot be an output")
    limits = [f"--timeout={timeout}", f"--memory={memory}"]
    records: dict[Path, Record] = {}
    with ExitStack() as stack:
        if certificates is not None:
            Path(certificates).mkdir(parents=True, exist_ok=True)
        # Beside the certificates, so that a whole one can be moved into its place.
        scratch = Path(stack.enter_context(TemporaryDirectory(prefix=".sworn-", dir=certificates)))
        arrival, folder = scratch / "arrival", Path(certificates or scratch / "kept")
        report = report or scratch / "report.jsonl"
        lines = stack.enter_context(open(report, "w", encoding="utf-8"))
        client = stack.enter_context(_dask.client_or_local(client))
        solved = _solved(files, client, limits, arrival, stack.enter_context(Progress(progress)))
        stack.callback(solved.close)
        for file, claim in solved:
            record = _checked(file, claim, arrival, folder, limits) | {"batch_size": len(files)}
            if certificates is None:
                _certificate_path(folder, file).unlink(missing_ok=True)
                record["certificate"] = None
            records[file] = record
            print(json.dumps(record), file=lines, flush=True)
        if junit is not None:
            _run([f"--junit={junit}", "--merge", "--", str(report)], lambda: None)
    return [records[file] for file in files]
