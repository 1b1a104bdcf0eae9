"""Measures programs on instances, each run in a fresh process."""

import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from importlib import metadata
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeAlias

from symcount import LimitError

SET_UP_SECONDS = 120

Count: TypeAlias = int | Fraction | float | str | None
Timed: TypeAlias = Callable[[], Count]


@dataclass(frozen=True)
class Program:
    name: str
    set_up: Callable[[Any], Timed]
    """Imports and warms up, off the clock, and returns the call to time. It must pickle."""
    package: str | None = None
    """What pip installs, for a peer."""

    def installed(self) -> bool:
        return self.package is None or any(metadata.distributions(name=self.package))


@dataclass(frozen=True)
class Instance:
    family: str
    size: str
    data: object


@dataclass(frozen=True)
class Finished:
    count: Count
    """A float is taken as an approximation. A run that counts nothing gives a remark or None."""
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Unfinished:
    reason: str
    error: str | None = None
    """What went wrong, unless the program merely met a limit."""


Outcome: TypeAlias = Finished | Unfinished


@dataclass(frozen=True)
class Row:
    instance: Instance
    outcomes: dict[str, Outcome]

    def exact_counts(self) -> dict[str, int | Fraction]:
        return {
            name: outcome.count
            for name, outcome in self.outcomes.items()
            if isinstance(outcome, Finished) and isinstance(outcome.count, int | Fraction)
        }

    def problems(self) -> Iterator[str]:
        place = f"{self.instance.family}, {self.instance.size}"
        if len(set(self.exact_counts().values())) > 1:
            yield f"The counts differ on {place}: {self.exact_counts()}"
        for name, outcome in self.outcomes.items():
            if isinstance(outcome, Unfinished) and outcome.error:
                yield f"{name} failed on {place}: {outcome.error}"


def compare(
    programs: Sequence[Program], instances: Iterable[Instance], timeout: float
) -> Iterator[Row]:
    """A program that does not finish an instance skips the rest of that family."""
    given_up = set()
    for instance in instances:
        outcomes: dict[str, Outcome] = {}
        for program in programs:
            if (program.name, instance.family) in given_up:
                outcomes[program.name] = Unfinished("skipped")
                continue
            outcomes[program.name] = measure(program, instance.data, timeout)
            if isinstance(outcomes[program.name], Unfinished):
                given_up.add((program.name, instance.family))
        yield Row(instance, outcomes)


def measure(program: Program, data: object, timeout: float) -> Outcome:
    context = multiprocessing.get_context("spawn")
    inbox, outbox = context.Pipe(duplex=False)
    worker = context.Process(target=_work, args=(program, data, outbox))
    worker.start()
    outbox.close()
    try:
        if not inbox.poll(SET_UP_SECONDS):
            return Unfinished("failed", "its set-up did not end")
        outcome: Outcome | None = inbox.recv()  # None says that the clock has started.
        return outcome or (inbox.recv() if inbox.poll(timeout) else Unfinished(f"> {timeout:g} s"))
    except EOFError:
        worker.join()
        return Unfinished("failed", f"it ended with status {worker.exitcode}")
    finally:
        worker.kill()
        worker.join()
        inbox.close()


def _work(program: Program, data: object, outbox: Connection) -> None:
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Some peers print.
    try:
        timed = program.set_up(data)
        outbox.send(None)
        started = time.perf_counter()
        count = timed()
        outbox.send(Finished(count, time.perf_counter() - started, _peak_bytes()))
    except (LimitError, MemoryError):
        outbox.send(Unfinished("limit"))
    except Exception as error:
        outbox.send(Unfinished("failed", repr(error)))


def _peak_bytes() -> int:
    """The peak of this process plus that of its largest child."""
    unit = 1 if sys.platform == "darwin" else 1024
    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if sys.platform == "linux":  # There, that figure starts from the peak of the parent.
        own = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return unit * (own + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
