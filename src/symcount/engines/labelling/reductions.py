"""Takes an order apart into pieces whose linear extensions multiply, with a known factor.

Idea: a module is a set of elements that all others see alike. Putting a chain in its place divides
the count by the module's own. From the inside, we merge twin chains, by a binomial, and chains
that follow each other. That alone counts every series-parallel order; on a rooted tree the
binomials multiply out to the hook formula. From the outside, we split what is left into
components, by a multinomial, and at each cut that has all of one side below all of the other.

Cost: merging is near-linear, and splitting is linear for each level of nesting.

>>> reduce(NumberedLabelling(4, [(0, 2), (0, 3), (1, 2), (1, 3)], 4), Budget())
(4, [])
"""

from collections import OrderedDict
from collections.abc import Sequence
from itertools import accumulate, pairwise
from math import comb

from symcount.engines.labelling.groups import Group, combine
from symcount.engines.labelling.hasse import covering_arcs, neighbours
from symcount.engines.labelling.modules import Join, Module
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.graphs import components
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product


def reduce(order: NumberedLabelling, budget: Budget) -> tuple[Number, list[NumberedLabelling]]:
    """For ascending arcs. The pieces are connected Hasse diagrams with no spare labels."""
    chains = _Chains(order, budget)
    factors: list[Number] = [comb(order.labels, order.size), *chains.merge(budget)]
    _, shuffles, pieces = _split(chains, chains.remaining(), budget)
    return product(factors + shuffles), pieces


def decompose(order: NumberedLabelling, budget: Budget) -> Module:
    """The modules of an order with ascending arcs.

    With allowed labels, only elements that allow the same ones form a module. The root is then a
    piece with those labels, in which one chain stands for the components that allow every label.
    """
    chains = _Chains(order, budget)
    chains.merge(budget)
    if order.allowed is None:
        return _split(chains, chains.remaining(), budget)[0]
    every = (1 << order.labels) - 1
    free: list[int] = []
    bound: list[int] = []
    for part in chains.components(chains.remaining()):
        (bound if any(every & ~order.allowed[chain] for chain in part) else free).extend(part)
    piece = chains.as_order(bound)
    allowed = [order.allowed[chain] for chain in bound for _ in range(chains.length[chain])]
    allowed += [every] * (order.size - piece.size)
    arcs = [*piece.arcs, *pairwise(range(piece.size, order.size))]
    parts = [*(chains.module[chain] for chain in bound), _split(chains, free, budget)[0]]
    return Module(
        NumberedLabelling(order.size, arcs, order.labels, allowed), parts[: len(bound) + bool(free)]
    )


def _split(
    chains: "_Chains", members: list[int], budget: Budget
) -> tuple[Module, list[Number], list[NumberedLabelling]]:
    """From the outside: the module of some components, its multinomials and its pieces."""
    root, factors, pieces = Module(Join.PARALLEL, []), [], []
    waiting = [(root, members)]
    while waiting:
        budget.tick()
        module, members = waiting.pop()
        parts = chains.components(members)
        sizes = [sum(chains.length[chain] for chain in part) for part in parts]
        factors.append(combine((Group(size, 1) for size in sizes), sum(sizes)))
        for part in parts:
            if len(part) == 1:
                module.parts.append(chains.module[part[0]])
            elif not chains.is_tree(part) and len(stages := chains.cut(part)) > 1:
                inner = [Module(Join.PARALLEL, []) for _ in stages]
                module.parts.append(Module(Join.SERIES, [*inner]))
                waiting += zip(inner, stages, strict=True)
            else:
                pieces.append(chains.as_order(part))
                module.parts.append(Module(pieces[-1], [chains.module[chain] for chain in part]))
    return root, factors, pieces


