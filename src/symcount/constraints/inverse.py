"""`forward[i]` is j just if `backward[j]` is i, and all values are positions, from 0."""

from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass

from symcount.constraints.constraint import Constraint
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.encoding.gates import FALSE
from symcount.constraints.store import Store
from symcount.constraints.terms import Term, Values

Side = tuple[Term, ...]


@dataclass(frozen=True)
class Inverse(Constraint):
    forward: Side
    backward: Side

    references = ("forward", "backward")
    noun = "inverse constraint"

    def holds(self, values: Values) -> bool:
        return all(
            0 <= (j := term.value(values)) < len(other) and other[j].value(values) == i
            for side, other in self._both_ways()
            for i, term in enumerate(side)
        )

    def encode(self, encoder: Encoder) -> None:
        for side, other in self._both_ways():
            for i, term in enumerate(side):
                for j, literal in encoder.cases(term):
                    back = encoder.equals(other[j], i) if 0 <= j < len(other) else FALSE
                    encoder.require([-literal, back])

    def tighten(self, store: Store) -> None:
        for side, other in self._both_ways():
            for term in side:
                store.confine(term, 0, len(other) - 1)

    def determines(self, unknown: Set[int], store: Store) -> Iterable[int]:
        known = (all(t.variable not in unknown for t in side) for side, _ in self._both_ways())
        return unknown if any(known) else ()

    def is_groups(self, store: Store) -> bool:
        return True

    def _both_ways(self) -> Iterator[tuple[Side, Side]]:
        yield self.forward, self.backward
        yield self.backward, self.forward
