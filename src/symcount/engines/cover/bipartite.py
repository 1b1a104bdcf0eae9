"""Sees the permanent in an exact cover whose options each join an item of two sides."""

from collections.abc import Iterable, Sequence
from itertools import count

from symcount.numbers import Number
from symcount.structures.cover import Cover
from symcount.structures.matching import Matchings


def as_matchings(cover: Cover) -> Matchings | None:
    """The same sum as matchings of rows and columns, if the items can be divided so.

    >>> print(as_matchings(Cover([[0, 1], [1, 2], [2]], weights=[1, 1, 1], spare=[0, 0, 0])))
    2 x 1 matrix with 2 entries
    """
    if cover.colours:
        return None
    spare = list(cover.spare)
    neighbours: list[dict[int, Number]] = [{} for _ in spare]
    for option, weight in zip(cover.options, cover.weights, strict=True):
        if not weight:
            continue
        if len(option) > 2:
            return None
        if len(option) == 1:
            spare[option[0]] += weight
        else:
            a, b = option
            neighbours[a][b] = neighbours[b][a] = neighbours[a].get(b, 0) + weight
    is_row = _two_colours(neighbours)
    if is_row is None:
        return None
    rows = [item for item in range(len(spare)) if is_row[item]]
    columns = [item for item in range(len(spare)) if not is_row[item]]
    place = {item: j for j, item in enumerate(columns)}
    entries = [{place[other]: w for other, w in neighbours[item].items() if w} for item in rows]
    return Matchings(entries, [spare[item] for item in rows], [spare[item] for item in columns])


def entry_places(cover: Cover) -> list[tuple[int, int]] | None:
    """The row and column of each option in `as_matchings`, if each is an entry by itself."""
    pairs = {frozenset(option) for option in cover.options if len(option) == 2}
    if len(pairs) < len(cover.options) or not all(cover.weights):
        return None
    neighbours: list[list[int]] = [[] for _ in cover.spare]
    for a, b in cover.options:
        neighbours[a].append(b)
        neighbours[b].append(a)
    if (is_row := _two_colours(neighbours)) is None:
        return None
    numbers = {True: count(), False: count()}
    place = [next(numbers[is_row[item]]) for item in range(len(cover.spare))]
    return [(place[a], place[b]) if is_row[a] else (place[b], place[a]) for a, b in cover.options]


def _two_colours(neighbours: Sequence[Iterable[int]]) -> dict[int, bool] | None:
    colour: dict[int, bool] = {}
    for first in range(len(neighbours)):
        if first in colour:
            continue
        colour[first] = True
        reached = [first]
        for item in reached:
            for other in neighbours[item]:
                if other not in colour:
                    colour[other] = not colour[item]
                    reached.append(other)
                elif colour[other] == colour[item]:
                    return None
    return colour
