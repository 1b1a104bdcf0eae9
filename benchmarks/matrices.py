"""Seeded 0/1 matrices.

Source of the families: Chakraborty, Shrotri and Vardi, "On Symbolic Approaches for Computing the
Matrix Permanent", section 5.3.
"""

import random
from collections.abc import Iterator
from itertools import permutations, product
from math import dist, isclose

Matrix = list[list[int]]

# The density of the starting row, the flips a row, and the sizes. The first two sizes are below
# the paper's range, so that the peers have counts to compare.
FAMILIES = {
    "dense": (1.0, 1.2, (6, 10, 30, 50, 70)),
    "similar": (0.8, 1.2, (6, 10, 40, 60, 80)),
    "sparse": (0.0, 4.3, (10, 20, 30, 40, 50)),
}


def paper_families(quick: bool) -> Iterator[tuple[str, Matrix]]:
    for family, (density, flips, sizes) in FAMILIES.items():
        for n in sizes[:1] if quick else sizes:
            yield family, flipped_rows(n, density, flips)
    if not quick:
        yield "fullerene", buckminsterfullerene()


def flipped_rows(n: int, density: float, flips: float, seed: int = 0) -> Matrix:
    """Copies of a random row, with flips * n entries flipped. It has a perfect matching."""
    rng = random.Random(f"{n} {density} {flips}" + "+" * seed)
    while True:
        ones = set(rng.sample(range(n), round(density * n)))
        flipped = set(rng.sample(range(n * n), round(flips * n)))
        matrix = [[int((j in ones) != (i * n + j in flipped)) for j in range(n)] for i in range(n)]
        if _has_perfect_matching(matrix):
            return matrix


def unstructured(n: int) -> Matrix:
    """Each entry is 1 with probability one half."""
    rng = random.Random(n)
    return [[rng.getrandbits(1) for _ in range(n)] for _ in range(n)]


def buckminsterfullerene() -> Matrix:
    """The adjacency matrix of C60: an icosahedron with each corner cut off.

    An atom is an edge of the icosahedron, seen from one end. It is bonded to the same edge seen
    from the other end, and to the two edges next to it around its own end.
    """
    golden = (1 + 5**0.5) / 2
    rectangle = [(0, a, b * golden) for a, b in product((-1, 1), repeat=2)]
    corners = [point[turn:] + point[:turn] for point in rectangle for turn in range(3)]
    atoms = [(p, q) for p, q in permutations(corners, 2) if isclose(dist(p, q), 2)]
    return [
        [int((p, q) == (s, r) or (p == r and (q, s) in atoms)) for r, s in atoms] for p, q in atoms
    ]


def _has_perfect_matching(matrix: Matrix) -> bool:
    owners: dict[int, int] = {}

    def augment(row: int, seen: set[int]) -> bool:
        for column, entry in enumerate(matrix[row]):
            if entry and column not in seen:
                seen.add(column)
                if column not in owners or augment(owners[column], seen):
                    owners[column] = row
                    return True
        return False

    return all(augment(row, set()) for row in range(len(matrix)))
