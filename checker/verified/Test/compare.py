"""Compares sworn-check-verified with sworn-check on honest and forged certificates."""

import argparse
import random
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from enum import Enum
from pathlib import Path

from large import FAMILIES, nested
from programs import PACKAGE, VERIFIED, Reply, refutations, run

ROOT = PACKAGE.parents[1]


class Outcome(Enum):
    VERIFIED = "verified by both"
    REJECTED = "rejected by both"
    UNANSWERED = "unanswered or unreadable in both"
    REFUSED = "a command is refused by both"
    UNCOVERED = "not covered"
    OLD_READING = "refused in version 1 alone"
    LIMIT = "over a limit of sworn-check"
    DIFFERENT = "different"


def outcome(first: Reply, second: Reply, is_version_1: bool) -> Outcome:
    """How the verified checker's reply, `second`, relates to sworn-check's."""
    expected = refutations(first)
    if second.code not in range(5):
        return Outcome.DIFFERENT
    if (first.code, expected) == (second.code, second.lines) and first.code != 4:
        return {0: Outcome.VERIFIED, 1: Outcome.REJECTED}.get(first.code, Outcome.UNANSWERED)
    # The verified checker stops at what it does not cover or refuses, and sworn-check goes on.
    # If that then rejects a record, it prints no line to compare with.
    agrees = first.code == 1 or second.lines == expected[: len(second.lines)]
    if agrees and second.code in (3, 4) and "not covered" in second.message:
        return Outcome.UNCOVERED
    if agrees and second.code == 4 and first.code in (1, 2, 4):
        return Outcome.REFUSED
    if is_version_1 and first.code == 4:
        return Outcome.OLD_READING
    if first.code in (1, 4) and "over the limit" in first.message:
        return Outcome.LIMIT
    return Outcome.DIFFERENT


Pair = tuple[Path, Path]


class Comparison:
    def __init__(self, programs: Path, scratch: Path) -> None:
        self.programs = programs
        self.scratch = scratch
        self.files = 0
        self.failures = 0

    def write(self, content: bytes) -> Path:
        self.files += 1
        path = self.scratch / str(self.files)
        path.write_bytes(content)
        return path

    def solve(self, problem: Path) -> Path:
        certificate = self.write(b"")
        run(self.programs / "sworn", "--timeout", "120", "--proof", certificate, problem)
        return certificate

    def solved(self, problems: list[Path]) -> list[Pair]:
        return [(problem, self.solve(problem)) for problem in sorted(problems)]

    def check(self, pair: Pair) -> tuple[Reply, Reply]:
        return run(self.programs / "sworn-check", *pair), run(VERIFIED, *pair)

    def compare(self, group: str, pairs: list[Pair], *needed: Outcome, only: bool = False) -> None:
        """Each of the `needed` outcomes must occur, and with `only` no other may."""
        counts: Counter[Outcome] = Counter()
        with ThreadPoolExecutor(2) as pool:
            for pair, (first, second) in zip(pairs, pool.map(self.check, pairs), strict=True):
                result = outcome(first, second, pair[1].read_bytes()[6:8] == b"\1\0")
                counts[result] += 1
                if result is Outcome.DIFFERENT or (only and result not in needed):
                    self.failures += 1
                    print(f"{result.value}: {pair[0]} {pair[1]}\n  {first}\n  {second}")
        print(f"{group}:", "; ".join(f"{n} {result.value}" for result, n in counts.most_common()))
        for result in needed:
            if not counts[result]:
                self.failures += 1
                print(f"no pair was {result.value}")


def mutants(honest: bytes, count: int) -> Iterator[bytes]:
    """The certificate with one bit changed after its header."""
    generator = random.Random(1)
    for _ in range(count):
        mutant = bytearray(honest)
        mutant[generator.randrange(8, len(honest))] ^= 1 << generator.choice([0, 0, 1, 1, 2, 3, 7])
        yield bytes(mutant)


def compare_refutations(work: Comparison) -> None:
    honest = work.solved([*PACKAGE.glob("Test/refuted/*")])
    work.compare("refutations", honest, Outcome.VERIFIED, only=True)
    mutated = [
        (problem, work.write(mutant))
        for problem, certificate in honest
        for mutant in mutants(certificate.read_bytes(), 100)
    ]
    work.compare("their mutants", mutated, Outcome.REJECTED)
    uncovered = work.solved([*PACKAGE.glob("Test/uncovered/*")])
    work.compare("other logics", uncovered, Outcome.UNCOVERED, only=True)


def compare_repository(work: Comparison) -> None:
    stored = [
        (problem, problem.with_suffix(".cert"))
        for problem in sorted(ROOT.glob("checker/tests/stored/*/*"))
        if problem.suffix != ".cert"
    ]
    work.compare("stored certificates", stored, Outcome.VERIFIED)
    folders = ["cases", "dialect", "misread", "replies", "twins"]
    problems = [path for name in folders for path in ROOT.glob(f"tests/data/{name}/**/*.*")]
    work.compare("test data", work.solved(problems), Outcome.VERIFIED, Outcome.REFUSED)


def compare_twins(work: Comparison) -> None:
    twins = ROOT / "tests/data/twins"
    unsat = sorted([*twins.glob("*.unsat.smt2"), *twins.glob("bitvectors/*.unsat.smt2")])
    sat = [path.with_name(path.name.replace(".unsat.", ".sat.")) for path in unsat]
    refuted = [(twin, work.solve(problem)) for problem, twin in zip(unsat, sat, strict=True)]
    work.compare("refutations of twins", refuted, Outcome.REJECTED, only=True)
    satisfied = [(twin, work.solve(problem)) for problem, twin in zip(sat, unsat, strict=True)]
    work.compare("models of twins", satisfied, Outcome.UNCOVERED)


def compare_large(work: Comparison) -> None:
    problems = [work.write(family(size).encode()) for family, size in FAMILIES]
    work.compare("large problems", work.solved(problems), Outcome.VERIFIED, only=True)
    too_deep = work.solved([work.write(nested(1_000_001).encode())])
    work.compare("a term that is too deep", too_deep, Outcome.UNCOVERED, only=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder of sworn and sworn-check")
    parser.add_argument("forgeries", type=Path, help="what the tests wrote to SWORN_FORGERIES")
    options = parser.parse_args()
    forged = [(path.with_suffix(".problem"), path) for path in options.forgeries.glob("*.cert")]
    with tempfile.TemporaryDirectory() as scratch:
        work = Comparison(options.programs, Path(scratch))
        compare_refutations(work)
        compare_repository(work)
        compare_twins(work)
        compare_large(work)
        work.compare("forgeries", sorted(forged), Outcome.VERIFIED, Outcome.REJECTED)
    return 1 if work.failures else 0


if __name__ == "__main__":
    sys.exit(main())
