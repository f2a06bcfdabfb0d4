"""Compares sworn-check-verified with sworn-check on honest and forged certificates."""

import argparse
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]


@dataclass
class Reply:
    code: int
    lines: list[str]
    message: str


def run(*command: str | Path) -> Reply:
    done = subprocess.run(command, capture_output=True, timeout=120, check=False)
    lines = done.stdout.decode(errors="replace").splitlines()
    return Reply(done.returncode, lines, done.stderr.decode(errors="replace").strip())


def outcome(first: Reply, second: Reply) -> str:
    """How the verified checker's reply relates to sworn-check's."""
    expected = ["unknown" if line == "verified sat" else line for line in first.lines]
    if "not covered" in second.message and second.code in (3, 4):
        agrees = second.lines[: len(expected)] == expected[: len(second.lines)]
        claims_more = "verified unsat" in second.lines[len(expected) :]
        return "not covered" if agrees and not claims_more else "differ"
    if second.code == 4:
        # It stops at a refused command, where sworn-check goes on.
        is_refused = first.code in (1, 2, 4) and second.lines == expected[: len(second.lines)]
        return "refused by both" if is_refused else "differ"
    if (first.code, expected) != (second.code, second.lines):
        return "differ"
    return {0: "verified by both", 1: "rejected by both"}.get(first.code, "unanswered in both")


class Comparison:
    def __init__(self, options: argparse.Namespace, scratch: Path) -> None:
        self.options = options
        self.scratch = scratch
        self.counts: Counter[str] = Counter()
        self.failures = 0

    def solve(self, problem: Path) -> Path:
        certificate = self.scratch / "honest.cert"
        certificate.unlink(missing_ok=True)
        run(self.options.sworn, "--timeout", "2", "--proof", certificate, problem)
        return certificate

    def compare(self, problem: Path, certificate: Path, *allowed: str) -> None:
        first = run(self.options.sworn_check, problem, certificate)
        second = run(self.options.verified, problem, certificate)
        result = outcome(first, second)
        self.counts[result] += 1
        if result == "differ" or (allowed and result not in allowed):
            self.failures += 1
            print(f"{result}: {problem} {certificate}\n  {first}\n  {second}")

    def close(self, group: str, *needed: str) -> None:
        print(f"{group}: {dict(sorted(self.counts.items()))}", flush=True)
        for result in needed:
            if not self.counts[result]:
                self.failures += 1
                print(f"no pair was {result}")
        self.counts.clear()


def mutants(honest: bytes, count: int) -> Iterator[bytes]:
    """The certificate with one bit changed after its header."""
    generator = random.Random(1)
    for _ in range(count):
        mutant = bytearray(honest)
        mutant[generator.randrange(8, len(honest))] ^= 1 << generator.choice([0, 0, 1, 1, 2, 3, 7])
        yield bytes(mutant)


def compare_all(work: Comparison) -> None:
    for problem in sorted(Path(__file__).parent.glob("refuted/*")):
        certificate = work.solve(problem)
        work.compare(problem, certificate, "verified by both")
        for mutant in mutants(certificate.read_bytes(), 60):
            (work.scratch / "mutant.cert").write_bytes(mutant)
            work.compare(problem, work.scratch / "mutant.cert")
    work.close("refutations and their mutants", "verified by both", "rejected by both")

    for certificate in sorted(ROOT.glob("checker/tests/stored/*/*.cert")):
        for problem in certificate.parent.glob(f"{certificate.stem}.*"):
            if problem != certificate:
                work.compare(problem, certificate)
    for problem in sorted([*ROOT.glob("examples/*.smt2"), *ROOT.glob("tests/data/**/*.smt2")]):
        if (certificate := work.solve(problem)).exists():
            work.compare(problem, certificate)
    work.close("the repository's problems", "verified by both")

    for unsat in sorted(ROOT.glob("tests/data/twins/*.unsat.smt2")):
        sat = unsat.with_name(unsat.name.replace(".unsat.", ".sat."))
        work.compare(sat, work.solve(unsat), "rejected by both")
        work.compare(unsat, work.solve(sat), "rejected by both", "not covered")
    work.close("twins", "rejected by both")

    for certificate in sorted(work.options.forgeries.glob("*.cert")):
        work.compare(certificate.with_suffix(".problem"), certificate)
    work.close("forgeries", "verified by both", "rejected by both")

    for depth, allowed in [(300_000, "verified by both"), (1_000_001, "not covered")]:
        problem = work.scratch / "deep.smt2"
        formula = "(and p " * depth + "(not p)" + ")" * depth
        problem.write_text(f"(declare-const p Bool) (assert {formula}) (check-sat)")
        work.compare(problem, work.solve(problem), allowed)
    work.close("deep terms")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in ["sworn", "sworn_check", "verified", "forgeries"]:
        parser.add_argument(name, type=Path)
    with tempfile.TemporaryDirectory() as scratch:
        work = Comparison(parser.parse_args(), Path(scratch))
        compare_all(work)
    return 1 if work.failures else 0


if __name__ == "__main__":
    sys.exit(main())
