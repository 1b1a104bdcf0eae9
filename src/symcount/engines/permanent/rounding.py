"""Chooses how to compute a permanent that may be rounded, or has complex entries.

The reductions are exact, and work on `Complex` entries as they do on integers. Each block then goes
to floating point, or to an exact engine if that is faster or cancellation has taken the digits.
"""

from collections.abc import Callable
from functools import cache, partial, reduce
from math import inf
from typing import NamedTuple, cast

from symcount.engines import registry
from symcount.engines.permanent import floating, gaussian, plan
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.multiplicities import repeats
from symcount.engines.permanent.normal_form import as_matrix
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.parts import multiplied
from symcount.scheduling.tasks import speedup
from symcount.structures.matching import Matchings
from symcount.support.limits import Budget
from symcount.support.numbers import Number

TOLERANCE = 1e-6
"""A bound on the relative error above this calls for an exact count, or else a warning."""

_NAME = "glynn-float"
_BRIEF, _BRIEF_WITHOUT_ZEROS = 0.02, 1
"""Seconds. For less, pricing the exact engines does not pay: they seldom win without zeros."""
_RECOUNT_SECONDS, _RECOUNT_RATIO = 60, 100
"""An exact recount may take so long, or so many times as long as floating point."""


class Rounding(NamedTuple):
    job: Job
    """Its count is an exact number, real or `Complex`, near the permanent."""
    errors: dict[int, float]
    """Filled as the job runs: the relative error of each block that is rounded."""

    def error(self) -> float:
        """A bound on the relative error of the count, once that is rounded to a float."""
        return reduce(lambda a, b: a + b * (1 + a), self.errors.values(), 2 * floating.ROUNDOFF)


def prepare(matchings: Matchings, engine: str | None, budget: Budget) -> Rounding:
    scale, matrix = as_matrix(matchings)
    errors: dict[int, float] = {}
    if engine in registry.ENGINES[plan.NAME]:
        job = multiplied(scale, [gaussian.prepare(matrix, engine, budget)])
    else:
        factor, blocks = plan.reduce(matrix, budget)
        jobs = [_job(b, partial(errors.__setitem__, k), budget) for k, b in enumerate(blocks)]
        job = multiplied(scale * factor, jobs)
    return Rounding(job.about(plan.NAME, str(matchings)), errors)


def _job(block: Matrix, note_error: Callable[[float], None], budget: Budget) -> Job:
    exact = cache(partial(gaussian.prepare, block, None, budget))
    matrix = repeats(block)
    if not matrix or (cost := floating.cost(matrix)) == inf:
        return exact()

    def run(budget: Budget) -> Tally:
        rounded = floating.evaluate(matrix, budget)
        affordable = max(_RECOUNT_SECONDS, _RECOUNT_RATIO * job.expense)
        if rounded.error > TOLERANCE and exact().expense <= affordable:
            return exact().tally(budget)
        note_error(rounded.error)
        return Tally(cast(Number, rounded.value), {"terms": matrix.terms})

    job = Job(_NAME, run, cost, speedup=speedup(cost, budget))
    full = all(len(row) == block.width for row in block.rows)
    brief = cost < (_BRIEF_WITHOUT_ZEROS if full else _BRIEF)
    return exact() if not brief and exact().expense < job.expense else job
