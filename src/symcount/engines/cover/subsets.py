"""Exact covers of few items by subset convolution, however many options there are.

Idea: keep the weight of the covers of each set of the first k items. A cover of a set with item k
is an option whose last item is k, beside a cover of the rest: a subset convolution. Summed over
subsets and kept apart by size, that is a product of polynomials for each set. The arithmetic is
modulo 2^64, and modulo as many primes beside it as the size of the count needs.

Cost: 2^n n^2 steps for each modulus, and 2^n n / 2 words, for n items.
Source: Björklund, Husfeldt, Kaski and Koivisto, "Fourier meets Möbius: fast subset convolution".

>>> blocks = [[0], [1], [2], [0, 1], [0, 2], [1, 2], [0, 1, 2]]
>>> prepare(CoverProblem(3, 3, blocks, weights=[1] * 7), Budget()).run(Budget()).count
5
"""

from collections import Counter
from math import comb, inf
from typing import Any

from symcount.engines.cover.problem import CoverProblem
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

_MOST_ITEMS = 28
_WORD = 2**64
_PRIME_BITS = 28
"""A sum of `_MOST_ITEMS` products of residues fits in 63 bits."""


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    items = problem.items

    def run(budget: Budget) -> Tally:
        if problem.colours or items > _MOST_ITEMS:
            raise LimitError(f"the engine subsets takes up to {_MOST_ITEMS} items, and no colours")
        if _bytes(items) > budget.memory:
            raise budget.out_of_memory()
        return Tally(_count(_weights_by_set(problem), items, budget))

    if problem.colours or items > _MOST_ITEMS or _bytes(items) > budget.memory:
        return Job("subsets", run, inf)
    sizes = list(map(len, problem.options))
    heaviest = max(map(abs, problem.weights), default=1)
    bits = _bound(dict.fromkeys(sizes, heaviest), items).bit_length()
    moduli = 1 + max(0, bits - 63 + _PRIME_BITS - 1) // _PRIME_BITS
    # It runs on one thread, and estimates are compared as if all ran on all.
    steps = moduli * 2**items * items**2 * budget.threads
    return Job("subsets", run, prices.SUBSETS_START + prices.SUBSETS_STEP * steps)


def _bytes(items: int) -> int:
    return 6 * (items + 4) << items


def _weights_by_set(problem: CoverProblem) -> dict[int, int]:
    """A secondary item that is left is an option by itself."""
    bits = [1 << item for item in range(problem.items)]
    weights = Counter(bits[problem.primary :])
    for option, weight in zip(problem.options, problem.weights, strict=True):
        weights[sum(map(bits.__getitem__, option))] += weight
    return weights


def _bound(heaviest: dict[int, int], items: int) -> int:
    """On the count, if every set of each size were an option of the weight given for that size."""
    bounds = [1]
    for n in range(1, items + 1):
        sizes = (size for size in heaviest if size <= n)
        bounds.append(sum(comb(n - 1, s - 1) * heaviest[s] * bounds[n - s] for s in sizes))
    return bounds[items]


def _count(weights: dict[int, int], items: int, budget: Budget) -> int:
    from gmpy2 import next_prime

    if not items:
        return 1
    heaviest = {members.bit_count(): abs(w) for members, w in sorted(weights.items(), key=_heft)}
    bound = _bound(heaviest, items)
    count, modulus, prime = _residue(weights, items, _WORD, budget), _WORD, 2**_PRIME_BITS
    while modulus <= 2 * bound:
        prime = int(next_prime(prime))
        lack = _residue(weights, items, prime, budget) - count
        count += modulus * (lack * pow(modulus, -1, prime) % prime)
        modulus *= prime
    return count - modulus if count > bound else count


def _heft(entry: tuple[int, int]) -> int:
    return abs(entry[1])


def _residue(weights: dict[int, int], items: int, modulus: int, budget: Budget) -> int:
    import numpy as np

    options = np.zeros(1 << items, np.uint64)
    options[list(weights)] = np.array([w % modulus for w in weights.values()], np.uint64)
    covers = np.ones(1, np.uint64)
    for item in range(items - 1):
        ending_here = options[1 << item : 2 << item]
        covers = np.concatenate([covers, _convolution(ending_here, covers, modulus, budget)])
    # With the last item, only the set of all is wanted.
    return int(_reduced(options[len(covers) :] * covers[::-1], modulus).sum()) % modulus


def _convolution(first: Any, second: Any, modulus: int, budget: Budget) -> Any:
    """For each set, the sum of `first` of a subset times `second` of the rest."""
    import numpy as np

    sizes = np.bitwise_count(np.arange(len(first)))
    ranks = range(len(first).bit_length())

    def summed(values: Any, size: int) -> Any:
        budget.tick()
        return _reduced(_over_subsets(values * (sizes == size), np.add), modulus)

    left = {size: summed(first, size) for size in np.unique(sizes[first != 0]).tolist()}
    right = [summed(second, size) for size in ranks]
    result = np.zeros_like(first)
    for rank in ranks:
        budget.tick()
        products = np.zeros_like(first)
        for size in left.keys() & range(rank + 1):
            products += left[size] * right[rank - size]
        signed = _over_subsets(_reduced(products, modulus), np.subtract).view(np.int64)
        np.copyto(result, _reduced(signed, modulus).view(np.uint64), where=sizes == rank)
    return result


def _over_subsets(values: Any, operation: Any) -> Any:
    """In place: the zeta transform with addition, and its inverse with subtraction."""
    for item in range(len(values).bit_length() - 1):
        halves = values.reshape(-1, 2, 1 << item)
        # NumPy is slow on short rows, so those go by columns.
        operation(halves[:, 1], halves[:, 0], out=halves[:, 1], order="F" if item < 3 else "C")
    return values


def _reduced(values: Any, modulus: int) -> Any:
    return values if modulus == _WORD else values % modulus
