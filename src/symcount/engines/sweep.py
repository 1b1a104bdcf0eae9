"""The item sweep: a weighted sum over the ways to choose disjoint options.

An option is a set of items. A choice weighs the product of its options' weights and of the spare
weights of the items that it leaves uncovered. Options may have degrees, and then the sum is a
polynomial.

Idea: visit the items in order. An item that is still uncovered takes one of the options that
start with it, or its spare weight. All that the future needs to know is which later items are
covered already. These lie on the frontier, where each holds a slot: one bit of the state. An item
leaves the frontier with its last option, and then needs no layer of its own.

Cost: O(options * 2^w) steps for a frontier of w items, and often far fewer.
Source: the transfer-matrix method; Kawahara, Inoue, Iwashita and Minato, "Frontier-based search
for enumerating all constrained subgraphs with compressed representation".

>>> path = [Option((0, 1), degree=1), Option((1, 2), degree=1), Option((2, 3), degree=1)]
>>> Sweep(path, spare=[1, 1, 1, 1]).run(Budget()).coefficients  # matchings by size
[1, 3, 1]
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from math import inf, log2
from typing import NamedTuple

from symcount._native import sweep
from symcount.engines.ordering import MAX_EFFORT, OrderSearch
from symcount.limits import Budget

_GLANCE = 0.1
"""Seconds of search for an order, before it is known that the sweep will run."""
_SHARE_OF_BOUND = 0.3
"""Of the work of a bounded attempt, how much may go into the order."""
_HOPELESS_STATES = 2**44
_HOPELESS_SECONDS = 1e7
_NARROW = 6
"""Up to this frontier, the states are too few to be worth a careful estimate."""

_LAYER_SECONDS = 8e-6
_RECORD_SECONDS = 9e-9
_WORD_SECONDS = 4e-9


class Option(NamedTuple):
    items: tuple[int, ...]
    """At least one, all different."""
    weight: int = 1
    degree: int = 0


class Outcome(NamedTuple):
    coefficients: list[int]
    """By degree, up to the last that is not 0; at least one."""
    frontier: int
    peak_states: int
    total_states: int


class _Visit(NamedTuple):
    item: int
    options: list[Option]
    """Those that start with the item."""
    closed: list[int]
    """Later items that leave the frontier with it."""
    terms: int
    """How many coefficients a value has afterwards."""


class Sweep:
    """A sweep over the items 0 to len(spare) - 1. A spare weight of 0 demands a cover.

    If every option joins one of the first `left` items to one of the others, say so: the balance
    between the two sides sharpens the estimate of the cost.
    """

    def __init__(self, options: Sequence[Option], spare: Sequence[int], left: int = 0) -> None:
        self._options = options
        self._spare = spare
        self._left = left

    def cost(self, budget: Budget, effort: float = _GLANCE) -> float:
        """Estimated seconds on one core, after at most `effort` seconds of search for an order."""
        self._search.improve(budget, min(effort, _GLANCE))
        return self._search.cost if self._search.cost < _HOPELESS_SECONDS else inf

    def width(self) -> int:
        """The most items on the frontier at once, in the best order that `cost` has found."""
        frontier: set[int] = set()
        width = 0
        for visit in self._visits(self._search.order):
            frontier.update(*(option.items for option in visit.options))
            frontier.difference_update([visit.item, *visit.closed])
            width = max(width, len(frontier))
        return width

    def run(self, budget: Budget) -> Outcome:
        self.cost(budget)
        if self._search.cost < inf:
            self._search.improve(budget, min(_SHARE_OF_BOUND * 1e-9 * budget.work, MAX_EFFORT))
        slots = Slots()
        layers = []
        for item, options, closed, terms in self._visits(self._search.order):
            budget.tick()
            own = [slots[item]] if item in slots else []
            # A move: the slots that it needs covered, those that it covers, weight and degree.
            moves: list[tuple[list[int], list[int], int, int]] = [(own, [], 1, 0)] if own else []
            for items, weight, degree in options:
                others = [slots[other] for other in items if other != item]
                moves.append(([], own + others, weight, degree))
            if self._spare[item]:
                moves.append(([], own, self._spare[item], 0))
            required = [slots[other] for other in closed if not self._spare[other]]
            layers.append((moves, required, slots.release([item, *closed]), terms))
        coefficients, peak, total = sweep.run(slots.width, layers, budget)
        while len(coefficients) > 1 and not coefficients[-1]:
            coefficients.pop()
        return Outcome(coefficients, slots.width, peak, total)

    @cached_property
    def _search(self) -> OrderSearch:
        linked: list[set[int]] = [set() for _ in self._spare]
        for option in self._options:
            for item in option.items:
                linked[item].update(option.items)
        return OrderSearch([sorted(near - {v}) for v, near in enumerate(linked)], self._price)

    def _visits(self, order: list[int]) -> Iterator[_Visit]:
        place = [0] * len(order)
        for index, item in enumerate(order):
            place[item] = index
        starting: list[list[Option]] = [[] for _ in order]
        last = [-1] * len(order)
        for option in self._options:
            start = min([place[item] for item in option.items])
            starting[start].append(option)
            for item in option.items:
                if last[item] < start:
                    last[item] = start
        # A spare weight other than 0 or 1 has to be multiplied in, which takes a layer.
        early = [0 <= last[v] < place[v] and self._spare[v] in (0, 1) for v in range(len(order))]
        closed: list[list[int]] = [[] for _ in order]
        for item in order:
            if early[item]:
                closed[last[item]].append(item)
        terms = 1
        for item, options, leaving in zip(order, starting, closed, strict=True):
            if not early[item]:
                terms += max([option.degree for option in options], default=0)
                yield _Visit(item, options, leaving, terms)

    def _price(self, order: list[int]) -> float:
        frontier = _Frontier(self._spare, self._left)
        seconds, states, bits = 0.0, 1, 0.0
        for visit in self._visits(order):
            weights = [abs(option.weight) for option in visit.options]
            weights.append(abs(self._spare[visit.item]))
            # About half of the moves find their items free.
            bits += max(0, log2(sum(weights) or 1) - 1)
            words = visit.terms * (1 + bits // 64)
            records = states * (1 + len(visit.options) / 4)
            states = min(frontier.advance(visit), states * len(weights))
            if states > _HOPELESS_STATES:
                return inf
            seconds += _LAYER_SECONDS + (records + states) * (
                _RECORD_SECONDS + words * _WORD_SECONDS
            )
        return seconds


class Slots(dict[int, int]):
    """The slot of each item on the frontier. Looking an item up gives it one."""

    def __init__(self) -> None:
        self.width = 0
        self._free: list[int] = []

    def __missing__(self, item: int) -> int:
        if not self._free:
            self._free.append(self.width)
            self.width += 1
        self[item] = self._free.pop()
        return self[item]

    def release(self, items: list[int]) -> list[int]:
        freed = [self.pop(item) for item in items if item in self]
        self._free += freed
        return freed


class _Frontier:
    """Estimates the states after each visit, from two facts.

    Items that only one visit has touched take their pattern from one of its options. And where
    options join two sides, both sides have equally many covered items.
    """

    def __init__(self, spare: Sequence[int], left: int) -> None:
        self._spare = spare
        self._left = left
        self._toucher: dict[int, int] = {}
        """The one visit that has touched an item of the frontier, or -1 if several have."""
        self._choices: dict[int, int] = {}
        self._least = self._most = 0
        """Bounds on the covered right items of the frontier, less the covered left ones."""

    def advance(self, visit: _Visit) -> int:
        self._choices[visit.item] = len(visit.options)
        for item in {item for option in visit.options for item in option.items}:
            self._toucher[item] = -1 if item in self._toucher else visit.item
        for item in (visit.item, *visit.closed):
            self._toucher.pop(item, None)
            if item < self._left:
                self._least += not self._spare[item]
                self._most += 1
            else:
                self._least -= 1
                self._most -= not self._spare[item]
        if len(self._toucher) <= _NARROW:
            return 1 << len(self._toucher)
        return self._balanced_states() if self._left else self._free_states()

    def _free_states(self) -> int:
        groups = Counter(self._toucher.values())
        states = 1 << groups.pop(-1, 0)
        for toucher, size in groups.items():
            states *= min(1 << size, self._choices[toucher] + 1)
        return states

    def _balanced_states(self) -> int:
        """Counts by balance, in a polynomial whose coefficients are digits of one integer."""
        groups = Counter(self._toucher.values())
        shared = groups.pop(-1, 0)
        if shared + len(groups) > 200:
            return 1 << shared + len(groups)
        digit = len(self._toucher) + 2
        counts = ((1 << digit) + 1) ** shared
        lowest = -sum(by < 0 and item < self._left for item, by in self._toucher.items())
        for toucher, size in groups.items():
            if toucher < self._left:
                counts += size * counts << digit
            else:
                counts = size * counts + (counts << digit)
                lowest -= 1
        first = max(0, self._least - lowest)
        last = min(shared + len(groups), self._most - lowest)
        mask = (1 << digit) - 1
        return max(1, sum(counts >> digit * k & mask for k in range(first, last + 1)))
