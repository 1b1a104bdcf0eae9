"""All paths or cycles as a family of sets of edges, by Simpath.

A loop becomes two parallel edges to a vertex of its own, and the second stands for nothing. So do
the edges that give ends to the paths between all pairs, or to those with a free end.

>>> triangle = NumberedPaths(3, [(0, 1), (1, 2), (0, 2)], [1] * 3, ends=(0, 2))
>>> family(triangle, Budget()).circuit.count
2
"""

from dataclasses import replace

from symcount._native import simpath
from symcount.engines.dnnf import FALSE, TRUE, Dnnf
from symcount.engines.paths import two_ends
from symcount.engines.paths.costs import with_costs
from symcount.engines.paths.edge_order import lay_out
from symcount.engines.paths.extension import two_ended
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.reductions import distances
from symcount.engines.zdd import Family
from symcount.structures.numbered_paths import NumberedPaths
from symcount.support.limits import Budget


def conditions(paths: NumberedPaths) -> tuple[list[NumberedPaths], list[NumberedPaths]]:
    """Sets that `family` takes. The paths are in all of the first, and in none of the second."""
    by_length = replace(paths, min_length=0, costs=(), max_cost=None)
    within = [by_length] if paths.max_cost is None or paths.max_length is not None else []
    if paths.max_cost is not None:
        within.append(replace(paths, min_length=0, max_length=None))
    return within, [replace(by_length, max_length=paths.min_length - 1)] if paths.min_length else []


def family(paths: NumberedPaths, budget: Budget) -> Family:
    """Of the paths that weigh something. They have no least length, and one upper limit at most."""
    edges, paths = len(paths.edges), two_ended(paths)
    if paths.ends and paths.stays:
        return _constant(paths.required <= {paths.ends[0]}, budget)
    problem, members = _as_problem(paths)
    if paths.max_cost is not None:
        costs = [paths.costs[member] for member in members]
        costs += [0] * (len(problem.edges) - len(costs))
        problem = with_costs(problem, costs, paths.max_cost)
    members = [member for member in members if member < edges]
    if not (layout := lay_out(problem, budget)):
        return _constant(False, budget)
    return Family(
        simpath.circuit(*layout.arguments, budget),
        [members[edge] if edge < len(members) else None for edge in layout.order],
        with_empty_set=not two_ends.all_pairs(problem),
    )


def _constant(has_empty_set: bool, budget: Budget) -> Family:
    return Family(Dnnf(TRUE if has_empty_set else FALSE, [], {}, budget).circuit, [])


def _as_problem(paths: NumberedPaths) -> tuple[PathProblem, list[int]]:
    """With the edge of the graph that each of the problem's stands for."""
    live = [edge for edge, weight in enumerate(paths.weights) if weight]
    kept = [edge for edge in live if len(set(paths.edges[edge])) == 2]
    if paths.ends and paths.max_length is not None:
        kept = _within_reach(paths, kept, paths.ends, paths.max_length)
    loops = [edge for edge in live if paths.cycles and len(set(paths.edges[edge])) == 1]
    out = [(paths.edges[edge][0], own) for own, edge in enumerate(loops, paths.vertices)]
    plain = _with_only(paths, kept)
    problem = replace(
        plain,
        vertices=paths.vertices + len(loops),
        edges=[*plain.edges, *out, *((own, vertex) for vertex, own in out)],
        weights=[1] * (len(kept) + 2 * len(loops)),
        lengths=[1] * (len(kept) + len(loops)) + [0] * len(loops),
    )
    return problem, [*kept, *loops]


def _within_reach(
    paths: NumberedPaths, edges: list[int], ends: tuple[int, int], limit: int
) -> list[int]:
    """Those of the edges that lie on a walk between the ends which keeps to the limit."""
    problem, (source, target) = _with_only(paths, edges), ends
    before = distances(problem, source, target)
    after = distances(problem, target, source, backwards=True)
    return [
        edge
        for edge, (a, b) in zip(edges, problem.edges, strict=True)
        if before[a] + after[b] < limit or (not paths.directed and before[b] + after[a] < limit)
    ]


def _with_only(paths: NumberedPaths, edges: list[int]) -> PathProblem:
    return PathProblem(
        paths.vertices,
        edges=[paths.edges[edge] for edge in edges],
        weights=[1] * len(edges),
        lengths=[1] * len(edges),
        directed=paths.directed,
        cycles=paths.cycles,
        ends=paths.ends,
        required=paths.required,
        max_length=paths.max_length,
    )
