"""Backtracking that lists every path, and enters no branch that cannot reach the target.

Idea: hold a route to the target, walk along it, and at each vertex search for routes that turn
off. What a failed search has seen stays closed for the rest of the walk. Under a length limit we
also turn back where the target is too far. Required vertices are checked on the finished path.

Cost: O(vertices + edges) for each path, counting those that are too long or miss a required vertex.
Source: Read and Tarjan, "Bounds on Backtrack Algorithms for Listing Cycles, Paths, and Spanning
Trees".

>>> triangle = PathProblem(3, [(0, 1), (1, 2), (0, 2)], [1] * 3, [1] * 3, by_length=True)
>>> prepare(triangle, Budget()).run(Budget()).by_length
[0, 3, 3]
"""

from symcount._native import backtrack
from symcount.engines.paths import two_ends
from symcount.engines.paths.problem import PathProblem
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget


def prepare(problem: PathProblem, budget: Budget) -> Job:
    def run(budget: Budget) -> Tally:
        graph = two_ends.anchored(problem)
        required = [vertex in graph.required for vertex in range(graph.vertices)]
        lengths, limit = two_ends.measured(graph)
        totals = backtrack.count(
            graph.edges, graph.directed, required, graph.ends, graph.weights, lengths, limit, budget
        )
        return two_ends.tally(problem, totals, {})

    return Job("backtrack", run)
