"""Uniform linear extensions of a diagram that is a tree, or nearly one.

Idea: the spectrum of a subtree counts its extensions by the rank of its root. Subtrees join their
parent one at a time. A sample undoes the joins: it draws how many of the subtree's elements stand
before the parent, and then shuffles both sides. Where the diagram has cycles, samples of a spanning
tree are drawn until one keeps the other arcs too.

Cost: O(n^2) big-integer steps for the spectra, and at most as many for each sample of the tree.
Source: Atkinson's algorithm.
"""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import comb
from random import Random
from typing import NamedTuple

from symcount.engines.labelling import trees
from symcount.engines.labelling.modules import Answer
from symcount.scheduling import prices
from symcount.scheduling.job import Job
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget

_MOST_REMEMBERED = 20_000


class _Join(NamedTuple):
    parent: int
    child: int
    child_first: bool
    spectrum: list[int]
    """The parent's, before the join."""
    ranks: list[int]
    """The child's extensions in which its rank is below each number."""

    def ways(self, rank: int) -> list[int]:
        """For the parent's new rank, by how many of the child's subtree stand before it."""
        own, size = len(self.spectrum), len(self.ranks) - 1
        found = [0] * (size + 1)
        for before in range(max(0, rank - own + 1), min(rank, size) + 1):
            fitting = (
                self.ranks[before] if self.child_first else self.ranks[-1] - self.ranks[before]
            )
            shuffles = comb(rank, before) * comb(own + size - 1 - rank, size - before)
            found[before] = self.spectrum[rank - before] * fitting * shuffles
        return found


class Spectra:
    """For a connected diagram with no spare labels."""

    def __init__(self, order: NumberedLabelling, budget: Budget) -> None:
        self._tree = trees.centred(order)
        self._joins: list[_Join] = []
        spectra = [[1] for _ in range(order.size)]
        for child, (parent, arc) in reversed(self._tree.parent.items()):
            ranks = [0, *accumulate(spectra[child])]
            join = _Join(parent, child, arc[0] == child, spectra[parent], ranks)
            self._joins.append(join)
            spectra[parent] = []
            for rank in range(len(join.spectrum) + len(spectra[child])):
                budget.tick()
                spectra[parent].append(sum(join.ways(rank)))
        self._ranks = list(accumulate(spectra[self._tree.vertices[0]]))
        self._sums = lru_cache(_MOST_REMEMBERED)(
            lambda join, rank: list(accumulate(self._joins[join].ways(rank)))
        )

    def samples(self, count: int, seed: int, extensions: int) -> Job:
        """The whole diagram has so many extensions."""

        def run(budget: Budget) -> Answer:
            rng, table = Random(seed), list[list[int]]()
            while len(table) < count:
                budget.tick()
                position = self._positions(rng)
                if all(position[low] < position[high] for low, high in self._tree.chords):
                    table.append(sorted(position, key=position.__getitem__))
            return Answer(table=table)

        tries = count * min(self._ranks[-1] // extensions, 2**64)
        return Job(trees.NAME, run, tries * len(self._joins) * prices.TREES_ARC)

    def _positions(self, rng: Random) -> dict[int, int]:
        root = self._tree.vertices[0]
        rank = {root: _pick(rng, self._ranks)}
        places = {root: list(range(len(self._ranks)))}
        for number in reversed(range(len(self._joins))):
            parent, child, child_first, _, ranks = self._joins[number]
            before, own = _pick(rng, self._sums(number, rank[parent])), places[parent]
            low, high = (0, ranks[before]) if child_first else (ranks[before], ranks[-1])
            rank[child] = bisect_right(ranks, rng.randrange(low, high)) - 1
            taken = rng.sample(range(rank[parent]), before)
            taken += rng.sample(range(rank[parent] + 1, len(own)), len(ranks) - 1 - before)
            places[child] = [own.pop(index) for index in sorted(taken, reverse=True)][::-1]
            rank[parent] -= before
        return {element: place for element, (place,) in places.items()}


def _pick(rng: Random, sums: Sequence[int]) -> int:
    return bisect_right(sums, rng.randrange(sums[-1]))
