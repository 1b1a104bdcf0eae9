"""Checks that the public structures share on their arguments."""

from collections.abc import Iterable, Mapping, Set
from typing import Any

from symcount.support.errors import InputError
from symcount.support.limits import metered
from symcount.support.numbers import Number, exact


def listed(values: object, what: str, of: str) -> list[Any]:
    # NetworkX's views of nodes and edges are both mappings and sets.
    mapping = isinstance(values, Mapping) and not isinstance(values, Set)
    if mapping or isinstance(values, str | bytes) or not isinstance(values, Iterable):
        advice = "; pass its keys() or values()" * mapping
        raise InputError(f"{what} must be a list of {of}, not {type(values).__name__}{advice}")
    return list(metered(values))


def weight_of(owner: str, value: object) -> Number:
    try:
        return exact(value)
    except ValueError as error:
        raise InputError(f"the weight of {owner}: {error}") from None
