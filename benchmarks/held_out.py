"""Families on which the planner is judged. No price or rule may be tuned on them."""

from collections.abc import Callable
from itertools import combinations, pairwise, product
from math import dist, gcd
from random import Random
from typing import NamedTuple

from symcount import ExactCover, Labelling, Paths, Permanent


def coprime(n: int) -> Permanent:
    """The permutations of 1 to n that send each number to one that is coprime to it."""
    return Permanent([[int(gcd(i, j) == 1) for j in range(1, n + 1)] for i in range(1, n + 1)])


def circulant(n: int) -> Permanent:
    return Permanent([[int((j - i) % n in (0, 1, 3, 7, 12)) for j in range(n)] for i in range(n)])


def nearest_depots(n: int) -> Permanent:
    """Each of n customers in a square goes to its own depot, or to one of the 8 nearest."""
    rng = Random(0)
    depots = [(rng.random(), rng.random()) for _ in range(n)]
    near = [sorted(depots, key=lambda other: dist(depot, other))[:9] for depot in depots]
    return Permanent([[int(depot in row) for depot in depots] for row in near])


def progressions(n: int) -> ExactCover:
    """The partitions of 3n numbers into arithmetic progressions of three."""
    steps = product(range(3 * n), range(1, 3 * n))
    return ExactCover([[a, a + d, a + 2 * d] for a, d in steps if a + 2 * d < 3 * n])


def transversals(n: int) -> ExactCover:
    """Of the addition table modulo n."""
    cells = product(range(n), repeat=2)
    return ExactCover([[f"r{i}", f"c{j}", f"s{(i + j) % n}"] for i, j in cells])


def bricks(n: int) -> ExactCover:
    """A box of 3 x 4 x n, filled with bent bricks of three cubes."""
    box = list(product(range(n), range(4), range(3)))
    around = {cell: [other for other in box if dist(cell, other) == 1] for cell in box}
    return ExactCover(
        [[a, cell, b] for cell in box for a, b in combinations(around[cell], 2) if dist(a, b) < 2]
    )


def divisibility(n: int) -> Labelling:
    """The orders of 1 to n in which each number follows its divisors."""
    return Labelling([(a, b) for a, b in combinations(range(1, n + 1), 2) if b % a == 0])


def intervals(n: int) -> Labelling:
    """The rankings of n measurements, each of which is only known to lie in an interval."""
    rng = Random(0)
    starts = [rng.uniform(0, n) for _ in range(n)]
    ends = [start + rng.uniform(5, 25) for start in starts]
    pairs = product(range(n), repeat=2)
    return Labelling([(a, b) for a, b in pairs if ends[a] < starts[b]], elements=range(n))


def king_walks(n: int) -> Paths:
    """Between opposite corners of a board of 7 x n."""
    board = list(product(range(n), range(7)))
    return Paths([(a, b) for a, b in combinations(board, 2) if dist(a, b) < 2], board[0], board[-1])


def small_world(n: int) -> Paths:
    """Halfway round a ring with edges to the next two vertices, and n / 5 random shortcuts."""
    rng = Random(0)
    ring = [(v, (v + step) % n) for v in range(n) for step in (1, 2)]
    shortcuts = [(v, (v + rng.randrange(3, n - 2)) % n) for v in rng.sample(range(n), n // 5)]
    return Paths(ring + shortcuts, 0, n // 2)


def rulers(n: int) -> object:
    """The Golomb rulers with 8 marks and a length of at most n."""
    import cpmpy

    marks = cpmpy.intvar(0, n, shape=8)
    apart = cpmpy.AllDifferent([b - a for a, b in combinations(marks, 2)])
    return cpmpy.Model(marks[0] == 0, [a < b for a, b in pairwise(marks)], apart)


def multigrades(n: int) -> object:
    """The ways to halve 1 to n so that the halves have equal sums, and equal sums of squares."""
    import cpmpy

    taken = cpmpy.boolvar(shape=n)
    powers = ([k**power for k in range(1, n + 1)] for power in range(3))
    return cpmpy.Model([cpmpy.sum(taken * row) == sum(row) // 2 for row in powers])


class Family(NamedTuple):
    structure: str
    make: Callable[[int], object]
    size: int
    """At which a count takes about a second."""


FAMILIES = {
    "coprime permutations": Family("permanent", coprime, 72),
    "circulant matrix": Family("permanent", circulant, 70),
    "nearest depots": Family("permanent", nearest_depots, 120),
    "arithmetic progressions": Family("exact-cover", progressions, 12),
    "transversals": Family("exact-cover", transversals, 15),
    "bricks in a box": Family("exact-cover", bricks, 24),
    "divisibility order": Family("labelling", divisibility, 80),
    "interval order": Family("labelling", intervals, 60),
    "king's walks": Family("paths", king_walks, 60),
    "small world": Family("paths", small_world, 105),
    "Golomb rulers": Family("constraints", rulers, 40),
    "multigrades": Family("constraints", multigrades, 44),
}
