"""The perfect matchings of a 0/1 matrix as a DIMACS file."""

from collections.abc import Callable, Iterator
from itertools import combinations, count
from itertools import pairwise as pairs
from pathlib import Path

from benchmarks.matrices import Matrix

Clauses = Iterator[list[int]]
AtMostOne = Callable[[list[int], Iterator[int]], Clauses]
"""Takes the literals, and a supply of fresh variables."""


def pairwise(literals: list[int], fresh: Iterator[int]) -> Clauses:
    return ([-a, -b] for a, b in combinations(literals, 2))


def seqcounter(literals: list[int], fresh: Iterator[int]) -> Clauses:
    """Sinz, "Towards an Optimal CNF Encoding of Boolean Cardinality Constraints"."""
    seen = [next(fresh) for _ in literals[1:]]
    yield from ([-literal, flag] for literal, flag in zip(literals, seen, strict=False))
    yield from ([-flag, following] for flag, following in pairs(seen))
    yield from ([-flag, -literal] for flag, literal in zip(seen, literals[1:], strict=True))


def write_matchings(path: Path, matrix: Matrix, at_most_one: AtMostOne = pairwise) -> Path:
    """A variable for each 1, and exactly one true in each row and each column."""

    def clauses(fresh: Iterator[int]) -> Clauses:
        rows = [[next(fresh) if entry else 0 for entry in row] for row in matrix]
        for line in [*rows, *zip(*rows, strict=True)]:
            literals = [variable for variable in line if variable]
            yield literals
            yield from at_most_one(literals, fresh)

    # Two passes keep the harness small, whose size Linux charges to the processes it starts.
    fresh = count(1)
    length = sum(1 for _ in clauses(fresh))
    with path.open("w") as file:
        print("p cnf", next(fresh) - 1, length, file=file)
        file.writelines(f"{' '.join(map(str, clause))} 0\n" for clause in clauses(count(1)))
    return path
