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
    different vertices, for cycles, and for a free end."""
    required: frozenset[int] = frozenset()
    """The vertices that must be visited: all of them for Hamiltonian paths and cycles."""
    max_length: int | None = None
    """In edges."""
    by_length: bool = False
    """Whether the Tally must also have the count for each length."""
    start: int | None = None
    """Where paths with a free end begin. They end at any vertex, so the empty one is among them."""
    min_length: int = 0
    costs: Sequence[Number] = ()
    """For each edge, if their sum is limited. None is negative."""
    max_cost: Number | None = None

    @property
    def stays(self) -> bool:
        """Whether the two ends are one vertex."""
        return self.ends is not None and self.ends[0] == self.ends[1]

    def keeps_limits(self, edges: Sequence[int]) -> bool:
        """Whether a path of these edges has an allowed length and cost."""
        too_long = self.max_length is not None and len(edges) > self.max_length
        too_costly = self.max_cost is not None and sum(self.costs[e] for e in edges) > self.max_cost
        return len(edges) >= self.min_length and not (too_long or too_costly)

    def __str__(self) -> str:
        kind = "cycles" if self.cycles else "paths"
        ends = "" if self.cycles else f" between {'two ends' if self.ends else 'all pairs'}"
        if self.start is not None:
            ends = " with a free end"
        if self.required:
            kind = f"Hamiltonian {kind}" if len(self.required) == self.vertices else f"some {kind}"
        limits = [f"at least {several(self.min_length, 'edge')}"] if self.min_length else []
        if self.max_length is not None:
            limits.append(f"at most {several(self.max_length, 'edge')}")
        if self.max_cost is not None:
            limits.append("limited cost")
        if limits:
            kind += f" of {' and '.join(limits)}"
        edges = several(len(self.edges), "arc" if self.directed else "edge")
        return f"{kind}{ends}, in {several(self.vertices, 'vertex', 'vertices')} and {edges}"
