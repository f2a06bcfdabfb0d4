"""A solver's options, under z3py's names."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping, Sequence
from typing import Any

from ._errors import Error, Unsupported

_ALIASES = {
    **dict.fromkeys(("seed", "smt.random_seed", "sat.random_seed"), "random_seed"),
    **dict.fromkeys(("threads", "smt.threads", "sat.threads"), "jobs"),
    **dict.fromkeys(("core.minimize", "smt.core.minimize", "sat.core.minimize"), "minimal_cores"),
    "smt.mbqi": "mbqi",
    "memory_max_size": "max_memory",
}
# Models and cores are always available.
_IGNORED = {"model", "unsat_core", "auto_config"}


@dataclasses.dataclass(frozen=True)
class Settings:
    timeout: int = 0
    rlimit: int = 0
    random_seed: int = 0
    minimal_cores: bool = False
    mbqi: bool = True
    jobs: int = 1
    max_memory: int = 0
    keep_certificate: bool = True

    def updated(self, pairs: Sequence[object], options: Mapping[str, object]) -> Settings:
        if len(pairs) % 2:
            raise Error("expected names of options, each followed by its value")
        changes: dict[str, Any] = {}
        for given, value in [*zip(pairs[::2], pairs[1::2], strict=True), *options.items()]:
            name = str(given).removeprefix(":").replace("-", "_")
            name = _ALIASES.get(name, name)
            if name in _IGNORED:
                continue
            if name not in vars(self):
                raise Unsupported(f"the option {given} is not supported")
            kind = type(vars(self)[name])
            least, most = (1, 1024) if name == "jobs" else (0, 2**32 - 1)
            if not isinstance(value, kind) or not least <= value <= most:
                wanted = "True or False" if kind is bool else f"an integer from {least} to {most}"
                raise Error(f"the option {given} needs {wanted}, not {value!r}")
            changes[name] = kind(value)
        return dataclasses.replace(self, **changes)

    def fixed(self) -> tuple[int, ...]:
        """The settings that a session cannot change."""
        return self.jobs, self.max_memory, self.keep_certificate

    def memory(self) -> int | None:
        return self.max_memory << 20 or None

    def commands(self) -> list[str]:
        """The commands that make the other settings."""
        options = {
            "timeout": self.timeout,
            "rlimit": self.rlimit,
            "random-seed": self.random_seed,
            "minimal-unsat-cores": self.minimal_cores,
            "smt.mbqi": self.mbqi,
        }
        return [f"(set-option :{name} {str(value).lower()})" for name, value in options.items()]


_defaults = Settings()


def defaults() -> Settings:
    return _defaults


def set_param(*pairs: object, **options: object) -> None:
    """Sets options for the solvers that are made from now on."""
    global _defaults
    _defaults = _defaults.updated(pairs, options)


set_option = set_param


def reset_params() -> None:
    global _defaults
    _defaults = Settings()
