"""Numbers the integers' values so that those which exclude each other are equal.

Clauses do not tell which value a literal stands for. Any numbering keeps the count, but only a good
one shows an AllDifferent or a comparison.
"""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from symcount.rules.lifting.integers.lanes import bits
from symcount.rules.lifting.integers.relations import Cell, Relations
from symcount.support.graphs import components
from symcount.support.limits import metered

Numbering = dict[int, int]
"""The number of each value that an integer can have."""


def number_values(relations: Relations) -> list[Numbering]:
    ranked = _ranked_words(relations)
    values = [ranked.get(k) or list(bits(mask)) for k, mask in enumerate(relations.values)]
    classes = {(k, value): {k: value} for k, own in enumerate(values) for value in own}
    for cells in _equal_cells(relations):
        largest, *others = sorted(
            {id(classes[cell]): classes[cell] for cell in metered(cells)}.values(),
            key=lambda each: -len(each),
        )
        joining = {k: value for each in others for k, value in each.items()}
        if len(joining) == sum(map(len, others)) and largest.keys().isdisjoint(joining):
            largest |= joining
            classes.update(dict.fromkeys(joining.items(), largest))
    names: dict[int, int] = {}
    lines = [
        [names.setdefault(id(classes[k, value]), len(names)) for value in own]
        for k, own in enumerate(values)
    ]
    numberings: list[Numbering] = [{} for _ in lines]
    for places in components(lines):
        numbers = _merged([lines[k] for k in sorted(places, key=lambda k: k not in ranked)])
        for k in places:
            alone = len(places) == 1 and k not in ranked
            numberings[k] = {
                value: value if alone else numbers[name]
                for value, name in zip(values[k], lines[k], strict=True)
            }
    return numberings


def _ranked_words(relations: Relations) -> dict[int, list[int]]:
    """A comparison ranks the values of a word: each rules out one more value of the other side."""
    ranked: dict[int, list[int]] = {}
    for (first, second), conflicts in relations.conflicts.items():
        if relations.integers[first].ordered and relations.integers[second].ordered:
            continue
        own, others = relations.values[first], relations.values[second]
        rows = {x: conflicts.get(x, 0) & others for x in metered(bits(own))}
        rising = sorted(rows, key=lambda x: rows[x].bit_count())
        if all(rows[x] | rows[y] == rows[y] != rows[x] for x, y in pairwise(rising)):
            spared = {y: sum(not row >> y & 1 for row in rows.values()) for y in bits(others)}
            ranked.setdefault(first, rising)
            ranked.setdefault(second, sorted(spared, key=spared.__getitem__))
    return ranked


def _equal_cells(relations: Relations) -> Iterator[list[Cell]]:
    """The surest first: exactly-one groups, large groups, and conflicts that pair values off."""
    demanded = set(map(frozenset, relations.rest.clauses))
    groups = sorted(relations.rest.groups, key=lambda g: (frozenset(g) not in demanded, -len(g)))
    yield from filter(None, map(relations.cells, groups))
    matchings = []
    for (first, second), conflicts in relations.conflicts.items():
        own, others = relations.values[first], relations.values[second]
        rows = {v: mask & others for v, mask in conflicts.items() if own >> v & 1 and mask & others}
        paired = len(set(rows.values())) == len(rows) > 1
        if paired and all(mask.bit_count() == 1 for mask in rows.values()):
            matchings.append([[(first, v), (second, m.bit_length() - 1)] for v, m in rows.items()])
    for matching in sorted(matchings, key=len, reverse=True):
        yield from matching


def _merged(lines: list[list[int]]) -> dict[int, int]:
    """Numbers the items so that each line rises or falls in small steps, if that is easily done."""
    seen: dict[int, int] = {}
    later: dict[int, set[int]] = {item: set() for line in lines for item in line}
    for line in sorted(lines, key=len, reverse=True):
        steps = pairwise(seen[item] for item in line if item in seen)
        if sum(1 if a < b else -1 for a, b in steps) < 0:
            line = line[::-1]
        for item in metered(line):
            seen.setdefault(item, len(seen))
        for item, following in pairwise(line):
            later[item].add(following)
    try:
        falling = list(TopologicalSorter(later).static_order())
    except CycleError:
        return seen
    numbers = dict.fromkeys(falling, 0)
    for item in reversed(falling):
        for following in later[item]:
            numbers[following] = max(numbers[following], numbers[item] + 1)
    for item in falling:
        numbers[item] = min((numbers[each] - 1 for each in later[item]), default=numbers[item])
    return numbers
