"""Brings matchings to the Matrix that engines take. Scales the count by a known factor."""

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from symcount.engines.permanent.matrix import Matrix
from symcount.structures.matching import Matchings
from symcount.support.numbers import Number, common_denominator, lowest, product


def as_matrix(matchings: Matchings) -> tuple[Number, Matrix]:
    """A row that may be left gets a column of its own instead, and fractions are cleared."""
    if is_turned(matchings):
        matchings = transposed(matchings)
    scales = [weight.denominator for weight in matchings.spare_columns]
    spare = [weight.numerator for weight in matchings.spare_columns]
    rows, denominators = [], scales[:]
    scaled = max(scales, default=1) > 1
    for entries, weight in zip(matchings.rows, matchings.spare_rows, strict=True):
        row = {j: entry * scales[j] for j, entry in entries.items()} if scaled else dict(entries)
        if weight:
            row[len(spare)] = weight
            spare.append(1)
        denominator, whole = _cleared(row)
        denominators.append(denominator)
        rows.append(whole)
    if len(rows) > len(spare):
        return 0, Matrix([], [])
    return lowest(Fraction(1, product(denominators))), Matrix(rows, spare)


def _cleared(row: dict[int, Number]) -> tuple[int, dict[int, int]]:
    """A denominator, and the row times that."""
    if set(map(type, row.values())) <= {int}:
        return 1, cast(dict[int, int], row)
    denominator = common_denominator(row.values())
    return denominator, {j: e.numerator * (denominator // e.denominator) for j, e in row.items()}


def is_turned(matchings: Matchings) -> bool:
    """Whether its rows are the columns of its Matrix."""
    return _optional_lines(matchings.spare_rows) > _optional_lines(matchings.spare_columns)


def _optional_lines(spare: Sequence[Number]) -> int:
    return len(spare) - spare.count(0)


def transposed(matchings: Matchings) -> Matchings:
    columns: list[dict[int, Number]] = [{} for _ in matchings.spare_columns]
    for i, row in enumerate(matchings.rows):
        for j, entry in row.items():
            columns[j][i] = entry
    return Matchings(columns, matchings.spare_columns, matchings.spare_rows)
