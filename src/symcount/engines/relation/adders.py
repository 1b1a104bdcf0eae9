"""Sums of functions whose values are natural numbers, by adders made of BDDs.

Idea: such a function is a vector of BDDs, one for each binary digit, lowest first and without
leading false bits. Two are added by a ripple-carry adder, and many by a balanced tree of those.

Cost: five BDD operations a digit for each sum.
Source: Doering, "Parallel Symbolic Relationship-Counting", section 2.
"""

from collections.abc import Callable, Sequence
from itertools import zip_longest
from typing import Any

from symcount.structures.relation import Function


def add(
    bdd: Any,
    first: Sequence[Function],
    second: Sequence[Function],
    poll: Callable[[], None] = lambda: None,
) -> list[Function]:
    """The bits of the sum. Calls `poll` before each digit."""
    bits, carry = [], bdd.false
    for one, other in zip_longest(first, second, fillvalue=bdd.false):
        poll()
        differ = bdd.apply("xor", one, other)
        bits.append(bdd.apply("xor", differ, carry))
        carry = bdd.ite(differ, carry, one)
    return bits if carry == bdd.false else [*bits, carry]


def weighted(bdd: Any, function: Function, weight: int) -> list[Function]:
    """The bits of "if function then weight else 0"."""
    if function == bdd.false:
        return []
    return [function if weight >> place & 1 else bdd.false for place in range(weight.bit_length())]


def weighted_sum(
    bdd: Any, terms: Sequence[tuple[Function, int]], poll: Callable[[], None] = lambda: None
) -> list[Function]:
    """The bits of the sum of weight times function, by a tree of adders."""
    if len(terms) <= 1:
        return weighted(bdd, *terms[0]) if terms else []
    half = len(terms) // 2
    first, second = weighted_sum(bdd, terms[:half], poll), weighted_sum(bdd, terms[half:], poll)
    return add(bdd, first, second, poll)
