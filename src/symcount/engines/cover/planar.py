"""Exact covers that are the perfect matchings of a planar graph, by a Pfaffian."""

from fractions import Fraction

from symcount.engines.cover.pairs import as_edges
from symcount.engines.cover.problem import CoverProblem
from symcount.engines.pfaffian import FEW_VERTICES, if_planar
from symcount.scheduling.job import Job
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, metered

_NAME = "cover-planar"


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    if job := _job(problem):
        return job
    raise LimitError(f"the engine {_NAME} takes only pairs of primary items in a planar graph")


def candidate(problem: CoverProblem, budget: Budget) -> Job | None:
    return _job(problem) if problem.items > FEW_VERTICES else None


def shares(problem: CoverProblem, budget: Budget) -> list[Fraction] | None:
    """Of each option in the count, if this engine is a candidate. The count must not be 0."""
    if problem.items <= FEW_VERTICES or (edges := as_edges(problem)) is None:
        return None
    if (graph := if_planar(problem.items, edges)) is None:
        return None
    total, minors = graph.count(budget), dict(zip(edges, graph.minors(budget), strict=True))
    options = metered(zip(problem.options, problem.weights, strict=True))
    return [Fraction(weight and weight * minors[u, v], total) for (u, v), weight in options]


def _job(problem: CoverProblem) -> Job | None:
    edges = as_edges(problem)
    graph = None if edges is None else if_planar(problem.items, edges)
    return graph.job(_NAME) if graph else None
