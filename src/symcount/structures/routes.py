"""Paths or cycles in a graph with numbered vertices: the form that recognisers give."""

from collections.abc import Sequence
from dataclasses import dataclass

from symcount.numbers import Number


@dataclass(frozen=True)
class Routes:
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
        limit = f" of at most {self.max_length} edges" * (self.max_length is not None)
        edges = f"{len(self.edges)} {'arcs' if self.directed else 'edges'}"
        return f"{kind}{limit}{ends}, in {self.vertices} vertices and {edges}"
