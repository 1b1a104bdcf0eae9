"""Paths or cycles in a graph with numbered vertices: the form that recognisers give."""

from collections.abc import Sequence
from dataclasses import dataclass

from symcount.support.numbers import Number, several


@dataclass(frozen=True)
class NumberedPaths:
    """A sum over simple paths or simple cycles, each weighing the product of its edges' weights.

    A path or cycle is a set of edges, so an undirected one counts once and not once a direction.
    A loop is a cycle, and so are two parallel edges, or two opposite arcs.
    """

    vertices: int
    edges: Sequence[tuple[int, int]]
    weights: Sequence[Number]
    directed: bool = False
    cycles: bool = False
    ends: tuple[int, int] | None = None
    """From a vertex to itself there is one path, the empty one. None stands for all pairs of
    different vertices, and for cycles."""
    required: frozenset[int] = frozenset()
    """The vertices that must be visited: all of them for Hamiltonian paths and cycles."""
    max_length: int | None = None
    """In edges."""
    by_length: bool = False
    """Whether the Tally must also have the count for each length."""

    def __str__(self) -> str:
        kind = "cycles" if self.cycles else "paths"
        ends = "" if self.cycles else f" between {'two ends' if self.ends else 'all pairs'}"
        if self.required:
            kind = f"Hamiltonian {kind}" if len(self.required) == self.vertices else f"some {kind}"
        if self.max_length is not None:
            kind += f" of at most {several(self.max_length, 'edge')}"
        edges = several(len(self.edges), "arc" if self.directed else "edge")
        return f"{kind}{ends}, in {several(self.vertices, 'vertex', 'vertices')} and {edges}"
