"""maturin's build backend, which also puts `sworn` and `sworn-check` in the wheel.

They go in as the programs that Cargo builds, so they start without Python. maturin takes them
from the wheel's data folder.
"""

import json
import shutil
import subprocess
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import maturin
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
]

Settings = Mapping[str, Any] | None

DATA = Path("sworn._native.data")


@contextmanager
def programs(settings: Settings) -> Iterator[None]:
    """Builds the programs with the extension's profile and target, and fills the data folder."""
    words = [part for word in maturin.get_maturin_pep517_args(settings) for part in word.split("=")]
    chosen = {"--profile": "release"}
    chosen |= {
        flag: words[words.index(flag) + 1] for flag in ("--profile", "--target") if flag in words
    }
    command = ["cargo", "build", "--message-format=json-render-diagnostics"]
    command += ["--manifest-path", maturin.get_config().get("manifest-path", "Cargo.toml")]
    command += ["--bins", "--package", "sworn", "--package", "sworn-checker"]
    command += [f"{flag}={value}" for flag, value in chosen.items()]
    output = subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout
    (DATA / "scripts").mkdir(parents=True, exist_ok=True)
    try:
        for message in map(json.loads, output.splitlines()):
            if message.get("executable"):
                shutil.copy(message["executable"], DATA / "scripts")
        yield
    finally:
        shutil.rmtree(DATA)


def build_wheel(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    with programs(config_settings):
        return str(maturin.build_wheel(wheel_directory, config_settings, metadata_directory))


def build_editable(
    wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None
) -> str:
    with programs(config_settings):
        return str(maturin.build_editable(wheel_directory, config_settings, metadata_directory))
