"""Measures `--jobs` and `sworn.cluster` against one job. The races need a quiet machine."""

import argparse
import heapq
import math
import statistics
import subprocess
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

Run = Callable[[Path], bool]


def command(program: str, jobs: int, limit: float) -> Run:
    def run(file: Path) -> bool:
        words = [program, f"--jobs={jobs}", f"--timeout={limit}", str(file)]
        output = subprocess.run(words, capture_output=True, text=True).stdout.lower()
        return "sat" in output and "unknown" not in output

    return run


def within(seconds: float, files: list[Path]) -> Iterator[Path]:
    """The files in turn, until the time is up."""
    deadline = time.monotonic() + seconds
    return (file for file in files if time.monotonic() < deadline)


def compare(files: Iterable[Path], base: Run, other: Run, limit: float, least: float) -> None:
    """Wall times, checker included. No answer counts as twice the limit."""

    def seconds(run: Run, file: Path) -> float:
        start = time.perf_counter()
        is_answered = run(file)
        return time.perf_counter() - start if is_answered else 2 * limit

    ratios = []
    for file in files:
        if not least <= (before := seconds(base, file)) <= limit:
            print(f"{before:7.2f} s  left out          {file.name}", flush=True)
            continue
        ratios.append((after := seconds(other, file)) / before)
        print(f"{before:7.2f} s {after:7.2f} s  {ratios[-1]:5.2f}  {file.name}", flush=True)
    if ratios:
        mean = statistics.geometric_mean(ratios)
        print(f"{len(ratios)} files: geometric mean {mean:.2f}, worst {max(ratios):.2f}")


def on_cluster(files: Iterable[Path], program: str, limit: float, least: float) -> None:
    from sworn import cluster, unknown
    from sworn.cluster._dask import client_or_local

    with client_or_local(None) as client:

        def run(file: Path) -> bool:
            result = cluster.solve(file, client=client, timeout=limit, workers=2, progress=False)
            return result.answer != unknown

        compare(files, command(program, 2, limit), run, limit, least)


def simulate(file: Path, counts: list[int], budget: float) -> None:
    """Runs a real split one task at a time, and replays the CPU times as if all ran at once.

    Transport takes no time here. Only the first task on the whole query is run: the others, which
    differ in their seeds, hold their workers and never end.
    """
    from sworn import _native

    problem = file.read_bytes()

    def timed(order: tuple[int, list[int], float | None]) -> tuple[float, str, list[int], bytes]:
        start = time.process_time()
        result = _native.work(problem, order, lambda: None)
        return (time.process_time() - start, *result)

    whole = timed((0, [], None))
    for workers in [1, *counts]:
        driver, now = _native.Driver(problem, workers, budget, None, lambda: None), 0.0
        running: list[tuple[float, int, str, list[int], bytes]] = []
        tasks = 0
        while not driver.is_decided():
            while len(running) < workers and (order := driver.next_order()):
                never = (math.inf, "unknown", list[int](), b"")
                result = timed(order) if order[2] else never if order[0] else whole
                heapq.heappush(running, (now + result[0], order[0], *result[1:]))
                tasks += 1
            now, task, kind, literals, part = heapq.heappop(running)
            if now == math.inf:
                raise SystemExit(f"{file} has no answer")
            driver.begin_part()
            driver.extend_part(part)
            driver.report(task, kind, literals)
            running = sorted(item for item in running if driver.is_wanted(item[1]))
        start = time.process_time()
        answer, _ = driver.finish()
        check = time.process_time() - start
        if workers == 1:
            alone = now + check
        print(
            f"{file.name}: {answer}, {workers} workers, {tasks} tasks, search {now:.2f} s,"
            f" join and check {check:.2f} s, simulated speed-up {alone / (now + check):.2f}",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("figure", choices=["jobs", "cluster", "simulate"])
    parser.add_argument("files", nargs="+", type=Path)
    parser.add_argument("--sworn", default="sworn", help="the program")
    parser.add_argument("--limit", type=float, default=120, help="seconds for each run")
    parser.add_argument("--least", type=float, default=2, help="leave out quicker files")
    parser.add_argument("--total", type=float, default=math.inf, help="seconds to start files in")
    parser.add_argument("--workers", type=int, nargs="+", default=[16, 64], help="to simulate")
    parser.add_argument("--budget", type=float, default=2, help="seconds for the first cube")
    options = parser.parse_args()
    files = within(options.total, options.files)
    if options.figure == "jobs":
        one, two = (command(options.sworn, jobs, options.limit) for jobs in (1, 2))
        compare(files, one, two, options.limit, options.least)
    elif options.figure == "cluster":
        on_cluster(files, options.sworn, options.limit, options.least)
    else:
        for file in files:
            simulate(file, options.workers, options.budget)


if __name__ == "__main__":
    main()
