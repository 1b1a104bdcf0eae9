"""The search for paths, kept for questions: for short limits and dense graphs.

Idea: a count may find each undirected path twice and halve the sum, but a listing must not. So the
last choice of a path must have a higher number than its first. Paths between all pairs begin and
end by a spoke, which is a choice that stands for no edge.

Cost: more states than the count has, which also merges twins and skips the last three steps.
"""

from array import array
from collections import defaultdict
from dataclasses import replace

from symcount._native import path_search
from symcount.engines.paths import search
from symcount.engines.paths.problem import PathProblem
from symcount.engines.solved import compilation
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

_SHARE, _SHARE_IF_LARGE = 0.2, 0.02
"""More than for a count, as its rival may be to count anew for each edge."""


def compiler(problem: PathProblem) -> Job:
    """All edges must have length 1."""
    job = search.within_memory(problem, Job(search.NAME, lambda budget: _keep(problem, budget)))
    return replace(job, share=_SHARE if search.is_promising(problem) else _SHARE_IF_LARGE)


def _keep(problem: PathProblem, budget: Budget) -> Tally:
    bundles: dict[tuple[int, int], list[int]] = defaultdict(list)
    for edge, (tail, head) in enumerate(problem.edges):
        bundles[tail, head].append(edge)
        if not problem.directed:
            bundles[head, tail].append(edge)
    source, target = problem.vertices, problem.vertices + 1
    required, spokes = set(problem.required), 0
    if problem.cycles:
        roots = [min(required)] if required else range(problem.vertices)
        queries = [(root, root, 0 if required else root) for root in roots]
        required.discard(roots[0])
        extra = -1
    elif problem.ends:
        source, last = problem.ends
        bundles = {arc: edges for arc, edges in bundles.items() if arc[0] != last}
        bundles[last, target] = [len(problem.edges)]
        required.discard(source)
        queries, spokes, extra = [(source, target, 0)], 1, 0
    else:
        for vertex in range(problem.vertices):
            bundles[source, vertex] = bundles[vertex, target] = [len(problem.edges) + vertex]
        queries, spokes, extra = [(source, target, 0)], problem.vertices, 1
    longest = problem.vertices if problem.max_length is None else problem.max_length
    compiled = path_search.spec(
        target + 1,
        array("i", [number for bundle, arc in enumerate(bundles) for number in (*arc, bundle)]),
        list(bundles.values()),
        [*problem.weights, *[problem.unit] * spokes],
        problem.unit,
        sorted(required),
        queries,
        1 + extra,
        min(longest + extra, problem.vertices),
        not (problem.directed or problem.ends),
        budget,
    ).keep(budget)
    return compilation(compiled, [*problem.origins, *[()] * spokes])
