"""A permanent from its residues: a bound on its size, moduli to cover that, and the way back.

Idea: if |per(A)| < 2^b, its residues by coprime moduli whose product reaches 2^(b+1) fix it.
The bound is the least of those by row sums and by Bregman's theorem, for rows and for columns.

Source: Bregman, "Some properties of nonnegative matrices and their permanents".

>>> moduli = coprime_moduli(permanent_bits([[3, -40], [5, 6]]), below=16)
>>> moduli, reconstruct([-182 % modulus for modulus in moduli], moduli)
([15, 13, 11], -182)
"""

from collections.abc import Iterable, Sequence
from math import ceil, factorial, gcd, log2

Square = list[list[int]]


def permanent_bits(square: Square) -> int:
    """A number b such that |per(square)| < 2^b."""
    bound = min(_log_bound(square), _log_bound(zip(*square, strict=True)))
    return ceil(bound) + 1  # The extra bit dwarfs the rounding of the logarithms.


def _log_bound(lines: Iterable[Sequence[int]]) -> float:
    by_sums = by_bregman = 0.0
    for line in lines:
        sizes = [abs(entry) for entry in line if entry]
        if not sizes:
            return 0
        by_sums += log2(sum(sizes))
        by_bregman += log2(max(sizes)) + log2(factorial(len(sizes))) / len(sizes)
    return min(by_sums, by_bregman)


def coprime_moduli(bits: int, below: int) -> list[int]:
    """Odd coprime numbers under a power of two, enough for `bits` bits and a sign."""
    moduli, product, candidate = [], 1, below - 1
    while product.bit_length() <= bits + 1:
        if gcd(product, candidate) == 1:
            moduli.append(candidate)
            product *= candidate
        candidate -= 2
    return moduli


def reconstruct(residues: Iterable[int], moduli: Iterable[int]) -> int:
    """The integer nearest to zero with these residues."""
    value, product = 0, 1
    for residue, modulus in zip(residues, moduli, strict=True):
        value += product * ((residue - value) * pow(product, -1, modulus) % modulus)
        product *= modulus
    return value - product if 2 * value > product else value
