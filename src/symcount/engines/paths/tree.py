"""Paths and cycles over a tree decomposition, for graphs that branch too much for one frontier.

Idea: eliminate the vertices by least degree. Each part of the graph that is done has a table: for
each way in which its pieces of path can meet the vertices next to it, their weight by length. An
edge is such a part too. To eliminate a vertex, join the tables that have it, and drop its slot.

Cost: linear in the graph for a given treewidth. A join meets each pair of rows, and multiplies
their polynomials.
Source: Dechter, "Bucket elimination: a unifying framework for reasoning".

>>> edges = [(a, b) for a in range(4) for b in range(a)]
>>> prepare(PathProblem(4, edges, [1] * 6, [1] * 6, cycles=True), Budget()).run(Budget()).count
7
"""

from functools import cache
from heapq import heapify, heappop, heappush
from math import comb, inf, prod
from typing import NamedTuple

from symcount._native import path_tree
from symcount.engines.paths.problem import PathProblem
from symcount.engines.paths.tallies import tally_of
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, metered

NAME = "path-tree"

_LARGEST_CANDIDATE = 9
"""Vertices of a bag."""
_FITTING = 0.7
"""For each vertex that two tables share, the part of their pairs of rows that fit together."""


class _Bag(NamedTuple):
    vertex: int
    later: frozenset[int]


def prepare(problem: PathProblem, budget: Budget) -> Job:
    def refuse(_: Budget) -> Tally:
        raise LimitError(f"a bag of {NAME} would be over the limit of {path_tree.MOST_SLOTS}")

    return _job(problem, path_tree.MOST_SLOTS) or Job(NAME, refuse, inf)


def candidate(problem: PathProblem) -> Job | None:
    return _job(problem, _LARGEST_CANDIDATE)


def _job(problem: PathProblem, largest: int) -> Job | None:
    if (bags := _by_least_degree(problem, largest)) is None:
        return None

    def run(budget: Budget) -> Tally:
        place = {bag.vertex: k for k, bag in enumerate(bags)}
        rows = zip(problem.edges, problem.weights, problem.lengths, strict=True)
        counts = path_tree.count(
            problem.vertices,
            [
                (place[a], place[b], weight, length * problem.graded)
                for (a, b), weight, length in rows
            ],
            problem.directed,
            problem.cycles,
            problem.ends and (place[problem.ends[0]], place[problem.ends[1]]),
            [place[vertex] for vertex in problem.required],
            _longest(problem),
            budget,
        )
        tally = tally_of(dict(enumerate(counts)), problem.by_length)
        width = max((len(bag.later) for bag in bags), default=0)
        return Tally(tally.count, {"treewidth": width}, by_length=tally.by_length)

    return Job(NAME, run, _price(problem, bags))


def _longest(problem: PathProblem) -> int:
    all_edges = sum(problem.lengths)
    return all_edges if problem.max_length is None else min(all_edges, problem.max_length)


def _by_least_degree(problem: PathProblem, largest: int) -> list[_Bag] | None:
    """None as soon as a bag would be too large."""
    near: list[set[int]] = [set() for _ in range(problem.vertices)]
    for a, b in metered(problem.edges):
        near[a].add(b)
        near[b].add(a)
    heapify(waiting := [(len(each), vertex) for vertex, each in enumerate(near)])
    bags: dict[int, _Bag] = {}
    while waiting:
        degree, vertex = heappop(waiting)
        if vertex in bags or degree != len(near[vertex]):
            continue
        if degree >= largest:
            return None
        bags[vertex] = _Bag(vertex, later := frozenset(near[vertex]))
        for other in metered(later):
            near[other] |= later
            near[other] -= {other, vertex}
            heappush(waiting, (len(near[other]), other))
    return list(bags.values())


def _price(problem: PathProblem, bags: list[_Bag]) -> float:
    """Each bag's table is joined with its parent's so far. Few vertices allow only a few rows."""
    place = {bag.vertex: k for k, bag in enumerate(bags)}
    step = max(problem.lengths, default=1)
    longest = _longest(problem)
    most_terms = longest / 2 if problem.graded else 1
    below, seconds = [1] * len(bags), 0.0
    for k, (_, later) in enumerate(metered(bags)):
        if not later:
            continue
        parent = min(map(place.__getitem__, later))
        sides = (len(later), below[k]), (len(bags[parent].later) + 1, below[parent] + 1)
        rows = [
            min(_rows(size, problem.directed), (size * size + 1) ** min(n, 9)) for size, n in sides
        ]
        pairs = prod(rows) * _FITTING ** len(later)
        terms = prod(min(most_terms, n * step) for _, n in sides) if problem.graded else 1
        limbs = 1 + min(below[k] + below[parent], longest) // 48
        each = prices.PATH_TREE_PAIR + terms * limbs * prices.PATH_TREE_LIMB
        seconds += prices.PATH_TREE_BAG + pairs * each
        below[parent] += below[k]
    return seconds


@cache
def _rows(slots: int, directed: bool) -> int:
    """The ways to pair some of them as ends, and to have each other untouched or inside."""
    return sum(
        comb(slots, 2 * k) * prod(range(1, 2 * k, 2)) * 2 ** (slots - 2 * k + k * directed)
        for k in range(slots // 2 + 1)
    )
