"""Permanent of a matrix with repeated rows or columns, by Glynn's formula over multiplicities.

Idea: a row with m copies has m + 1 choices in place of 2^m; see `multiplicities`. The terms are
summed in vector lanes, modulo as many numbers as a bound on the permanent calls for.

Cost: the product of all m + 1, times the distinct columns, for each 44 bits of the permanent.

>>> matrix = Matrix([{0: 1, 1: 2, 2: 2}] * 3, spare=[0, 0, 0])
>>> prepare(matrix, Budget()).run(Budget()).count
24
"""

from functools import partial
from math import ceil, factorial, inf, log2

from symcount._native import repeated as kernel
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.modular import coprime_moduli, reconstruct
from symcount.engines.permanent.multiplicities import Repeats, repeats
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces, run_tasks, speedup
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, metered, reserve

_NAME = "glynn-repeated"
_LONGEST_CALL = 10
"""Seconds. The kernel's result grows with its time."""
_BYTES_PER_SUMMAND = 100
_MOST_TABULATED = 128
"""The kernel tabulates fewer than so many combinations with the choices of one more row."""


def candidate(matrix: Matrix, budget: Budget) -> Job | None:
    found = repeats(matrix)
    return _job(found, None, budget) if found and found.copies[-1] > 1 else None


def prepare(matrix: Matrix, budget: Budget, *, path: str | None = None) -> Job:
    """`path` forces an instruction set: "avx512", "avx2" or "portable"."""

    def refuse(budget: Budget) -> Tally:
        raise LimitError(f"so many distinct rows and columns are beyond the limit for {_NAME}")

    if not matrix.width:
        return Job(_NAME, lambda _: Tally(1), 0)
    found = repeats(matrix)
    return _job(found, path, budget) if found else Job(_NAME, refuse, inf)


def portions(cost: float, tasks: int) -> list[tuple[int, int]]:
    """Equal stretches of the terms, each as its index and their number."""
    count = max(tasks, ceil(cost / _LONGEST_CALL))
    return [(index, count) for index in range(count)]


def _job(matrix: Repeats, path: str | None, budget: Budget) -> Job:
    bits = _bits(matrix)
    calls = ceil(bits / log2(kernel.MAX_MODULUS))
    summands = (matrix.order + len(matrix.rows)) * len(matrix.powers)
    each = prices.GLYNN_CALL + prices.REPEATED_SUMMAND * summands
    each += prices.REPEATED_RESIDUE * matrix.terms * (matrix.products + 2)
    cost = calls * each + prices.GLYNN_REMAINDER * calls**2

    def run(budget: Budget) -> Tally:
        tabulated = min(matrix.terms, _MOST_TABULATED * (matrix.copies[-1] + 1))
        reserve(_BYTES_PER_SUMMAND * summands + 32 * tabulated * len(matrix.powers))
        moduli = coprime_moduli(bits, below=kernel.MAX_MODULUS)
        shares = portions(each, ceil(pieces(cost, budget) / len(moduli)))
        tasks = [partial(_residue, matrix, m, path, share) for m in moduli for share in shares]
        sums = iter(run_tasks(tasks, cost, budget))
        residues = (sum(next(sums) for _ in shares) * pow(2, 1 - matrix.order, m) for m in moduli)
        count = reconstruct(residues, moduli) // factorial(matrix.missing)
        return Tally(count, {"terms": matrix.terms, "moduli": len(moduli)})

    return Job(_NAME, run, cost, speedup=speedup(cost, budget))


def _bits(matrix: Repeats) -> int:
    """The permanent is at most n! times the product of the largest entry of each column."""
    largest = (max(map(abs, column)) or 1 for column in zip(*matrix.rows, strict=True))
    entries = sum(power * log2(size) for power, size in zip(matrix.powers, largest, strict=True))
    return ceil(entries + sum(map(log2, range(1, matrix.order + 1)))) + 1


def _residue(
    matrix: Repeats, modulus: int, path: str | None, portion: tuple[int, int], budget: Budget
) -> int:
    rows = [
        [
            (ways % modulus, [times * entry % modulus for entry in row], ())
            for ways, times in metered(matrix.choices(i))
        ]
        for i, row in enumerate(matrix.rows)
    ]
    path = path or kernel.vector_paths()[0]
    return sum(map(int, kernel.residue_sums(modulus, rows, matrix.powers, path, portion, budget)))
