"""Certain bounds that are quick to find, for weights that are not negative.

Idea: each upper bound is the count of a relaxation, or a bound on that, and the least one holds.
An AllDifferent alone is a permanent. A path has one way on from each vertex, and is known by its
edges outside a spanning forest. A lower bound is what a short search finds.

Source: Soules, "New permanental upper bounds for nonnegative matrices", which extends Bregman's.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from math import ceil, exp, factorial, floor, lgamma

from symcount.engines.constraints.search import short_search
from symcount.engines.estimates import blocks
from symcount.structures import NumberedPaths
from symcount.structures.network import Group, Network
from symcount.support.graphs import components
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, product

_SEARCH = 0.05
"""Seconds."""
_MOST_FAMILIES = 4
_UNIT = 2**24
"""Roots are rounded up, to whole multiples of its inverse."""


def of_network(network: Network, budget: Budget) -> tuple[Number, Number]:
    """At least, and at most. The weights are whole."""
    found, is_all = short_search(network, _SEARCH, budget)
    return found, found if is_all else above_network(network, budget)


def above_network(network: Network, budget: Budget) -> Number:
    weights = {
        v: network.weights.get(v) or [1] * size
        for v, size in enumerate(metered(network.sizes))
        if v not in network.auxiliary
    }
    matchings = [_by_matchings(weights, family) for family in [[], *_families(network.groups)]]
    return min([*matchings, *blocks.bounds(network, budget)])


def _families(groups: Sequence[Group]) -> list[list[Group]]:
    """The groups of a family share no choice, like the values of an AllDifferent."""
    families: list[tuple[list[Group], set[tuple[int, int]]]]
    families = [([], set()) for _ in range(_MOST_FAMILIES)]
    for group in metered(sorted(groups, key=lambda group: (not group.exact, -len(group.choices)))):
        for family, taken in families:
            if taken.isdisjoint(group.choices):
                family.append(group)
                taken.update(group.choices)
                break
    return [family for family, _ in families if family]


def _by_matchings(weights: dict[int, Sequence[Number]], family: list[Group]) -> Number:
    """Each variable is a row, and each group a column. So are a variable's values in no group."""
    column = {choice: k for k, group in enumerate(family) for choice in group.choices}
    rows: list[dict[int, Number]] = [defaultdict(int) for _ in weights]
    for row, (v, own) in zip(rows, weights.items(), strict=True):
        for value, weight in enumerate(metered(own)):
            row[column.get((v, value), ~v)] += weight
    return product(_permanent([rows[k] for k in part]) for part in components(rows))


def _permanent(rows: list[dict[int, Number]]) -> Number:
    """Rows of ones make the matrix square."""
    columns, plain = len(set().union(*rows)), product(sum(row.values()) for row in rows)
    if (missing := columns - len(rows)) < 0:
        return 0
    if missing > 4 * len(rows) or len(rows) == 1:
        return plain
    shares = product(_share(row.values()) for row in rows) * _root(columns) ** missing
    return min(plain, shares // (_UNIT**columns * factorial(missing)))


def _share(row: Iterable[Number]) -> Number:
    """A permanent is at most the product of its rows' shares. In units."""
    entries = sorted(row, reverse=True)
    steps = zip(entries, [*entries[1:], 0], strict=False)
    return sum((a - b) * _root(k) for k, (a, b) in enumerate(steps, 1) if a != b)


@cache
def _root(k: int) -> int:
    """The k-th root of k!, in units."""
    return _UNIT if k == 1 else ceil(exp(lgamma(k + 1) / k) * (1 + 1e-10) * _UNIT)


def of_paths(paths: NumberedPaths, budget: Budget) -> Number:
    """At most. The two ends are not one vertex."""
    arcs: list[list[tuple[int, Number]]] = [[] for _ in range(paths.vertices)]
    for (u, v), weight in zip(metered(paths.edges), paths.weights, strict=True):
        arcs[u].append((v, weight))
        if not paths.directed and u != v:
            arcs[v].append((u, weight))
    pairs = 1 if paths.ends or paths.cycles else paths.vertices * (paths.vertices - 1)
    least = min(
        _by_degrees(paths, arcs),
        pairs * _by_successors(paths, arcs),
        pairs * product(_by_forest(paths)),
    )
    return floor(least) if all(weight.denominator == 1 for weight in paths.weights) else least


def _by_degrees(paths: NumberedPaths, arcs: list[list[tuple[int, Number]]]) -> Number:
    """After its first edge, a path to a given end leaves each vertex once, by another edge."""
    totals = [sum(weight for _, weight in own) for own in arcs]
    first = totals[paths.ends[0]] if paths.ends else sum(totals)
    onward = [
        max(1, totals[v] - (0 if paths.directed else min(weight for _, weight in own)))
        for v, own in enumerate(arcs)
        if own and v not in (paths.ends or ())
    ]
    onward = sorted(onward, reverse=True)[: paths.max_length and paths.max_length - 1]
    return first * product(onward) * (1 if paths.ends or paths.cycles else paths.vertices - 1)


def _by_successors(paths: NumberedPaths, arcs: list[list[tuple[int, Number]]]) -> Number:
    """No two vertices have one successor, if each that is not visited is its own."""
    shares = []
    for v, own in enumerate(arcs):
        row: dict[int, Number] = defaultdict(int, {v: int(v not in paths.required)})
        for other, weight in metered(own):
            row[other] += weight
        if not paths.ends or v != paths.ends[1]:
            shares.append(max(_UNIT, _share(row.values())))
    return Fraction(product(shares), _UNIT ** len(shares))


def _by_forest(paths: NumberedPaths) -> Iterator[Number]:
    """Factors. Given the ends, the parities of the degrees fix a path's edges in a forest."""
    parent = list(range(paths.vertices))

    def root(v: int) -> int:
        while parent[v] != v:
            parent[v] = parent[parent[v]]
            v = parent[v]
        return v

    for (u, v), weight in zip(metered(paths.edges), paths.weights, strict=True):
        u, v = root(u), root(v)
        parent[u] = v
        yield 1 + weight if u == v else max(1, weight)
