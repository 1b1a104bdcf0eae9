"""What an engine offers the planner: a count that is prepared and priced, but not yet run."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from symcount.limits import Budget
from symcount.numbers import Number


@dataclass(frozen=True)
class Tally:
    count: Number
    details: Mapping[str, int | str] = field(default_factory=dict)
    """Figures of the run for users to see, such as the size of a diagram."""
    engine: str | None = None
    """The engine that gave the count, where the job chose one as it ran."""


@dataclass(frozen=True)
class Job:
    engine: str
    run: Callable[[Budget], Tally]
    cost: float | None = None
    """Estimated seconds on one core, from the problem alone; infinite where the engine cannot
    take the problem, and None where there is no telling."""
