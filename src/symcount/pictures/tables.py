"""Lays marginals out as tables, by what their keys are and how their variables are named.

A Boolean array with two indices or more is a grid, such as a minefield. Other Booleans run in rows.
Integer variables get a row each, and a column for each value.
"""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from symcount.pictures.svg import short

TRUE_IN = "the share of the solutions in which each is true"

_BRACKETS = re.compile(r"(.*?)\[(.*)\]", re.DOTALL)
_NUMBER = re.compile(r"[0-9]{1,18}")
_LONGEST_COLUMN = 16
_MOST_SHARED_VALUES = 30
"""A variable that is in no array and has more values gets a table of its own."""
_SPARSEST, _SMALL_GRID = 4, 1000
"""The most places of a grid for each of its variables, unless it has few in all."""

_ByValue = Mapping[Any, Fraction]


class Table(NamedTuple):
    heading: str
    caption: str
    rows: Sequence[object]
    columns: Sequence[object]
    shares: Mapping[tuple[int, int], Fraction]
    """By the positions of the row and the column."""


def of_list(heading: str, caption: str, shares: Mapping[Any, Fraction]) -> Table:
    """One column, or else rows of a round length, each under the name of its first member."""
    names, width = list(shares), 1
    if len(names) > _LONGEST_COLUMN:
        lengths = (step * 10**power for power in range(1, 10) for step in (1, 2, 5))
        width = next(length for length in lengths if 2 * length**2 >= len(names))
        caption += f", in rows of {width} that are named after their first"
    cells = {divmod(place, width): share for place, share in enumerate(shares.values())}
    columns = [f"+{k}" for k in range(width)] if width > 1 else [""]
    return Table(heading, caption, names[::width], columns, cells)


def of_pairs(heading: str, caption: str, shares: Mapping[tuple[Any, Any], Fraction]) -> Table:
    """A row for each first member, as they come, and a column for each second one."""
    rows = {row: k for k, row in enumerate(dict.fromkeys(row for row, _ in shares))}
    seconds = _sorted(list(dict.fromkeys(column for _, column in shares)))
    columns = {column: k for k, column in enumerate(seconds)}
    cells = {(rows[row], columns[column]): share for (row, column), share in shares.items()}
    return Table(heading, caption, list(rows), list(columns), cells)


def of_variables(shares: Mapping[tuple[Hashable, Any], Fraction]) -> Iterator[Table]:
    """A table for each array, one for the other Booleans, and one for the other integers."""
    variables: dict[Hashable, dict[Any, Fraction]] = {}
    for (name, value), share in shares.items():
        variables.setdefault(name, {})[value] = share
    arrays: dict[str, dict[Hashable, _ByValue]] = {}
    for name, by_value in variables.items():
        arrays.setdefault(_split(name)[0], {})[name] = by_value
    flags: dict[Hashable, _ByValue] = {}
    integers: dict[Hashable, _ByValue] = {}
    for stem, members in arrays.items():
        [first, *others] = members.values()
        if stem and (others or len(first) > _MOST_SHARED_VALUES):
            yield _of_array(short(stem), members)
        else:
            for name, each in members.items():
                (flags if _is_boolean(each) else integers)[name] = each
    for heading, members in ("variables", integers), ("Boolean variables", flags):
        if members:
            yield _of_array(heading, members)


def _of_array(heading: str, members: Mapping[Hashable, _ByValue]) -> Table:
    if not all(map(_is_boolean, members.values())):
        pairs = {(name, x): share for name, each in members.items() for x, share in each.items()}
        return of_pairs(heading, "the share of the solutions for each variable and value", pairs)
    truths = {name: by_value.get(1, Fraction(0)) for name, by_value in members.items()}
    by_index = {_split(name)[1]: share for name, share in truths.items()}
    stems = {_split(name)[0] for name in truths}
    if len(stems) == 1 and len(by_index) == len(truths) and min(map(len, by_index)) > 1:
        places = {(",".join(map(str, at[:-1])), at[-1]): by_index[at] for at in _rising(by_index)}
        grid = of_pairs(heading, TRUE_IN, places)
        if len(grid.rows) * len(grid.columns) <= max(_SPARSEST * len(truths), _SMALL_GRID):
            return grid
    return of_list(heading, TRUE_IN, truths)


def _split(name: Hashable) -> tuple[str, tuple[int | str, ...]]:
    """The name of a variable's array, and its indices there. A number is in no array.

    >>> _split("mine[3,4]"), _split("x[Red][2]"), _split("shift_n0_d12")
    (('mine', (3, 4)), ('x', ('Red', 2)), ('shift_n*_d*', (0, 12)))
    """
    if not isinstance(name, str):
        return "", ()
    if not (match := _BRACKETS.fullmatch(name)):
        return _NUMBER.sub("*", name), tuple(map(int, _NUMBER.findall(name)))
    words = [word.strip(" ()") for word in re.split(r",|\]\[", match[2])]
    return match[1], tuple(int(w) if _NUMBER.fullmatch(w.removeprefix("-")) else w for w in words)


def _is_boolean(by_value: _ByValue) -> bool:
    return by_value.keys() <= {0, 1}


def _sorted(values: list[Any]) -> list[Any]:
    """Numbers rise, after None. Words stay as they come."""
    if any(isinstance(value, str) for value in values):
        return values
    return sorted(values, key=lambda value: (value is not None, value or 0))


def _rising(indices: Mapping[tuple[Any, ...], object]) -> list[tuple[Any, ...]]:
    numbered = all(isinstance(index, int) for each in indices for index in each)
    return sorted(indices) if numbered else list(indices)
