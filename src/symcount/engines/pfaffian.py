"""Perfect matchings of a planar graph, as a Pfaffian.

Idea: the Pfaffian of the skew-symmetric matrix of weights has a term for each perfect matching.
The edges of a planar graph can be directed so that all terms get the same sign. That sign is the
one of the Pfaffian with all weights 1. We find a Pfaffian by sparse elimination modulo as many
primes as Hadamard's bound calls for.

Cost: about n^1.5 modular products for each 49 bits of the bound.
Source: Kasteleyn, "Dimer Statistics and Phase Transitions".

>>> k4 = {(0, 1): 2, (2, 3): -5, (0, 2): 1, (1, 3): 1, (0, 3): 1, (1, 2): 3}
>>> if_planar("planar", 4, k4).run(Budget()).count
-6
"""

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from math import ceil, log2

from symcount._native.planar import LANES, kasteleyn_signs, pfaffian_modulo
from symcount.engines.permanent.modular import reconstruct
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

Edges = dict[tuple[int, int], int]
"""The weight of each edge (u, v), where u < v."""

_PRIME_BITS = 49
FEW_VERTICES = 64
"""Up to here, the general engines count a planar graph as fast."""


def if_planar(engine: str, vertices: int, edges: Edges) -> Job | None:
    if len(edges) > 3 * vertices:
        return None
    ends = array("i", chain.from_iterable(edges))
    if (signs := kasteleyn_signs(vertices, ends)) is None:
        return None
    entries = [sign * weight for sign, weight in zip(signs, edges.values(), strict=True)]
    positive = all(weight > 0 for weight in edges.values())

    def run(budget: Budget) -> Tally:
        value = _pfaffian(vertices, ends, entries, budget)
        common_sign = value if positive else _pfaffian(vertices, ends, signs, budget)
        return Tally(-value if common_sign < 0 else value)

    matrices = [entries] if positive else [entries, signs]
    return Job(engine, run, sum(_cost(vertices, ends, matrix) for matrix in matrices))


def _pfaffian(vertices: int, ends: "array[int]", entries: Sequence[int], budget: Budget) -> int:
    kind = {entry: number for number, entry in enumerate(set(entries))}
    kinds = array("i", map(kind.__getitem__, entries))
    needed, supply = _primes_needed(vertices, ends, entries), _primes()
    residues: dict[int, int] = {}
    while missing := needed - len(residues):
        budget.tick(len(residues) / needed)
        primes = list(islice(supply, min(missing, LANES * budget.threads)))
        reduced = [[entry % prime for prime in primes] for entry in kind]
        found = pfaffian_modulo(vertices, ends, kinds, primes, reduced, budget)
        residues |= {p: r for p, r in zip(primes, found, strict=True) if r is not None}
    return reconstruct(residues.values(), residues)


def _primes() -> Iterator[int]:
    from gmpy2 import next_prime

    prime = 2**_PRIME_BITS
    while True:
        yield (prime := int(next_prime(prime)))


def _primes_needed(vertices: int, ends: Sequence[int], entries: Sequence[int]) -> int:
    """The Pfaffian's square is the determinant, which the product of the rows' lengths bounds."""
    squares = [0] * vertices
    for place, vertex in enumerate(ends):
        squares[vertex] += entries[place // 2] ** 2
    bits = sum(map(log2, filter(None, squares))) / 4
    return ceil((bits + 2) / _PRIME_BITS)  # One bit is for the sign, and one dwarfs the rounding.


def _cost(vertices: int, ends: Sequence[int], entries: Sequence[int]) -> float:
    primes = _primes_needed(vertices, ends, entries)
    batch: float = prices.PLANAR_VERTEX * vertices + prices.PLANAR_FILL * vertices**1.5
    each = prices.PLANAR_RESIDUE * (len(set(entries)) + primes)
    return ceil(primes / LANES) * batch + primes * each
