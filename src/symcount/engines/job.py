"""What an engine offers the planner: a count that is prepared and priced, but not yet run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf
from typing import NamedTuple

from symcount.limits import Budget
from symcount.numbers import Number


@dataclass(frozen=True)
class Tally:
    count: Number
    details: Mapping[str, int | str] = field(default_factory=dict)
    """Figures of the run for users to see, such as the size of a diagram."""
    engine: str | None = None
    """The engine that gave the count, where the job chose one as it ran."""
    by_length: Sequence[Number] = field(default=(), repr=False)
    """For paths and cycles, if asked for: the count of each length from 0."""
    exact: bool = True
    """False only for a weighted count that a general counter rounded."""


@dataclass(frozen=True)
class Job:
    engine: str
    run: Callable[[Budget], Tally]
    cost: float | None = None
    """Estimated seconds on one core, from the problem alone; infinite where the engine cannot
    take the problem, and None where there is no telling."""
    often_less: bool = False
    """Whether the true cost can be far below the estimate."""
    speedup: float = 1
    """How many times faster it runs on the budget's cluster than on this machine alone."""

    @property
    def expense(self) -> float:
        """What jobs are compared by: the cost, less what a cluster takes off."""
        return inf if self.cost is None else self.cost / self.speedup

    @property
    def open_ended(self) -> bool:
        """Whether only an attempt can tell how cheap it is."""
        return self.cost is None or self.often_less

    def tally(self, budget: Budget) -> Tally:
        """Runs the job. The Tally names an engine: the one chosen on the way, or else this one."""
        tally = self.run(budget)
        return replace(tally, engine=tally.engine or self.engine)

    def forced(self) -> "Job":
        """An engine that would not bid for a problem still tries it when asked by name."""
        return replace(self, cost=None) if self.cost == inf or self.often_less else self


class Offer(NamedTuple):
    """A job, with the name of the structure that it counts and a few words on its size."""

    structure: str
    description: str
    job: Job


def showing_tasks(job: Job) -> Job:
    """The same job, with the number of tasks that a cluster ran for it among its details."""

    def run(budget: Budget) -> Tally:
        if not budget.cluster:
            return job.run(budget)
        before = budget.cluster.finished
        tally = job.run(budget)
        tasks = budget.cluster.finished - before
        return replace(tally, details={**tally.details, "tasks": tasks}) if tasks else tally

    return replace(job, run=run)
