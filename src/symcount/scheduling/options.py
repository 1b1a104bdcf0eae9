"""The options of a count. Keyword arguments and command-line flags both come from this table."""

import operator
import os
import re
import sys
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from symcount.scheduling import cluster
from symcount.support import machine
from symcount.support.errors import InputError
from symcount.support.limits import Budget

_MOST_THREADS = 1024
_ANSWERS = {"yes": True, "true": True, "no": False, "false": False}
_UNITS = {"": 1, "K": 2**10, "M": 2**20, "G": 2**30, "T": 2**40}


def _name(value: Any) -> str:
    value = os.fspath(value)
    if not isinstance(value, str):
        raise TypeError
    return value


def _threads(value: Any) -> int:
    threads = int(value) if isinstance(value, str) else operator.index(value)
    if not 1 <= threads <= _MOST_THREADS:
        raise ValueError
    return threads


def _seconds(value: Any) -> float:
    if not float(value) > 0:
        raise ValueError
    return float(value)


def _bytes(value: Any) -> int:
    if isinstance(value, str):
        match = re.fullmatch(r"(\d+\.?\d*) *([KMGT]?)(I?B)?", value.strip().upper())
        if not match:
            raise ValueError
        value = float(match[1]) * _UNITS[match[2]]
    if not 2**20 <= value < 2**62:
        raise ValueError
    return int(value)


def _yes_or_no(value: Any) -> bool:
    answer = _ANSWERS.get(value.lower()) if isinstance(value, str) else value
    if not isinstance(answer, bool):
        raise ValueError
    return answer


def _address(value: Any) -> str:
    if not isinstance(value, str) or not value.strip():
        raise ValueError
    return value


def _client(value: Any) -> object:
    """Whoever has a Client has imported its package."""
    if not isinstance(value, getattr(sys.modules.get("distributed"), "Client", ())):
        raise TypeError
    return value


@dataclass(frozen=True)
class Option:
    placeholder: str
    help: str
    expects: str
    parse: Callable[[Any], Any]


OPTIONS = {
    "engine": Option(
        "NAME", "run this algorithm, and no other (default: the fastest)", "a name", _name
    ),
    "fallback": Option(
        "NAME",
        "the general counter for the unrecognised: auto (default), exact, none, a name or a path",
        "a name",
        _name,
    ),
    "exact": Option(
        "yes|no",
        "with no, a weighted count or a permanent may be rounded at once (default: yes)",
        "yes or no (True or False)",
        _yes_or_no,
    ),
    "threads": Option(
        "N", "threads to use (default: all cores)", f"a number from 1 to {_MOST_THREADS}", _threads
    ),
    "timeout": Option(
        "SECONDS", "give up after this long (default: never)", "seconds above 0", _seconds
    ),
    "memory": Option(
        "SIZE",
        "give up rather than need more memory (default: 80% of what is free)",
        "a size of at least 1M, such as 500M or 4G",
        _bytes,
    ),
    "scheduler": Option(
        "ADDRESS",
        "spread a hard count over the Dask cluster with this scheduler (default: stay here)",
        "an address, such as tcp://127.0.0.1:8786",
        _address,
    ),
}
"""Each is a keyword and a flag."""
_KEYWORDS = {
    **OPTIONS,
    "client": Option("CLIENT", "the same, by an open client", "a distributed.Client", _client),
}


@dataclass(frozen=True)
class Options:
    engine: str | None = None
    fallback: str = "auto"
    exact: bool = True
    threads: int | None = None
    timeout: float | None = None
    memory: int | None = None
    scheduler: str | None = None
    client: object = None

    @classmethod
    def parse(cls, given: Mapping[str, object]) -> "Options":
        """None stands for the default."""
        values = {}
        for name, value in given.items():
            if name not in _KEYWORDS:
                raise TypeError(f"unknown option {name!r}; see help(symcount.count)")
            try:
                if value is not None:
                    values[name] = _KEYWORDS[name].parse(value)
            except (TypeError, ValueError):
                expects = _KEYWORDS[name].expects
                raise InputError(f"{name} must be {expects}, not {value!r}") from None
        if "scheduler" in values and "client" in values:
            raise InputError("give a scheduler or a client, not both")
        return cls(**values)

    def budget(self, progress: Callable[[float], None] | None = None) -> Budget:
        """Its clock starts now, before it reaches for the cluster."""
        memory = self.memory or int(0.8 * machine.free_memory())
        budget = Budget(
            self.threads or machine.cores(),
            memory,
            self.timeout,
            progress=progress,
            exact=self.exact,
        )
        if where := self.client or self.scheduler:
            return replace(budget, cluster=cluster.connect(where, self.memory, budget))
        return budget
