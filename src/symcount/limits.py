"""The budget of one count: threads, memory, time, and the work of a bounded attempt."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Protocol, TypeVar

from symcount.errors import LimitError

UNBOUNDED = 2**63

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
        if self.timeout is not None and self.elapsed() > self.timeout:
            raise LimitError(f"the time limit of {self.timeout:g} s was reached")
        if self.progress:
            self.progress(done)

    def bounded(self, work: float) -> "Budget":
        """The budget for an attempt that raises OutOfWork after so much work."""
        return replace(self, work=int(min(work, UNBOUNDED)))

    def out_of_memory(self) -> LimitError:
        return OutOfMemory(f"the memory limit of {self.memory / 2**20:,.0f} MiB was reached")

    def out_of_work(self) -> OutOfWork:
        return OutOfWork()
