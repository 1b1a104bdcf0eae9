"""The variables that a user names in `over`, however they are nested."""

import warnings
from collections.abc import Callable, Collection, Iterator, Mapping
from numbers import Integral, Number
from typing import Any

from symcount.support.errors import InputError, InputWarning


def flattened(items: Any, is_variable: Callable[[Any], bool]) -> Iterator[Any]:
    """The members of nested lists, arrays, data frames and mappings.

    >>> list(flattened({"a": [1, 2], "b": [3]}, lambda item: isinstance(item, int)))
    [1, 2, 3]
    """
    if isinstance(items, Mapping):
        yield from _side_with_variables(items, is_variable)
    elif isinstance(items, str | bytes) or not isinstance(items, Collection | Iterator):
        yield items  # Not any iterable, as a PySAT atom iterates over its clauses.
    else:
        for item in items.to_numpy() if hasattr(items, "to_numpy") else items:
            yield from flattened(item, is_variable)


def _side_with_variables(items: Mapping[Any, Any], is_variable: Callable[[Any], bool]) -> list[Any]:
    """A number or a name may stand for a variable by chance, so variables themselves go first."""
    keys, values = list(items), list(flattened(items.values(), is_variable))
    for side in (keys, values):
        own = [x for x in side if not isinstance(x, Integral | str) and is_variable(x)]
        if own and len(own) < len(side):
            raise InputError("over: the mapping mixes variables with other things; pass a list")
        if own:
            return side
    if not all(map(is_variable, values)):
        # Values that are objects are meant, and the caller will name the one that is no variable.
        return keys if all(isinstance(x, Number | str | None) for x in values) else values
    if not all(map(is_variable, keys)):
        return values
    if set(keys) != set(values):
        message = "over: the mapping's keys are taken as the variables; pass keys() or values()"
        warnings.warn(message, InputWarning, stacklevel=2)
    return keys
