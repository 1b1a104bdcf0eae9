"""The form in which cover engines see a cover: Knuth's, with whole weights on the options."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import chain
from math import lcm, prod

from symcount.structures.cover import Cover
from symcount.support.numbers import Number, lowest, product


@dataclass(frozen=True)
class CoverProblem:
    """A sum over sets of options, each set weighing the product of its options' weights.

    A set holds each primary item exactly once. It holds each secondary item at most once, or
    else with the same colour in all its options.
    """

    primary: int
    """The items below this number are primary, and the others secondary."""
    items: int
    options: Sequence[Sequence[int]]
    """The items of each option, rising, so that the first is primary. Options may repeat."""
    weights: Sequence[int]
    colours: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """From 1, by option and secondary item, where there is one."""


def as_problem(cover: Cover) -> tuple[Number, CoverProblem]:
    """The cover's count is the factor times the problem's.

    A secondary item becomes primary, with an option that covers it alone, if leaving it has
    a weight or if some option needs it as its primary item. These options follow the cover's.

    >>> as_problem(Cover([[0, 1]], weights=[5], spare=[1, 1]))
    (1, CoverProblem(primary=1, items=2, options=[[0, 1], [0]], weights=[5, 1], colours={}))
    """
    primary = {item for item, weight in enumerate(cover.spare) if weight != 1}
    holders = Counter(chain.from_iterable(cover.options))
    for option in cover.options:
        if primary.isdisjoint(option):
            primary.add(max(option, key=holders.__getitem__))
    order = sorted(range(len(cover.spare)), key=lambda item: item not in primary)
    name = {item: new for new, item in enumerate(order)}
    slack = [item for item in order[: len(primary)] if cover.spare[item]]
    options = [sorted(map(name.__getitem__, o)) for o in [*cover.options, *([s] for s in slack)]]
    weights = [*cover.weights, *(cover.spare[item] for item in slack)]

    # Each solution holds each primary item once, so an item can carry a common denominator.
    scales = [1] * len(order)
    for option, weight in zip(options, weights, strict=True):
        scales[option[0]] = lcm(scales[option[0]], weight.denominator)
    whole = [
        int(w * prod(map(scales.__getitem__, o))) for o, w in zip(options, weights, strict=True)
    ]
    colours = {(number, name[item]): colour for (number, item), colour in cover.colours.items()}
    problem = CoverProblem(len(primary), len(order), options, whole, colours)
    return lowest(Fraction(1, product(scales))), problem
