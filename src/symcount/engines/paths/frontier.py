"""Paths and cycles by a sweep over the vertices that remembers only its frontier.

Idea: all variants are cycles. A path between two ends is a cycle through an imagined edge between
them, and a path between any two is a cycle through an apex that is joined to every vertex. The
kernel merges the partial cycles that look alike from the frontier, and under a tight length limit
drops those that are too far from closing.

Cost: linear in the graph for a given width w; about 3^w states a vertex if the graph is planar.
Source: Kawahara, Inoue, Iwashita and Minato, "Frontier-based search for enumerating all
constrained subgraphs with compressed representation".

>>> square = PathProblem(4, [(0, 1), (1, 2), (2, 3), (3, 0)], [1] * 4, [1] * 4, ends=(0, 2))
>>> prepare(square, Budget()).run(Budget()).count
2
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from math import inf, sqrt
from typing import NamedTuple

from symcount._native import path_frontier
from symcount._native.compiled import Spec
from symcount.engines.ordering import OrderSearch
from symcount.engines.paths.frontier_cost import CostModel
from symcount.engines.paths.frontier_twins import TwinFinder, may_merge
from symcount.engines.paths.landmarks import straight_orders
from symcount.engines.paths.length_window import length_window
from symcount.engines.paths.problem import PathProblem
from symcount.engines.solved import compilation
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

NAME = "path-frontier"

_GROWTH = 3.0
_TIGHT = 0.7
"""A limit below this share of the longest conceivable length is worth pruning by."""
_FIRST_EFFORT = 0.03
"""Seconds of search for an order before the job is known to run."""
_EFFORT = 0.3

_Sweep = Callable[[PathProblem, list[int], bool, Budget], Tally]


def prepare(problem: PathProblem, budget: Budget) -> Job:
    return _job(problem, sweep, budget)


def compiler(problem: PathProblem, budget: Budget) -> Job:
    """Under a limit, a state is kept once for each of its lengths."""
    job = _job(problem, keep, budget)
    window = length_window(problem)
    if problem.max_length is None or not window:
        return job
    return replace(
        job, cost=job.expense * sqrt(1 + (problem.max_length - window.least) / window.stride)
    )


def _job(problem: PathProblem, run: _Sweep, budget: Budget) -> Job:
    edges = problem.vertices if problem.cycles else problem.vertices - 1
    longest = sum(sorted(problem.lengths, reverse=True)[:edges])
    if problem.max_length is not None and problem.max_length >= longest:
        problem = replace(problem, max_length=None)
    if not problem.edges or (problem.max_length is not None and problem.max_length < 1):
        return Job(NAME, lambda _: Tally(0, by_length=[0] * problem.by_length), 0.0)
    prune = problem.max_length is not None and problem.max_length < _TIGHT * longest
    plan = _Plan(problem, prune, budget)
    return Job(NAME, partial(plan.run, run), plan.best()[0], often_less=prune)


class _Plan:
    """The candidate orders of a problem, with their estimated costs."""

    def __init__(self, problem: PathProblem, prune: bool, budget: Budget) -> None:
        self._problem = problem
        self._prune = prune
        self._model = CostModel(problem, prune)
        self._orders: list[tuple[float, list[int]]] = []
        self._search = OrderSearch(self._model.neighbours, self._consider, _GROWTH)
        self._search.improve(budget, 0)
        if self.best()[0] > prices.ORDER_STRAIGHT * len(problem.edges):
            straight = straight_orders(self._model.neighbours, problem.ends or ())
            for order in self._model.shortlist(straight):
                budget.tick()
                self._consider(order)
        self._search.improve(budget, _FIRST_EFFORT)

    def best(self) -> tuple[float, list[int]]:
        return min(self._orders)

    def run(self, sweep: _Sweep, budget: Budget) -> Tally:
        self._search.improve(budget, min(_EFFORT, budget.work * 0.2e-9))
        cost, order = self.best()
        if cost == inf:
            raise budget.out_of_memory()
        return sweep(self._problem, order, self._prune, budget)

    def _consider(self, order: list[int]) -> float:
        """Adds an order and its reverse. Returns the least cost so far."""
        self._orders += [(self._model.price(way), way) for way in (order, order[::-1])]
        return self.best()[0]


def sweep(problem: PathProblem, order: list[int], prune: bool, budget: Budget) -> Tally:
    """Counts in the given order. To `prune`, the problem must have a length limit."""
    window = length_window(problem)
    if window is None:
        return Tally(0, by_length=[0] * problem.by_length)
    place = {vertex: index for index, vertex in enumerate(order)}
    twins = TwinFinder(problem).along(order) if may_merge(problem) else ()
    counts, peak, total = path_frontier.run(
        _as_cycles(problem, place),
        prune,
        problem.by_length,
        window.least,
        window.stride,
        [[[place[v] for v in members] for members in classes] for classes in twins],
        budget,
    )
    details = {"states": total, "peak states": peak}
    by_length = []
    if problem.by_length:
        by_length = [0] * (window.least + window.stride * (len(counts) - 1) + 1)
        by_length[window.least :: window.stride] = counts
    return Tally(sum(counts), details, by_length=by_length)


def keep(problem: PathProblem, order: list[int], prune: bool, budget: Budget) -> Tally:
    """Compiles in the given order."""
    apex = 0 if problem.ends or problem.cycles else problem.vertices * (1 + problem.directed)
    compiled = spec(problem, order, prune, budget).keep(budget)
    return compilation(compiled, [*problem.origins, *[()] * apex])


def spec(problem: PathProblem, order: list[int], prune: bool, budget: Budget) -> Spec:
    """The edges that a vertex chooses among get one denominator."""
    graph = _as_cycles(problem, {vertex: index for index, vertex in enumerate(order)})
    powers = _powers(graph)
    edges = [
        (a, b, weight * problem.unit ** (powers[min(a, b)] - length), length)
        for a, b, weight, length in graph.edges
    ]
    units = [problem.unit**power for power in powers]
    return path_frontier.spec(graph._replace(edges=edges), prune, units, budget)


def unit_of_count(problem: PathProblem, order: list[int]) -> int:
    """What those denominators multiply the count by."""
    graph = _as_cycles(problem, {vertex: index for index, vertex in enumerate(order)})
    return int(problem.unit ** (2 * sum(_powers(graph))))


def narrow_order(problem: PathProblem, budget: Budget) -> tuple[list[int], bool]:
    """And whether to prune."""
    plan = _Plan(problem, prune := problem.max_length is not None, budget)
    return plan.best()[1], prune


def _powers(graph: "_Graph") -> list[int]:
    powers = [0] * graph.vertices
    for a, b, _, length in graph.edges:
        powers[min(a, b)] = max(powers[min(a, b)], length)
    return powers


class _Graph(NamedTuple):
    vertices: int
    edges: list[tuple[int, int, int, int]]
    directed: bool
    ends: tuple[int, int] | None
    required: list[int]
    max_length: int | None


def _as_cycles(problem: PathProblem, place: dict[int, int]) -> _Graph:
    """As the kernel takes it. The edges keep their numbers, and those of an apex follow."""
    edges = [
        (place[a], place[b], weight, length)
        for (a, b), weight, length in zip(
            problem.edges, problem.weights, problem.lengths, strict=True
        )
    ]
    required = [place[vertex] for vertex in problem.required]
    vertices, ends = problem.vertices, None
    if problem.ends:
        ends = place[problem.ends[0]], place[problem.ends[1]]
    elif not problem.cycles:
        apex = vertices
        edges += [(vertex, apex, 1, 0) for vertex in range(apex)]
        if problem.directed:
            edges += [(apex, vertex, 1, 0) for vertex in range(apex)]
        required.append(apex)
        vertices += 1
    return _Graph(vertices, edges, problem.directed, ends, required, problem.max_length)
