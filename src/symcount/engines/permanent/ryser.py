"""Permanent by Ryser's formula in Gray-code order: the plain baseline, on one thread.

Idea: inclusion-exclusion over subsets of columns, halved by starting each row sum at an offset.
The sum is taken modulo as many word-sized numbers as a bound on the permanent calls for.

Cost: n 2^(n-1) modular multiplications for each 63 bits of the bound.
Source: Nijenhuis and Wilf, "Combinatorial Algorithms".

>>> matrix = Matrix([{0: 1, 1: 2}, {0: 3, 1: 4}], spare=[1, 1])
>>> prepare(matrix, Budget()).run(Budget()).count
10
"""

from functools import partial
from math import inf

from symcount._native.ryser import permanent_modulo
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.modular import Square, coprime_moduli, permanent_bits, reconstruct
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import run_tasks
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

_MAX_ORDER = 64
_MODULUS_BITS = 63


def prepare(matrix: Matrix, budget: Budget) -> Job:
    order = matrix.width

    def refuse(budget: Budget) -> Tally:
        raise LimitError(f"{order} columns are beyond the limit of {_MAX_ORDER} for ryser")

    if order > _MAX_ORDER:
        return Job("ryser", refuse, inf)
    if order == 0:
        return Job("ryser", lambda _: Tally(1), 0)
    square, excess = matrix.squared()
    bits = permanent_bits(square)
    each = prices.RYSER_CALL + prices.RYSER_FACTOR * order * 2 ** (order - 1)
    cost = each * (bits // _MODULUS_BITS + 1)

    def run(budget: Budget) -> Tally:
        moduli = coprime_moduli(bits, below=2**_MODULUS_BITS)
        residues = run_tasks([partial(_residue, square, m) for m in moduli], cost, budget)
        return Tally(reconstruct(residues, moduli) // excess, {"moduli": len(moduli)})

    return Job("ryser", run, cost)


def _residue(square: Square, modulus: int, budget: Budget) -> int:
    return permanent_modulo([[entry % modulus for entry in row] for row in square], modulus, budget)
