"""What an engine gives the scheduler: a count that is prepared and priced, but not yet run."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf

from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_LONGEST = 30 * 24 * 3600
"""A job that is estimated at more seconds than this on all threads is refused."""
_SPANS = {"years": 365 * 24 * 3600, "days": 24 * 3600, "hours": 3600, "minutes": 60, "seconds": 1}
_TOO_WIDE = "it is too large, and has too little structure, for every engine"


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
    minors: Sequence[Mapping[int, int]] = field(default=(), repr=False)
    """For a permanent, if asked for: for each entry, the count without its row and column."""
    about: tuple[str, str] | None = None
    """The structure that was counted and its description, where the job found it as it ran."""


@dataclass(frozen=True, eq=False)
class _Telling:
    """Stands as a job's `run`, so a job that is given another `run` tells no stale bound."""

    run: Callable[[Budget], Tally]
    at_least: Callable[[], Number]

    def __call__(self, budget: Budget) -> Tally:
        return self.run(budget)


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
    structure: str = ""
    description: str = ""
    """For a whole structure's job: the name of that structure, and a few words on its size."""
    share: float | None = None
    """For an open-ended job that seldom wins: it takes no part in rounds, but has one attempt for
    this share of the lowest estimate."""
    clocked: bool = False
    """Whether it ignores `Budget.work`, so that only the clock can end an attempt."""

    def about(self, structure: str, description: str) -> "Job":
        return replace(self, structure=structure, description=description)

    def telling(self, at_least: Callable[[], Number]) -> "Job":
        return replace(self, run=_Telling(self.run, at_least))

    def at_least(self) -> Number:
        """A lower bound above 0, from the runs that were stopped. Where there is none, 0."""
        return self.run.at_least() if isinstance(self.run, _Telling) else 0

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

    def seconds(self, threads: int) -> float | None:
        return None if self.cost is None else self.expense / threads

    def outlook(self, threads: int) -> str:
        """The engine, and its estimate if it has one."""
        if (seconds := self.seconds(threads)) is None:
            return self.engine
        return f"{self.engine}, {'out of reach' if seconds == inf else _span(seconds)}"

    def obstacle(self, threads: int) -> str | None:
        """Why it is refused, if it is."""
        if (seconds := self.seconds(threads) or 0) <= _LONGEST:
            return None
        need = f"{self.engine} would need {_span(seconds)}" if seconds < inf else _TOO_WIDE
        return (
            f"the {self.structure} ({self.description}) is beyond the limit of what can be "
            f"counted exactly: {need}"
        )

    def count(self, budget: Budget) -> Number:
        if obstacle := self.obstacle(budget.threads):
            raise LimitError(obstacle)
        return self.run(budget).count

    def forced(self) -> "Job":
        """An engine that is no candidate for a problem still tries it when asked by name."""
        return replace(self, cost=None) if self.cost == inf or self.often_less else self


def showing_tasks(job: Job) -> Job:
    """The same job, with the number of tasks that a cluster ran for it among its details."""

    def run(budget: Budget) -> Tally:
        if not budget.cluster:
            return job.run(budget)
        before = budget.cluster.finished
        tally = job.run(budget)
        tasks = budget.cluster.finished - before
        return replace(tally, details={**tally.details, "tasks": tasks}) if tasks else tally

    return replace(job, run=run).telling(job.at_least)


def _span(seconds: float) -> str:
    for unit, length in _SPANS.items():
        if seconds >= 2 * length:
            return f"about {float(f'{seconds / length:.2g}'):,g} {unit}"
    return "a second or less"
