"""Groups beside forbidden pairs of choices, of which no two share a choice: one signed cover.

Idea: by inclusion and exclusion, a forbidden pair is 1 less the solutions that make both choices.
Those are the covers with an option that is both at once, and weighs the negative of their product.
Thus "no two swap gifts" costs a sweep one bit for each person, and not the name of a partner.
"""

from dataclasses import replace

from symcount.engines.constraints import covers
from symcount.engines.constraints.rows import assignments, forbidden_rows
from symcount.scheduling.job import Job
from symcount.structures.network import Network, Sum, Table
from symcount.support.limits import Budget, metered

_MOST_PAIRS = 1_000_000


def prepare(network: Network, budget: Budget) -> Job | None:
    pairs: list[Sum | Table] = [*network.sums, *network.tables]
    if not pairs or any(len(each.scope) != 2 for each in pairs):
        return None
    cells = sum(assignments(each, network) for each in pairs)
    if cells > _MOST_PAIRS or not covers.is_mainly_groups(network):
        return None
    groups = covers.groups_by_choice(network)
    partners: dict[covers.Choice, covers.Choice] = {}
    for each in metered(pairs):
        a, b = each.scope
        for x, y in forbidden_rows(each, network):
            if set(groups[a][x]).isdisjoint(groups[b][y]):
                first, second = (a, x), (b, y)
                if (partners.setdefault(first, second), partners.setdefault(second, first)) != (
                    second,
                    first,
                ):
                    return None
    nogoods = [pair for pair in partners.items() if pair[0] < pair[1]]
    return covers.prepare(replace(network, sums=(), tables=()), budget, nogoods)
