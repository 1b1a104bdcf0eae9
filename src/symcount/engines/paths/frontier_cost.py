"""An estimate of the time that the sweep for paths takes in a given order.

Idea: count the conceivable states of each frontier. A vertex on it is untouched or an end, or, if
two edges reach it, inside a piece. The ends pair up without crossing if the graph looks planar,
and in most ways if not. A length limit bounds how many vertices can be touched,
and twins merge states.

Cost: linear in the graph for each order.
"""

from collections.abc import Iterable
from functools import cache
from heapq import nsmallest
from math import comb, factorial, inf, prod, sqrt

from symcount._native.path_frontier import MAX_SLOTS
from symcount.engines.paths.frontier_twins import TwinFinder, may_merge
from symcount.engines.paths.problem import PathProblem
from symcount.scheduling import prices

_SURVIVORS = 0.3
"""At most about this share of the states is near enough to two given ends."""
_SHORTLIST = 2
_MERGING = 0.7
"""The exchanges of twins divide the states by about this power of their number."""
_CROSSING = 0.7
"""Where, on a logarithmic scale from the planar pairings to all, those of other graphs lie."""


class CostModel:
    def __init__(self, problem: PathProblem, prune: bool) -> None:
        around: list[set[int]] = [set() for _ in range(problem.vertices)]
        for a, b in problem.edges:
            around[a].add(b)
            around[b].add(a)
        self.neighbours = [sorted(others) for others in around]
        self._problem = problem
        self._sparse = sum(map(len, around)) <= 6 * problem.vertices
        self._twins = TwinFinder(problem) if may_merge(problem) else None
        self._most_touched = MAX_SLOTS
        self._seconds = prices.PATH_FRONTIER_MOVE + prices.PATH_FRONTIER_DIGIT * problem.vertices
        if prune and problem.max_length:
            self._most_touched = min(MAX_SLOTS, problem.max_length * 2 // 3 + 1)
            self._seconds = prices.PATH_FRONTIER_PRUNING * (_SURVIVORS if problem.ends else 1)
        elif problem.max_length or problem.by_length:
            terms = problem.max_length or min(
                sum(problem.lengths), problem.vertices * max(problem.lengths)
            )
            self._seconds += prices.PATH_FRONTIER_TERM * terms * (1 + problem.vertices / 128)
        self._seconds += prices.PATH_FRONTIER_PRODUCT * _word_products(problem)

    def shortlist(self, orders: Iterable[list[int]]) -> Iterable[list[int]]:
        """Those worth pricing. To find twins takes long, so it is kept for the narrowest few."""
        if not self._twins:
            return orders
        return nsmallest(_SHORTLIST, orders, key=self._breadth)

    def _breadth(self, order: list[int]) -> int:
        ways = (order, order[::-1])
        return min(
            sum(1 << once + twice for once, twice, _ in self._frontiers(way)) for way in ways
        )

    def price(self, order: list[int]) -> float:
        """In seconds; infinite if the frontier is too wide for a state."""
        frontiers = self._frontiers(order)
        width = max(once + twice for once, twice, _ in frontiers)
        if width + 2 > MAX_SLOTS:
            return inf
        planar = self._sparse and width <= 1.3 * sqrt(len(order)) + 1
        loose = 0 if self._problem.cycles else 1 if self._problem.ends else 2
        states = [
            _states(once + loose, twice, self._most_touched, planar) for once, twice, _ in frontiers
        ]
        if self._twins:
            for index, classes in enumerate(self._twins.along(order[:-1]), 1):
                exchanges = prod(float(factorial(len(members))) for members in classes)
                states[index] = max(states[index] / exchanges**_MERGING, states[index] ** 0.4)
        successors = sum(
            count * (1 + moves * moves / 6)
            for count, (_, _, moves) in zip(states, frontiers, strict=True)
        )
        return prices.PATH_FRONTIER_VERTEX * len(order) + self._seconds * successors

    def _frontiers(self, order: list[int]) -> list[tuple[int, int, int]]:
        """Before each vertex: how many are reached once, how many more often, and its moves."""
        contacts = [0] * len(order)
        taken = [False] * len(order)
        reached = [len(order), 0, 0]
        frontiers = []
        for vertex in order:
            later = [other for other in self.neighbours[vertex] if not taken[other]]
            frontiers.append((reached[1], reached[2], len(later)))
            taken[vertex] = True
            reached[contacts[vertex]] -= 1
            for other in later:
                if contacts[other] < 2:
                    reached[contacts[other]] -= 1
                    contacts[other] += 1
                    reached[contacts[other]] += 1
        return frontiers


def _word_products(problem: PathProblem) -> float:
    """To multiply the count of half a path by a weight, if weights are longer than a word."""
    words = sum(weight.bit_length() // 64 for weight in problem.weights) / len(problem.edges or [0])
    return words * words * min(problem.vertices, problem.max_length or inf) / 2


@cache
def _states(once: int, twice: int, most_touched: int, planar: bool) -> float:
    return sum(
        comb(twice, inside) * _pieces(once + twice - inside, (most_touched - inside) // 2, planar)
        for inside in range(min(twice, most_touched) + 1)
    )


@cache
def _pieces(vertices: int, most: int, planar: bool) -> float:
    """The ways for the ends of at most so many pieces to lie among the vertices."""
    total = 0.0
    for pieces in range(min(vertices // 2, most) + 1):
        uncrossed = comb(2 * pieces, pieces) / (pieces + 1)
        crossed = 1 if planar else (prod(range(1, 2 * pieces, 2)) / uncrossed) ** _CROSSING
        total += comb(vertices, 2 * pieces) * uncrossed * crossed
    return total
