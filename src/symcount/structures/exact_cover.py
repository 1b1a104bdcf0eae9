"""An exact cover problem over the user's own items, with secondary items, colours and weights.

Source of the terms: Knuth, "The Art of Computer Programming", section 7.2.2.1.
"""

import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from itertools import chain
from numbers import Integral
from typing import Any, Self

from symcount.structures.arguments import listed, weight_of
from symcount.structures.cover import Cover
from symcount.structures.names import Names
from symcount.structures.permanent import Permanent
from symcount.support.errors import InputError, InputWarning
from symcount.support.limits import metered
from symcount.support.numbers import Number

Option = Mapping[Hashable, Hashable]
"""The colour of each item, or None."""

_ONCE = (1, 1)


@dataclass(frozen=True, init=False)
class ExactCover:
    """The sets of options that hold each primary item once, and each secondary item at most once.

    options: each an iterable of hashable items, or a mapping from item to colour (None for no
        colour). Options that give a secondary item the same colour may share it. A repeated option
        is a distinct option. One that is empty or has no primary item is ignored, with a warning.
    secondary: the items that may be left. All others are primary.
    primary: further primary items. One that no option holds makes the count 0.
    weights: an exact number for each option; a cover weighs the product of its options.
    multiplicities: for some primary items, how many of the chosen options hold each: a number, or
        a pair of the least and the most. No option is chosen twice.

    >>> ExactCover([["a", "b"], ["a", "x"], {"b": None, "x": "red"}], secondary=["x"])
    ExactCover(3 options over 2 primary and 1 secondary items)
    """

    _positions: tuple[int, ...]
    """Where each option of the cover stood among those that were given."""
    _cover: Cover = field(hash=False)
    _items: tuple[Hashable, ...] = field(compare=False)
    _colours: tuple[Hashable, ...] = field(compare=False)
    """Like the items, by their numbers in the cover."""
    _multiplicities: Mapping[int, tuple[int, int]] = field(hash=False)
    """By number, for the primary items that are not held exactly once. The cover ignores them."""

    def __init__(
        self,
        options: Iterable[Iterable[Hashable]],
        secondary: Iterable[Hashable] = (),
        *,
        primary: Iterable[Hashable] = (),
        weights: Iterable[object] | None = None,
        multiplicities: Mapping[Any, int | tuple[int, int]] | None = None,
    ) -> None:
        _check_not_incidence(options)
        optional = dict.fromkeys(_items(secondary, "secondary"))
        bounds = {} if multiplicities is None else _multiplicities(multiplicities, optional.keys())
        required = _items(primary, "primary")
        if both := [item for item in required if item in optional]:
            raise InputError(f"item {both[0]!r} is both primary and secondary")
        if weights is not None and isinstance(options, Set):
            raise InputError("options with weights must be in order, but they are a set")
        given = [
            _option(option, f"option {number}", optional.keys())
            for number, option in enumerate(metered(listed(options, "options", "options")))
        ]
        values = [1] * len(given) if weights is None else _weights(weights, len(given))
        kept = _with_primary_item(given, optional.keys())
        mentioned = dict.fromkeys(metered(chain(required, *given, bounds)))
        items = (*(item for item in mentioned if item not in optional), *optional)
        cover, colours = _numbered(
            [given[k] for k in kept], [values[k] for k in kept], items, len(optional)
        )
        object.__setattr__(self, "_positions", tuple(kept))
        object.__setattr__(self, "_cover", cover)
        object.__setattr__(self, "_items", items)
        object.__setattr__(self, "_colours", colours)
        unusual = {k: bounds[x] for k, x in enumerate(items) if bounds.get(x, _ONCE) != _ONCE}
        object.__setattr__(self, "_multiplicities", unusual)

    @classmethod
    def from_matrix(
        cls,
        matrix: object,
        secondary: Iterable[Hashable] = (),
        *,
        weights: Iterable[object] | None = None,
    ) -> Self:
        """The cover of a 0/1 incidence matrix, whose rows are options and whose columns are items.

        matrix: lists of rows, NumPy, SciPy sparse or a pandas data frame.
        secondary: columns, by their numbers from 0, or by their names in a data frame.

        >>> ExactCover.from_matrix([[1, 0, 1], [0, 1, 0]], secondary=[2])
        ExactCover(2 options over 2 primary and 1 secondary items)
        """
        checked = Permanent(matrix)
        height, width = checked.shape
        items = listed(getattr(matrix, "columns", range(width)), "the columns", "items")
        optional, known = dict.fromkeys(_items(secondary, "secondary")), set(items)
        if len(known) < width:
            raise InputError("the columns of an incidence matrix must have different names")
        if unknown := [item for item in optional if item not in known]:
            raise InputError(f"secondary: {unknown[0]!r} is not a column of the matrix")
        options: list[list[Hashable]] = [[] for _ in metered(range(height))]
        for row, line in checked._rows.items():
            for column, value in metered(line.items()):
                if value != 1:
                    cause = "an incidence matrix holds only 0 and 1"
                    raise InputError(f"row {row}, column {column} of the matrix: {cause}")
                options[row].append(items[column])
        primary = [item for item in items if item not in optional]
        return cls(options, list(optional), primary=primary, weights=weights)

    def __repr__(self) -> str:
        return f"ExactCover({self._cover}{', with multiplicities' * bool(self._multiplicities)})"

    def _structure(self) -> Cover:
        return self._cover

    def _names(self) -> Names:
        return Names([position + 1 for position in self._positions], self._items, self._colours)


