"""Estimates the states of the item sweep after each visit, and how many of them it can afford.

Idea: items that only one visit has touched take their pattern from one of its options. And where
options join two sides, both sides have equally many covered items. Beyond that the items of the
frontier count as independent, so with large options the estimate can be far too high.

>>> StateEstimate(spare=[0] * 9, left=0).advance(0, [(0, 1, 2, 3, 4), (0, 5, 6, 7, 8)], closed=[])
3
"""

from collections import Counter
from collections.abc import Sequence
from heapq import heappop, heappush

from symcount.support.limits import UNBOUNDED

_NARROW = 6
"""Up to this frontier, the states are too few to be worth a careful estimate."""


class StateEstimate:
    """The spare weights and `left` are those of the sweep."""

    def __init__(self, spare: Sequence[int], left: int) -> None:
        self._spare = spare
        self._left = left
        self._toucher: dict[int, int] = {}
        """The one visit that has touched an item of the frontier, or -1 if several have."""
        self._choices: dict[int, int] = {}
        self._least = self._most = 0
        """Bounds on the covered right items of the frontier, less the covered left ones."""

    def advance(self, visited: int, options: Sequence[Sequence[int]], closed: list[int]) -> int:
        """The states after visiting an item, with these options, and closing some later ones."""
        self._choices[visited] = len(options)
        for item in {item for option in options for item in option}:
            self._toucher[item] = -1 if item in self._toucher else visited
        for item in (visited, *closed):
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


def affordable_states(rates: Sequence[tuple[int, float]], seconds: float) -> list[int]:
    """For each layer, the most states with which the rest of a sweep takes only so long, if they
    stay level except where the estimate is lower. A rate is an estimate and the cost of a state.

    >>> affordable_states([(100, 1.0), (100, 1.0), (20, 1.0)], seconds=80)[:2]
    [30, 60]
    """
    most = []
    lower: list[tuple[int, float]] = []  # A heap of the layers with a lower estimate, negated.
    level = 0.0
    for states, each in reversed(rates):
        heappush(lower, (-states, each))
        seconds -= states * each
        while lower and -lower[0][0] * level > seconds:
            negated, rate = heappop(lower)
            seconds -= negated * rate
            level += rate
        most.append(min(int(max(0, seconds) / level), UNBOUNDED) if level else UNBOUNDED)
    return most[::-1]
