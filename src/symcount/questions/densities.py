"""Exact solution densities of an AllDifferent constraint."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from functools import cache
from typing import Any

from symcount.questions.counts import counting
from symcount.structures.arguments import weight_of
from symcount.structures.matching import Matchings
from symcount.support.errors import InputError
from symcount.support.numbers import Number


def densities(domains: Iterable[Iterable[Any]], **options: Any) -> list[dict[Any, Fraction]]:
    """For each variable of an AllDifferent, the share of the solutions that give it each value.

    domains: for each variable, its values, or a mapping from its values to their weights.
        A solution weighs the product of its values' weights.
    options: those of `count`. The engines are "glynn", "base-sparse" and "frontier".

    A value in no solution gets 0, and so do all values if there is no solution.
    Raises InputError for bad domains, and LimitError where exact densities are out of reach.

    >>> densities([["a", "b"], {"a": 1, "b": 3}])[0]
    {'a': Fraction(3, 4), 'b': Fraction(1, 4)}
    """
    from symcount.engines.permanent.minors import ENGINES, through_entries

    with counting(options) as (chosen, budget):
        if chosen.engine not in (None, *ENGINES):
            raise InputError(
                f"the engine for densities must be one of {', '.join(ENGINES)}, "
                f"not {chosen.engine!r}"
            )
        weighted = _weighted_domains(domains)
        column: dict[Hashable, int] = {}
        rows = [
            {column.setdefault(value, len(column)): w for value, w in domain.items() if w}
            for domain in weighted
        ]
        matchings = Matchings(rows, [0] * len(rows), [1] * len(column))
        total, through = through_entries(matchings, budget, chosen.engine)
        if not total and any(any(row.values()) for row in through):
            raise InputError("the weights of the solutions add up to 0, so they have no shares")

        @cache
        def share(weight: Number) -> Fraction:
            budget.tick()
            return Fraction(weight, total or 1)

        return [
            {value: share(row[column[value]] if w else 0) for value, w in domain.items()}
            for domain, row in zip(weighted, through, strict=True)
        ]


def _weighted_domains(domains: object) -> list[dict[Hashable, Number]]:
    if isinstance(domains, Mapping | str | bytes) or not isinstance(domains, Iterable):
        raise InputError(f"expected a list of domains, not {type(domains).__name__}")
    return [_weighted(domain, f"domain {index}") for index, domain in enumerate(domains)]


def _weighted(domain: Any, place: str) -> dict[Hashable, Number]:
    if not isinstance(domain, Mapping):
        try:
            return dict.fromkeys(domain, 1)
        except TypeError as error:
            raise InputError(f"{place} must be an iterable of hashable values: {error}") from None
    return {value: weight_of(f"{value!r} in {place}", weight) for value, weight in domain.items()}
