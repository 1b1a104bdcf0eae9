"""Exact covers that are the perfect matchings of a planar graph, by a Pfaffian."""

from symcount.engines import pfaffian
from symcount.engines.cover.pairs import as_edges
from symcount.engines.cover.problem import CoverProblem
from symcount.scheduling.job import Job
from symcount.support.errors import LimitError
from symcount.support.limits import Budget


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    if job := _job(problem):
        return job
    raise LimitError(
        "the engine cover-planar takes only pairs of primary items that form a planar graph"
    )


def candidate(problem: CoverProblem, budget: Budget) -> Job | None:
    return _job(problem) if problem.items > pfaffian.FEW_VERTICES else None


def _job(problem: CoverProblem) -> Job | None:
    edges = as_edges(problem)
    return None if edges is None else pfaffian.if_planar("cover-planar", problem.items, edges)
