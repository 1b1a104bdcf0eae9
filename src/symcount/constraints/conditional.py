"""A constraint that has to hold only where all of some conditions do."""

from dataclasses import dataclass

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Condition, Values


@dataclass(frozen=True)
class Conditional(Constraint):
    only_if: tuple[Condition, ...]
    inner: Constraint

    references = ("only_if", "inner")
    noun = "conditional constraint"

    def holds(self, values: Values) -> bool:
        return not all(each.holds(values) for each in self.only_if) or self.inner.holds(values)

    def encode(self, encoder: Encoder) -> None:
        self.inner.encode(encoder.only_if(self.only_if))

    def simplified(self, store: Store) -> Constraint | bool:
        truths = [store.truth(condition) for condition in self.only_if]
        if False in truths or (inner := self.inner.simplified(store)) is True:
            return True
        left = tuple([c for c, truth in zip(self.only_if, truths, strict=True) if truth is None])
        if not left:
            return inner
        if inner is False:
            return Among(left, Domain.between(0, len(left) - 1))
        return Conditional(left, inner)
