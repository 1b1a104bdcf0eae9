"""The solutions of a network, from the layers of a sweep that sorted its lanes.

Idea: the paths through such layers are as many as the solutions, but each has its choices only up
to a symmetry. All choices of an orbit have the same marginal, so they share the orbit's total. A
sample is a path that is taken again, to undo each sorting.
"""

from collections.abc import Sequence
from itertools import accumulate

from symcount._native.constraint_sweep import Sweeper
from symcount.engines.constraints.orders import Order
from symcount.engines.solved import Recount
from symcount.structures.network import Lanes, Network
from symcount.support.graphs import components
from symcount.support.limits import Budget


class Unsorted:
    """No lanes may be pinned, as those are no symmetry of the whole."""

    def __init__(
        self,
        sweeper: Sweeper,
        network: Network,
        symmetries: Sequence[Lanes],
        order: Order,
        budget: Budget,
    ) -> None:
        self._sweeper, self._order, self._paths = (
            sweeper,
            order,
            sweeper.spec(order, budget).keep(budget),
        )
        self.count = self._paths.count
        first = list(accumulate(network.sizes, initial=0))
        self._lanes = [
            [
                [c for v in variables for c in range(first[v], first[v + 1])]
                + [first[v] + value for v, value in choices]
                for variables, choices in zip(lanes.variables, lanes.choices, strict=True)
            ]
            for lanes in symmetries
        ]

    def count_without(self, barred: Sequence[int], budget: Budget) -> int:
        raise Recount

    def through(self, budget: Budget) -> list[int]:
        through = self._paths.through(budget)
        roles = [role for lanes in self._lanes for role in zip(*lanes, strict=True)]
        for places in components(roles):
            orbit = {choice for place in places for choice in roles[place]}
            each = sum(through[choice] for choice in orbit) // len(orbit)
            for choice in orbit:
                through[choice] = each
        return through

    def samples(self, count: int, seed: int, budget: Budget) -> list[list[int]]:
        return self._solutions(self._paths.samples(count, seed, budget), budget)

    def page(
        self, bookmark: Sequence[int], size: int, budget: Budget
    ) -> tuple[list[list[int]], list[int]]:
        paths, bookmark = self._paths.page(bookmark, size, budget)
        return self._solutions(paths, budget), bookmark

    def _solutions(self, paths: list[list[int]], budget: Budget) -> list[list[int]]:
        return self._sweeper.unsort(self._order, self._lanes, paths, budget)
