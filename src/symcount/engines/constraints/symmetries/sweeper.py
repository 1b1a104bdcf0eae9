"""A sweeper that sorts interchangeable lanes, as soon as the search for them is worth its time."""

from symcount._native.compiled import Compiled
from symcount._native.constraint_sweep import Sweeper
from symcount.engines.constraints.orders import Order
from symcount.engines.constraints.symmetries.disguises import seconds_to_search, with_lanes
from symcount.structures.network import Lanes, Network
from symcount.support.limits import Budget

_SHARE = 0.2
"""Of the estimate for a sweep, or of the work that it is given."""
_AT_ONCE = 0.05
"""Seconds. A longer search waits for an attempt, as the estimate is often far too high."""


class SortingSweeper:
    def __init__(self, network: Network, order: Order, sorts: bool, budget: Budget) -> None:
        self._network, self._sweeper = network, Sweeper(network)
        self._seconds = seconds_to_search(network) if sorts else None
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

    def keep(self, order: Order, budget: Budget) -> Compiled:
        """For one that does not sort."""
        return self._sweeper.keep(order, budget)

    def _search(self, seconds: float) -> bool:
        """Whether it has found lanes just now. It searches only once."""
        if self._seconds is None or self._seconds > seconds:
            return False
        self._seconds = None
        if found := with_lanes(self._network):
            self._sweeper, self.symmetries = Sweeper(*found), found[1]
        return bool(found)