class _Chains:
    """A Hasse diagram whose vertices stand for chains. One that was merged away has length 0."""

    def __init__(self, order: NumberedLabelling, budget: Budget) -> None:
        self.length = [1] * order.size
        self.module: list[Module | int] = list(range(order.size))
        """What each chain has taken the place of."""
        self._allowed = order.allowed or [0] * order.size
        arcs = covering_arcs(order.size, order.arcs, budget)
        self._sides = self._below, self._above = neighbours(order.size, arcs)
        self._signature = list(map(hash, self._allowed))
        """Equal for twins, and cheap to keep up to date."""
        for low, high in arcs:
            self._signature[high] ^= hash((0, low))
            self._signature[low] ^= hash((1, high))
        self._changed = OrderedDict.fromkeys(range(order.size))

    def merge(self, budget: Budget) -> list[int]:
        """Merges until no twins or links are left, and returns the factors."""
        factors = []
        seen: dict[int, int] = {}
        while self._changed:
            chain, _ = self._changed.popitem(last=False)
            if not self.length[chain] or self._join_link(chain):
                continue
            twin = seen.get(self._signature[chain], chain)
            if (
                twin != chain
                and self.length[twin]
                and self._allowed[twin] == self._allowed[chain]
                and all(s[twin] == s[chain] for s in self._sides)
            ):
                budget.tick()
                factors.append(comb(self.length[twin] + self.length[chain], self.length[chain]))
                self.module[twin] = Module(Join.PARALLEL, [self.module[twin], self.module[chain]])
                self._absorb(twin, chain)
            else:
                seen[self._signature[chain]] = chain
        return factors

    def _join_link(self, chain: int) -> bool:
        """Joins it to a neighbour if each is the other's only one on that side."""
        for side in 0, 1:
            ahead, behind = self._sides[side], self._sides[1 - side]
            if len(ahead[chain]) != 1:
                continue
            (other,) = ahead[chain]
            if len(behind[other]) != 1 or self._allowed[other] != self._allowed[chain]:
                continue
            if len(ahead[other]) > len(behind[chain]):
                chain, other, side = other, chain, 1 - side
            for further in self._sides[side][other]:
                self._toggle(chain, side, further)
            rising = (chain, other) if side else (other, chain)
            self.module[chain] = Module(Join.SERIES, [self.module[each] for each in rising])
            self._absorb(chain, other)
            return True
        return False

    def _absorb(self, kept: int, gone: int) -> None:
        self.length[kept] += self.length[gone]
        self.length[gone] = 0
        for side in 0, 1:
            for other in list(self._sides[side][gone]):
                self._toggle(gone, side, other)
        self._changed[kept] = None

    def _toggle(self, chain: int, side: int, other: int) -> None:
        """Adds or removes an arc."""
        self._sides[side][chain] ^= {other}
        self._sides[1 - side][other] ^= {chain}
        self._signature[chain] ^= hash((side, other))
        self._signature[other] ^= hash((1 - side, chain))
        self._changed[other] = None

    def remaining(self) -> list[int]:
        return [chain for chain, length in enumerate(self.length) if length]

    def components(self, part: Sequence[int]) -> list[list[int]]:
        groups = components([(chain, *self._above[chain]) for chain in part])
        return [[part[place] for place in group] for group in groups]

    def is_tree(self, part: Sequence[int]) -> bool:
        return sum(len(self._above[chain]) for chain in part) < len(part)

    def cut(self, part: Sequence[int]) -> list[list[int]]:
        """Cuts wherever each maximum of a prefix has an arc to each minimum of the rest."""
        below, above = self._sides
        waiting = {chain: len(below[chain]) for chain in part}
        maxima: set[int] = set()
        minima = {chain for chain in part if not below[chain]}
        crossing = 0
        stages: list[list[int]] = [[]]
        for chain in part:
            stages[-1].append(chain)
            minima.remove(chain)
            for low in below[chain] & maxima:
                maxima.remove(low)
                crossing -= 1 + len(above[low] & minima)
            maxima.add(chain)
            for high in above[chain]:
                waiting[high] -= 1
                if not waiting[high]:
                    minima.add(high)
                    crossing += len(below[high] & maxima)
            if minima and crossing == len(maxima) * len(minima):
                stages.append([])
        for members in map(set, stages):
            for chain in members:
                below[chain] &= members
                above[chain] &= members
        return stages

    def as_order(self, part: Sequence[int]) -> NumberedLabelling:
        ends = [0, *accumulate(self.length[chain] for chain in part)]
        spans = {chain: range(*pair) for chain, pair in zip(part, pairwise(ends), strict=True)}
        arcs = [arc for span in spans.values() for arc in pairwise(span)]
        arcs += [(spans[low][-1], spans[high][0]) for low in part for high in self._above[low]]
        return NumberedLabelling(ends[-1], arcs, ends[-1])
