"""The ends of each chosen edge are chosen, and those edges join all chosen nodes, if any."""

from collections.abc import Sequence
from dataclasses import dataclass

from symcount.constraints.constraint import Constraint
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.terms import Condition, Values
from symcount.support.graphs import components


@dataclass(frozen=True)
class Connected(Constraint):
    nodes: tuple[Condition, ...]
    edges: tuple[tuple[int, int], ...]
    """Between places in `nodes`."""
    chosen: tuple[Condition, ...]

    references = ("nodes", "chosen")
    noun = "connectivity constraint"

    def holds(self, values: Values) -> bool:
        nodes = {place for place, node in enumerate(self.nodes) if node.holds(values)}
        edges = [e for e, each in zip(self.edges, self.chosen, strict=True) if each.holds(values)]
        pieces = components([*edges, *([node] for node in nodes)])
        return all(nodes.issuperset(edge) for edge in edges) and len(pieces) <= 1

    def encode(self, encoder: Encoder) -> None:
        nodes, arcs = list(map(encoder.literal, self.nodes)), []
        for (a, b), literal in zip(self.edges, map(encoder.literal, self.chosen), strict=True):
            encoder.require([-literal, nodes[a]])
            encoder.require([-literal, nodes[b]])
            arcs += [(a, b, literal), (b, a, literal)]
        require_reached(nodes, arcs, encoder)


def require_reached(
    nodes: Sequence[int], arcs: Sequence[tuple[int, int, int]], encoder: Encoder
) -> None:
    """Each node whose literal is true is reached from the first such, by true arcs."""
    gates = encoder.gates
    entering: list[list[tuple[int, int]]] = [[] for _ in nodes]
    for tail, head, literal in arcs:
        entering[head].append((tail, literal))
    reached = [gates.all([node, *(-other for other in nodes[:k])]) for k, node in enumerate(nodes)]
    for _ in nodes[1:]:
        reached = [
            gates.any([was, *(gates.all([reached[tail], x]) for tail, x in entering[node])])
            for node, was in enumerate(reached)
        ]
    for node, is_reached in zip(nodes, reached, strict=True):
        encoder.require([-node, is_reached])
