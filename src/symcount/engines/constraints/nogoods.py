"""Groups beside forbidden pairs of choices, of which no two share a choice: one signed cover.

Idea: by inclusion and exclusion, a forbidden pair is 1 less the solutions that make both choices.
Those are the covers with an option that is both at once, and weighs the negative of their product.
Thus "no two swap gifts" costs a sweep one bit for each person, and not the name of a partner.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from math import prod

from symcount.constraints.domain import Domain
from symcount.engines.constraints import covers
from symcount.scheduling.job import Job
from symcount.structures.network import Network, Sum, Table
from symcount.support.limits import Budget, metered

_MOST_PAIRS = 1_000_000


def prepare(network: Network, budget: Budget) -> Job | None:
    pairs: list[Sum | Table] = [*network.sums, *network.tables]
    if not pairs or any(len(each.scope) != 2 for each in pairs):
        return None
    cells = sum(prod(network.sizes[variable] for variable in each.scope) for each in pairs)
    if cells > _MOST_PAIRS or not covers.is_mainly_groups(network):
        return None
    groups = covers.groups_by_choice(network)
    partners: dict[covers.Choice, covers.Choice] = {}
    for each in metered(pairs):
        a, b = each.scope
        for x, y in forbidden(each, network):
            if set(groups[a][x]).isdisjoint(groups[b][y]):
                first, second = (a, x), (b, y)
                if (partners.setdefault(first, second), partners.setdefault(second, first)) != (
                    second,
                    first,
                ):
                    return None
    nogoods = [pair for pair in partners.items() if pair[0] < pair[1]]
    return covers.prepare(replace(network, sums=(), tables=()), budget, nogoods)


def forbidden(pair: Sum | Table, network: Network) -> Iterator[tuple[int, ...]]:
    """The rows that a constraint on two variables rules out, in order."""
    rows = product(*(range(network.sizes[variable]) for variable in pair.scope))
    if isinstance(pair, Table):
        allowed = set(pair.rows)
        return (row for row in rows if row not in allowed)
    (left, right), totals = pair.terms, Domain(pair.allowed)
    barred = {total for total in {p + q for p in left for q in right} if total not in totals}
    return (row for row in rows if left[row[0]] + right[row[1]] in barred)
