"""Sees the perfect matchings of a graph in a cover whose options are pairs of primary items."""

from collections import Counter

from symcount.engines.cover.problem import CoverProblem
from symcount.engines.pfaffian import Edges


def as_edges(problem: CoverProblem) -> Edges | None:
    """The weights of parallel edges add up. Options that weigh 0 are left out.

    >>> as_edges(CoverProblem(3, 3, options=[[0, 1], [1, 2], [0, 1]], weights=[2, 0, 3]))
    {(0, 1): 5}
    """
    if problem.primary < problem.items or any(len(option) != 2 for option in problem.options):
        return None
    weights: Counter[tuple[int, int]] = Counter()
    for (u, v), weight in zip(problem.options, problem.weights, strict=True):
        if weight:
            weights[u, v] += weight
    return dict(weights)
