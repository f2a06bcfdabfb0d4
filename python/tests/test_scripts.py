"""Each script in `scripts` is written for z3py, and must print the same with Sworn's import."""

import subprocess
import sys
from pathlib import Path

import pytest

SCRIPTS = sorted((Path(__file__).parent / "scripts").glob("*.py"))


def words(source: str) -> list[str]:
    """What a script prints, but for line breaks, which z3py puts in long terms."""
    run = subprocess.run([sys.executable, "-c", source], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    return run.stdout.split()


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script.stem)
def test_prints_what_z3py_prints(script: Path) -> None:
    original = script.read_text()
    moved = original.replace("from z3 import *", "from sworn import *")
    assert moved != original
    expected = words(original)
    assert expected and words(moved) == expected
