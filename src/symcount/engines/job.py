"""What an engine offers the planner: a count that is prepared and priced, but not yet run."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from math import inf

from symcount.limits import Budget
from symcount.numbers import Number, product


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


_CHEAP_ENOUGH = 0.01


def cheapest(offers: Iterable[Job]) -> Job:
    """Stops asking for offers once one is cheaper than the asking. Offers must have a cost."""
    jobs = []
    for job in offers:
        jobs.append(job)
        if job.cost is not None and job.cost < _CHEAP_ENOUGH:
            break
    return min(jobs, key=_expense)


def multiplied(factor: Number, jobs: Sequence[Job]) -> Job:
    """One job for a product. It takes its name and details from the dearest factor."""
    ordered = sorted(jobs, key=_expense) if factor else []

    def run(budget: Budget) -> Tally:
        counts, last = [factor], Tally(factor)
        for job in ordered:
            tally = job.run(budget)
            counts.append(tally.count)
            last = replace(tally, engine=tally.engine or job.engine)
            if not tally.count:
                break
        blocks = {"blocks": len(ordered)} if len(ordered) > 1 else {}
        return Tally(product(counts), {**last.details, **blocks}, last.engine)

    costs = [job.cost for job in ordered if job.cost is not None]
    cost = sum(costs) if len(costs) == len(ordered) or inf in costs else None
    return Job(ordered[-1].engine if ordered else "reductions", run, cost)


def _expense(job: Job) -> float:
    return inf if job.cost is None else job.cost
