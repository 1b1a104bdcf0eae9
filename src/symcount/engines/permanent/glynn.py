"""Permanent of a matrix with no structure, by Glynn's formula in Gray-code order.

Idea: 2^(n-1) per(A) is the sum, over signs d with one of them fixed, of
prod_i d_i * prod_j (sum_i d_i a_ij). We take the cheapest of three exact ways to sum it:

- sieve: for small entries, shift the sums so that most terms vanish, and skip those in bulk;
- residues: for any entries, sum modulo several numbers in vector lanes;
- integers: for a few rows, sum in Python's own integers.

For a cluster, the code is cut into stretches, and the moduli of large entries are dealt out.

Cost: O(n 2^n) operations; for residues, so many for each 45 bits of the permanent.
Source: Glynn, "The permanent of a square matrix".

>>> matrix = Matrix([{0: 1, 1: 2}, {0: 3, 1: 4}], spare=[1, 1])
>>> prepare(matrix, Budget()).run(Budget()).count
10
"""

from functools import partial
from itertools import pairwise, product
from math import ceil, inf, log2, pi, prod, sqrt

from symcount._native import glynn as kernel
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.modular import (
    Square,
    coprime_moduli,
    permanent_bits,
    reconstruct,
)
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces, run_tasks, speedup
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

