"""A network of nothing but groups is an exact cover, and often a permanent.

Each group and each variable is an item, and each value is an option. A variable with only one value
that is in any group needs no item, so a matrix of Booleans is a permanent too.

>>> from symcount.structures.network import Group
>>> groups = [Group(((0, value), (1, value)), exact=False) for value in range(3)]
>>> prepare(Network([3, 3], groups=groups), Budget()).run(Budget()).count
6
"""

from collections.abc import Sequence
from fractions import Fraction

from symcount.engines.cover import plan
from symcount.scheduling.job import Job
from symcount.scheduling.parts import multiplied
from symcount.structures.cover import Cover
from symcount.structures.network import Network
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, lowest, product

Choice = tuple[int, int]
Nogoods = Sequence[tuple[Choice, Choice]]
"""Pairs of choices that may not both be made. No two share a choice, and no pair shares a group."""


def prepare(network: Network, budget: Budget, nogoods: Nogoods = ()) -> Job | None:
    if network.sums or network.tables or not is_mainly_groups(network):
        return None
    factor, cover = _as_cover(network, nogoods)
    job = plan.prepare(cover, None, budget)
    return multiplied(factor, [job]).about(job.structure, job.description)


def is_mainly_groups(network: Network) -> bool:
    """Whether the network may be a cover, once its sums and tables are dealt with."""
    if network.auxiliary or network.graphs:
        return False
    grouped = {variable for group in network.groups for variable, _ in group.choices}
    return 2 * len(grouped) > len(network.sizes)


def groups_by_choice(network: Network) -> list[list[list[int]]]:
    """By variable and value, the places of the groups that have this choice."""
    places: list[list[list[int]]] = [[[] for _ in range(size)] for size in network.sizes]
    for place, group in enumerate(metered(network.groups)):
        for variable, value in group.choices:
            places[variable][value].append(place)
    return places


def _as_cover(network: Network, nogoods: Nogoods) -> tuple[Number, Cover]:
    """The network's count is the factor times the cover's."""
    options: list[list[int]] = []
    weights: list[Number] = []
    spare: list[Number] = [int(not group.exact) for group in network.groups]
    factors, groups_of = [], groups_by_choice(network)
    items = {variable: 0 for pair in nogoods for variable, _ in pair}
    for variable, places in enumerate(metered(groups_of)):
        choices = list(zip(places, network.weights.get(variable, [1] * len(places)), strict=True))
        idle = sum(weight for groups, weight in choices if not groups)
        live = [(groups, weight) for groups, weight in choices if groups and weight]
        if idle and len(live) <= 1 and variable not in items:
            factors.append(idle)
            options += [groups for groups, _ in live]
            weights += [lowest(Fraction(weight, idle)) for _, weight in live]
        else:
            options += [[*groups, len(spare)] for groups, _ in live]
            weights += [weight for _, weight in live]
            items[variable] = len(spare)
            spare.append(idle)
    for pair in nogoods:
        options.append([item for v, x in pair for item in (*groups_of[v][x], items[v])])
        weights.append(-product(network.weights[v][x] for v, x in pair if v in network.weights))
    return product(factors), Cover(options, weights, spare)
