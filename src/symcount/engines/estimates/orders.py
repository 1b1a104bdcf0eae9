"""Estimates labellings, piece by piece.

A wide order goes to particles in its polytope. A narrow one has few ideals, which the label sweep
merges, so it goes to the beam; and so does one with sets of allowed labels.

The certain bounds on linear extensions come from the hook formula, n! over the product of the sizes
of the subtrees. A spanning forest has more extensions. With all that is above an element in place
of its subtree, the formula gives too few; and so does taking the levels one after the other.

Source: Hammett and Pittel, "How often are two permutations comparable?", for the lower bound.
"""

from collections import Counter
from collections.abc import Iterator
from functools import partial
from math import comb, factorial

from symcount.engines.estimates import permanents, polytope
from symcount.engines.estimates.beam import Beam
from symcount.engines.estimates.estimator import Estimator
from symcount.engines.estimates.particles import Particles
from symcount.engines.labelling import domains, plan
from symcount.engines.labelling.hasse import ascending, neighbours
from symcount.structures import Matchings, NumberedLabelling
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product

_SMALL = 18
"""Elements. Such a piece is counted, as a tree is."""
_NARROW = 6
"""Elements on a level, on average."""


def factors(order: NumberedLabelling, budget: Budget) -> Iterator[Number | Estimator]:
    ranked = ascending(order)
    if ranked is None or order.labels < order.size:
        yield 0
        return
    for piece in plan.pieces(ranked, budget):
        if isinstance(piece, Matchings):
            yield from permanents.factors(piece, budget)
        elif not isinstance(piece, NumberedLabelling):
            yield piece
        elif piece.size <= _SMALL or (piece.allowed is None and len(piece.arcs) < piece.size):
            yield plan.of_piece(piece, budget).count(budget)
        else:
            # Twins that have become a chain may turn out to have too few labels.
            yield _estimator(piece, budget) if domains.tightened(piece, budget) else 0


def _estimator(order: NumberedLabelling, budget: Budget) -> Estimator:
    ways = [way for way in (ascending(order), ascending(_reversed(order))) if way]
    at_most = comb(order.labels, order.size) * min(map(_most_extensions, ways))
    if order.allowed is not None:
        at_most = min(at_most, product(labels.bit_count() for labels in order.allowed))
    at_least = max(map(_fewest_extensions, ways)) if order.allowed is None else 0
    height = max(_levels(neighbours(order.size, ways[0].arcs)[0]))
    if order.allowed is None and order.size > _NARROW * height:
        return Particles(polytope.recipes(_by_height(ways[0])), at_least, at_most)
    beam = Beam([partial(domains.spec, way) for way in ways], at_most)
    beam.at_least = at_least
    return beam


def _reversed(order: NumberedLabelling) -> NumberedLabelling:
    allowed = order.allowed and [int(f"{each:0{order.labels}b}"[::-1], 2) for each in order.allowed]
    return NumberedLabelling(order.size, [(b, a) for a, b in order.arcs], order.labels, allowed)


def _levels(below: list[set[int]]) -> list[int]:
    levels: list[int] = []
    for lows in below:
        levels.append(1 + max((levels[low] for low in lows), default=0))
    return levels


def _by_height(order: NumberedLabelling) -> NumberedLabelling:
    """The elements with the longest chains above them come first. The arcs still ascend."""
    last = order.size - 1
    below, _ = neighbours(order.size, [(last - high, last - low) for low, high in order.arcs])
    heights = _levels(below)[::-1]
    rising = sorted(range(order.size), key=lambda element: -heights[element])
    place = {element: new for new, element in enumerate(rising)}
    return NumberedLabelling(order.size, [(place[a], place[b]) for a, b in order.arcs], order.size)


def _most_extensions(order: NumberedLabelling) -> Number:
    """Each element hangs on a highest predecessor: the one that has least on it so far."""
    below, _ = neighbours(order.size, order.arcs)
    levels, sizes = _levels(below), [1] * order.size
    for element in sorted(range(order.size), key=levels.__getitem__, reverse=True):
        if below[element]:
            sizes[min(below[element], key=lambda low: (-levels[low], sizes[low]))] += sizes[element]
    return factorial(order.size) // product(sizes)


def _fewest_extensions(order: NumberedLabelling) -> Number:
    below, _ = neighbours(order.size, order.arcs)
    down = [1 << element for element in range(order.size)]
    for low, high in sorted(order.arcs):
        down[high] |= down[low]
    by_levels = product(map(factorial, Counter(_levels(below)).values()))
    return max(by_levels, factorial(order.size) // product(each.bit_count() for each in down))
