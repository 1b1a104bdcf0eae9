"""Rewrites a network so that more of its symmetry shows. Keeps the count.

A sum of two variables becomes a table, as `x - y != 0` does not look alike for all values.

Sums that differ only in their bounds, such as bins of several capacities, get the same bounds and a
head start each. The head start is a new variable, pinned to one value. Once the pinned variables
have their values, what is left of the lanes is alike.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from functools import cache

from symcount.constraints.domain import LARGEST, Domain
from symcount.engines.constraints.symmetries.lanes import find_lanes
from symcount.structures.network import Lanes, Network, Sum, Table
from symcount.support.limits import metered

_MOST_VALUES = 64
_WIDEST_SUM = 2**32
_SECONDS_A_CELL = 1.5e-6


def with_lanes(network: Network, seconds: float) -> tuple[Network, list[Lanes]] | None:
    """A network of the same count, and its lanes. Its further variables are the pinned ones.

    None if it has no lanes, or is too large to be searched in about so many seconds.
    """
    if network.graphs or _SECONDS_A_CELL * _cells(network) > seconds:
        return None
    size = len(network.sizes)
    network, pins = _with_head_starts(_with_tables(network))
    pinned, shift = range(size, len(network.sizes)), len(network.sums) + len(network.tables)

    def numbered(constraints: Sequence[int]) -> list[int]:
        return [k + len(pins) * (k >= shift) for k in constraints]

    found = [
        Lanes(variables, choices, list(map(numbered, constraints)), numbered(entangled), pinned)
        for variables, choices, constraints, entangled, _ in find_lanes(network)
    ]
    return (replace(network, tables=[*network.tables, *pins]), found) if found else None


def _cells(network: Network) -> int:
    size = sum(len(each.rows) * len(each.scope) for each in network.tables)
    for total in network.sums:
        lengths = list(map(len, total.terms))
        size += lengths[0] * lengths[1] if _is_pair(total) else sum(lengths) + 4 * len(lengths)
    return size + sum(4 * len(group.choices) for group in network.groups)


def _is_pair(total: Sum) -> bool:
    return len(total.terms) == 2 and max(map(len, total.terms)) <= _MOST_VALUES


def _with_tables(network: Network) -> Network:
    @cache
    def rows(terms: Sequence[Sequence[int]], allowed: Domain) -> list[tuple[int, ...]]:
        xs, ys = (list(enumerate(term)) for term in terms)
        return [(x, y) for x, p in xs for y, q in ys if p + q in allowed]

    pairs = metered(filter(_is_pair, network.sums))
    tables = [Table(scope, rows(terms, Domain(allowed))) for scope, terms, allowed in pairs]
    sums = [total for total in network.sums if not _is_pair(total)]
    return replace(network, sums=sums, tables=[*network.tables, *tables])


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
