"""All minors of a matrix with no structure, by the gradient of Glynn's formula.

Idea: a minor is the derivative of the permanent by an entry. The kernel differentiates Glynn's sum
by all entries at once, modulo enough numbers to fix the largest minor. For small entries it
differentiates the count's sieve instead, which skips most terms.

Cost: O(n 2^n) operations; without the sieve, so many for each 43 bits of the minors.
Source: Glynn, "The permanent of a square matrix".

>>> ones = Matrix([dict.fromkeys(range(6), 1)] * 6, spare=[0] * 6)
>>> prepare(ones, Budget()).run(Budget()).minors[0][0]
120
"""

from collections.abc import Callable
from functools import partial
from math import ceil, log2

from symcount._native import glynn
from symcount._native import minors as kernel
from symcount.engines.permanent.glynn import sieve_cost
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors_job import Minors, minors_job
from symcount.engines.permanent.modular import Square, coprime_moduli, permanent_bits, reconstruct
from symcount.scheduling import prices
from symcount.scheduling.job import Job
from symcount.scheduling.tasks import run_tasks
from symcount.support.limits import Budget

_SIEVE_SLOWDOWN = 10
"""Of the sieve's gradient, against its count."""


def prepare(matrix: Matrix, budget: Budget) -> Job | None:
    order = matrix.width
    if not kernel.LANE_ROWS < order <= kernel.MAX_ORDER:
        return None
    square, excess = matrix.squared()
    # This bounds the permanent of the magnitudes, and so the minor of any non-zero entry.
    bits = permanent_bits(square)
    each = prices.MINORS_GLYNN_FACTOR * order * 2 ** (order - 1)
    each += prices.MINORS_GLYNN_RESIDUE * order**2
    cost = each * ceil(bits / log2(kernel.MAX_MODULUS))
    sieving = _SIEVE_SLOWDOWN * sieve_cost(square, bits)
    sieves = bits <= glynn.MAX_SIEVE_MINOR_BITS and sieving < cost

    def run(budget: Budget) -> Minors:
        minor: Callable[[int], int]
        if sieves:
            minor = glynn.sieve_minors(square, bits, glynn.vector_paths()[0], budget).__getitem__
        else:
            minor = _by_residues(square, bits, cost, budget)
        rows = enumerate(matrix.rows)
        return [{j: minor(i * order + j) // excess for j in row} for i, row in rows]

    return minors_job("glynn", matrix, run, sieving if sieves else cost)


def _by_residues(square: Square, bits: int, cost: float, budget: Budget) -> Callable[[int], int]:
    """Gives the minor at each place, row by row."""
    moduli = coprime_moduli(bits, below=kernel.MAX_MODULUS)
    residues = run_tasks([partial(_residues, square, m) for m in moduli], cost, budget)

    def minor(place: int) -> int:
        budget.tick()
        return reconstruct((each[place] for each in residues), moduli)

    return minor


def _residues(square: Square, modulus: int, budget: Budget) -> list[int]:
    """For each minor, row by row, a number that is congruent to it."""
    sums = kernel.glynn([[entry % modulus for entry in row] for row in square], modulus, budget)
    halving = pow(2, 1 - len(square), modulus)
    return [total * halving for total in sums]
