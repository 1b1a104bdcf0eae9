"""Tasks in time and boxes in space: no overlap, shared resources, and reservoirs.

Boxes of fixed sizes get a sum for each cell, over conditions on their positions. Only cells where
some box can begin are needed. Others, and those with too many cells, are compared in pairs.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from symcount.constraints.domain import Domain
from symcount.constraints.operations import PRODUCT
from symcount.model.expressions import (
    FALSE,
    TRUE,
    Claim,
    Flattener,
    Form,
    Forms,
    at_most,
    equal,
    holds,
    less,
    one_of,
    some,
    total,
)
from symcount.support.limits import metered

_MOST_COVERINGS = 300_000
"""Pairs of a box's position and a cell that it then covers."""
_MOST_TIMES = 1000


class Box(NamedTuple):
    """It has a start and a size on each axis. A task is a box with one axis."""

    starts: Forms
    sizes: Forms
    present: Form = TRUE

    def unless_empty(self, build: Flattener) -> "Box":
        """The same, but absent when a size is 0."""
        sized = (equal(size, FALSE).negated() for size in self.sizes)
        return self._replace(present=build.all([holds(self.present), *sized]))


def task(start: Form, length: Form, present: Form = TRUE) -> Box:
    return Box([start], [length], present)


def no_overlap(build: Flattener, boxes: Sequence[Box]) -> Iterator[Claim]:
    """Of two boxes that are present, one ends on some axis before the other starts, or just then.
    So even a box of size 0 cannot lie inside another."""
    boxes = [box for box in boxes if box.present != FALSE]
    rigid = {k: box for k, box in enumerate(boxes) if _is_rigid(box)}
    if (cells := _cells(build, rigid)) is None:
        rigid = {}
    yield from (at_most(total(cell.values()), TRUE) for cell in cells or ())
    for (i, a), (j, b) in metered(combinations(enumerate(boxes), 2)):
        if i not in rigid or j not in rigid:
            apart = map(build.truth, [*_before(a, b), *_before(b, a)])
            yield some([~a.present, ~b.present, *apart])


def cumulative(
    build: Flattener, tasks: Sequence[Box], demands: Forms, capacity: Form
) -> Iterator[Claim]:
    """The demands of the running tasks never exceed the capacity. None of those is negative."""
    yield at_most(FALSE, capacity)
    busy = {
        k: each
        for k, (each, demand) in enumerate(zip(tasks, demands, strict=True))
        if min(each.sizes[0].high, each.present.high, demand.high) > 0
    }
    moments = _cells(build, busy) if all(map(_is_rigid, busy.values())) else None
    if moments is None:
        starts = [each.starts[0] for each in busy.values()]
        moments = [{k: _runs(build, busy[k], now) for k in metered(busy)} for now in starts]
    for running in moments:
        yield at_most(total(build.product(running[k], demands[k]) for k in running), capacity)


def reservoir(
    build: Flattener, times: Forms, changes: Forms, present: Forms, levels: Domain
) -> Iterator[Claim]:
    """At the time of each event, the changes up to and at that time add up to one of the levels."""
    times = list(map(build.named, times))
    amounts = list(map(build.product, present, changes))
    moments = build.union(times)
    by_time = 0 in levels and moments.size <= _MOST_TIMES
    for now in map(Form, moments) if by_time else times:
        past = (build.truth(at_most(time, now)) for time in metered(times))
        yield Claim(total(map(build.product, past, amounts)), levels)


def _is_rigid(box: Box) -> bool:
    return all(not size.scales and size.constant > 0 for size in box.sizes)


def _before(a: Box, b: Box) -> Iterator[Claim]:
    for start, size, other in zip(a.starts, a.sizes, b.starts, strict=True):
        yield at_most(start + size, other)


def _runs(build: Flattener, each: Box, now: Form) -> Form:
    [start], [length], present = each
    return build.all([holds(present), at_most(start, now), less(now, start + length)])


def _cells(build: Flattener, boxes: dict[int, Box]) -> list[dict[int, Form]] | None:
    """For each cell, the truths that boxes cover it. None if there are too many."""
    starts = {k: list(map(build.values, box.starts)) for k, box in boxes.items()}
    if sum(prod(axis.size for axis in axes) for axes in starts.values()) > _MOST_COVERINGS:
        return None
    lines = [sorted(set().union(*axis)) for axis in zip(*starts.values(), strict=True)]
    spans = {k: list(map(_spans, starts[k], box.sizes, lines)) for k, box in metered(boxes.items())}
    coverings = (prod(sum(map(len, axis.values())) for axis in axes) for axes in spans.values())
    if sum(coverings) > _MOST_COVERINGS:
        return None
    cells: dict[tuple[int, ...], dict[int, Form]] = defaultdict(dict)
    for k, box in boxes.items():
        position, strides, origin = _position(build, box)
        covering = defaultdict(list)
        for corner in metered(product(*spans[k])):
            number = origin + sum(x * stride for x, stride in zip(corner, strides, strict=True))
            for cell in product(*map(dict.__getitem__, spans[k], corner)):
                covering[cell].append(number)
        for cell, numbers in metered(covering.items()):
            cells[cell][k] = build.truth(one_of(position, numbers))
    return [cells[cell] for cell in sorted(cells)]


def _spans(starts: Domain, size: Form, lines: list[int]) -> dict[int, range]:
    """For each start, the places of the lines that are then covered."""
    return {x: range(bisect_left(lines, x), bisect_left(lines, x + size.constant)) for x in starts}


def _position(build: Flattener, box: Box) -> tuple[Form, list[int], int]:
    """One variable for where the box is, or 0 if it is absent. It is the starts times the strides,
    plus the origin."""
    extents = [start.high - start.low + 1 for start in box.starts]
    strides = [prod(extents[k + 1 :]) for k in range(len(extents))]
    place = total(map(Form.__mul__, box.starts, strides))
    origin = 1 - place.low
    position = build.named(place + Form(origin))
    if box.present.scales and position.scales:  # As one table, which an element would not be.
        return build.apply(PRODUCT, [box.present, position]), strides, origin
    return build.product(box.present, position), strides, origin
