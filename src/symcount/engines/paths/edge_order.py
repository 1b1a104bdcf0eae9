"""Lays out a graph for Simpath and Mate-ZDD: its edges in order, between ports.

Idea: find an order of the vertices with a small frontier, and take at each vertex all the edges
that it has left. In a directed graph, each vertex but the ends becomes two twin ports, one for the
arcs that enter and one for those that leave.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from symcount._native.simpath import Ports
from symcount.engines.ordering import OrderSearch
from symcount.engines.paths import two_ends
from symcount.engines.paths.frontier_cost import CostModel
from symcount.engines.paths.landmarks import straight_orders
from symcount.engines.paths.problem import PathProblem
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

Builder = Callable[[Ports, Sequence[int], Sequence[int], int, Budget], tuple[list[int], int]]

_GROWTH = 3.0
"""How one more vertex on the frontier multiplies the states."""
_EFFORT = 0.3
_WORTH_A_CHOICE = 1e-5
"""Estimated seconds an edge, above which we try the straight orders too."""


class Layout(NamedTuple):
    order: list[int]
    """The kernel's edges, by their numbers in the anchored problem."""
    arguments: tuple[Ports, list[int], list[int], int]
    """The ports, the weights, the lengths and their limit."""


def diagram_job(name: str, builder: Builder, problem: PathProblem) -> Job:
    def run(budget: Budget) -> Tally:
        layout = lay_out(problem, budget)
        totals, nodes = builder(*layout.arguments, budget) if layout else ([], 0)
        return two_ends.tally(problem, totals, {"nodes": nodes})

    return Job(name, run)


def lay_out(problem: PathProblem, budget: Budget) -> Layout | None:
    """None if there is no edge, or none at a vertex that needs one."""
    graph = two_ends.anchored(problem)
    rank = {v: place for place, v in enumerate(_vertex_order(problem, budget))}
    rank |= {v: v for v in range(problem.vertices, graph.vertices)}
    order = sorted(_usable(graph), key=lambda e: sorted(rank[v] for v in graph.edges[e]))
    edges = [graph.edges[e] for e in order]
    touched = {v for edge in edges for v in edge}
    if not edges or not touched >= graph.required.union(graph.ends or ()):
        return None
    lengths, limit = two_ends.measured(graph)
    weights = [graph.weights[e] for e in order]
    return Layout(order, (_ports(graph, edges, rank), weights, [lengths[e] for e in order], limit))


def _vertex_order(problem: PathProblem, budget: Budget) -> list[int]:
    if not problem.edges:
        return list(range(problem.vertices))
    model = CostModel(problem, prune=False)
    search = OrderSearch(model.neighbours, model.price, _GROWTH)
    search.improve(budget, _EFFORT)
    cost, best = search.cost, search.order
    if cost > _WORTH_A_CHOICE * len(problem.edges):
        for order in straight_orders(model.neighbours, problem.ends or ()):
            budget.tick()
            cost, best = min((cost, best), (model.price(order), order))
    return best


def _usable(graph: PathProblem) -> list[int]:
    """All edges but the arcs into the source and out of the target."""
    source, target = graph.ends if graph.directed and graph.ends else (None, None)
    return [e for e, (tail, head) in enumerate(graph.edges) if head != source and tail != target]


def _ports(graph: PathProblem, edges: list[tuple[int, int]], rank: dict[int, int]) -> Ports:
    twins: list[int] = []
    required: list[bool] = []
    inlet, outlet = {}, {}
    for vertex in rank:
        split = graph.directed and vertex not in (graph.ends or ())
        ports = range(len(twins), len(twins) + 1 + split)
        inlet[vertex], outlet[vertex] = ports[0], ports[-1]
        twins += reversed(ports)
        required += [vertex in graph.required] * len(ports)
    ends = None if graph.ends is None else (outlet[graph.ends[0]], inlet[graph.ends[1]])
    return Ports([(outlet[u], inlet[v]) for u, v in edges], twins, required, ends)
