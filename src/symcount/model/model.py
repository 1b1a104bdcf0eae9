"""The one form into which every reader and adapter puts a problem."""

from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

from symcount.numbers import Number

Clauses: TypeAlias = "array[int]"
"""DIMACS literals in one flat array, each clause closed by a 0."""


def pack(clauses: Iterable[Iterable[int]]) -> Clauses:
    flat = array("i")
    for clause in clauses:
        flat.fromlist([*clause, 0])
    return flat


def unpack(clauses: Clauses) -> Iterator[list[int]]:
    start = 0
    while start < len(clauses):
        end = clauses.index(0, start)
        yield clauses[start:end].tolist()
        start = end + 1


@dataclass(frozen=True)
class Model:
    """Clauses over the variables 1 to `variables`.

    Its count is the sum, over the assignments of the counted variables that extend to a solution,
    of the product of their literals' weights.
    """

    clauses: Clauses
    counted: bytes
    """`counted[v]` is 1 for a counted variable and 0 for an auxiliary one. `counted[0]` is 0."""
    weights: Mapping[int, Number] = field(default_factory=dict)
    """By literal, for counted variables only. A literal that is absent weighs 1."""
    determined: bool = False
    """Whether the counted variables are known to fix the auxiliary ones in every solution."""
    merged: bytes = b""
    """If not empty, 1 for each variable that stands for others too. Only a hint to recognisers."""
    names: Sequence[int] = ()
    """For a part that was split off: at v - 1, the number that its variable v had before."""
    factor: Number = 1
    """Multiplies the count."""

    @property
    def variables(self) -> int:
        return len(self.counted) - 1

    @property
    def projected(self) -> bool:
        """Whether a count over all variables could differ from this model's."""
        return not self.determined and self.counted.count(1) < self.variables

    def weight(self, literal: int) -> Number:
        return self.weights.get(literal, 1)

    def __str__(self) -> str:
        return f"{self.variables} variables in {self.clauses.count(0)} clauses"
