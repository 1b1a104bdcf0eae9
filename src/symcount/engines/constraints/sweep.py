"""Any constraint network without auxiliary variables, by a sweep over its constraints' own states.

Idea: give the variables their values in some order, and keep for each partial assignment only the
residual problem. A group needs a bit. A sum or a table needs a node of its minimal automaton, or
the total so far if that automaton is large. A constraint with one variable left only strikes
values from that variable. Connectivity needs a partition of the frontier. Equal states are merged.

The order and the viewpoint decide how many states there are. Several are priced, by a bound that
is often far too high, so each of the best is a candidate of its own.

Cost: O(states * values) for each variable.
Source: Dechter, "Bucket elimination: a unifying framework for reasoning"; Iwashita and Minato,
"Efficient top-down ZDD construction techniques using recursive specifications".

>>> from symcount.structures.network import Sum
>>> dice = Network([6] * 3, sums=[Sum((0, 1, 2), ((1, 2, 3, 4, 5, 6),) * 3, ((10, 10),))])
>>> prepare(dice, Budget()).run(Budget()).count
27
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from math import inf

from symcount.engines.constraints.orders import Order, Orders
from symcount.engines.constraints.symmetries.sweeper import SortingSweeper
from symcount.engines.constraints.viewpoints import by_value
from symcount.engines.solved import Meanings, plainly
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import by_trial
from symcount.structures.network import Network
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

NAME = "constraint-sweep"

_GLANCE = 0.03
"""Seconds of search for an order, before it is known that the sweep will run."""
_SHARE_OF_BOUND = 0.1
_MOST_EFFORT = 10.0
_CLEARLY_LESS = 0.8
_SECONDS_A_VARIABLE = 1e-4
"""A sweep that costs no more than this is done before other orders could be priced."""

_Work = Callable[[SortingSweeper, Order, Meanings, Budget], Tally]


def prepare(network: Network, budget: Budget) -> Job:
    if network.auxiliary:
        raise LimitError(f"the engine {NAME} cannot count under a projection")
    return replace(by_trial([NAME] * 2, partial(_some, network)), engine=NAME)


def _some(network: Network, budget: Budget) -> Iterator[Job]:
    jobs = candidates(network, budget)
    if not (first := next(jobs, None)):
        raise LimitError(f"the states of {NAME} would be over the limit of their length")
    yield first
    yield from jobs


def candidates(network: Network, budget: Budget) -> Iterator[Job]:
    """The plainest first. One that has no rival in sight is not open-ended."""
    return _sweeps(network, False, budget)


def compilers(network: Network, budget: Budget) -> Iterator[Job]:
    return _sweeps(network, True, budget)


def _count(sweeper: SortingSweeper, order: Order, _: Meanings, budget: Budget) -> Tally:
    count, states = sweeper.run(order, budget)
    return Tally(count, {"states": states})


def _sweeps(network: Network, compiles: bool, budget: Budget) -> Iterator[Job]:
    if network.auxiliary:
        return
    work: _Work = SortingSweeper.compile if compiles else _count
    orders, own = Orders(network), plainly(sum(network.sizes))
    plain = orders.plain()
    declared = next(plain)
    sweeper = SortingSweeper(network, declared, compiles, budget)
    plain = chain(plain, orders.across(sweeper.symmetries))
    if (cost := sweeper.cost) < inf:
        # The price takes a derived variable to have one value left, so it is then no bound.
        sure = cost < _SECONDS_A_VARIABLE * len(declared) and not network.derived
        yield Job(NAME, partial(work, sweeper, declared, own), cost, often_less=not sure)
        if sure:
            return

    search = orders.search(lambda order: sweeper.price(order, budget))

    def searched(budget: Budget) -> Tally:
        search.improve(budget, min(_SHARE_OF_BOUND * 1e-9 * budget.work, _MOST_EFFORT))
        return work(sweeper, orders.of_vertices(search.order), own, budget)

    price, order = min((sweeper.price(order, budget), order) for order in plain)
    if price < _CLEARLY_LESS * cost:
        yield Job(NAME, partial(work, sweeper, order, own), price, often_less=True)
    search.improve(budget, _GLANCE)
    if search.cost < _CLEARLY_LESS * min(cost, price):
        yield Job(NAME, searched, search.cost, often_less=True)
    if viewpoint := by_value(network):
        other, meanings = viewpoint
        order = list(range(len(other.sizes)))
        if (turned := SortingSweeper(other, order, compiles, budget)).cost < inf:
            yield Job(NAME, partial(work, turned, order, meanings), turned.cost, often_less=True)
