"""The budget of one count: threads, memory, time, and the work of a bounded attempt.

Engines are handed the budget, and charge their tables to it. Readers, builders and encoders make
Python objects, whose size nobody books, and some are called by plugins that know of no budget.
Their loops go through `metered`, which finds the budget in force and watches the process grow.
"""

import gc
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from typing import Protocol, TypeVar

from symcount.support import machine
from symcount.support.errors import LimitError

UNBOUNDED = 2**63

_STEPS_BETWEEN_CHECKS = 1024
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
"""With Python's default, collecting garbage takes a third of the time to plan a large model."""
LIBRARIES = 2**27
"""Bytes beyond the limit, for the modules that are imported during a count."""

T = TypeVar("T")


class OutOfWork(Exception):
    """A bounded attempt has used up its work. Whoever set the bound catches this."""


class OutOfMemory(LimitError):
    """Unlike a timeout, this leaves a thriftier engine a chance."""


class Cluster(Protocol):
    """Other machines. Engines reach them through `symcount.scheduling.tasks`."""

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
    exact: bool = True
    """If not, an engine may round where that is faster, and its Tally says so."""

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


class OutOfSteps(Exception):
    """The block of `at_most_steps` has taken them all."""


class _Meter:
    """Counts steps, and holds the growth of the process since it was made to a budget's memory."""

    def __init__(self, budget: Budget) -> None:
        self.steps, self.last_step = 0, UNBOUNDED
        self.next_check = _STEPS_BETWEEN_CHECKS
        self._budget = budget
        self._ceiling = machine.resident_memory() + budget.memory + LIBRARIES

    def check(self, coming: int = 0) -> None:
        self.next_check = self.steps + _STEPS_BETWEEN_CHECKS
        self._budget.tick()
        if coming > self._budget.memory or machine.resident_memory() + coming > self._ceiling:
            raise self._budget.out_of_memory()
        if self.steps > self.last_step:
            raise OutOfSteps


_METER: ContextVar[_Meter | None] = ContextVar("meter", default=None)


@contextmanager
def in_force(budget: Budget) -> Iterator[None]:
    """Within the block, `step`, `metered` and `reserve` keep to this budget."""
    token, thresholds = _METER.set(_Meter(budget)), gc.get_threshold()
    if eager := 0 < thresholds[0] < _OBJECTS_BETWEEN_COLLECTIONS:
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    try:
        yield
    finally:
        _METER.reset(token)
        if eager:
            gc.set_threshold(*thresholds)


@contextmanager
def at_most_steps(steps: int) -> Iterator[None]:
    """Bounds Python's work in the block, as `Budget.bounded` does a kernel's."""
    meter = _METER.get() or _Meter(Budget())
    before, meter.last_step = meter.last_step, min(meter.last_step, meter.steps + steps)
    try:
        yield
    finally:
        meter.last_step = before


@contextmanager
def within_steps(budget: Budget) -> Iterator[Budget]:
    """The budget for a kernel that keeps to what is left of the innermost `at_most_steps`."""
    meter = _METER.get()
    steps = max(0, meter.last_step - meter.steps) if meter else UNBOUNDED
    try:
        yield budget.bounded(1000 * steps)
    except OutOfWork:
        raise OutOfSteps from None


def reserve(size: int) -> None:
    """Raises a LimitError if the time is up, or if so many more bytes would pass the limit."""
    if meter := _METER.get():
        meter.check(size)


def step(steps: int = 1) -> None:
    """Call this for each microsecond or so of work. Now and then, it checks time and memory."""
    if meter := _METER.get():
        meter.steps += steps
        if meter.steps >= meter.next_check:
            meter.check()


def metered(items: Iterable[T]) -> Iterator[T]:
    """The same items, each of them a `step`."""
    meter = _METER.get()
    for item in items:
        if meter:
            meter.steps += 1
            if meter.steps >= meter.next_check:
                meter.check()
        yield item
