"""Rewrites a network so that more of its symmetry shows. Keeps the count.

A sum of two variables becomes a table, as `x - y != 0` does not look alike for all values.

Values that only a sum's bound has taken from a variable come back, so that the cells of a table
with unequal margins have one domain.

Sums that differ only in their bounds, such as bins of several capacities, get the same bounds and a
head start each. The head start is a new variable, pinned to one value. Once the pinned variables
have their values, what is left of the lanes is alike.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from math import inf

from symcount.constraints.domain import LARGEST
from symcount.engines.constraints.pairs import is_pair, with_pairs_as_tables
from symcount.engines.constraints.symmetries.lanes import find_lanes
from symcount.structures.network import Lanes, Network, Sum, Table
from symcount.support.limits import metered

_MOST_VALUES = 64
_WIDEST_SUM = 2**32
_SECONDS_A_CELL = 1.5e-6


def with_lanes(network: Network, pinning: bool = True) -> tuple[Network, list[Lanes]] | None:
    """A network of the same count, and its lanes. Its further variables are the pinned ones."""
    if network.graphs:
        return None
    size = len(network.sizes)
    network = _unfiltered(with_pairs_as_tables(network))
    network, pins = _with_head_starts(network) if pinning else (network, [])
    pinned, shift = range(size, len(network.sizes)), len(network.sums) + len(network.tables)

    def numbered(constraints: Sequence[int]) -> list[int]:
        return [k + len(pins) * (k >= shift) for k in constraints]

    found = [
        Lanes(variables, choices, list(map(numbered, constraints)), numbered(entangled), pinned)
        for variables, choices, constraints, entangled, _ in find_lanes(network)
    ]
    return (replace(network, tables=[*network.tables, *pins]), found) if found else None


def seconds_to_search(network: Network) -> float:
    size = sum(len(each.rows) * len(each.scope) for each in network.tables)
    for total in network.sums:
        lengths = list(map(len, total.terms))
        size += lengths[0] * lengths[1] if is_pair(total) else sum(lengths) + 4 * len(lengths)
    return _SECONDS_A_CELL * (size + sum(6 * len(group.choices) for group in network.groups))


def _unfiltered(network: Network) -> Network:
    """For variables that add a multiple of their value to each of their sums, and do no more."""
    loose = set(range(len(network.sizes))) - network.weights.keys()
    loose -= {variable for table in network.tables for variable in table.scope}
    loose -= {variable for group in network.groups for variable, _ in group.choices}
    capped = set()
    for total in metered(network.sums):
        room = inf if _is_open_above(total) else total.allowed[-1][1] - sum(map(min, total.terms))
        for variable, term in zip(total.scope, total.terms, strict=True):
            step = term[1] if len(term) > 1 else 0
            if not 0 < step < _WIDEST_SUM or any(n != step * x for x, n in enumerate(term)):
                loose.discard(variable)
            elif step * len(term) > room:
                capped.add(variable)
    most = max((network.sizes[variable] for variable in loose), default=0)
    grown = {variable for variable in loose & capped if network.sizes[variable] < most}
    if not grown or most > _MOST_VALUES:
        return network

    def extended(total: Sum) -> Sum:
        pairs = zip(total.scope, total.terms, strict=True)
        terms = [tuple(range(0, most * t[1], t[1])) if v in grown else t for v, t in pairs]
        allowed = list(total.allowed)
        if allowed and _is_open_above(total):
            allowed[-1] = allowed[-1][0], sum(map(max, terms))
        return Sum(total.scope, tuple(terms), tuple(allowed))

    sizes = [most if v in grown else size for v, size in enumerate(network.sizes)]
    values = [range(most) if v in grown else own for v, own in enumerate(network.values)]
    return replace(network, sizes=sizes, sums=list(map(extended, network.sums)), values=values)


def _is_open_above(total: Sum) -> bool:
    return not total.allowed or total.allowed[-1][1] == sum(map(max, total.terms))


def _with_head_starts(network: Network) -> tuple[Network, list[Table]]:
    """Also the tables that pin the new variables."""
    families: dict[Hashable, dict[int, int]] = defaultdict(dict)
    for place, (_, terms, allowed) in enumerate(metered(network.sums)):
        least, most = sum(map(min, terms)), sum(map(max, terms))
        if len(allowed) == 1 and most - least < _WIDEST_SUM:
            [(low, high)] = allowed
            width = "at most" if low == least else "at least" if high == most else high - low
            amounts = sorted(tuple(sorted(term)) for term in terms)
            families[width, *amounts][place] = low if width == "at least" else high
    sizes, sums, pins = list(network.sizes), list(network.sums), []
    values = list(network.values or map(range, sizes))
    for bounds in families.values():
        top = max(bounds.values())
        starts = tuple(sorted({top - bound for bound in bounds.values()}))
        for place, bound in bounds.items() if len(starts) > 1 else ():
            scope, terms, [(low, high)] = sums[place]
            least, most = sum(map(min, terms)), sum(map(max, terms))
            low = least if low == least else low + top - bound
            high = most + starts[-1] if high == most else high + top - bound
            sums[place] = Sum((*scope, len(sizes)), (*terms, starts), ((low, high),))
            pins.append(Table((len(sizes),), [(starts.index(top - bound),)]))
            sizes.append(len(starts))
            values.append([LARGEST + start for start in starts])  # No other variable has these.
    derived = network.derived.union(range(len(network.sizes), len(sizes)))
    return replace(network, sizes=sizes, sums=sums, values=values, derived=derived), pins