_Portion = tuple[int, int]
"""Which of how many equal stretches of the Gray code."""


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
        "sieve": sieve_cost(square, bits),
        "residues": _residues_cost(square, bits),
        "integers": _integers_cost(order, bits),
    }
    method = min(costs, key=costs.__getitem__)
    cost = costs[method]

    def run(budget: Budget) -> Tally:
        if method == "integers":
            return Tally(_by_integers(square, cost, budget) // excess, {"method": method})
        count = (_by_sieve if method == "sieve" else _by_residues)(square, bits, path, cost, budget)
        here = {"path": _vectors(path)} if pieces(cost, budget) == 1 else {}
        return Tally(count // excess, {"method": method, **here})

    return Job("glynn", run, cost, speedup=speedup(cost, budget))


def _transposed(square: Square) -> Square:
    return [list(column) for column in zip(*square, strict=True)]


def _norms(square: Square) -> list[int]:
    """For each column, a positive bound on its sum under any signs."""
    return [sum(map(abs, column)) or 1 for column in _transposed(square)]


def sieve_cost(square: Square, bits: int) -> float:
    """Takes subset sums to be normal; the power 0.65 is fitted to their correlation."""
    order = len(square)
    if order < kernel.SIEVE_ROWS or max(_norms(square)) > kernel.MAX_SIEVE_NORM:
        return inf
    variances = [sum(entry**2 for entry in column) / 4 for column in _transposed(square)]
    surviving = prod(1 - 1 / max(sqrt(2 * pi * variance), 2) for variance in variances)
    per_factor = prices.GLYNN_SIEVE_FACTOR * (1 if bits < 128 else 2)
    per_entry = prices.GLYNN_SIEVE_TEST + per_factor * surviving**0.65
    return prices.GLYNN_SIEVE_CALL + (1 << order) * order * per_entry


def _residues_cost(square: Square, bits: int) -> float:
    order, norms = len(square), _norms(square)
    if order <= kernel.LANE_ROWS:
        return inf
    moduli = ceil(bits / log2(kernel.MAX_MODULUS))
    calls = 1 if _small(square) else moduli
    groups = min(order, ceil(1.2 * sum(map(log2, norms)) / log2(kernel.MAX_FACTOR)))
    per_term = prices.GLYNN_SUM * order * calls + prices.GLYNN_FACTOR * groups * moduli
    remainders = prices.GLYNN_REMAINDER * moduli**2
    return prices.GLYNN_CALL * calls + remainders + (1 << order - 1) * per_term


def _integers_cost(order: int, bits: int) -> float:
    digits = bits / 30
    per_term = prices.GLYNN_BIG_TERM + prices.GLYNN_BIG_FACTOR * order
    return (1 << order - 1) * (per_term + prices.GLYNN_BIG_DIGIT * digits * min(digits, 2000))


def _vectors(path: str | None) -> str:
    """Each machine takes its own best, unless one is forced."""
    return path or kernel.vector_paths()[0]


def _portions(count: int) -> list[_Portion]:
    return [(index, count) for index in range(count)]


def _by_sieve(square: Square, bits: int, path: str | None, cost: float, budget: Budget) -> int:
    task = partial(_sieve_sum, square, kernel.shifts(square, budget), bits, path)
    tasks = [partial(task, portion) for portion in _portions(pieces(cost, budget))]
    bound = 1 << bits
    return (sum(run_tasks(tasks, cost, budget)) + bound) % (2 * bound) - bound


def _sieve_sum(
    square: Square,
    shifts: list[int],
    bits: int,
    path: str | None,
    portion: _Portion,
    budget: Budget,
) -> int:
    return kernel.sieve(square, bits, _vectors(path), budget, portion, shifts)


def _by_residues(square: Square, bits: int, path: str | None, cost: float, budget: Budget) -> int:
    moduli = coprime_moduli(bits, below=kernel.MAX_MODULUS)
    wanted = pieces(cost, budget)
    # Small entries are multiplied once for all moduli, so those stay together.
    groups = 1 if _small(square) else min(wanted, len(moduli))
    shares = list(product((moduli[k::groups] for k in range(groups)), _portions(wanted // groups)))
    tasks = [partial(_residue_sums, square, hand, path, portion) for hand, portion in shares]
    totals = dict.fromkeys(moduli, 0)
    for (hand, _), sums in zip(shares, run_tasks(tasks, cost, budget), strict=True):
        for modulus, total in zip(hand, sums, strict=True):
            totals[modulus] += total
    return reconstruct((totals[m] * pow(2, 1 - len(square), m) for m in moduli), moduli)


def _residue_sums(
    square: Square, moduli: list[int], path: str | None, portion: _Portion, budget: Budget
) -> list[int]:
    if _small(square):
        return kernel.residues(square, moduli, _vectors(path), budget, portion)

    def alone(modulus: int, budget: Budget) -> int:
        reduced = _reduced(square, modulus)
        return kernel.residues(reduced, [modulus], _vectors(path), budget, portion)[0]

    return run_tasks([partial(alone, modulus) for modulus in moduli], 0, budget)


def _small(square: Square) -> bool:
    return max(_norms(square)) <= kernel.MAX_FACTOR


def _reduced(square: Square, modulus: int) -> Square:
    """The residues nearest to zero, of which MAX_ORDER add up to at most MAX_FACTOR."""
    half = modulus // 2
    return [[(entry + half) % modulus - half for entry in row] for row in square]


def _by_integers(square: Square, cost: float, budget: Budget) -> int:
    steps = 1 << len(square) - 1
    count = min(pieces(cost, budget), steps)
    ends = [steps * index // count for index in range(count + 1)]
    tasks = [partial(_integer_sum, square, first, last) for first, last in pairwise(ends)]
    return sum(run_tasks(tasks, cost, budget)) // steps


def _integer_sum(square: Square, first: int, last: int, budget: Budget) -> int:
    code = first ^ first >> 1
    signed = [[-entry for entry in row] if code >> i & 1 else row for i, row in enumerate(square)]
    sums = [sum(column) for column in _transposed(signed)]
    changes = [[-2 * entry for entry in row] for row in signed]
    total = -prod(sums) if first % 2 else prod(sums)
    for step in range(first + 1, last):
        budget.tick((step - first) / (last - first))
        row = (step & -step).bit_length() - 1
        sums = [old + change for old, change in zip(sums, changes[row], strict=True)]
        changes[row] = [-change for change in changes[row]]
        total += -prod(sums) if step % 2 else prod(sums)
    return total
