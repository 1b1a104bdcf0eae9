"""Labellings in which each element has its own set of allowed labels.

Idea: give away the labels in rising order. The elements that have one form an ideal, which is all
that the future depends on. A label goes to an element that allows it and whose predecessors all
have theirs, or to none while enough are left. Beforehand, each element's window is narrowed through
the arcs, so that a state dies as soon as it misses a deadline.

Cost: the labels times the ideals that the windows admit, times the elements.

>>> order = NumberedLabelling(2, [(0, 1)], 3, allowed=[0b111, 0b101])
>>> prepare(order, Budget()).run(Budget()).count
2
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from itertools import pairwise
from math import factorial
from operator import and_, or_

from symcount._native.compiled import Compiled, Spec
from symcount.engines.labelling.hasse import neighbours
from symcount.scheduling.job import Job, Tally
from symcount.structures.matching import Matchings
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.graphs import components
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product

NAME = "label-sweep"


def prepare(order: NumberedLabelling, budget: Budget) -> Job:
    """For ascending arcs."""

    def run(budget: Budget) -> Tally:
        from symcount._native import domains

        narrow = tightened(order, budget)
        if narrow is None:
            return Tally(0)
        count, states = domains.count(narrow.labels, _allowed(narrow), narrow.arcs, budget)
        return Tally(count, {"states": states})

    return Job(NAME, run)


def keep(order: NumberedLabelling, budget: Budget) -> Compiled:
    """For ascending arcs, and a count that is not 0. Choices are by element, and then by label."""
    return spec(order, budget).keep(budget)


def spec(order: NumberedLabelling, budget: Budget) -> Spec:
    """For ascending arcs, which leave each element a label."""
    from symcount._native import domains

    allowed = _narrowed(order, budget)
    assert allowed is not None
    return domains.spec(order.labels, allowed, order.arcs, budget)


def _allowed(order: NumberedLabelling) -> list[int]:
    every = (1 << order.labels) - 1
    if order.allowed is None:
        return [every] * order.size
    return [labels & every for labels in order.allowed]


def _members(labels: int) -> list[int]:
    return [label for label, bit in enumerate(bin(labels)[:1:-1]) if bit == "1"]


def _windows(order: NumberedLabelling) -> list[int]:
    """The labels of each element that leave room for all that is below it and above it."""
    arcs = sorted(order.arcs)
    down = [1 << element for element in range(order.size)]
    up = down.copy()
    for low, high in arcs:
        down[high] |= down[low]
    for low, high in reversed(arcs):
        up[low] |= up[high]
    every = (1 << order.labels) - 1
    return [
        every << lows.bit_count() - 1 & every >> highs.bit_count() - 1
        for lows, highs in zip(down, up, strict=True)
    ]


def _restricted(
    order: NumberedLabelling, groups: Sequence[Sequence[int]]
) -> list[NumberedLabelling]:
    """An order for each group of elements. No arc may leave a group."""
    allowed = _allowed(order)
    _, above = neighbours(order.size, order.arcs)
    parts = []
    for group in groups:
        place = {element: place for place, element in enumerate(group)}
        arcs = [(place[low], place[high]) for low in group for high in above[low]]
        parts.append(
            NumberedLabelling(
                len(group), arcs, order.labels, [allowed[element] for element in group]
            )
        )
    return parts


def compacted(order: NumberedLabelling) -> NumberedLabelling:
    """Drops the labels that no element allows. This keeps the count."""
    allowed = _allowed(order)
    used = reduce(or_, allowed, 0)
    if used.bit_count() < used.bit_length():
        kept = _members(used)[::-1]
        renamed = {}
        for labels in set(allowed):
            bits = f"{labels:0{used.bit_length()}b}"
            renamed[labels] = int("".join(bits[-1 - label] for label in kept), 2)
        allowed = [renamed[labels] for labels in allowed]
    return replace(order, labels=used.bit_count(), allowed=allowed)


def split_free(order: NumberedLabelling) -> tuple[NumberedLabelling, NumberedLabelling]:
    """The components that only their arcs restrict, on the labels left to them; and the rest.

    The count is the product of the two.
    """
    order = compacted(order)
    allowed = _allowed(order)
    _, above = neighbours(order.size, order.arcs)
    windows = _windows(order)
    free: list[int] = []
    bound: list[int] = []
    for group in components([(element, *above[element]) for element in range(order.size)]):
        is_free = not any(windows[element] & ~allowed[element] for element in group)
        (free if is_free else bound).extend(group)
    first, rest = _restricted(order, [free, bound])
    return NumberedLabelling(first.size, first.arcs, max(0, order.labels - rest.size)), rest


def _narrowed(order: NumberedLabelling, budget: Budget) -> list[int] | None:
    """The allowed labels that neither the arcs nor a fixed element rule out, if each has one."""
    allowed = list(map(and_, _allowed(order), _windows(order)))
    arcs = sorted(order.arcs)
    before = None
    while allowed != before:
        budget.tick()
        before = allowed.copy()
        for low, high in arcs:
            allowed[high] &= -2 * (allowed[low] & -allowed[low])
        for low, high in reversed(arcs):
            allowed[low] &= (1 << allowed[high].bit_length()) - 1 >> 1
        fixed = [labels for labels in allowed if labels.bit_count() == 1]
        taken = reduce(or_, fixed, 0)
        if not all(allowed) or taken.bit_count() < len(fixed):
            return None
        allowed = [labels & ~taken if labels.bit_count() > 1 else labels for labels in allowed]
    return allowed


def tightened(order: NumberedLabelling, budget: Budget) -> NumberedLabelling | None:
    """Drops labels that the arcs or a fixed element rule out, and arcs that the windows imply.

    This keeps the count. None means that it is 0.
    """
    if (allowed := _narrowed(order, budget)) is None:
        return None
    first = [(labels & -labels).bit_length() for labels in allowed]
    arcs = [
        (low, high) for low, high in sorted(order.arcs) if allowed[low].bit_length() > first[high]
    ]
    narrow = compacted(NumberedLabelling(order.size, arcs, order.labels, allowed))
    return narrow if narrow.labels >= narrow.size else None


def split(order: NumberedLabelling) -> list[NumberedLabelling]:
    """Groups that share no arc, and whose windows do not overlap. Their counts multiply."""
    allowed = _allowed(order)
    _, above = neighbours(order.size, order.arcs)
    links = [[element, *above[element]] for element in range(order.size)]
    furthest, end = 0, 0
    for element in sorted(range(order.size), key=lambda e: allowed[e] & -allowed[e]):
        if allowed[element] & (1 << end) - 1:
            links[element].append(furthest)
        if allowed[element].bit_length() > end:
            furthest, end = element, allowed[element].bit_length()
    return [compacted(part) for part in _restricted(order, components(links))]


def chain_twins(order: NumberedLabelling) -> tuple[Number, NumberedLabelling]:
    """Puts elements with the same neighbours and labels in a chain, and returns the factor."""
    below, above = neighbours(order.size, order.arcs)
    twins = defaultdict(list)
    for element, labels in enumerate(_allowed(order)):
        twins[labels, frozenset(below[element]), frozenset(above[element])].append(element)
    arcs = [*order.arcs, *(arc for group in twins.values() for arc in pairwise(group))]
    return product(factorial(len(group)) for group in twins.values()), replace(order, arcs=arcs)


def as_matchings(order: NumberedLabelling) -> Matchings:
    """For an order with no arcs."""
    rows = [dict.fromkeys(_members(labels), 1) for labels in _allowed(order)]
    return Matchings(rows, [0] * order.size, [1] * order.labels)
