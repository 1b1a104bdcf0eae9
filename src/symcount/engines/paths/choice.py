"""Chooses the engine for one block, by estimate and by trial.

Idea: the search has no estimate. It goes first, for a moment, which settles the easy counts before
anything else is prepared. Then the lowest estimate leads. The search, and a sweep that prunes, may
yet be far faster, and have one attempt each for a share of that estimate. The leader yields to the
next engine if it overruns by much. The search comes last, for a time in proportion to the memory,
so a graph that is too hard for all ends at the memory limit.
"""

from collections.abc import Callable, Iterator
from math import cbrt, inf
from typing import NamedTuple

from symcount.engines.paths.problem import Problem
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import attempt
from symcount.support.limits import Budget

Prepare = Callable[[str, Problem, Budget], Job]
"""Prepares an engine by its name."""


class _Allowance(NamedTuple):
    """What the search may spend."""

    first_seconds: float
    share: float
    seconds_per_byte: float


_WITH_LIMIT = _Allowance(first_seconds=0.02, share=0.03, seconds_per_byte=100e-9)
_SMALL = _Allowance(first_seconds=0.005, share=0.002, seconds_per_byte=100e-9)
_LARGE = _SMALL._replace(seconds_per_byte=4e-9)
_FEW_VERTICES = 64
_CHEAP = 0.2
"""Seconds. Below this estimate, an engine runs before the next one is prepared."""
_RIVAL_SHARE = 0.25
_FORECAST_SHARE = 0.03
_MOST_FORECAST = 0.2
_BRIEF_SECONDS = 1.0
_DOUBT = 4
"""An engine may well take this many times its estimate."""


def fastest(problem: Problem, prepare: Prepare, on_grid: Job | None = None) -> Job:
    """Prepares the other engines only as it runs."""
    if on_grid and (on_grid.expense < _CHEAP or not problem.graded):
        return on_grid

    def run(budget: Budget) -> Tally:
        for job, seconds in _attempts(problem, prepare, on_grid, budget):
            if tally := attempt(job, seconds, budget):
                return tally
        raise budget.out_of_memory()

    names = ["path-frontier"]
    names += ["path-grid"] if on_grid else []
    names += ["path-halves"] if _has_limit(problem) else []
    return Job(f"{', '.join(names)} or path-search", run)


def _has_limit(problem: Problem) -> bool:
    return problem.max_length is not None


def _chance(rival: Job, leader: Job) -> float:
    """The seconds for a rival. The higher its own estimate, the less likely it is to win."""
    return _RIVAL_SHARE * leader.expense * cbrt(leader.expense / rival.expense)


def _attempts(
    problem: Problem, prepare: Prepare, on_grid: Job | None, budget: Budget
) -> Iterator[tuple[Job, float]]:
    """Each job in turn, with its seconds of work."""
    from symcount.engines.paths import halves

    allowance = _SMALL if problem.vertices <= _FEW_VERTICES else _LARGE
    if _has_limit(problem):
        allowance = _WITH_LIMIT
    search = prepare("path-search", problem, budget)
    yield search, allowance.first_seconds
    jobs = [on_grid] if on_grid else []
    meeting = halves.prepare(problem, budget) if _has_limit(problem) else None
    if meeting and meeting.expense < _CHEAP:
        yield meeting, _DOUBT * _CHEAP
    jobs.append(prepare("path-frontier", problem, budget))
    if meeting and meeting.expense < inf:
        lowest = min(job.expense for job in [*jobs, meeting])
        effort = min(_MOST_FORECAST, _FORECAST_SHARE * lowest)
        jobs.append(halves.prepare(problem, budget, effort) if lowest > _CHEAP else meeting)
    leader, *rivals = sorted(jobs, key=lambda job: job.expense)

    most = allowance.seconds_per_byte * budget.memory
    searched = min(most, allowance.share * leader.expense)
    if searched > 2 * allowance.first_seconds:
        yield search, searched
    if leader.expense > _CHEAP:
        yield from ((job, _chance(job, leader)) for job in rivals if job.often_less)
    if _DOUBT * leader.expense < _BRIEF_SECONDS and not rivals:
        # A low estimate may be far too low, and then the search deserves more than its share.
        yield leader, _BRIEF_SECONDS
        yield search, min(most, _BRIEF_SECONDS)
    if rivals:
        yield leader, max(_DOUBT * leader.expense, rivals[0].expense)
    yield from ((job, inf) for job in [*rivals, leader])
    if searched < most:
        yield search, most
