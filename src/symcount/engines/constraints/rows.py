"""The assignments of a small sum or table, as rows over its scope."""

from collections.abc import Iterator, Sequence
from itertools import product
from math import prod

from symcount.constraints.domain import Domain, Interval
from symcount.structures.network import Network, Sum, Table

Row = tuple[int, ...]


def assignments(constraint: Sum | Table, network: Network) -> int:
    return prod(network.sizes[variable] for variable in constraint.scope)


def rows_of_sum(terms: Sequence[Sequence[int]], allowed: tuple[Interval, ...]) -> list[Row]:
    totals, domain = list(map(sum, product(*terms))), Domain(allowed)
    passing = {total for total in set(totals) if total in domain}
    rows = product(*(range(len(term)) for term in terms))
    return [row for row, total in zip(rows, totals, strict=True) if total in passing]


def allowed_rows(constraint: Sum | Table) -> Sequence[Row]:
    if isinstance(constraint, Table):
        return constraint.rows
    return rows_of_sum(constraint.terms, constraint.allowed)


def other_rows(rows: Sequence[Row], scope: Sequence[int], network: Network) -> Iterator[Row]:
    """In order."""
    known, everything = set(rows), product(*(range(network.sizes[v]) for v in scope))
    return (row for row in everything if row not in known)


def forbidden_rows(constraint: Sum | Table, network: Network) -> Iterator[Row]:
    return other_rows(allowed_rows(constraint), constraint.scope, network)
