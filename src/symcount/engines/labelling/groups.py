"""Splits an AllDifferent whose variables fall into groups that nothing else joins.

Idea: a solution deals a set of values to each group, and then solves each group on its own set.
If a group has as many solutions on one set as on any other, the count is the number of deals, a
multinomial coefficient, times the counts of the groups. Values left over form one more hand.

Cost: one binomial coefficient a group.
Source: van Dongen, "Computing the Frequency of Partial Orders", theorem 1 and section 6.

>>> combine([Group(size=4, solutions=2), Group(size=3, solutions=1)], values=7)
70
>>> combine([Group(size=2, solutions=1)], values=5)  # x < y
10
"""

from collections.abc import Iterable
from math import comb
from typing import NamedTuple

from symcount.support.numbers import Number, product


class Group(NamedTuple):
    size: int
    """How many variables of the AllDifferent it has."""
    solutions: Number
    """Its count when those variables take different values from a set of just `size` values."""


def combine(groups: Iterable[Group], values: int) -> Number:
    """The count of all groups together, under one AllDifferent over so many values.

    The caller must make sure of three conditions:

    1. Each variable of the AllDifferent is in exactly one group, and all of them have the same
       domain, of `values` values.
    2. No other constraint joins two groups, directly or through further variables. A further
       variable belongs to the group that it is joined to, and adds nothing to its size.
    3. A group has the same count on every subset of the domain that has the group's size.

    The third holds if the variables of the AllDifferent occur only in comparisons with each other
    (<, <=, ==, !=), or in any Boolean combination of those, as the increasing map between two
    subsets then carries solutions to solutions. Constants (x != 3), arithmetic (x + 1 < y) and
    weights on values can break it, even when there are no spare values.
    """
    factors: list[Number] = []
    for size, solutions in groups:
        if size > values:
            return 0
        factors.append(comb(values, size) * solutions)
        values -= size
    return product(factors)
