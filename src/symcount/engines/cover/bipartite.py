"""Sees the permanent in an exact cover whose options each join an item of two sides."""

from collections.abc import Iterable, Sequence
from itertools import compress, count
from typing import NamedTuple

from symcount.structures.cover import Cover
from symcount.structures.matching import Matchings
from symcount.support.numbers import Number


def as_matchings(cover: Cover) -> Matchings | None:
    """The same sum as matchings of rows and columns, if the items can be divided so.

    >>> print(as_matchings(Cover([[0, 1], [1, 2], [2]], weights=[1, 1, 1], spare=[0, 0, 0])))
    2 x 1 matrix with 2 entries
    """
    live = list(compress(cover.options, cover.weights))
    if cover.colours or (lines := _lines(live, len(cover.spare))) is None:
        return None
    is_row, place = lines
    spare = list(cover.spare)
    rows: list[dict[int, Number]] = [{} for _ in range(sum(is_row))]
    for option, weight in zip(live, filter(None, cover.weights), strict=True):
        if len(option) == 1:
            spare[option[0]] += weight
            continue
        a, b = option
        row, column = (rows[place[a]], place[b]) if is_row[a] else (rows[place[b]], place[a])
        if column not in row:
            row[column] = weight
        elif total := row[column] + weight:
            row[column] = total
        else:
            del row[column]
    spare_columns = [weight for item, weight in enumerate(spare) if not is_row[item]]
    return Matchings(rows, list(compress(spare, is_row)), spare_columns)


def entry_places(cover: Cover) -> list[tuple[int, int] | None] | None:
    """The row and column of each option in `as_matchings`, if each is an entry by itself.

    An option that weighs 0 has no place.
    """
    live = list(compress(cover.options, cover.weights))
    if len({frozenset(option) for option in live if len(option) == 2}) < len(live):
        return None
    if (lines := _lines(live, len(cover.spare))) is None:
        return None
    is_row, place = lines
    places = ((place[a], place[b]) if is_row[a] else (place[b], place[a]) for a, b in live)
    return [next(places) if weight else None for weight in cover.weights]


class _Lines(NamedTuple):
    """By item."""

    is_row: list[bool]
    place: list[int]
    """Its number among the rows, or among the columns."""


def _lines(options: Iterable[Sequence[int]], items: int) -> _Lines | None:
    """Rows and columns such that no option has two of a kind, if there are such."""
    neighbours: list[list[int]] = [[] for _ in range(items)]
    for option in options:
        if len(option) > 2:
            return None
        if len(option) == 2:
            a, b = option
            neighbours[a].append(b)
            neighbours[b].append(a)
    rows: set[int] = set()
    columns: set[int] = set()
    for first in range(items):
        if first in rows or first in columns:
            continue
        rows.add(first)
        reached = [first]
        for item in reached:
            own, across = (rows, columns) if item in rows else (columns, rows)
            new = set(neighbours[item]) - across
            if not new.isdisjoint(own):
                return None
            across |= new
            reached += new
    is_row = [item in rows for item in range(items)]
    numbers = {True: count(), False: count()}
    return _Lines(is_row, [next(numbers[side]) for side in is_row])
