"""Estimates a constraint network by the constraint sweep, with its width capped."""

from collections.abc import Sequence
from functools import partial
from math import inf

from symcount._native.compiled import Spec
from symcount._native.constraint_sweep import Sweeper
from symcount.engines.constraints.orders import Order, Orders
from symcount.engines.constraints.viewpoints import by_value
from symcount.engines.estimates.beam import Beam, Recipe
from symcount.engines.estimates.bounds import of_network
from symcount.engines.estimates.estimator import Estimator
from symcount.structures.network import Network
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_EFFORT = 0.05
"""Seconds of search for a narrow order."""
_MOST_ORDERS = 3


def factors(network: Network, budget: Budget) -> list[Number | Estimator]:
    if network.auxiliary:
        raise LimitError("a sweep would count each solution once for each of its hidden extensions")
    orders, sweeper = Orders(network), Sweeper(network)
    price = partial(_price, sweeper, budget)
    declared, *others = orders.plain()
    (search := orders.search(price)).improve(budget, _EFFORT)
    others = sorted([*others, orders.of_vertices(search.order)], key=price)
    distinct = [list(order) for order in dict.fromkeys(map(tuple, [declared, *others]))]
    recipes = [partial(_spec, network, order) for order in distinct if price(order) < inf]
    del recipes[_MOST_ORDERS:]
    if viewpoint := by_value(network):
        order = list(range(len(viewpoint[0].sizes)))
        if Sweeper(viewpoint[0]).price(order, budget) < inf:
            recipes.append(partial(_spec, viewpoint[0], order))
    if not recipes:
        raise LimitError("the states of a sweep would be over the limit of their length")
    return [bounded_beam(recipes, network, budget)]


def bounded_beam(recipes: Sequence[Recipe], network: Network, budget: Budget) -> Beam:
    """For sweeps whose count is that of the network."""
    at_least, at_most = of_network(network, budget)
    beam = Beam(recipes, at_most)
    beam.at_least = at_least
    return beam


def _price(sweeper: Sweeper, budget: Budget, order: Order) -> float:
    return sweeper.price(order, budget)


def _spec(network: Network, order: Order, budget: Budget) -> Spec:
    return Sweeper(network).spec(order, budget)
