"""Combines the counts of independent parts, run in turn or side by side on a cluster.

Idea: a job that can be prepared anew from a picklable problem is one task. Such jobs go out
together if that beats running them here with all threads. A job with no estimate is expected to
take as long as the latest like it, and comes back uncounted if it takes far longer. So does one
that outgrows its worker's memory.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from math import inf
from time import monotonic

from symcount.scheduling import tasks
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import OUT_OF_REACH, attempt
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product

_SHORTEST_PART = 0.05
_SURPRISE = 20


@dataclass(frozen=True)
class _Portable:
    """Stands as a job's `run`, so a job that is given another `run` is no longer portable."""

    here: Callable[[Budget], Tally]
    prepare: Callable[[Budget], Job]

    def __call__(self, budget: Budget) -> Tally:
        return self.here(budget)


def portable(job: Job, prepare: Callable[[Budget], Job]) -> Job:
    """`prepare` must pickle, and give a job of the same count."""
    return replace(job, run=_Portable(job.run, prepare))


def multiplied(factor: Number, jobs: Sequence[Job]) -> Job:
    """One job for a product. A count of 0 spares the costlier jobs."""
    known = [factor]

    def at_least() -> Number:
        rest = sorted(jobs, key=lambda job: job.expense)[len(known) - 1 :]
        return product(max(0, n) for n in [*known, *(job.at_least() for job in rest)])

    def multiply(found: Iterator[Tally], budget: Budget) -> Tally:
        nonlocal known
        counts, last = [factor], Tally(factor)
        known = counts
        for last in found:
            counts.append(last.count)
            if not last.count:
                break
        blocks = {"blocks": len(jobs)} if factor and len(jobs) > 1 else {}
        return Tally(product(counts), {**last.details, **blocks}, last.engine)

    return combined(jobs if factor else [], multiply).telling(at_least)


def combined(jobs: Sequence[Job], combine: Callable[[Iterator[Tally], Budget], Tally]) -> Job:
    """One job for several, named after the costliest. `combine` draws the cheapest tally first."""
    ordered = sorted(jobs, key=lambda job: job.expense)
    costs = [job.cost for job in ordered if job.cost is not None]
    cost = sum(costs) if len(costs) == len(ordered) or inf in costs else None
    speedup = cost / sum(job.expense for job in ordered) if cost and cost < inf else 1
    name = ordered[-1].engine if ordered else "reductions"
    return Job(
        name, lambda budget: combine(tallies(ordered, budget), budget), cost, speedup=speedup
    )


def tallies(jobs: Sequence[Job], budget: Budget) -> Iterator[Tally]:
    """The tally of each job, in order. None is begun before one of its batch is asked for."""
    back: dict[int, Tally | None] = {}
    latest = 0.0
    for index, job in enumerate(jobs):
        budget.tick()
        if tasks.cores(budget) and index not in back and _worth_a_task(job, latest):
            left = {i: jobs[i] for i in range(index, len(jobs)) if i not in back}
            back |= _side_by_side(left, latest, budget)
        if tally := back.get(index):
            yield replace(tally, details={**tally.details, "tasks": 1})
            continue
        start = monotonic()
        tally = job.tally(budget)
        if job.cost is None:
            latest = 0 if "tasks" in tally.details else (monotonic() - start) * budget.threads
        yield tally


def _worth_a_task(job: Job, latest: float) -> bool:
    whole = isinstance(job.run, _Portable) and job.speedup == 1
    return whole and _SHORTEST_PART <= (latest if job.cost is None else job.cost) <= OUT_OF_REACH


def _side_by_side(jobs: dict[int, Job], latest: float, budget: Budget) -> dict[int, Tally | None]:
    costs = {i: job.cost or latest for i, job in jobs.items() if _worth_a_task(job, latest)}
    chosen, total = sorted(costs, key=costs.__getitem__), sum(costs.values())
    while chosen and costs[chosen[-1]] >= total / budget.threads:
        total -= costs[chosen.pop()]
    if len(chosen) < 2 or tasks.cores(budget) <= budget.threads or total < tasks.SHORTEST_JOB:
        return {}
    batch = {
        i: partial(_attempt, run.prepare, inf if jobs[i].cost else _SURPRISE * latest)
        for i in reversed(chosen)
        if isinstance(run := jobs[i].run, _Portable)
    }
    return dict(zip(batch, tasks.run_tasks(list(batch.values()), total, budget), strict=True))


def _attempt(prepare: Callable[[Budget], Job], seconds: float, budget: Budget) -> Tally | None:
    return attempt(replace(prepare(budget), clocked=True), seconds, budget)
