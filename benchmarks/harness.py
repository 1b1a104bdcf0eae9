"""Measures programs on instances, each run in a fresh process."""

import multiprocessing
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from importlib import metadata
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Literal, TypeAlias

from symcount import LimitError

SET_UP_SECONDS = 120

Count: TypeAlias = int | Fraction | float | None
"""A float is taken as an approximation. A run that counts nothing gives None."""


@dataclass(frozen=True)
class Answer:
    """What a timed call returns when it has more to say than a count."""

    count: Count = None
    remark: str = ""
    gave_up: bool = False
    """Whether it left some of the work undone, so that its time is a lower bound."""
    seconds: float | None = None
    """The time by an outside program's own clock, which leaves out its start-up."""


Timed: TypeAlias = Callable[[], Count | Answer]


@dataclass(frozen=True)
class Program:
    name: str
    set_up: Callable[[Any], Timed]
    """Imports and warms up, off the clock, and returns the call to time. It must pickle."""
    package: str | None = None
    """What pip installs, for a peer, or else what the system does."""
    executable: str | None = None
    """For a peer from the system. With `-help` it must tell its version."""

    def version(self) -> str:
        if not self.executable:
            return metadata.version(self.package or "symcount")
        told = subprocess.run([self.executable, "-help"], capture_output=True, check=False)
        found = re.search(rb"ersion ?: (\d+\.\d+\.\d+)", told.stdout + told.stderr)
        return found[1].decode() if found else "of unknown version"

    def installed(self) -> bool:
        if self.executable:
            return shutil.which(self.executable) is not None
        return self.package is None or any(metadata.distributions(name=self.package))


@dataclass(frozen=True)
class Instance:
    family: str
    size: str
    data: object
    n: int = 0
    """The size as a number, for a plot with lines."""
    rivals: Sequence[Program] = ()
    """Programs for this instance alone, which try to beat the time of the first program."""
    needs: Mapping[str, float] = field(default_factory=dict)
    """Programs that are known to be slow here, each with the least timeout at which it is run."""


@dataclass(frozen=True)
class Finished:
    answer: Answer
    seconds: float
    peak_bytes: int


@dataclass(frozen=True)
class Unfinished:
    reason: Literal["timeout", "limit", "skipped", "failed"]
    seconds: float = 0
    """For a timeout or a limit, the time within which it gave no count."""
    error: str = ""


Outcome: TypeAlias = Finished | Unfinished


@dataclass(frozen=True)
class Row:
    instance: Instance
    outcomes: dict[str, Outcome]
    rivals: dict[str, Outcome] = field(default_factory=dict)

    def best_rival(self) -> tuple[str, Outcome]:
        """The fastest with its name; if none finished, no name and the time they were given."""
        finished = [item for item in self.rivals.items() if isinstance(item[1], Finished)]
        if finished:
            return min(finished, key=lambda item: item[1].seconds)
        stopped = [outcome for outcome in self.rivals.values() if outcome.seconds]
        return "", Unfinished("timeout", stopped[0].seconds) if stopped else Unfinished("skipped")

    def exact_counts(self) -> dict[str, int | Fraction]:
        return {
            name: outcome.answer.count
            for name, outcome in (self.outcomes | self.rivals).items()
            if isinstance(outcome, Finished) and isinstance(outcome.answer.count, int | Fraction)
        }

    def problems(self) -> Iterator[str]:
        place = f"{self.instance.family}, {self.instance.size}"
        if len(set(self.exact_counts().values())) > 1:
            yield f"The counts differ on {place}: {self.exact_counts()}"
        for name, outcome in (self.outcomes | self.rivals).items():
            if isinstance(outcome, Unfinished) and outcome.error:
                yield f"{name} failed on {place}: {outcome.error}"


def compare(
    programs: Sequence[Program], instances: Iterable[Instance], timeout: float, repeats: int = 1
) -> Iterator[Row]:
    """Any program but the first skips the rest of a family after an instance it did not finish."""
    given_up = set()
    for instance in instances:
        outcomes: dict[str, Outcome] = {}
        for program in programs:
            key = program.name, instance.family
            if key in given_up or timeout < instance.needs.get(program.name, 0):
                outcomes[program.name] = Unfinished("skipped")
                continue
            outcomes[program.name] = _best_of(repeats, program, instance.data, timeout)
            if isinstance(outcomes[program.name], Unfinished) and program is not programs[0]:
                given_up.add(key)
        first = outcomes[programs[0].name]
        to_beat = first.seconds if isinstance(first, Finished) else timeout
        yield Row(instance, outcomes, dict(_race(instance, to_beat, repeats)))


def _race(instance: Instance, to_beat: float, repeats: int) -> Iterator[tuple[str, Outcome]]:
    for rival in instance.rivals:
        outcome = _best_of(repeats, rival, instance.data, to_beat)
        if isinstance(outcome, Finished):
            to_beat = min(to_beat, outcome.seconds)
        yield rival.name, outcome


def _best_of(repeats: int, program: Program, data: object, timeout: float) -> Outcome:
    """A run that does not finish is not repeated."""
    best = measure(program, data, timeout)
    for _ in range(repeats - 1):
        if isinstance(best, Unfinished):
            break
        again = measure(program, data, timeout)
        if isinstance(again, Finished):
            counts = best.answer.count, again.answer.count
            if counts[0] != counts[1] and not isinstance(counts[0], float):
                return Unfinished("failed", error=f"two runs gave the counts {counts}")
            best = min(best, again, key=lambda run: run.seconds)
        elif again.error:
            return again
    return best


def measure(program: Program, data: object, timeout: float) -> Outcome:
    context = multiprocessing.get_context("spawn")
    inbox, outbox = context.Pipe(duplex=False)
    worker = context.Process(target=_work, args=(program, data, timeout, outbox))
    worker.start()
    outbox.close()
    try:
        if not inbox.poll(SET_UP_SECONDS):
            return Unfinished("failed", error="its set-up did not end")
        outcome: Outcome | None = inbox.recv()  # None says that the clock has started.
        return outcome or (inbox.recv() if inbox.poll(timeout) else Unfinished("timeout", timeout))
    except EOFError:
        worker.join()
        return Unfinished("failed", error=f"it ended with status {worker.exitcode}")
    finally:
        worker.kill()
        with suppress(ProcessLookupError, PermissionError):  # The group may be gone already.
            os.killpg(worker.pid, signal.SIGKILL)  # type: ignore[arg-type]
        worker.join()
        inbox.close()


def _work(program: Program, data: object, timeout: float, outbox: Connection) -> None:
    os.setpgid(0, 0)  # A group of its own, so that its children can be ended with it.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # Some peers print.
    try:
        timed = program.set_up(data)
        outbox.send(None)
        started = time.perf_counter()
        result = timed()
        seconds = time.perf_counter() - started
        answer = result if isinstance(result, Answer) else Answer(result)
        outbox.send(Finished(answer, answer.seconds or seconds, _peak_bytes()))
    except (LimitError, MemoryError):
        outbox.send(Unfinished("limit", timeout))
    except Exception as error:
        outbox.send(Unfinished("failed", error=repr(error)))


def _peak_bytes() -> int:
    """The peak of this process plus that of its largest child."""
    unit = 1 if sys.platform == "darwin" else 1024
    own = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    if sys.platform == "linux":  # There, that figure starts from the peak of the parent.
        own = int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    return unit * (own + resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
