"""Counts the solutions of parity constraints, by Gaussian elimination over GF(2).

Idea: each independent equation halves the count. Auxiliary variables are eliminated first, and an
equation that is solved for one of them says nothing of the counted variables.

Cost: O(m^2) operations on rows of n bits, for m equations in n variables.

>>> odd = Table((0, 1, 2), [(0, 0, 1), (0, 1, 0), (1, 0, 0), (1, 1, 1)])
>>> prepare(Network([2, 2, 2], tables=[odd]), Budget()).run(Budget()).count
4
"""

from collections.abc import Iterable, Iterator
from itertools import compress
from math import gcd
from typing import NamedTuple

from symcount.scheduling.job import Job, Tally
from symcount.structures.network import Group, Network, Sum, Table
from symcount.support.limits import Budget, metered

NAME = "elimination"

_WIDEST_SUM = 10_000
_SECONDS_A_ROW = 1e-7
_SECONDS_A_BIT = 2e-11


class _Equation(NamedTuple):
    variables: list[int]
    odd: int


def prepare(network: Network, budget: Budget) -> Job | None:
    size = len(network.sizes)
    if network.graphs or network.weights or set(network.sizes) != {2}:
        return None
    equations: list[_Equation] = []
    for some in metered(_equations(network)):
        if some is None:
            return None
        equations += some
    if size * min(size, len(equations)) > 8 * budget.memory:
        return None

    def run(budget: Budget) -> Tally:
        # Bit 0 is the constant, and the highest bit of a row is its pivot.
        order = sorted(range(size), key=network.auxiliary.__contains__)
        place = {variable: place for place, variable in enumerate(order, 1)}
        rows = (odd + sum(1 << place[v] for v in variables) for variables, odd in equations)
        pivots, counted = _echelon(rows), size - len(network.auxiliary)
        rank = sum(pivot <= counted for pivot in pivots)
        return Tally(0 if 0 in pivots else 1 << counted - rank, {"rank": rank})

    # No other engine gets far with rows that fill up, so the estimate is for those that do not.
    return Job(NAME, run, len(equations) * (_SECONDS_A_ROW + size * _SECONDS_A_BIT))


def _echelon(rows: Iterable[int]) -> dict[int, int]:
    """A basis of the rows' span, by highest bit."""
    basis: dict[int, int] = {}
    for row in metered(rows):
        while row and (pivot := row.bit_length() - 1) in basis:
            row ^= basis[pivot]
        if row:
            basis[pivot] = row
    return basis


def _equations(network: Network) -> Iterator[list[_Equation] | None]:
    """For each constraint, the equations that say the same, if there are such."""
    yield from map(_of_group, network.groups)
    yield from map(_of_table, network.tables)
    yield from map(_of_sum, network.sums)


def _of_group(group: Group) -> list[_Equation] | None:
    if not group.exact or len(group.choices) != 2:
        return None
    (a, first), (b, second) = group.choices
    return [_Equation([a, b], 1 ^ first ^ second)] if a != b else []


def _of_table(table: Table) -> list[_Equation] | None:
    """The rows must be an affine space. Each column that is no pivot gives an equation."""
    if len(table.rows).bit_count() != 1:
        return None
    points = [sum(bit << k for k, bit in enumerate(row)) for row in metered(table.rows)]
    basis = _echelon(point ^ points[0] for point in points)
    if 1 << len(basis) != len(points):
        return None
    equations = []
    for column in set(range(len(table.scope))) - basis.keys():
        mask = 1 << column
        for pivot in sorted(basis):
            mask |= ((basis[pivot] & mask).bit_count() & 1) << pivot
        variables = [v for k, v in enumerate(table.scope) if mask >> k & 1]
        equations.append(_Equation(variables, (points[0] & mask).bit_count() & 1))
    return equations


def _of_sum(total: Sum) -> list[_Equation] | None:
    """Of the totals that can occur, counted in steps from the least, every other one is allowed."""
    least = sum(map(min, total.terms))
    unit = gcd(*(one - zero for zero, one in total.terms)) or 1
    steps = [abs(one - zero) // unit for zero, one in total.terms]
    if sum(steps) > _WIDEST_SUM:
        return None
    possible, allowed = 1, 0
    for step in steps:
        possible |= possible << step
    for low, high in total.allowed:
        allowed |= (2 << (high - least) // unit) - (1 << -((least - low) // unit))
    odd = 1 - (allowed & 1)
    if (allowed ^ int("01" * possible.bit_length(), 2) << odd) & possible:
        return None
    matter = [step % 2 for step in steps]
    falling = sum(zero > one for zero, one in compress(total.terms, matter))
    return [_Equation(list(compress(total.scope, matter)), (odd + falling) % 2)]
