"""Tables whose cells may hold several values, as a wildcard does."""

from collections.abc import Iterable, Sequence
from itertools import product
from math import prod

from symcount.constraints.domain import Domain
from symcount.constraints.table import Table
from symcount.model.expressions import Claim, Flattener, Forms, Shortcut, Statements, some
from symcount.support.limits import metered

_MOST_ADDED_ROWS = 100_000


def table(
    build: Flattener, forms: Forms, rows: Iterable[Sequence[int | Domain]], negated: bool = False
) -> Statements:
    """The forms match one of the rows or, if `negated`, none of them."""
    forms = list(map(build.named, forms))
    domains = list(map(build.values, forms))
    plain, patterns = set(), []
    for row in metered(rows):
        if Domain in map(type, row):
            patterns.append([_values(c) & d for c, d in zip(row, domains, strict=True)])
        else:
            plain.add(tuple(row))

    def whole() -> list[Table]:
        added = (row for cells in patterns if all(cells) for row in product(*cells))
        return [Table(build.terms(forms), frozenset([*plain, *added]), negated)]  # type: ignore[list-item]

    def claims() -> list[Claim]:
        cells = (map(_values, row) for row in metered([*plain, *patterns]))
        matched = some([build.all(map(Claim, forms, row)) for row in cells])
        return [matched.negated() if negated else matched]

    if sum(prod(cell.size for cell in cells) for cells in patterns) > _MOST_ADDED_ROWS:
        return claims()
    return [Shortcut(whole, claims)]


def _values(cell: int | Domain) -> Domain:
    return cell if isinstance(cell, Domain) else Domain.only(cell)
