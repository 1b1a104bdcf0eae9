"""Brings a problem into the form that the published algorithms take: two ends, or cycles.

Idea: for all pairs, join a new source and a new target to every vertex by edges of no length.
Each path then appears once in each direction that it can take, and each lone vertex as a path of
length 0, which we drop.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from symcount.engines.paths.problem import PathProblem
from symcount.scheduling.job import Tally


def all_pairs(problem: PathProblem) -> bool:
    return problem.ends is None and not problem.cycles


def anchored(problem: PathProblem) -> PathProblem:
    """The problem with ends, unless it is one of cycles. Lengths may now be 0."""
    if not all_pairs(problem):
        return problem
    source, target = problem.vertices, problem.vertices + 1
    spokes = [edge for v in range(problem.vertices) for edge in ((source, v), (v, target))]
    return replace(
        problem,
        vertices=problem.vertices + 2,
        edges=[*problem.edges, *spokes],
        weights=[*problem.weights, *[1] * len(spokes)],
        lengths=[*problem.lengths, *[0] * len(spokes)],
        ends=(source, target),
    )


def measured(problem: PathProblem) -> tuple[Sequence[int], int]:
    """The lengths and their limit for a kernel: all 0 where lengths do not matter."""
    total = sum(problem.lengths)
    limit = total if problem.max_length is None else min(problem.max_length, total)
    if problem.by_length or limit < total:
        return problem.lengths, limit
    return [0] * len(problem.edges), 0


def tally(problem: PathProblem, totals: Sequence[int], details: Mapping[str, int]) -> Tally:
    """The answer to a problem, from the totals by length of its anchored form."""
    counts = list(totals) or [0]
    if all_pairs(problem):
        counts[0] -= sum(problem.required <= {v} for v in range(problem.vertices))
        if not problem.directed:
            counts = [count // 2 for count in counts]
    return Tally(sum(counts), details, by_length=counts if problem.by_length else ())
