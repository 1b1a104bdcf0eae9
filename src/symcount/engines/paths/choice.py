"""Chooses between the search and the sweep.

Idea: only the sweep has an estimate. The search goes first, for a moment, which settles most short
limits before any order is sought. Then it has one attempt, for a share of the sweep's estimate: a
fair share under a length limit, where it often wins, and a small one without. The search outlasts
its memory, but then repeats ever more work. So its time is bounded in proportion to the memory, and
a graph that is too wide for the sweep as well ends at the memory limit.
"""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import NamedTuple

from symcount.engines.job import Job, Tally
from symcount.engines.paths.problem import Problem
from symcount.limits import Budget, OutOfMemory, OutOfWork


class _Allowance(NamedTuple):
    """What the search may spend."""

    first_seconds: float
    share: float
    seconds_per_byte: float


_WITH_LIMIT = _Allowance(first_seconds=0.05, share=0.1, seconds_per_byte=100e-9)
_SMALL = _Allowance(first_seconds=0.005, share=0.002, seconds_per_byte=100e-9)
_LARGE = _SMALL._replace(seconds_per_byte=4e-9)
_FEW_VERTICES = 64
_BRIEF_SECONDS = 1.0
_DOUBT = 3


def search_or_sweep(
    problem: Problem,
    search: Callable[[Problem, Budget], Job],
    sweep: Callable[[Problem, Budget], Job],
) -> Job:
    """Takes the means to prepare each engine, and uses them only as it runs."""
    allowance = _SMALL if problem.vertices <= _FEW_VERTICES else _LARGE
    if problem.max_length is not None:
        allowance = _WITH_LIMIT

    def run(budget: Budget) -> Tally:
        searching = search(problem, budget)
        if tally := _attempt(searching, allowance.first_seconds, budget):
            return tally
        sweeping = sweep(problem, budget)
        most = allowance.seconds_per_byte * budget.memory
        seconds = min(most, allowance.share * sweeping.expense)
        attempts = [(searching, seconds)] if seconds > 2 * allowance.first_seconds else []
        if _DOUBT * sweeping.expense < _BRIEF_SECONDS:
            # A low estimate may be far too low, and then the search deserves more than its share.
            attempts += [(sweeping, _BRIEF_SECONDS), (searching, min(most, _BRIEF_SECONDS))]
        attempts.append((sweeping, inf))
        if seconds < most:
            attempts.append((searching, most))
        for job, allowed in attempts:
            if tally := _attempt(job, allowed, budget):
                return tally
        raise budget.out_of_memory()

    return Job("path-frontier or path-search", run)


def _attempt(job: Job, seconds: float, budget: Budget) -> Tally | None:
    try:
        return replace(job.run(budget.bounded(seconds * 1e9)), engine=job.engine)
    except (OutOfWork, OutOfMemory):
        return None
