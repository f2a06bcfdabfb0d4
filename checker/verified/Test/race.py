"""Compares the processor times of the two checkers, on the given problems or on growing ones."""

import argparse
import statistics
import sys
import tempfile
from pathlib import Path

from large import FAMILIES
from programs import VERIFIED, refutations, run, timed


def race(programs: Path, problem: Path, certificate: Path) -> float:
    """Prints a row, and gives the ratio of the times, with 0.02 s added to each."""
    run(programs / "sworn", "--timeout", "60", "--proof", certificate, problem)
    first, fast = timed(programs / "sworn-check", problem, certificate)
    second, slow = timed(VERIFIED, problem, certificate)
    if "verified unsat" not in first.lines or second.lines != refutations(first):
        sys.exit(f"{problem} is not refuted in both:\n  {first}\n  {second}")
    print(f"{fast:7.2f} s {slow:7.2f} s {certificate.stat().st_size:11} B  {problem.name}")
    return (slow + 0.02) / (fast + 0.02)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder of sworn and sworn-check")
    parser.add_argument("problems", type=Path, nargs="*")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        problems: list[Path] = options.problems
        for family, size in [] if problems else FAMILIES:
            for part in [size // 10, size]:
                problems.append(Path(scratch, f"{family.__name__}-{part}"))
                problems[-1].write_text(family(part))
        ratios = [race(options.programs, problem, Path(scratch, "cert")) for problem in problems]
    print(f"ratio {statistics.geometric_mean(ratios):.2f} on {len(ratios)} problems")


if __name__ == "__main__":
    main()
