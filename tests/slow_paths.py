"""The slow twin of the path engines, and small problems to compare them on."""

import random
from collections import Counter

from symcount.engines.paths.problem import PathProblem


def by_length(problem: PathProblem) -> list:
    """The total weight for each length from 0, without trailing zeros."""
    totals = Counter()
    for edges in solutions(problem):
        length = sum(problem.lengths[edge] for edge in edges)
        visited = {vertex for edge in edges for vertex in problem.edges[edge]}
        too_long = problem.max_length is not None and length > problem.max_length
        if problem.required <= visited and not too_long:
            weight = 1
            for edge in edges:
                weight *= problem.weights[edge]
            totals[length] += weight
    longest = max((length for length, total in totals.items() if total), default=-1)
    return [totals[length] for length in range(longest + 1)]


def solutions(problem: PathProblem) -> set[frozenset[int]]:
    """The edge sets of all paths, or of all cycles."""
    leaving = [[] for _ in range(problem.vertices)]
    for edge, (tail, head) in enumerate(problem.edges):
        leaving[tail].append((edge, head))
        if not problem.directed:
            leaving[head].append((edge, tail))
    found = set()

    def extend(path: list[int], edges: frozenset[int]) -> None:
        if edges and not problem.cycles and problem.ends in (None, (path[0], path[-1])):
            found.add(edges)
        for edge, head in leaving[path[-1]]:
            if head not in path:
                extend([*path, head], edges | {edge})
            elif problem.cycles and head == path[0] and edge not in edges:
                found.add(edges | {edge})

    for start in problem.ends[:1] if problem.ends else range(problem.vertices):
        extend([start], frozenset())
    return found


def random_problem(rng: random.Random) -> PathProblem:
    """Up to 8 vertices, in any variant. Edges may be parallel, and weights zero or negative."""
    vertices = rng.randint(2, 8)
    directed, cycles = rng.random() < 0.35, rng.random() < 0.3
    size = rng.randint(0, (3 if directed else 2) * vertices + 2)
    edges = [tuple(rng.sample(range(vertices), 2)) for _ in range(size)]
    if rng.random() < 0.5:
        edges = list(dict.fromkeys(e if directed else tuple(sorted(e)) for e in edges))
    weights = rng.choice([[1], [1], [1, 2, 3], [-2, -1, 0, 1, 5], [1, 2**70 + 1]])
    lengths = rng.choice([[1], [1], [1, 1, 2, 3]])
    required = rng.choice([0, 0, 0, rng.randint(1, 2), vertices])
    return PathProblem(
        vertices,
        edges,
        [rng.choice(weights) for _ in edges],
        [rng.choice(lengths) for _ in edges],
        directed,
        cycles,
        ends=None if cycles or rng.random() < 0.35 else tuple(rng.sample(range(vertices), 2)),
        required=frozenset(rng.sample(range(vertices), required)),
        max_length=rng.choice([None, rng.randint(0, vertices + 2)]),
        by_length=rng.random() < 0.4,
    )
