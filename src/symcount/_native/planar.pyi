from array import array
from collections.abc import Sequence

from symcount.support.limits import Budget

LANES: int
"""So many primes take the time of one."""

def kasteleyn_signs(vertices: int, ends: array[int], /) -> list[int] | None:
    """1 or -1 for each edge of a simple graph, or None if it is not planar.

    Edge e joins ends[2 e] and ends[2 e + 1], and keeps that direction if its sign is 1.
    """

def pfaffian_modulo(
    vertices: int,
    ends: array[int],
    kinds: array[int],
    primes: Sequence[int],
    weights: Sequence[Sequence[int]],
    with_gradient: bool,
    budget: Budget,
    /,
) -> list[list[int]]:
    """Modulo each odd prime below 2^50: the Pfaffian, and if asked its derivative by each entry.

    Modulo primes[k], the entry of edge e is weights[kinds[e]][k], which must be reduced.
    Its ends must rise. A prime that divides a pivot may get an empty list. So does one that
    divides the Pfaffian, if the gradient is asked for.
    """
