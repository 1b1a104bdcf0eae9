"""The planner's choice beside the sweep, on graphs that are planar or nearly complete.

The fullerenes are the icosahedral ones with 20 k^2 atoms.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import networkx as nx

from benchmarks.covers import dominoes
from benchmarks.harness import Instance
from benchmarks.programs import ours
from symcount import ExactCover

TITLE = "Perfect matchings"
TIMEOUT = 3
PROGRAMS = [ours("default"), ours("cover-frontier", engine="cover-frontier")]


def fullerene(k: int) -> list[list[int]]:
    """The dual of an icosahedron whose faces are cut into k^2 triangles each."""
    faces = nx.find_cliques(nx.icosahedral_graph())
    triangles = []
    for a, b, c in faces:
        point = {
            (i, j): frozenset((+Counter({a: i, b: j, c: k - i - j})).items())
            for i in range(k + 1)
            for j in range(k + 1 - i)
        }
        for i, j in point:
            for corner in (i, j), (i + 1, j + 1):
                if i + j < k and corner in point:
                    triangles.append((point[corner], point[i + 1, j], point[i, j + 1]))
    bonds = defaultdict(list)
    for atom, triangle in enumerate(triangles):
        for side in combinations(triangle, 2):
            bonds[frozenset(side)].append(atom)
    return list(bonds.values())


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    for side in (10,) if quick else (20, 40, 100):
        yield Instance("dominoes", f"{side} x {side}", ExactCover(dominoes(side)))
    for k in (2,) if quick else (3, 5, 20):
        yield Instance("fullerene", f"C{20 * k * k}", ExactCover(fullerene(k)))
    for n in (14,) if quick else (24, 200):
        edges = [(u, v) for u, v in combinations(range(n), 2) if v > u + 1]
        yield Instance("complement of a path", f"n = {n}", ExactCover(edges))
