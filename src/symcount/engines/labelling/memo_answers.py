"""Positions and samples of linear extensions, from the records of the memoised search.

Idea: a chain at the bottom counts as so many sources, and one at the top as one heavy sink. The
kernel tells where each element leaves the search. A source then lies anywhere before that place,
and a sink anywhere after it, all places being equally likely.

Cost: a count for any number of samples. For positions, its work times the spread of the number of
elements that stand outside a set.
"""

from collections.abc import Sequence
from math import comb

from symcount._native import memo_ideals as kernel
from symcount.engines.labelling import memo_ideals
from symcount.engines.labelling.hasse import Neighbours, neighbours, topological
from symcount.engines.labelling.modules import Answer, Table, shuffled, woven
from symcount.engines.labelling.outline import Outline
from symcount.scheduling.job import Job
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget

_COUNTS = 7
"""About what the positions cost."""


class Search:
    """For a connected diagram that is no chain, and has no spare labels."""

    def __init__(self, order: NumberedLabelling, budget: Budget) -> None:
        below, above = neighbours(order.size, order.arcs)
        plans = [_outline(below, above), _outline(above, below)]
        best, self._cost = memo_ideals.cheaper([shape for shape, _ in plans], budget)
        self._shape, self._chains = plans[best]
        self._step, self._size = -1 if best else 1, order.size
        self._bits = memo_ideals.upper_bound(self._shape).bit_length()

    def positions(self) -> Job:
        def run(budget: Budget) -> Answer:
            scales = [comb(self._size - 1, position) for position in range(self._size)]
            scaled = kernel.departures(self._shape, self._bits + self._size, budget)
            rows = [[x // scale for x, scale in zip(row, scales, strict=True)] for row in scaled]
            table: Table = [[]] * self._size
            for number, chain in enumerate(self._chains):
                if not table[chain[0]]:
                    moved, carried = rows[2 * number : 2 * number + 2]
                    own = self._of_chain(number, moved, carried, budget)
                    for element, row in zip(chain, own, strict=True):
                        table[element] = row[:: self._step]
            return Answer(table=table)

        return Job(memo_ideals.NAME, run, _COUNTS * self._cost * max(1, self._bits / 256))

    def samples(self, count: int, seed: int) -> Job:
        def run(budget: Budget) -> Answer:
            firsts = [self._chains.index(chain) for chain in self._chains]
            drawn = kernel.samples(self._shape, self._bits, count, seed, budget)
            turns = (map(firsts.__getitem__, sample) for sample in drawn)
            return Answer(table=[woven(each, self._chains)[:: self._step] for each in turns])

        return Job(memo_ideals.NAME, run, self._cost)

    def _of_chain(self, number: int, moved: list[int], carried: list[int], budget: Budget) -> Table:
        length = len(self._chains[number])
        if number < self._shape.sources:
            return [row[::-1] for row in _after(carried[::-1], length, budget)[::-1]]
        led = [moved, *_after(moved, length - 1, budget)]
        pairs = zip(led, _after(carried, length, budget), strict=True)
        return [list(map(sum, zip(*pair, strict=True))) for pair in pairs]


def _after(starts: Sequence[int], length: int, budget: Budget) -> Table:
    """The positions of a chain that lies anywhere after a place, given the weight of each place."""
    table = [[0] * len(starts) for _ in range(length)]
    for first, weight in enumerate(starts, 1):
        if weight:
            each = weight // comb(len(starts) - first, length)
            for sums, row in zip(table, shuffled(length, len(starts) - first, budget), strict=True):
                for place, ways in row.items():
                    sums[first + place] += each * ways
    return table


def _outline(below: Neighbours, above: Neighbours) -> tuple[Outline, list[list[int]]]:
    """An outline whose trees are all chains, and the chain that each of its elements is in."""
    rising = topological(below, above)
    lower = [_chain(element, below, above) for element in rising if not below[element]]
    upper = [_chain(element, above, below)[::-1] for element in rising if not above[element]]
    at_ends = {element for chain in lower + upper for element in chain}
    core = [[element] for element in rising if element not in at_ends]
    chains = [chain for chain in lower for _ in chain] + core + upper
    sources = sum(map(len, lower))
    numbers: dict[int, list[int]] = {}
    for number, chain in enumerate(chains):
        numbers.setdefault(chain[-1], []).append(number)
    predecessors = [sorted(n for low in below[chain[0]] for n in numbers[low]) for chain in chains]
    weights = [1] * sources + [len(chain) for chain in core + upper]
    return Outline(sources, len(core), predecessors, weights), chains


def _chain(end: int, behind: Neighbours, ahead: Neighbours) -> list[int]:
    """From an end of the order, as far as the diagram does not branch."""
    chain = [end]
    while len(ahead[chain[-1]]) == 1 and len(behind[link := min(ahead[chain[-1]])]) == 1:
        chain.append(link)
    return chain
