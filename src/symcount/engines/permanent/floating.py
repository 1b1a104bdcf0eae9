"""A real or complex permanent in floating point, by Glynn's formula, with a bound on its error.

Idea: rows are balanced, which keeps cancellation low, and columns are scaled to length 1, which
rules out overflow. A column's sum is then off by at most one rounding of its 1-norm, and one of
its own. That is a small share of its size, if sizes below the kernel's floor count as the floor.
Those shares of the terms' total size bound the error. Where terms are many, that total comes from
a sample, but is never taken as less than the magnitudes of all terms, which cost little to add.

Cost: O(n 2^n) operations, or fewer with repeated rows; see `multiplicities`.
Source: Higham, "Accuracy and Stability of Numerical Algorithms", chapters 3 and 4.

>>> value, error = evaluate(Repeats([[1, 2], [3, 4]], [1, 1], [1, 1], 0), Budget())
>>> abs(value - 10) <= 10 * error < 1e-12
True
"""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import factorial, fsum, hypot, inf, isqrt, ldexp, prod
from operator import mul
from typing import NamedTuple

from symcount._native import repeated as kernel
from symcount.engines.permanent.multiplicities import Repeats
from symcount.engines.permanent.repeated import portions
from symcount.scheduling import prices
from symcount.scheduling.tasks import pieces, run_tasks
from symcount.support.complex_numbers import Complex, Value
from symcount.support.limits import Budget

ROUNDOFF = 2.0**-53

_MAX_ORDER = 128
"""Up to here, the square of a term's size lies between 2^-768 and 2^900."""
_MOST_UNSAMPLED, _ONE_IN = 2**22, 128
_BALANCING_ROUNDS = 20
_COARSE_BITS, _FINE_BITS = 40, 60
_SUMMING_ROUNDOFFS = 40
"""For the compensated sum in a lane, and the sums over lanes, ranges and portions."""
_SLACK = 1.01
"""Covers errors of second order, and those in computing the bound."""

_Choices = list[list[tuple[float, list[float], list[float]]]]


class Rounded(NamedTuple):
    value: Value
    error: float
    """The true value is within this share of the magnitude of `value`."""


def cost(matrix: Repeats) -> float:
    if matrix.order > _MAX_ORDER:
        return inf
    price = prices.FLOATING_COMPLEX if _is_complex(matrix) else prices.FLOATING_REAL
    return price * matrix.terms * (matrix.products + 2)


def evaluate(matrix: Repeats, budget: Budget, path: str | None = None) -> Rounded:
    """`path` forces an instruction set: "avx512", "avx2" or "portable"."""
    rows, scale = _normalised(matrix)
    choices = [
        [
            (ldexp(ways, (i == 0) - matrix.copies[i]), *_summands(times, row))
            for ways, times in matrix.choices(i)
        ]
        for i, row in enumerate(rows)
    ]
    seconds, one_in = cost(matrix), 1 if matrix.terms <= _MOST_UNSAMPLED else _ONE_IN
    task = partial(_sums, choices, matrix.powers, _is_complex(matrix), one_in, path)
    tasks = [partial(task, portion) for portion in portions(seconds, pieces(seconds, budget))]
    *total, magnitude, size = map(fsum, zip(*run_tasks(tasks, seconds, budget), strict=True))
    error = _SLACK * ROUNDOFF * _roundoffs(matrix, rows) * max(magnitude, size)
    value = Complex(*map(Fraction, total)) if len(total) == 2 else Fraction(total[0])
    return Rounded(value * scale, error / hypot(*total) if value else inf)


def _is_complex(matrix: Repeats) -> bool:
    return any(entry.imag for row in matrix.rows for entry in row)


