"""Writes the sums of two small variables as tables, which say the same in only one way."""

from dataclasses import replace
from functools import cache

from symcount.engines.constraints.rows import rows_of_sum
from symcount.structures.network import Network, Sum, Table
from symcount.support.limits import metered

_MOST_VALUES = 64


def is_pair(total: Sum) -> bool:
    return len(total.terms) == 2 and max(map(len, total.terms)) <= _MOST_VALUES


def with_pairs_as_tables(network: Network) -> Network:
    rows = cache(rows_of_sum)
    pairs = metered(filter(is_pair, network.sums))
    tables = [Table(scope, rows(terms, allowed)) for scope, terms, allowed in pairs]
    sums = [total for total in network.sums if not is_pair(total)]
    return replace(network, sums=sums, tables=[*network.tables, *tables])
