"""Cheap trees over the entries of a square matrix, and their slices, for `tensor_tree`.

Idea: a tree starts as a chain, in an order of small frontier, and annealing grows its branches.
Several starts play a tournament, in which the cheaper half goes on for twice as long. Tournaments
grow until they have cost a fair share of the best price. Effort is counted, not timed, so a matrix
gets the same tree in every run.

Source: Jamieson and Talwalkar, "Non-stochastic best arm identification and hyperparameter
optimization", for the tournament.
"""

from collections.abc import Sequence
from itertools import compress
from math import inf, log2
from operator import attrgetter
from typing import NamedTuple

from symcount._native import ordering
from symcount._native import tensor_tree as kernel
from symcount.scheduling import prices
from symcount.support.limits import Budget

_FIRST_SECONDS = 0.003
_GROWTH = 3
_SHARE = 0.15
"""Of the best price, how much may go into searching."""
_MOST_STARTS = 32
_WARM, _COOL, _COLD = 5.0, 8.0, 12.0
"""Inverse temperatures: for a chain, for a later stage of a tournament, and for a slice."""
_MOST_SLICE_ROUNDS = 6000
_FAIR_CUT = 1.25
_MOST_OVERHEAD = 100
"""The most by which one cut for time, and all cuts for memory, may multiply the work."""


class Shape(NamedTuple):
    rows: int
    entries: Sequence[tuple[int, int]]
    """The two lines of each: its row, and `rows` plus its column."""

    def rounds(self, seconds: float) -> int:
        """How many rounds of annealing take about so long."""
        each = prices.ANNEALING_ENTRY + prices.ANNEALING_ROW * self.rows
        return int(seconds / (len(self.entries) * each))


class Tree(NamedTuple):
    postfix: list[int]
    """Indices of entries, and `JOIN` to join the last two subtrees."""
    seconds: float
    cells: float
    """Of its largest table."""


class TreeSearch:
    """Holds the `best` tree so far."""

    def __init__(self, shape: Shape) -> None:
        self.best = Tree([], inf, inf)
        self._shape = shape
        self._neighbours: list[list[int]] = [[] for _ in range(2 * shape.rows)]
        for row, column in shape.entries:
            self._neighbours[row].append(column)
            self._neighbours[column].append(row)
        self._next_seconds = _FIRST_SECONDS
        self._spent = 0.0
        self._seed = 0

    def improve(self, budget: Budget, effort: float) -> None:
        """Searches on while that pays, up to about `effort` seconds over all calls."""
        while not self._spent or self._spent + self._next_seconds < min(
            effort, _SHARE * self.best.seconds
        ):
            self._play(self._next_seconds, budget)
            self._spent += self._next_seconds
            self._next_seconds *= _GROWTH

    def _play(self, seconds: float, budget: Budget) -> None:
        stages = 1 + int(max(0, min(log2(seconds / _FIRST_SECONDS) / 2, log2(_MOST_STARTS))))
        starts = 2 ** (stages - 1)
        rounds = self._shape.rounds(seconds / starts / (stages + 1))
        orders = ordering.search(self._neighbours, 2.0, [rounds // 7] * starts, self._seed, budget)
        trees = self._annealed([self._chain(order) for order in orders], rounds, _WARM, budget)
        if self.best.postfix:
            trees.append(self.best)
        while starts := starts // 2:
            rounds *= 2
            winners = sorted(trees, key=_price)[:starts]
            trees = self._annealed([tree.postfix for tree in winners], rounds, _COOL, budget)
        self.best = min(trees, key=_price)

    def _chain(self, order: list[int]) -> list[int]:
        place = {line: index for index, line in enumerate(order)}
        spans = [sorted(place[line] for line in entry) for entry in self._shape.entries]
        first, *rest = sorted(range(len(spans)), key=spans.__getitem__)
        return [first, *(symbol for entry in rest for symbol in (entry, kernel.JOIN))]

    def _annealed(
        self, trees: list[list[int]], rounds: int, coldness: float, budget: Budget
    ) -> list[Tree]:
        seed, self._seed = self._seed, self._seed + len(trees)
        found = kernel.anneal(self._shape, trees, [rounds] * len(trees), coldness, seed, budget)
        return [Tree(*tree) for tree in found]


def sliced(
    shape: Shape, tree: Tree, seconds: float, cells: float, share: float, budget: Budget
) -> list[Tree]:
    """Trees of at most so many cells, the costliest first, whose permanents add up to this one.

    A tree is also cut down to so many seconds, as long as that adds little work. In a long and
    narrow matrix it does not, as no line is open for long. Each cut leaves two trees with fewer
    entries, which are annealed for a `share` of their price.
    """
    slices: list[Tree] = []
    trees = [tree]
    while trees:
        if sum(map(_price, slices + trees)) > _MOST_OVERHEAD * tree.seconds:
            raise budget.out_of_memory()
        large = [t.cells > cells or (t.seconds > seconds and t.cells > 1) for t in trees]
        slices += [t for t, cut in zip(trees, large, strict=True) if not cut]
        wholes, trees = list(compress(trees, large)), []
        for whole, halves in zip(wholes, _halved(shape, wholes, share, budget), strict=True):
            if whole.cells > cells or sum(map(_price, halves)) < _FAIR_CUT * whole.seconds:
                trees += halves
            else:
                slices.append(whole)
    return sorted(slices, key=_price, reverse=True)


def _halved(shape: Shape, trees: list[Tree], share: float, budget: Budget) -> list[list[Tree]]:
    pairs = kernel.halves(shape, [tree.postfix for tree in trees], budget)
    halves = [Tree(*half) for pair in pairs for half in pair]
    rounds = [min(shape.rounds(share * half.seconds), _MOST_SLICE_ROUNDS) for half in halves]
    found = kernel.anneal(shape, [half.postfix for half in halves], rounds, _COLD, 0, budget)
    return [[Tree(*a), Tree(*b)] for a, b in zip(found[::2], found[1::2], strict=True)]


_price = attrgetter("seconds")
