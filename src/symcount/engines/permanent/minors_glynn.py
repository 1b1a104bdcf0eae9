"""All minors of a matrix with no structure, by the gradient of Glynn's formula.

Idea: a minor is the derivative of the permanent by an entry. The kernel differentiates Glynn's sum
by all entries at once, modulo enough numbers to fix the largest minor.

Cost: O(n 2^n) operations for each 43 bits of the minors.
Source: Glynn, "The permanent of a square matrix".

>>> ones = Matrix([dict.fromkeys(range(6), 1)] * 6, spare=[0] * 6)
>>> prepare(ones, Budget()).run(Budget())[0][0]
120
"""

from math import ceil, log2

from symcount._native import minors as kernel
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors_job import Minors, MinorsJob
from symcount.engines.permanent.modular import coprime_moduli, in_turn, permanent_bits, reconstruct
from symcount.limits import Budget

_SECONDS_PER_FACTOR = 1e-9
_SECONDS_PER_RESIDUE = 3e-6


def prepare(matrix: Matrix, budget: Budget) -> MinorsJob | None:
    order = matrix.width
    if not kernel.LANE_ROWS < order <= kernel.MAX_ORDER:
        return None
    square, excess = matrix.squared()
    # This bounds the permanent of the magnitudes, and so the minor of any non-zero entry.
    bits = permanent_bits(square)

    def run(budget: Budget) -> Minors:
        moduli = coprime_moduli(bits, below=kernel.MAX_MODULUS)
        residues = []
        for modulus, share in in_turn(moduli, budget):
            sums = kernel.glynn([[e % modulus for e in row] for row in square], modulus, share)
            halving = pow(2, 1 - order, modulus)
            residues.append([total * halving for total in sums])

        def minor(place: int) -> int:
            budget.tick()
            return reconstruct((each[place] for each in residues), moduli) // excess

        return [{j: minor(i * order + j) for j in row} for i, row in enumerate(matrix.rows)]

    each = _SECONDS_PER_FACTOR * order * 2 ** (order - 1) + _SECONDS_PER_RESIDUE * order**2
    return MinorsJob(run, each * ceil(bits / log2(kernel.MAX_MODULUS)))
