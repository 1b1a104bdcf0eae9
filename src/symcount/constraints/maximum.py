"""The target is the greatest of the terms. A minimum is the maximum of the negated terms."""

from dataclasses import dataclass

from symcount.constraints.constraint import Functional
from symcount.constraints.domain import EMPTY, INFINITY, NOT_NEGATIVE, Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Term, Values


@dataclass(frozen=True)
class Maximum(Functional):
    terms: tuple[Term, ...]

    references = ("target", "terms")
    noun = "minimum or maximum"

    def value(self, values: Values) -> int | None:
        return max((term.value(values) for term in self.terms), default=None)

    def reach(self, store: Store) -> Domain:
        ends = zip(*map(store.bounds, self.terms), strict=True)
        return Domain.between(*map(max, ends)) if self.terms else EMPTY

    def is_total(self, store: Store) -> bool:
        return bool(self.terms)

    def encode(self, encoder: Encoder) -> None:
        for term in self.terms:
            encoder.require([encoder.sum_within([self.target, -term], NOT_NEGATIVE)])
        encoder.require([encoder.sum_within([t, -self.target], NOT_NEGATIVE) for t in self.terms])

    def tighten(self, store: Store) -> None:
        super().tighten(store)
        for term in self.terms:
            store.confine(term, -INFINITY, store.bounds(self.target)[1])
