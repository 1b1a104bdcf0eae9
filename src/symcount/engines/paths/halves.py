"""Paths and cycles as pairs of halves that meet in the middle: for short limits.

Idea: grow halves from both ends, and keep of each only the vertices that the other half could
reach. For each middle vertex, count the disjoint pairs by inclusion and exclusion, without listing
them. The first rounds show how fast the halves multiply, which gives an estimate.
A pass back through the halves gives the shares of all edges.

Cost: about the square root of the number of paths, times 2^(k/2) at worst for the limit k.
Source: Bjoerklund, Husfeldt, Kaski and Koivisto, "Counting paths and packings in halves".

>>> edges = [(u, v) for u in range(15) for v in range(u)]
>>> problem = PathProblem(15, edges, [1] * 105, [1] * 105, ends=(0, 14), max_length=6)
>>> prepare(problem, Budget()).run(Budget()).count
173486
"""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import NamedTuple

from symcount._native.path_search import MAX_MEETING_VERTICES
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.queries import Queries
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import UNBOUNDED, Budget, OutOfMemory

NAME = "path-halves"

_MASS_BITS = 62
_COUNTS = 4
"""About what the shares cost."""


def prepare(problem: PathProblem, budget: Budget, effort: float = 0.003) -> Job:
    """With more seconds of `effort`, the estimate gets better, and mostly lower."""
    queries = Queries(problem)
    deepest = _deepest(queries)
    obstacle = _obstacle(queries, deepest)

    def run(budget: Budget) -> Tally:
        if obstacle:
            raise LimitError(f"the engine {NAME} does not apply: {obstacle}")
        return queries.tally(*queries.search.meet(deepest, budget))

    return Job(NAME, run, inf if obstacle else _estimate(queries, deepest, effort, budget))


class Shares(NamedTuple):
    """Of the edges, by the gradient of the count."""

    cost: float
    find: Callable[[Budget], dict[int, Fraction]]


def shares(problem: PathProblem, budget: Budget, effort: float = 0.003) -> Shares | None:
    """For a problem with origins, whose edges have length 1 and whose count is not 0."""
    if problem.unit != 1 or problem.max_length == 0 or min(problem.weights, default=0) < 0:
        return None
    queries = Queries(problem)
    deepest = _deepest(queries)
    if _obstacle(queries, deepest) or max(queries.arcs.values(), default=0) >> _MASS_BITS:
        return None

    def find(budget: Budget) -> dict[int, Fraction]:
        found, derivatives = queries.search.gradient(deepest, budget)
        total = queries.tally([found], 0).count
        through = zip(problem.origins, queries.through(dict(derivatives)), strict=True)
        return {edge: Fraction(count, total) for edges, count in through for edge in edges}

    return Shares(_COUNTS * _estimate(queries, deepest, effort, budget), find)


def _deepest(queries: Queries) -> int:
    """The most vertices that halves can have while their sums are sure to fit a word.

    Each vertex multiplies the absolute weight of a family by at most that of its own arcs.
    """
    entering: Counter[int] = Counter()
    leaving: Counter[int] = Counter()
    for (tail, head), weight in queries.arcs.items():
        leaving[tail] += abs(weight)
        entering[head] += abs(weight)
    inner = entering.keys() & leaving.keys()
    gain = max([2, *(sums[vertex] for sums in (entering, leaving) for vertex in inner)])
    return sum(gain**size < 2**_MASS_BITS for size in range(1, _MASS_BITS))


def _obstacle(queries: Queries, deepest: int) -> str | None:
    if queries.required:
        return "it counts no Hamiltonian paths or cycles"
    if queries.vertices > MAX_MEETING_VERTICES:
        return f"it takes at most {MAX_MEETING_VERTICES - 2} vertices"
    if queries.limit >= 2 * deepest:
        return "it needs a shorter limit on length, or smaller weights"
    return None


def _estimate(queries: Queries, deepest: int, seconds: float, budget: Budget) -> float:
    growing = prices.PATH_HALVES_GROWING + prices.PATH_HALVES_VERTEX * queries.vertices
    sample = int(seconds / growing / max(1, queries.number))
    try:
        sizes = queries.search.forecast(deepest, sample, replace(budget, work=UNBOUNDED))
    except OutOfMemory:
        return inf
    return sum(growing * seen + prices.PATH_HALVES_MEETING * met for seen, met in sizes)
