"""The count for each value of a sum, from one weighted count.

Idea: let a value or a choice that adds t to the sum weigh y^t. The count is then a polynomial in y,
whose coefficients are the distribution. A power of two that exceeds them all stands in for y. Only
the weights change, so a permanent stays a permanent and free variables stay free.

Cost: one count, on numbers with a digit for each value in the sum's range.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

from symcount.model.problem import Problem
from symcount.model.quantity import Quantity, common_unit
from symcount.structures.weighted import Weighted, most_choices, reweighted, weights_of
from symcount.support.kronecker import coefficients, digit_bytes
from symcount.support.limits import metered, reserve
from symcount.support.numbers import Number, common_denominator, lowest, product

Count = Callable[[Any], Number]
Counts = dict[Number, Number]
"""By value."""

_MOST_BITS = 2**23
_MOST_BITS_IN_ALL = 2**31
"""For the result, and for all weights together."""
_BYTES_A_STEP = 64
"""Arithmetic on numbers of this length takes about as long as the rest of an engine's step."""


class Polynomial(NamedTuple):
    counts: Callable[[Count], Counts]
    cost: int
    """In plain counts."""


def unsigned(problem: Problem) -> Problem:
    weights = {v: {x: max(w, -w) for x, w in each.items()} for v, each in problem.weights.items()}
    return replace(problem, weights=weights)


def of_problem(problem: Problem, quantity: Quantity, mass: Number) -> Polynomial | None:
    """`mass` is the count with all weights made positive, and the quantity's variables are counted.
    None if the numbers would be too long."""
    parts = quantity.summands()
    if sum(problem.domain(variable).size for variable in parts) > _MOST_BITS // 8:
        return None
    tables = {v: part.table(v, problem.domain(v)) for v, part in metered(parts.items())}
    lows = {variable: min(table.values()) for variable, table in tables.items()}
    unit = common_unit([t - lows[v] for v, table in tables.items() for t in table.values()])
    steps = {v: {x: (t - lows[v]) // unit for x, t in each.items()} for v, each in tables.items()}
    denominator = int(product(common_denominator(w.values()) for w in problem.weights.values()))
    width = digit_bytes(int(mass * denominator))
    length = 1 + sum(max(each.values()) for each in steps.values())
    if not _fits(width, length, sum(sum(each.values()) for each in steps.values())):
        return None

    def counts(count: Count) -> Counts:
        marked = {
            v: {x: problem.weight(v, x) * (1 << 8 * width * t) for x, t in each.items()}
            for v, each in metered(steps.items())
        }
        value = count(replace(problem, weights={**problem.weights, **marked})) * denominator
        least = quantity.constant + sum(lows.values())
        return _counts(coefficients(int(value), width, length), least, unit, denominator)

    return Polynomial(counts, 1 + width * length // _BYTES_A_STEP)


def of_structure(structure: Weighted, quantity: Quantity, count: Count) -> Counts | None:
    """The quantity's variables are the structure's choices. None if the numbers are too long."""
    weights, most = weights_of(structure), most_choices(structure)
    unit, steps = quantity.unit, [0] * len(weights)
    for condition, amount in quantity.amounts.items():
        steps[condition.variable - 1] = amount // unit
    rising = sorted(steps)
    low = sum(min(step, 0) for step in rising[:most])
    length = 1 + sum(max(step, 0) for step in rising[::-1][:most]) - low
    denominator = gcd(
        int(product(w.denominator for w in weights)), common_denominator(weights) ** most
    )
    mass = count(reweighted(structure, [max(w, -w) for w in weights]))
    if not mass:
        return {}
    width = digit_bytes(int(mass * denominator))
    if not _fits(width, length, sum(map(abs, steps))):
        return None
    y = Fraction(1 << 8 * width)
    marked = [lowest(w * y**step) for w, step in metered(zip(weights, steps, strict=True))]
    value = count(reweighted(structure, marked)) * (denominator << 8 * width * -low)
    least = quantity.constant + low * unit
    return _counts(coefficients(int(value), width, length), least, unit, denominator)


def _fits(width: int, length: int, steps: int) -> bool:
    if fits := 8 * width * length <= _MOST_BITS and 8 * width * steps <= _MOST_BITS_IN_ALL:
        reserve(width * (length + steps))
    return fits


def _counts(digits: Sequence[int], least: Number, unit: Number, denominator: int) -> Counts:
    return {least + k * unit: Fraction(n, denominator) for k, n in enumerate(digits) if n}
