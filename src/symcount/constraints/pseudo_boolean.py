"""The weights of the conditions that hold add up to one of some sums: a load, a knapsack."""

from dataclasses import dataclass

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint, Negatable
from symcount.constraints.domain import Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.encoding.sums import sum_of_cases
from symcount.constraints.store import Store
from symcount.constraints.terms import Condition, Values


@dataclass(frozen=True)
class PseudoBoolean(Negatable):
    conditions: tuple[Condition, ...]
    weights: tuple[int, ...]
    sums: Domain

    references = ("conditions",)
    noun = "weighted sum"

    def holds(self, values: Values) -> bool:
        pairs = zip(self.conditions, self.weights, strict=True)
        return sum(weight for condition, weight in pairs if condition.holds(values)) in self.sums

    def negated(self) -> "PseudoBoolean":
        return PseudoBoolean(self.conditions, self.weights, ~self.sums)

    def encode(self, encoder: Encoder) -> None:
        pairs = zip(map(encoder.literal, self.conditions), self.weights, strict=True)
        summands = [[(0, -literal), (weight, literal)] for literal, weight in pairs]
        encoder.require([sum_of_cases(summands, self.sums, encoder.gates)])

    def simplified(self, store: Store) -> Constraint | bool:
        conditions, weights, settled = [], [], 0
        for condition, weight in zip(self.conditions, self.weights, strict=True):
            if (truth := store.truth(condition)) is None and weight:
                conditions.append(condition)
                weights.append(weight)
            settled += weight if truth else 0
        if len(set(weights)) <= 1:
            counts = self.sums.preimage(weights[0] if weights else 1, settled)
            return Among(tuple(conditions), counts).simplified(store)
        low, high = sum(w for w in weights if w < 0), sum(w for w in weights if w > 0)
        sums = self.sums.preimage(1, settled).within(low, high)
        always = sums.intervals == ((low, high),)
        return bool(sums) and (always or PseudoBoolean(tuple(conditions), tuple(weights), sums))
