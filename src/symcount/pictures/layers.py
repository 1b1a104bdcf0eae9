"""Places an acyclic graph in layers, with all arcs upwards and few crossings.

Idea: an arc gets a bend in each layer that it passes. Sweeps up and down sort each layer by the
mean place of its nodes' neighbours, and swap adjacent nodes where that saves crossings. The best
order of several starts is kept. Last, nodes move sideways towards their neighbours.

Cost: about linear in nodes, arcs and bends for each sweep; large graphs get fewer sweeps.
Source: the method of Sugiyama, Tagawa and Toda. NetworkX has no layout that avoids crossings.

>>> diagram = Layers(4, [(0, 3), (1, 2), (0, 2)])
>>> diagram.rows, diagram.crossings()
([[1, 0], [2, 3]], 0)
"""

from bisect import bisect_right, insort
from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise
from statistics import fmean

import networkx as nx

from symcount.engines.labelling.hasse import Arc, neighbours

_WORK = 250_000
"""Nodes and arcs, over all sweeps."""
_MOST_BENDS = 20_000
"""With more, arcs are straight and the order is that of a search."""
_STARTS, _SWEEPS, _SHIFTS = 8, 8, 60


class Layers:
    """The arcs must lead to higher numbers. Bends are further nodes, numbered from `size`."""

    def __init__(self, size: int, arcs: Sequence[Arc]) -> None:
        self.level = _levels(size, arcs)
        bent = sum(self.level[high] - self.level[low] - 1 for low, high in arcs) <= _MOST_BENDS
        self.routes = [self._bend(*arc) if bent else list(arc) for arc in arcs]
        """The nodes along each arc."""
        self._steps = [step for route in self.routes for step in pairwise(route)]
        self._below, self._above = neighbours(len(self.level), self._steps)
        self._affordable = _WORK // (len(self.level) + len(self._steps))
        self.rows: list[list[int]] = []
        """The nodes of each layer from the left, the lowest layer first."""
        self._place = [0] * len(self.level)
        starts = sorted(range(size), key=lambda node: len(self._below[node] | self._above[node]))
        self._arrange(self._searched(starts))
        if bent:
            self._untangle(starts)

    def _bend(self, low: int, high: int) -> list[int]:
        first = len(self.level)
        self.level += range(self.level[low] + 1, self.level[high])
        return [low, *range(first, len(self.level)), high]

    def _searched(self, starts: Iterable[int]) -> list[list[int]]:
        """The layers in depth-first order, which has no crossings in a rooted tree or a fence."""
        rows: list[list[int]] = [[] for _ in range(max(self.level) + 1)]
        graph = nx.empty_graph(starts)
        graph.add_edges_from(self._steps)
        for node in nx.dfs_preorder_nodes(graph):
            rows[self.level[node]].append(node)
        return rows

    def _arrange(self, rows: list[list[int]]) -> None:
        self.rows = rows
        for row in rows:
            self._number(row)

    def _number(self, row: list[int]) -> None:
        for place, node in enumerate(row):
            self._place[node] = place

    def _untangle(self, starts: list[int]) -> None:
        fewest, best = self.crossings(), [row[:] for row in self.rows]
        for sweep in range(min(self._affordable, _STARTS * _SWEEPS)):
            if not fewest:
                break
            if sweep and sweep % _SWEEPS == 0:
                first = sweep * len(starts) // (_STARTS * _SWEEPS)
                self._arrange(self._searched(starts[first:] + starts[:first]))
            self._sweep(upwards=sweep % 2 == 0)
            if (crossings := self.crossings()) < fewest:
                fewest, best = crossings, [row[:] for row in self.rows]
        self._arrange(best)

    def _sweep(self, upwards: bool) -> None:
        place, settled = self._place, self._below if upwards else self._above
        for row in self.rows if upwards else self.rows[::-1]:
            tied = [node for node in row if settled[node]]
            tied.sort(key=lambda node: fmean([place[other] for other in settled[node]]))
            sorted_nodes = iter(tied)
            row[:] = [next(sorted_nodes) if settled[node] else node for node in row]
            self._number(row)
        for row in self.rows:
            for k in range(len(row) - 1):
                left, right = row[k : k + 2]
                if self._saving(left, right) > 0:
                    row[k : k + 2], place[left], place[right] = (right, left), k + 1, k

    def _saving(self, left: int, right: int) -> int:
        """How many crossings go if two adjacent nodes swap."""
        saved = 0
        for side in (self._below, self._above):
            ends = sorted(self._place[other] for other in side[right])
            for other in side[left]:
                end = self._place[other]
                saved += bisect_right(ends, end - 1) - (len(ends) - bisect_right(ends, end))
        return saved

    def crossings(self) -> int:
        count = 0
        for row in self.rows:
            passed: list[int] = []
            for node in row:
                for end in sorted(self._place[other] for other in self._above[node]):
                    count += len(passed) - bisect_right(passed, end)
                    insort(passed, end)
        return count

    def across(self, widths: Sequence[float]) -> list[float]:
        """The middle of each node, given how much room it needs."""
        x = [0.0] * len(widths)
        packed = [
            list(accumulate(((widths[a] + widths[b]) / 2 for a, b in pairwise(row)), initial=0.0))
            for row in self.rows
        ]
        for row, offsets in zip(self.rows, packed, strict=True):
            for node, offset in zip(row, offsets, strict=True):
                x[node] = offset - offsets[-1] / 2
        layers = list(zip(self.rows, packed, strict=True))
        for shift in range(min(self._affordable, _SHIFTS)):
            for row, offsets in layers[:: -1 if shift % 2 else 1]:
                wishes = [
                    fmean([x[other] for other in self._below[node] | self._above[node] or [node]])
                    for node in row
                ]
                slack = _rising(wish - at for wish, at in zip(wishes, offsets, strict=True))
                for node, offset, extra in zip(row, offsets, slack, strict=True):
                    x[node] = offset + extra
        return x


def _levels(size: int, arcs: Sequence[Arc]) -> list[int]:
    """As low as can be, unless rising shortens more arcs than it stretches."""
    below, above = neighbours(size, arcs)
    level = [0] * size
    for node in range(size):
        level[node] = max((level[other] + 1 for other in below[node]), default=0)
    for node in reversed(range(size)):
        if len(above[node]) > len(below[node]):
            level[node] = min(level[other] for other in above[node]) - 1
    return level


def _rising(values: Iterable[float]) -> list[float]:
    """The closest sequence that never falls: adjacent violators are pooled."""
    pools: list[tuple[float, int]] = []
    for value in values:
        total, size = value, 1
        while pools and pools[-1][0] * size > total * pools[-1][1]:
            earlier, more = pools.pop()
            total, size = total + earlier, size + more
        pools.append((total, size))
    return [total / size for total, size in pools for _ in range(size)]
