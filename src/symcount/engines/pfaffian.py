"""Perfect matchings of a planar graph, as a Pfaffian.

Idea: the Pfaffian of the skew-symmetric matrix of weights has a term for each perfect matching.
The edges of a planar graph can be directed so that all terms get the same sign. That sign is the
one of the Pfaffian with all weights 1. We find a Pfaffian by sparse elimination modulo as many
primes as Hadamard's bound calls for. Its gradient gives the edges' marginals.

Cost: about n^1.5 modular products for each 49 bits of the bound.
Source: Kasteleyn, "Dimer Statistics and Phase Transitions"; Kenyon, "Local statistics of lattice
dimers".

>>> k4 = if_planar(4, {(0, 1): 2, (2, 3): -5, (0, 2): 1, (1, 3): 1, (0, 3): 1, (1, 2): 3})
>>> k4.count(Budget()), k4.minors(Budget())
(-6, [-5, 2, 1, 1, 3, 1])
"""

from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, islice
from math import ceil, log2, prod
from operator import mul

from symcount._native.planar import LANES, kasteleyn_signs, pfaffian_modulo
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.limits import Budget

Edges = dict[tuple[int, int], int]
"""The weight of each edge (u, v), where u < v."""

FEW_VERTICES = 64
"""Up to here, the general engines count a planar graph as fast."""
_PRIME_BITS = 49


def if_planar(vertices: int, edges: Edges) -> "PlanarGraph | None":
    if len(edges) > 3 * vertices:  # By Euler's formula.
        return None
    ends = array("i", chain.from_iterable(edges))
    signs = kasteleyn_signs(vertices, ends)
    return None if signs is None else PlanarGraph(vertices, ends, signs, list(edges.values()))


class PlanarGraph:
    def __init__(
        self, vertices: int, ends: "array[int]", signs: list[int], weights: list[int]
    ) -> None:
        self._signs = signs
        self._weighted = _SkewMatrix(vertices, ends, list(map(mul, signs, weights)))
        positive = all(weight > 0 for weight in weights)
        self._positive = self._weighted if positive else _SkewMatrix(vertices, ends, signs)
        self.cost = sum(matrix.cost for matrix in {self._weighted, self._positive})

    def job(self, engine: str) -> Job:
        return Job(engine, lambda budget: Tally(self.count(budget)), self.cost)

    def count(self, budget: Budget) -> int:
        return self._common_sign(budget) * self._weighted.pfaffian(budget)

    def minors(self, budget: Budget) -> list[int]:
        """For each edge, the count without its two vertices. The count must not be 0."""
        common, gradient = self._common_sign(budget), self._weighted.gradient(budget)
        return [common * sign * value for sign, value in zip(self._signs, gradient, strict=True)]

    def _common_sign(self, budget: Budget) -> int:
        return -1 if self._positive.pfaffian(budget) < 0 else 1


class _SkewMatrix:
    def __init__(self, order: int, ends: "array[int]", entries: Sequence[int]) -> None:
        self._order, self._ends = order, ends
        self._distinct = {entry: kind for kind, entry in enumerate(set(entries))}
        self._kinds = array("i", map(self._distinct.__getitem__, entries))
        self._needed = _primes_needed(order, ends, entries)
        self._pfaffian: int | None = None

    @property
    def cost(self) -> float:
        fill: float = len(self._kinds) ** 2 / max(self._order, 1) ** 0.5
        batch = prices.PLANAR_VERTEX * self._order + prices.PLANAR_FILL * fill
        each = prices.PLANAR_RESIDUE * (len(self._distinct) + self._needed)
        return ceil(self._needed / LANES) * batch + self._needed * each

    def pfaffian(self, budget: Budget) -> int:
        if self._pfaffian is None:
            (self._pfaffian,) = self._solve(budget, with_gradient=False)
        return self._pfaffian

    def gradient(self, budget: Budget) -> list[int]:
        if not self.pfaffian(budget):
            raise ZeroDivisionError("a singular matrix has no inverse")
        return self._solve(budget, with_gradient=True)[1:]

    def _solve(self, budget: Budget, with_gradient: bool) -> list[int]:
        residues: dict[int, list[int]] = {}
        supply = _primes()
        while missing := self._needed - len(residues):
            budget.tick(len(residues) / self._needed)
            primes = list(islice(supply, min(missing, LANES * budget.threads)))
            reduced = [[entry % prime for prime in primes] for entry in self._distinct]
            found = pfaffian_modulo(
                self._order, self._ends, self._kinds, primes, reduced, with_gradient, budget
            )
            residues |= {prime: own for prime, own in zip(primes, found, strict=True) if own}
        return list(_reconstructed(residues, budget))


def _primes() -> Iterator[int]:
    from gmpy2 import next_prime

    prime = 2**_PRIME_BITS
    while True:
        yield (prime := int(next_prime(prime)))


def _primes_needed(order: int, ends: Sequence[int], entries: Sequence[int]) -> int:
    """A Pfaffian's square is the determinant, which the product of the rows' lengths bounds."""
    squares = [0] * order
    for place, vertex in enumerate(ends):
        squares[vertex] += entries[place // 2] ** 2
    bits = sum(map(log2, filter(None, squares))) / 4
    return ceil((bits + 2) / _PRIME_BITS)  # One bit is for the sign, and one dwarfs the rounding.


def _reconstructed(residues: dict[int, list[int]], budget: Budget) -> Iterator[int]:
    """The integers nearest to zero that have these residues, by prime."""
    modulus, units = prod(residues), []
    for prime in residues:
        budget.tick()
        others = modulus // prime
        units.append(others * pow(others, -1, prime))
    half = modulus // 2
    for own in zip(*residues.values(), strict=True):
        budget.tick()
        yield (sum(map(mul, own, units)) + half) % modulus - half
