"""Permanent of a matrix with no structure, by Glynn's formula in Gray-code order.

Idea: 2^(n-1) per(A) is the sum, over signs d with one of them fixed, of
prod_i d_i * prod_j (sum_i d_i a_ij). We take the cheapest of three exact ways to sum it:

- sieve: for small entries, shift the sums so that most terms vanish, and skip those in bulk;
- residues: for any entries, sum modulo several numbers in vector lanes;
- integers: for a few rows, sum in Python's own integers.

Cost: O(n 2^n) operations; for residues, so many for each 45 bits of the permanent.
Source: Glynn, "The permanent of a square matrix".

>>> matrix = Matrix([{0: 1, 1: 2}, {0: 3, 1: 4}], spare=[1, 1])
>>> prepare(matrix, Budget()).run(Budget()).count
10
"""

from functools import partial
from math import ceil, inf, log2, pi, prod, sqrt

from symcount._native import glynn as kernel
from symcount.engines.job import Job, Tally
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.modular import (
    Square,
    coprime_moduli,
    permanent_bits,
    reconstruct,
)
from symcount.engines.tasks import run_tasks
from symcount.errors import LimitError
from symcount.limits import Budget

_NANOSECOND = 1e-9
_SECONDS_PER_CALL = 6e-4


def prepare(matrix: Matrix, budget: Budget, *, path: str | None = None) -> Job:
    """`path` forces an instruction set: "avx512", "avx2" or "portable"."""
    order = matrix.width

    def refuse(budget: Budget) -> Tally:
        raise LimitError(f"{order} columns are beyond the limit of {kernel.MAX_ORDER} for glynn")

    if order > kernel.MAX_ORDER:
        return Job("glynn", refuse, inf)
    if order == 0:
        return Job("glynn", lambda _: Tally(1), 0)
    square, excess = matrix.squared()
    square = min(square, _transposed(square), key=lambda side: sum(map(log2, _norms(side))))
    bits = permanent_bits(square)
    costs = {
        "sieve": _sieve_cost(square, bits),
        "residues": _residues_cost(square, bits),
        "integers": _integers_cost(order, bits),
    }
    method = min(costs, key=costs.__getitem__)
    vectors = path or kernel.vector_paths()[0]

    def run(budget: Budget) -> Tally:
        if method == "integers":
            return Tally(_by_integers(square, budget) // excess, {"method": method})
        count = (kernel.sieve if method == "sieve" else _by_residues)(square, bits, vectors, budget)
        return Tally(count // excess, {"method": method, "path": vectors})

    return Job("glynn", run, costs[method])


def _transposed(square: Square) -> Square:
    return [list(column) for column in zip(*square, strict=True)]


def _norms(square: Square) -> list[int]:
    """For each column, a positive bound on its sum under any signs."""
    return [sum(map(abs, column)) or 1 for column in _transposed(square)]


def _sieve_cost(square: Square, bits: int) -> float:
    """Takes subset sums to be normal; the power 0.65 is fitted to their correlation."""
    order = len(square)
    if order < kernel.SIEVE_ROWS or max(_norms(square)) > kernel.MAX_SIEVE_NORM:
        return inf
    variances = [sum(entry**2 for entry in column) / 4 for column in _transposed(square)]
    surviving = prod(1 - 1 / max(sqrt(2 * pi * variance), 2) for variance in variances)
    per_factor = 0.7 if bits < 128 else 1.4
    return 1e-3 + _NANOSECOND * (1 << order) * order * (0.004 + per_factor * surviving**0.65)


def _residues_cost(square: Square, bits: int) -> float:
    order, norms = len(square), _norms(square)
    if order <= kernel.LANE_ROWS:
        return inf
    moduli = ceil(bits / log2(kernel.MAX_MODULUS))
    calls = moduli if max(norms) > kernel.MAX_FACTOR else 1
    groups = min(order, ceil(1.2 * sum(map(log2, norms)) / log2(kernel.MAX_FACTOR)))
    per_term = 0.08 * order * calls + 0.33 * groups * moduli
    remainders = 100 * moduli**2
    return _SECONDS_PER_CALL * calls + _NANOSECOND * (remainders + (1 << order - 1) * per_term)


def _integers_cost(order: int, bits: int) -> float:
    digits = bits / 30
    return _NANOSECOND * (1 << order - 1) * (1000 + 150 * order + digits * min(digits, 2000))


def _by_residues(square: Square, bits: int, path: str, budget: Budget) -> int:
    moduli = coprime_moduli(bits, below=kernel.MAX_MODULUS)
    if max(_norms(square)) <= kernel.MAX_FACTOR:
        sums = kernel.residues(square, moduli, path, budget)
    else:
        tasks = [partial(kernel.residues, _reduced(square, m), [m], path) for m in moduli]
        sums = [total for (total,) in run_tasks(tasks, 0, budget)]
    residues = [
        total * pow(2, 1 - len(square), modulus)
        for total, modulus in zip(sums, moduli, strict=True)
    ]
    return reconstruct(residues, moduli)


def _reduced(square: Square, modulus: int) -> Square:
    """The residues nearest to zero, of which MAX_ORDER add up to at most MAX_FACTOR."""
    half = modulus // 2
    return [[(entry + half) % modulus - half for entry in row] for row in square]


def _by_integers(square: Square, budget: Budget) -> int:
    steps = 1 << len(square) - 1
    sums = [sum(column) for column in _transposed(square)]
    changes = [[-2 * entry for entry in row] for row in square]
    total = prod(sums)
    for step in range(1, steps):
        budget.tick(step / steps)
        row = (step & -step).bit_length() - 1
        sums = [old + change for old, change in zip(sums, changes[row], strict=True)]
        changes[row] = [-change for change in changes[row]]
        total += -prod(sums) if step % 2 else prod(sums)
    return total // steps
