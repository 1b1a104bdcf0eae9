"""A sweeper that sorts interchangeable lanes, as soon as the search for them is worth its time."""

from collections.abc import Sequence
from itertools import islice

from symcount._native.constraint_sweep import Sweeper
from symcount.engines.constraints.orders import Order
from symcount.engines.constraints.symmetries.disguises import seconds_to_search, with_lanes
from symcount.engines.constraints.symmetries.unsorted import Unsorted
from symcount.engines.solved import Compilation, Meanings, compilation
from symcount.structures.network import Lanes, Network
from symcount.support.limits import Budget

_SHARE = 0.2
"""Of the estimate for a sweep, or of the work that it is given."""
_AT_ONCE = 0.05
"""Seconds. A longer search waits for an attempt, as the estimate is often far too high."""


class SortingSweeper:
    def __init__(self, network: Network, order: Order, compiles: bool, budget: Budget) -> None:
        self._given, self._compiles = network, compiles
        self._network, self._sweeper = network, Sweeper(network)
        self._seconds: float | None = seconds_to_search(network)
        self.symmetries: list[Lanes] = []
        self.cost = self.price(order, budget)
        """Of the order that it was made with."""
        if self._search(min(_SHARE * self.cost, _AT_ONCE)):
            self.cost = self.price(order, budget)

    def price(self, order: Order, budget: Budget) -> float:
        return self._sweeper.price(order, budget)

    def run(self, order: Order, budget: Budget) -> tuple[int, int]:
        self._search(_SHARE * min(self.cost, 1e-9 * budget.work))
        return self._sweeper.run(order, budget)

    def compile(self, order: Order, meanings: Meanings, budget: Budget) -> Compilation:
        """The meanings are those of the given network's choices."""
        self._search(_SHARE * min(self.cost, 1e-9 * budget.work))
        if not self.symmetries:
            return compilation(self._sweeper.spec(order, budget).keep(budget), meanings)
        given, widened = iter(meanings), list[Sequence[int]]()
        for size, grown in zip(self._given.sizes, self._network.sizes, strict=True):
            widened += [*islice(given, size), *[()] * (grown - size)]
        unsorted = Unsorted(self._sweeper, self._network, self.symmetries, order, budget)
        return compilation(unsorted, widened)

    def _search(self, seconds: float) -> bool:
        """Whether it has found lanes just now. It searches only once."""
        if self._seconds is None or self._seconds > seconds:
            return False
        self._seconds = None
        if found := with_lanes(self._given, pinning=not self._compiles):
            self._sweeper, (self._network, self.symmetries) = Sweeper(*found), found
        return bool(found)
