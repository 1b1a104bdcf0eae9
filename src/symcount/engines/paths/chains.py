"""Contracts chains and nothing else, so that each edge stands for all of its origins together.

Idea: where a vertex can only be passed through, and in one way, its two edges act as one. A ring
keeps two edges, as a problem has no loops.

Cost: linear.

>>> ring = PathProblem(3, [(0, 1), (1, 2), (0, 2)], [2, 3, 1], [1] * 3, ends=(0, 2))
>>> short = without_chains(replace(ring, origins=[(0,), (1,), (2,)]))
>>> short.weights, short.origins
([6, 1], [[0, 1], [2]])
"""

from dataclasses import replace

from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.reductions import restricted


def without_chains(problem: PathProblem) -> PathProblem:
    if not (problem.ends or problem.cycles):
        return problem
    edges, weights, lengths = list(problem.edges), list(problem.weights), list(problem.lengths)
    origins = [list(each) for each in problem.origins]
    incident: list[set[int]] = [set() for _ in range(problem.vertices)]
    for edge, (tail, head) in enumerate(edges):
        incident[tail].add(edge)
        incident[head].add(edge)
    fixed, kept = problem.required.union(problem.ends or ()), set(range(len(edges)))
    for vertex, around in enumerate(incident):
        if len(around) != 2 or vertex in fixed:
            continue
        first, second = sorted(around, key=lambda edge: (edges[edge][0] == vertex, edge))
        tail, head = sum(edges[first]) - vertex, sum(edges[second]) - vertex
        if tail == head or (
            problem.directed and (edges[first][0], edges[second][1]) != (tail, head)
        ):
            continue
        longer, shorter = sorted((first, second), key=lambda edge: -lengths[edge])
        edges[longer] = tail, head
        weights[longer] *= weights[shorter]
        lengths[longer] += lengths[shorter]
        origins[longer] += origins[shorter]
        kept.remove(shorter)
        far = incident[head if shorter == second else tail]
        far.remove(shorter)
        far.add(longer)
    joined = replace(problem, edges=edges, weights=weights, lengths=lengths, origins=origins)
    return restricted(joined, sorted(kept))
