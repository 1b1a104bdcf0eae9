"""Cuts a formula into cubes, which a cluster counts side by side.

Idea: the counts with a counted variable true and false add up to the whole, under any weights and
projection. The cube that leaves the most counted variables open is split on the one that is most
frequent in both signs. Independent parts are cut apart, so that no cube repeats another's part.

Cost: a unit propagation for each cube. The counters share no cache between cubes.
Source: Heule, Kullmann, Wieringa and Biere, "Cube and Conquer", without its look-ahead.

>>> cubes(Problem(pack([[1, 2], [-1, 3], [-1, 4]]), bytes([0, 1, 1, 1, 1])), 2, Budget())
[(-1,), (1,)]
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from heapq import heappop, heappush
from itertools import islice
from math import ceil, inf

from symcount.model import passes
from symcount.model.problem import Problem, pack, side_by_side
from symcount.scheduling import tasks
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest, product

Cube = tuple[int, ...]

_CUBES_A_CORE = 8
_MOST_LITERALS = 2 * 10**8
"""In all cubes together."""


def count_by_cubes(
    problem: Problem, prepare: Callable[[Problem], Job], budget: Budget
) -> Tally | None:
    """`prepare` must pickle. None if the model does not fall into several tasks."""
    size = max(1, len(problem.clauses))
    wanted = max(2, min(_CUBES_A_CORE * tasks.cores(budget), _MOST_LITERALS // size))
    factor, parts = _split(problem, budget)
    parts.sort(key=lambda part: -len(part.clauses))
    bundles = [side_by_side(parts[first::wanted]) for first in range(min(wanted, len(parts)))]
    cuts = [cubes(each, ceil(wanted * len(each.clauses) / size), budget) for each in bundles]
    batch = [
        partial(_count, bundle, cube, prepare)
        for bundle, cut in zip(bundles, cuts, strict=True)
        for cube in cut
    ]
    if len(batch) < 2:
        return None
    found = tasks.run_tasks(batch, inf, budget)
    counts = (tally.count for tally in found)
    sums = [sum(islice(counts, len(cut))) for cut in cuts]
    engines = Counter(tally.engine for tally in found if tally.engine)
    return Tally(
        lowest(product([factor, *sums])),
        engine=max(engines, key=engines.__getitem__, default=None),
        exact=all(tally.exact for tally in found),
    )


def cubes(problem: Problem, wanted: int, budget: Budget) -> list[Cube]:
    """About so many, largest first, of which each solution has exactly one.

    No clause may repeat a variable.
    """
    heap: list[tuple[int, Cube, int]] = []

    def add(cube: Cube) -> None:
        if left := passes.propagate(_within(problem, cube), budget):
            scores = _scores(left.problem)
            heappush(heap, (-len(scores), cube, max(scores, key=scores.__getitem__, default=0)))

    add(())
    # Where most cubes are refuted the heap stays small, so the steps need a bound of their own.
    for _ in range(4 * wanted):
        if not heap or len(heap) >= wanted or not heap[0][0]:
            break
        _, cube, variable = heappop(heap)
        add((*cube, variable))
        add((*cube, -variable))
    return [cube for _, cube, _ in sorted(heap)]


def _scores(problem: Problem) -> dict[int, int]:
    """For each counted variable that is in a clause."""
    uses = Counter(problem.clauses)
    return {v: (uses[v] + 1) * (uses[-v] + 1) for v in map(abs, uses) if problem.counted[v]}


def _within(problem: Problem, cube: Cube) -> Problem:
    return replace(problem, clauses=problem.clauses + pack([literal] for literal in cube))


def _count(
    problem: Problem, cube: Cube, prepare: Callable[[Problem], Job], budget: Budget
) -> Tally:
    if not (step := passes.propagate(_within(problem, cube), budget)):
        return Tally(0)
    free, parts = _split(step.problem, budget)
    tally = prepare(side_by_side(parts)).tally(budget) if parts else Tally(1)
    return replace(tally, count=step.factor * free * tally.count)


def _split(problem: Problem, budget: Budget) -> tuple[Number, list[Problem]]:
    if (parts := passes.split(problem, budget)) is None:
        return 0, []
    return passes.free_weight(problem, [each for _, each in parts]), [part for part, _ in parts]
