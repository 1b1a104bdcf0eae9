"""The form in which path engines see a graph: whole weights, and no loops."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class PathProblem:
    """A sum over simple paths or simple cycles, each weighing the product of its edges' weights.

    A path or cycle is a set of at least one edge. Edges may be parallel, and two parallel edges or
    two opposite arcs are a cycle.
    """

    vertices: int
    edges: Sequence[tuple[int, int]]
    weights: Sequence[int]
    lengths: Sequence[int]
    """At least 1 each. An edge is longer where it stands for a chain."""
    directed: bool = False
    cycles: bool = False
    ends: tuple[int, int] | None = None
    """Two different vertices. None stands for all pairs, and for cycles."""
    required: frozenset[int] = frozenset()
    """The vertices that must be visited."""
    max_length: int | None = None
    by_length: bool = False
    """Whether the Tally must have `by_length`."""
    origins: Sequence[Sequence[int]] = ()
    """Only for questions: the edges of the input that each edge stands for."""
    unit: int = 1
    """Only for questions: a weight is to be divided by this for each step of its edge."""

    @property
    def graded(self) -> bool:
        """Whether lengths matter."""
        return self.by_length or self.max_length is not None

    def admits(self, length: int) -> bool:
        return self.max_length is None or length <= self.max_length
