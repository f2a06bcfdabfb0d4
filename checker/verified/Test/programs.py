"""Runs the solver and the two checkers."""

import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
VERIFIED = PACKAGE / ".lake/build/bin/sworn-check-verified"


@dataclass
class Reply:
    code: int
    lines: list[str]
    message: str


def run(*command: str | Path) -> Reply:
    done = subprocess.run(command, capture_output=True, timeout=300, check=False)
    lines = done.stdout.decode(errors="replace").splitlines()
    return Reply(done.returncode, lines, done.stderr.decode(errors="replace").strip())


def timed(*command: str | Path) -> tuple[Reply, float]:
    """The reply and its processor time, if no other command runs meanwhile."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    reply = run(*command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return reply, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def refutations(reply: Reply) -> list[str]:
    """The lines that the verified checker should print, given those of sworn-check."""
    return ["unknown" if line == "verified sat" else line for line in reply.lines]
