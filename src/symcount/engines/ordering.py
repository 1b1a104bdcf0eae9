"""An order of a graph's vertices with a small frontier, found with effort to match its use.

The frontier of a prefix is the set of later vertices with a neighbour in it. (Reverse the order
if your frontier holds the earlier vertices with a neighbour to come.)

Idea: a native search anneals a greedy order. We restart it with ever longer schedules, let the
caller price each result, and stop once searching has cost a fair share of the best price.
Effort is counted, not timed, so a graph gets the same order in every run. Threads only
make the next few tries ahead of time.

>>> path = [[2], [2, 3], [0, 1], [1]]
>>> search = OrderSearch(path, price=lambda order: 0.0)
>>> search.improve(Budget())
>>> search.order in ([0, 2, 1, 3], [3, 1, 2, 0])
True
"""

from collections.abc import Callable, Sequence
from math import inf

from symcount._native import ordering
from symcount.scheduling import prices
from symcount.support.limits import Budget

_SHARE = 0.15
"""Of the best price, how much may go into searching."""
MAX_EFFORT = 10.0
_GREEDY_TRIES = 2


class OrderSearch:
    """Holds the best `order` so far, and its `cost`.

    `neighbours` is symmetric, without loops or repeats. `price` estimates the seconds that an
    order will cost its user; one more vertex on the frontier should multiply that by about
    `growth`. Give `price_steps` if pricing walks far more than the graph.
    """

    def __init__(
        self,
        neighbours: Sequence[Sequence[int]],
        price: Callable[[list[int]], float],
        growth: float = 2.0,
        price_steps: int = 0,
    ) -> None:
        self.order: list[int] = []
        self.cost = inf
        self._neighbours = neighbours
        self._price = price
        self._growth = growth
        self._tries = 0
        self._ahead: list[list[int]] = []
        self._spent = 0.0
        degrees = list(map(len, neighbours))
        self._round_seconds = sum(prices.ORDER_MOVE + prices.ORDER_PAIR * d * d for d in degrees)
        steps = 4 * len(degrees) + max(sum(degrees), price_steps)
        self._try_seconds = prices.ORDER_TRY + prices.ORDER_STEP * steps

    def improve(self, budget: Budget, effort: float = MAX_EFFORT) -> None:
        """Searches on while that pays, up to about `effort` seconds over all calls."""
        while wanted := self._worthwhile(effort, most=budget.threads):
            if not self._ahead:
                self._ahead = ordering.search(
                    self._neighbours, self._growth, wanted, self._tries, budget
                )
            order = self._ahead.pop(0)
            cost = self._price(order)
            if self._tries == 0 or cost < self.cost:
                self.order, self.cost = order, cost
            self._tries += 1
            self._spent += self._seconds(wanted[0])

    def _worthwhile(self, effort: float, most: int) -> list[int]:
        """The rounds of each of the next tries, if the cost stays as it is."""
        wanted, spent = [], self._spent
        for tries in range(self._tries, self._tries + most):
            rounds = 0 if tries < _GREEDY_TRIES else int(8 * 1.4 ** min(tries, 18))
            seconds = self._seconds(rounds)
            spent += seconds
            # A hopeless order can be the fault of one greedy rule, so the other gets its turn.
            owed = tries == 0 or (tries < _GREEDY_TRIES and self.cost > 10 * seconds)
            if not owed and spent > min(effort, _SHARE * self.cost):
                break
            wanted.append(rounds)
            if not rounds:
                break  # Not worth a thread.
        return wanted

    def _seconds(self, rounds: int) -> float:
        return self._try_seconds + rounds * self._round_seconds
