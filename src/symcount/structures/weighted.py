"""The structures whose choices have weights, in the order in which solutions number the choices."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from symcount.structures import Cover, Matchings, NumberedPaths
from symcount.support.numbers import Number

Weighted = Matchings | Cover | NumberedPaths


def weights_of(structure: Weighted) -> Sequence[Number]:
    if isinstance(structure, Matchings):
        return [weight for row in structure.rows for weight in row.values()]
    return structure.weights


def reweighted(structure: Weighted, weights: Iterable[Number]) -> Weighted:
    if not isinstance(structure, Matchings):
        return replace(structure, weights=tuple(weights))
    each = iter(weights)
    return replace(structure, rows=[{j: next(each) for j in row} for row in structure.rows])


def most_choices(structure: Weighted) -> int:
    """No solution has more."""
    if isinstance(structure, Matchings):
        return len(structure.rows)
    return len(structure.spare) if isinstance(structure, Cover) else structure.vertices
