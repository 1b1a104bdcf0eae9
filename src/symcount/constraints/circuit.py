"""Each node that an arc names has exactly one chosen arc in and one out. The chosen arcs other than
loops form one cycle, or there are none."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from symcount.constraints.among import Among
from symcount.constraints.connected import require_reached
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import ONE, Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Condition, Term, Values
from symcount.support.limits import metered


@dataclass(frozen=True)
class Circuit(Constraint):
    arcs: tuple[tuple[int, int], ...]
    chosen: tuple[Condition, ...]

    references = ("chosen",)
    noun = "circuit"

    @classmethod
    def of_successors(cls, successors: Sequence[Term], store: Store) -> list[Constraint]:
        """The constraints that each term is the next node, from 0, of one cycle through all."""
        nodes = Domain.between(0, len(successors) - 1)
        others = [nodes - Domain.only(tail) for tail in nodes]
        arcs = tuple(
            (tail, head)
            for tail, term in enumerate(successors)
            for head in metered(others[tail].within(*store.bounds(term)))
            if store.truth(term.equals(head)) is not False
        )
        circuit = cls(arcs, tuple([successors[tail].equals(head) for tail, head in arcs]))
        return [circuit, *map(Among.requiring, map(Term.within, successors, others))]

    @property
    def nodes(self) -> list[int]:
        return sorted({node for arc in self.arcs for node in arc})

    def holds(self, values: Values) -> bool:
        arcs = [arc for arc, each in zip(self.arcs, self.chosen, strict=True) if each.holds(values)]
        if not sorted(a for a, _ in arcs) == sorted(b for _, b in arcs) == self.nodes:
            return False
        after = {tail: head for tail, head in arcs if tail != head}
        node = min(after, default=0)
        while node in after:
            node = after.pop(node)
        return not after

    def encode(self, encoder: Encoder) -> None:
        place = {node: k for k, node in enumerate(self.nodes)}
        pairs = zip(self.arcs, map(encoder.literal, self.chosen), strict=True)
        arcs = [(place[tail], place[head], literal) for (tail, head), literal in pairs]
        leaving, entering, loops = (defaultdict[int, list[int]](list) for _ in range(3))
        for tail, head, literal in arcs:
            leaving[tail].append(literal)
            entering[head].append(literal)
            loops[tail] += [literal] * (tail == head)
        for node in place.values():
            encoder.require_count(leaving[node], ONE)
            encoder.require_count(entering[node], ONE)
        require_reached([-encoder.gates.any(loops[node]) for node in place.values()], arcs, encoder)
