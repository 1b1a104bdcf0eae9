"""The number of conditions that hold is in a domain: a clause, at most one, a cardinality."""

from collections.abc import Iterable
from dataclasses import dataclass

from symcount.constraints.constraint import Constraint, Negatable
from symcount.constraints.domain import ONE, Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Condition, Values
from symcount.support.limits import metered


@dataclass(frozen=True)
class Among(Negatable):
    conditions: tuple[Condition, ...]
    counts: Domain

    references = ("conditions",)
    noun = "cardinality constraint"

    @classmethod
    def of_literals(cls, literals: Iterable[int], counts: Domain) -> "Among":
        return cls(tuple(map(Condition.of_literal, metered(literals))), counts)

    @classmethod
    def requiring(cls, condition: Condition) -> "Among":
        return cls((condition,), ONE)

    def holds(self, values: Values) -> bool:
        return sum(condition.holds(values) for condition in self.conditions) in self.counts

    def negated(self) -> "Among":
        return Among(self.conditions, ~self.counts)

    def encode(self, encoder: Encoder) -> None:
        encoder.require_count([encoder.literal(each) for each in self.conditions], self.counts)

    def simplified(self, store: Store) -> Constraint | bool:
        truths = [store.truth(condition) for condition in metered(self.conditions)]
        left = tuple([c for c, truth in zip(self.conditions, truths, strict=True) if truth is None])
        counts = self.counts.preimage(1, truths.count(True)).within(0, len(left))
        return bool(counts) and (counts.size > len(left) or Among(left, counts))

    def propagate(self, store: Store) -> None:
        if self.counts.size == 1 and self.counts.low in (0, len(self.conditions)):
            for condition in self.conditions:
                store.require(condition if self.counts.low else ~condition)

    def is_groups(self, store: Store) -> bool:
        return self.counts.high <= 1 or self.counts.low >= len(self.conditions) - 1
