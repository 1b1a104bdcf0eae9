"""Families of partial orders, and two ways to write one as a DIMACS file."""

from collections.abc import Iterator
from itertools import combinations, permutations, product
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.encodings import Clauses
from symcount import Labelling


class Poset(NamedTuple):
    size: int
    arcs: list[tuple[int, int]]

    def labelling(self) -> Labelling:
        return Labelling(self.arcs, elements=range(self.size))


def complete_bipartite(side: int) -> Poset:
    return Poset(2 * side, list(product(range(side), range(side, 2 * side))))


def binary_tree(depth: int, root_first: bool) -> Poset:
    size = 2 ** (depth + 1) - 1
    down = [(node, 2 * node + child) for node in range(size // 2) for child in (1, 2)]
    return Poset(size, down if root_first else [(child, node) for node, child in down])


def sparse(size: int, degree: int) -> Poset:
    """Random arcs along a hidden ranking, `degree` at an element on average."""
    random = Random(0)
    candidates = list(combinations(random.sample(range(size), size), 2))
    return Poset(size, random.sample(candidates, size * degree // 2))


def two_levels(size: int) -> Poset:
    """A random fifth of the arcs of the complete bipartite order."""
    elements, candidates = complete_bipartite(size // 2)
    return Poset(elements, Random(0).sample(candidates, len(candidates) // 5))


def write_pairs(path: Path, order: Poset) -> Path:
    """A variable for each pair says which comes first; no three elements form a cycle."""
    pairs = list(combinations(range(order.size), 2))
    variables = {pair: variable for variable, pair in enumerate(pairs, 1)}

    def before(a: int, b: int) -> int:
        return variables[a, b] if a < b else -variables[b, a]

    def clauses() -> Clauses:
        yield from ([before(a, b)] for a, b in order.arcs)
        for a, b, c in permutations(range(order.size), 3):
            if a < min(b, c):
                yield [before(b, a), before(c, b), before(a, c)]

    return _write(path, len(pairs), clauses())


def write_positions(path: Path, order: Poset) -> Path:
    """A variable for each element and position: a permutation in which no arc points back."""
    size = order.size
    at = [range(element * size + 1, (element + 1) * size + 1) for element in range(size)]

    def clauses() -> Clauses:
        for line in [*at, *zip(*at, strict=True)]:
            yield list(line)
            yield from ([-a, -b] for a, b in combinations(line, 2))
        for (a, b), (early, late) in product(order.arcs, combinations(range(size), 2)):
            yield [-at[a][late], -at[b][early]]

    return _write(path, size * size, clauses())


def _write(path: Path, variables: int, clauses: Iterator[list[int]]) -> Path:
    lines = [f"{' '.join(map(str, clause))} 0\n" for clause in clauses]
    path.write_text(f"p cnf {variables} {len(lines)}\n{''.join(lines)}")
    return path
