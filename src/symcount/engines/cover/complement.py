"""Perfect matchings of a nearly complete graph, by the matchings of its complement.

Idea: write the weights as b + S, with b the usual weight and S sparse, and expand the product. The
edges that take their weight from S form a matching of S. If it leaves 2 r vertices, these pair up
in (2 r - 1)!! ways, each weighing b^r. The item sweep finds the matchings of S by size.

Cost: O(n^2 2^w) big-integer steps, where w is the frontier of S alone.
Source: Godsil, "Hermite polynomials and a duality relation for matchings polynomials".

>>> edges = [(u, v) for u, v in combinations(range(6), 2) if v != u + 3]  # the octahedron
>>> prepare(CoverProblem(6, 6, edges, weights=[1] * 12), Budget()).run(Budget()).count
8
"""

from collections import Counter
from itertools import combinations
from math import comb

from symcount.engines.cover.pairs import as_edges
from symcount.engines.cover.problem import CoverProblem
from symcount.engines.pfaffian import Edges
from symcount.engines.sweep import Option, Sweep
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

_NAME = "cover-complement"
_FEW_VERTICES = 12
"""Up to here, a search is as fast."""
_USUAL_SHARE = 0.6
"""A candidate has the usual weight on at least this share of all pairs."""


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    if (edges := as_edges(problem)) is None:
        raise LimitError(f"the engine {_NAME} takes only options that are pairs of primary items")
    return _job(problem.items, edges, budget)


def candidate(problem: CoverProblem, budget: Budget) -> Job | None:
    enough = _USUAL_SHARE * comb(problem.items, 2)
    if problem.items <= _FEW_VERTICES or len(problem.options) < enough:
        return None
    if (edges := as_edges(problem)) is None or _usual_weight(edges)[1] < enough:
        return None
    return _job(problem.items, edges, budget)


def _job(vertices: int, edges: Edges, budget: Budget) -> Job:
    if vertices % 2:
        return Job(_NAME, lambda _: Tally(0), 0)
    base, _ = _usual_weight(edges)
    exceptions = [
        Option(pair, difference, degree=1)
        for pair in combinations(range(vertices), 2)
        if (difference := edges.get(pair, 0) - base)
    ]
    sweep = Sweep(exceptions, spare=[1] * vertices)

    def run(budget: Budget) -> Tally:
        outcome = sweep.run(budget)
        count, completions = 0, 1
        for pairs in range(vertices // 2 + 1):
            if (size := vertices // 2 - pairs) < len(outcome.coefficients):
                count += outcome.coefficients[size] * completions
            completions *= (2 * pairs + 1) * base
        return Tally(count, {"exceptions": len(exceptions), "frontier": outcome.frontier})

    return Job(_NAME, run, sweep.cost(budget))


def _usual_weight(edges: Edges) -> tuple[int, int]:
    """The commonest weight, and the number of edges that have it."""
    return Counter(edges.values()).most_common(1)[0] if edges else (0, 0)
