"""An order as a tree of modules, and its positions and samples from those of the pieces.

Idea: all other elements see the parts of a module alike. So a uniform linear extension is one of
each part, and, independently, a way to weave the parts together. In series there is one way, in
parallel any shuffle will do, and in a piece it is an extension with a chain for each part. An
element's position in the whole follows from its rank in its part, and where that rank falls.

Cost: for each module, a sample is linear, and the positions are at most cubic in its size.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import cache
from math import comb
from random import Random
from typing import TypeVar

from symcount.scheduling.job import Tally
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget, metered

T = TypeVar("T")

Row = dict[int, int]
"""The weight of each position that has one. Only their ratios matter."""
Table = list[list[int]]
"""For each element, the extensions that have it at each position; or for each sample, the element
at each position."""


@dataclass(frozen=True)
class Answer(Tally):
    """What the job of an engine gives, if it was asked for a piece's positions or samples."""

    count: int = 0
    table: Table = field(default_factory=list, repr=False)


class Join(Enum):
    SERIES = auto()
    PARALLEL = auto()


@dataclass(eq=False, slots=True)
class Module:
    join: Join | NumberedLabelling
    """A piece has a chain for each part, and its elements are numbered part by part."""
    parts: list["Module | int"]
    """An integer is an element."""


def positions(
    root: Module | int, of_piece: Callable[[NumberedLabelling], Table], budget: Budget
) -> dict[int, Row]:
    """For each element."""

    def join(module: Module, parts: list[dict[int, Row]]) -> dict[int, Row]:
        size = sum(map(len, parts))
        found: dict[int, Row] = {}
        if module.join is Join.SERIES:
            slots = [{position: 1} for position in range(size)]
        elif isinstance(module.join, NumberedLabelling):
            slots = [{p: w for p, w in enumerate(row) if w} for row in of_piece(module.join)]
        else:
            of_size = cache(lambda own: shuffled(own, size, budget))
            slots = [row for part in parts for row in of_size(len(part))]
        for part in parts:
            found |= spread(part, slots[len(found) : len(found) + len(part)], budget)
        return found

    return _fold(root, lambda element: {element: {0: 1}}, join)


def shuffled(size: int, places: int, budget: Budget) -> list[Row]:
    """For each rank, the sets of `size` places that have each place at that rank.

    >>> shuffled(2, 3, Budget())
    [{0: 2, 1: 1}, {1: 1, 2: 2}]
    """
    rows = []
    for rank in range(size):
        later = size - 1 - rank
        row = {rank: comb(places - 1 - rank, later)}
        for place in range(rank + 1, places - later):
            budget.tick()
            after = places - place
            row[place] = row[place - 1] * place * (after - later) // ((place - rank) * after)
        rows.append(row)
    return rows


def spread(rows: dict[int, Row], slots: Sequence[Row], budget: Budget) -> dict[int, Row]:
    """From ranks to positions. The slots, one for each rank, must have equal sums."""
    found: dict[int, Row] = {}
    known: dict[int, Row] = {}
    for element, row in rows.items():
        if len(row) == 1:
            known[id(row)] = slots[min(row)]
        elif id(row) not in known:  # Twins share their row.
            sums = known[id(row)] = defaultdict(int)
            for rank, weight in row.items():
                budget.tick()
                for position, ways in slots[rank].items():
                    sums[position] += weight * ways
        found[element] = known[id(row)]
    return found


def samples(
    root: Module | int, count: int, of_piece: Callable[[NumberedLabelling], Table], rng: Random
) -> Table:
    def join(module: Module, parts: list[Table]) -> Table:
        if not parts:
            return [[]] * count
        turns = [number for number, part in enumerate(parts) for _ in part[0]]
        words: Iterable[Iterable[int]]
        if module.join is Join.SERIES:
            words = [turns] * count
        elif isinstance(module.join, NumberedLabelling):
            words = (map(turns.__getitem__, sample) for sample in of_piece(module.join))
        else:
            words = (rng.sample(turns, len(turns)) for _ in range(count))
        return list(map(woven, metered(words), zip(*parts, strict=True)))

    return _fold(root, lambda element: [[element]] * count, join) if count else []


def woven(turns: Iterable[int], parts: Iterable[Iterable[int]]) -> list[int]:
    """At each turn, the next element of that part."""
    waiting = list(map(iter, parts))
    return [next(waiting[turn]) for turn in turns]


def _fold(
    root: Module | int, of_element: Callable[[int], T], join: Callable[[Module, list[T]], T]
) -> T:
    """From the elements up. Modules nest too deeply for recursion."""
    visited, waiting = [], [root]
    while waiting:
        module = waiting.pop()
        parts = list(_flat(module)) if isinstance(module, Module) else []
        visited.append((module, len(parts)))
        waiting += parts
    results: list[T] = []
    for module, size in reversed(visited):
        first = len(results) - size
        own = join(module, results[first:]) if isinstance(module, Module) else of_element(module)
        results[first:] = [own]
    return results[0]


def _flat(module: Module) -> Iterator[Module | int]:
    """Its parts, with those opened that are joined in the same way."""
    waiting = module.parts[::-1]
    while waiting:
        part = waiting.pop()
        if isinstance(part, Module) and part.join is module.join:
            waiting += reversed(part.parts)
        else:
            yield part
