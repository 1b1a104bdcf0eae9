"""The budget of one count: threads, memory, time, and the work of a bounded attempt.

Engines are handed the budget, and charge their tables to it. Readers, builders and encoders make
Python objects, whose size nobody books, and some are called by plugins that know of no budget.
Their loops go through `metered`, which finds the budget in force and watches the process grow.
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Protocol, TypeVar

from symcount import machine
from symcount.errors import LimitError

UNBOUNDED = 2**63

_STEPS_BETWEEN_CHECKS = 256
_LIBRARIES = 2**27
"""Bytes beyond the limit, for the modules that are imported during a count."""

T = TypeVar("T")


class OutOfWork(Exception):
    """A bounded attempt has used up its work. Whoever set the bound catches this."""


class OutOfMemory(LimitError):
    """Unlike a timeout, this leaves a thriftier engine a chance."""


class Cluster(Protocol):
    """Other machines. Engines reach them through `symcount.engines.tasks`."""

    cores: int
    """How many tasks run at once."""
    finished: int
    """How many tasks have given a result so far."""

    def run(self, tasks: Sequence[Callable[["Budget"], T]], budget: "Budget") -> list[T]:
        """One result for each task, in order. Ticks the budget, and cancels all if that raises."""


@dataclass(frozen=True)
class Budget:
    """Handed to every pass and engine. Native kernels read it in `supervise`."""

    threads: int = 1
    memory: int = 2**31
    timeout: float | None = None
    work: int = UNBOUNDED
    """For each kernel call, in units of roughly a nanosecond on one core."""
    progress: Callable[[float], None] | None = None
    started: float = field(default_factory=time.monotonic)
    cluster: Cluster | None = None

    def elapsed(self) -> float:
        return time.monotonic() - self.started

    def tick(self, done: float = -1) -> None:
        """Call this often in long work, with the share that is done if it is known."""
        self.foresee(0)
        if self.progress:
            self.progress(done)

    def foresee(self, seconds: float) -> None:
        """Raises a LimitError if the time will be up after so many more seconds."""
        if self.timeout is not None and self.elapsed() + seconds > self.timeout:
            raise LimitError(f"the time limit of {self.timeout:g} s was reached")

    def bounded(self, work: float) -> "Budget":
        """The budget for an attempt that raises OutOfWork after so much work."""
        return replace(self, work=int(min(work, UNBOUNDED)))

    def out_of_memory(self) -> LimitError:
        return OutOfMemory(f"the memory limit of {self.memory / 2**20:,.0f} MiB was reached")

    def out_of_work(self) -> OutOfWork:
        return OutOfWork()


class _Meter:
    """Holds the growth of the process, since the meter was made, to a budget's memory."""

    def __init__(self, budget: Budget) -> None:
        self.steps = count(1)
        self._budget = budget
        self._ceiling = machine.resident_memory() + budget.memory + _LIBRARIES

    def check(self, coming: int) -> None:
        self._budget.tick()
        if coming > self._budget.memory or machine.resident_memory() + coming > self._ceiling:
            raise self._budget.out_of_memory()


_METER: ContextVar[_Meter | None] = ContextVar("meter", default=None)


@contextmanager
def in_force(budget: Budget) -> Iterator[None]:
    """Within the block, `step`, `metered` and `reserve` keep to this budget."""
    token = _METER.set(_Meter(budget))
    try:
        yield
    finally:
        _METER.reset(token)


def reserve(size: int) -> None:
    """Raises a LimitError if the time is up, or if so many more bytes would pass the limit."""
    if meter := _METER.get():
        meter.check(size)


def step() -> None:
    """Call this for each small piece of work. Every few hundred, it checks time and memory."""
    if (meter := _METER.get()) and not next(meter.steps) % _STEPS_BETWEEN_CHECKS:
        meter.check(0)


def metered(items: Iterable[T]) -> Iterator[T]:
    """The same items, each of them a `step`."""
    meter = _METER.get()
    for item in items:
        if meter and not next(meter.steps) % _STEPS_BETWEEN_CHECKS:
            meter.check(0)
        yield item
