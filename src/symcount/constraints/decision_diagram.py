"""Some conditions lead through a decision diagram to its accepting leaf."""

from collections.abc import Sequence
from dataclasses import dataclass

from symcount.constraints.constraint import Constraint
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.terms import Condition, Values

Levels = Sequence[Sequence[int]]
"""For each condition, the low and then the high child of each node, on the next level. Node 0
rejects. Node 1 is the root of the first level, and accepts after the last."""


@dataclass(frozen=True)
class DecisionDiagram(Constraint):
    conditions: tuple[Condition, ...]
    levels: Levels

    references = ("conditions",)
    noun = "decision diagram"

    def holds(self, values: Values) -> bool:
        node = 1
        for condition, children in zip(self.conditions, self.levels, strict=True):
            node = children[2 * node + condition.holds(values)]
        return node == 1

    def encode(self, encoder: Encoder) -> None:
        gates = encoder.gates
        accepts = [gates.any([]), gates.all([])]
        for condition, children in zip(self.conditions[::-1], self.levels[::-1], strict=True):
            high = encoder.literal(condition)
            accepts = [
                gates.any([gates.all([-high, accepts[a]]), gates.all([high, accepts[b]])])
                for a, b in zip(children[::2], children[1::2], strict=True)
            ]
        encoder.require([accepts[1]])