def _check_not_incidence(options: Any) -> None:
    """The rows of a 0/1 array are lists of items only if they are too short to repeat one."""
    shape: tuple[int, ...] = getattr(options, "shape", ())
    if len(shape) != 2 or not all(shape):
        return
    advice = "for an incidence matrix, use ExactCover.from_matrix"
    if hasattr(options, "tocoo") or hasattr(options, "iloc"):
        raise InputError(f"options must be lists of items, not {type(options).__name__}; {advice}")
    if all(value in (0, 1) for row in options.tolist() for value in metered(row)):
        if shape[1] > 2:
            raise InputError(f"options must be lists of items, not rows of 0 and 1; {advice}")
        message = f"the rows of this array are taken as lists of the items 0 and 1; {advice}"
        warnings.warn(message, InputWarning, stacklevel=3)


def _numbered(
    options: list[Option], weights: list[Number], items: tuple[Hashable, ...], secondary: int
) -> tuple[Cover, tuple[Hashable, ...]]:
    """The cover, and its colours. The last `secondary` items are the secondary ones."""
    numbers = {item: number for number, item in enumerate(metered(items))}
    palette: dict[Hashable, int] = {}
    cover = Cover(
        options=tuple(tuple(map(numbers.__getitem__, option)) for option in metered(options)),
        weights=tuple(weights),
        spare=(0,) * (len(items) - secondary) + (1,) * secondary,
        colours={
            (number, numbers[item]): palette.setdefault(colour, len(palette) + 1)
            for number, option in enumerate(metered(options))
            for item, colour in option.items()
            if colour is not None
        },
    )
    return cover, tuple(palette)


def _with_primary_item(options: list[Option], secondary: Set[Hashable]) -> list[int]:
    """The numbers of the options that count. The others get one warning."""
    ignored = {
        number for number, option in enumerate(metered(options)) if option.keys() <= secondary
    }
    if ignored:
        others = f", like {len(ignored) - 1} more," * (len(ignored) > 1)
        message = f"option {min(ignored)}{others} has no primary item and is ignored"
        warnings.warn(message, InputWarning, stacklevel=3)
    return [number for number in range(len(options)) if number not in ignored]


def _option(option: object, place: str, secondary: Set[Hashable]) -> Option:
    if isinstance(option, Mapping):
        for item, colour in option.items():
            _check_hashable(colour, place, "a colour")
            if colour is not None and item not in secondary:
                raise InputError(f"{place}: item {item!r} is primary, so it cannot have a colour")
        return option
    items = _items(option, place)
    uncoloured = dict.fromkeys(items)
    if len(uncoloured) < len(items):
        raise InputError(f"{place}: item {Counter(items).most_common(1)[0][0]!r} is repeated")
    return uncoloured


def _items(values: object, place: str) -> list[Hashable]:
    items = listed(values, place, "items")
    for item in items:
        _check_hashable(item, place, "an item")
    return items


def _check_hashable(value: object, place: str, what: str) -> None:
    try:
        hash(value)
    except TypeError:
        raise InputError(f"{place}: {value!r} cannot be {what}, as it is not hashable") from None


def _multiplicities(given: object, secondary: Set[Hashable]) -> dict[Hashable, tuple[int, int]]:
    if not isinstance(given, Mapping):
        raise InputError(f"multiplicities must be a mapping, not a {type(given).__name__}")
    bounds = {}
    for item, value in given.items():
        place = f"multiplicities: item {item!r}"
        if item in secondary:
            raise InputError(f"{place} is secondary; leave it primary, with a least number of 0")
        pair = value if isinstance(value, tuple | list) else (value, value)
        if len(pair) != 2 or not all(isinstance(n, Integral) for n in pair):
            raise InputError(f"{place}: expected a whole number or a pair of them, not {value!r}")
        if not 0 <= pair[0] <= pair[1]:
            raise InputError(f"{place}: expected 0 <= least <= most, not {value!r}")
        bounds[item] = int(pair[0]), int(pair[1])
    return bounds


def _weights(weights: object, options: int) -> list[Number]:
    if isinstance(weights, Set):
        raise InputError("weights must be in the order of the options, but they are a set")
    values = listed(weights, "weights", "numbers")
    if len(values) != options:
        raise InputError(f"there are {len(values)} weights for {options} options")
    return [weight_of(f"option {number}", value) for number, value in enumerate(values)]
