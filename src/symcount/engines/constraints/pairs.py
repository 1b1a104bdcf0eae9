"""Writes the sums of two small variables as tables, which say the same in only one way."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from symcount.constraints.domain import Domain
from symcount.structures.network import Network, Sum, Table
from symcount.support.limits import metered

_MOST_VALUES = 64


def is_pair(total: Sum) -> bool:
    return len(total.terms) == 2 and max(map(len, total.terms)) <= _MOST_VALUES


def with_pairs_as_tables(network: Network) -> Network:
    @cache
    def rows(terms: Sequence[Sequence[int]], allowed: Domain) -> list[tuple[int, ...]]:
        xs, ys = (list(enumerate(term)) for term in terms)
        return [(x, y) for x, p in xs for y, q in ys if p + q in allowed]

    pairs = metered(filter(is_pair, network.sums))
    tables = [Table(scope, rows(terms, Domain(allowed))) for scope, terms, allowed in pairs]
    sums = [total for total in network.sums if not is_pair(total)]
    return replace(network, sums=sums, tables=[*network.tables, *tables])