def _normalised(matrix: Repeats) -> tuple[list[list[int]], Fraction]:
    """The parts of the scaled entries in fixed point, and the factor that undoes the scaling."""
    factors = _balancing_factors(matrix)
    rows = [[entry * f for entry in row] for row, f in zip(matrix.rows, factors, strict=True)]
    lengths = [
        isqrt(sum(map(mul, matrix.copies, (e.real**2 + e.imag**2 for e in column)))) + 1
        for column in zip(*rows, strict=True)
    ]
    fixed = [
        [
            (part << _COARSE_BITS + _FINE_BITS) // length
            for entry, length in zip(row, lengths, strict=True)
            for part in (entry.real, entry.imag)
        ]
        for row in rows
    ]
    excess = prod(map(pow, factors, matrix.copies)) * factorial(matrix.missing)
    return fixed, Fraction(prod(map(pow, lengths, matrix.powers)), excess)


def _balancing_factors(matrix: Repeats) -> list[int]:
    """For the rows, by Sinkhorn's scaling. Any positive factors would keep the bound true."""
    sizes = [[abs(entry.real) + abs(entry.imag) for entry in row] for row in matrix.rows]
    # Shifts first bring the largest entry of each row and column near 1, and so all into range.
    bits = [max(row).bit_length() for row in sizes]
    shifts = [max(bits) - length for length in bits]
    shifted = [[size << shift for size in row] for row, shift in zip(sizes, shifts, strict=True)]
    columns = [_shares(column) for column in zip(*shifted, strict=True)]
    rows = list(zip(*columns, strict=True))
    weights = [float(copies) for copies in matrix.copies]
    for _ in range(_BALANCING_ROUNDS):
        across = [
            c / sum(map(mul, weights, x)) for c, x in zip(matrix.powers, columns, strict=True)
        ]
        weights = [c / sum(map(mul, across, x)) for c, x in zip(matrix.copies, rows, strict=True)]
    factors = [weight / copies for weight, copies in zip(weights, matrix.copies, strict=True)]
    unit = min(factors) / 2**16
    return [int(factor / unit) << shift for factor, shift in zip(factors, shifts, strict=True)]


def _shares(sizes: tuple[int, ...]) -> list[float]:
    """Of the largest. None is 0, so that no sum is."""
    largest = max(sizes) or 1
    return [size / largest + 1e-100 for size in sizes]


def _summands(times: int, row: list[int]) -> tuple[list[float], list[float]]:
    pairs = [divmod(times * part, 1 << _FINE_BITS) for part in row]
    return (
        [ldexp(coarse, -_COARSE_BITS) for coarse, _ in pairs],
        [ldexp(fine, -_COARSE_BITS - _FINE_BITS) for _, fine in pairs],
    )


def _roundoffs(matrix: Repeats, rows: list[list[int]]) -> float:
    """The error of a term, in roundoffs of its size.

    A factor has one for its last addition and three for its product, and a weight has two.
    """
    count = _SUMMING_ROUNDOFFS + 2.0 * len(rows)
    for j, power in enumerate(matrix.powers):
        sizes = (hypot(*row[2 * j : 2 * j + 2]) for row in rows)
        norm = ldexp(sum(map(mul, matrix.copies, sizes)), -_COARSE_BITS - _FINE_BITS)
        count += power * (norm / kernel.FLOOR + 4)
    return count


def _sums(
    choices: _Choices,
    powers: list[int],
    is_complex: bool,
    one_in: int,
    path: str | None,
    portion: tuple[int, int],
    budget: Budget,
) -> list[float]:
    """The parts of the sum of the terms, then the sums of their magnitudes and of their sizes."""
    rest = powers, path or kernel.vector_paths()[0], portion
    if is_complex:
        sums, members = kernel.complex_sums(choices, *rest, budget), 3
    else:
        real = [[(w, coarse[::2], fine[::2]) for w, coarse, fine in row] for row in choices]
        sums, members = kernel.real_sums(real, *rest, budget), 2
    sizes = kernel.sizes(one_in, choices, *rest, replace(budget, progress=lambda _: budget.tick(1)))
    return [*(fsum(sums[member::members]) for member in range(members)), fsum(sizes)]
