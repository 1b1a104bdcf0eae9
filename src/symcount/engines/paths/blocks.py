"""Splits a problem into a sum or a product of smaller ones, at cut vertices.

Idea: a cycle lies in one block, a largest subgraph that no single vertex disconnects. A path
between two ends crosses a fixed row of blocks, and chooses its way through each independently.

Cost: linear, but for the distances under a limit.

>>> bow = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 2)]
>>> [part.vertices for part in factors(PathProblem(5, bow, [1] * 6, [1] * 6, ends=(0, 4)))]
[3, 3]
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, groupby, pairwise

from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.reductions import distances, restricted
from symcount.support.graphs import adjacency, blocks, components, hops_from


def summands(problem: PathProblem) -> list[PathProblem]:
    """The blocks but for bridges, for cycles, and the components for paths between all pairs."""
    if problem.cycles:
        groups = [edges for edges in blocks(problem.vertices, problem.edges) if len(edges) > 1]
    else:
        groups = components(problem.edges)
    return [
        restricted(problem, edges)
        for edges in groups
        if problem.required <= {vertex for edge in edges for vertex in problem.edges[edge]}
    ]


def factors(problem: PathProblem) -> list[PathProblem]:
    """The blocks between the ends, each with the longest length that the others leave to it.

    The problem must be pruned. Where it has no path, there are no factors.
    """
    if not (problem.edges and problem.ends):
        return []
    source, target = problem.ends
    groups = blocks(problem.vertices, problem.edges)
    block_of = {frozenset(problem.edges[e]): k for k, group in enumerate(groups) for e in group}
    neighbours = adjacency(problem.vertices, problem.edges)
    hops, trail = hops_from(neighbours, target), [source]
    while trail[-1] != target:
        trail.append(min(neighbours[trail[-1]], key=hops.__getitem__))
    distance = distances(problem, source, target)
    parts, entry, missed = [], source, set(problem.required)
    for block, crossed in groupby(pairwise(trail), key=lambda edge: block_of[frozenset(edge)]):
        *_, (_, leave) = crossed
        edges = groups[block]
        required = problem.required & {vertex for edge in edges for vertex in problem.edges[edge]}
        missed -= required
        limit = problem.max_length
        if limit is not None:
            limit -= int(distance[target] - distance[leave] + distance[entry])
        part = replace(problem, ends=(entry, leave), required=required, max_length=limit)
        parts.append(restricted(part, edges))
        entry = leave
    return [] if missed else parts


def joined(parts: Sequence[PathProblem], max_length: int | None) -> PathProblem:
    """Factors in a row, or summands side by side. These share their required vertex, if any."""
    first = parts[0]
    edges: list[tuple[int, int]] = []
    required: set[int] = set()
    fresh, last = count(1), 0
    for part in parts:
        shared = part.ends[0] if part.ends else min(part.required, default=0)
        if not (part is first or part.ends or part.required):
            last = next(fresh)
        number = [last if v == shared else next(fresh) for v in range(part.vertices)]
        edges += [(number[tail], number[head]) for tail, head in part.edges]
        required.update(number[v] for v in part.required)
        last = number[part.ends[1]] if part.ends else last
    return replace(
        first,
        vertices=next(fresh),
        edges=edges,
        weights=[weight for part in parts for weight in part.weights],
        lengths=[length for part in parts for length in part.lengths],
        origins=[origins for part in parts for origins in part.origins],
        ends=first.ends and (0, last),
        required=frozenset(required),
        max_length=max_length,
    )
