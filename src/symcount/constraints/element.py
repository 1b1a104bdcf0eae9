"""The index is a position, from 0, and the term there equals the target."""

from dataclasses import dataclass

from symcount.constraints.constraint import Functional
from symcount.constraints.domain import ZERO, Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.encoding.gates import FALSE
from symcount.constraints.store import Store
from symcount.constraints.terms import Term, Values


@dataclass(frozen=True)
class Element(Functional):
    terms: tuple[Term, ...]
    index: Term

    references = ("target", "terms", "index")
    noun = "element constraint"

    def value(self, values: Values) -> int | None:
        index = self.index.value(values)
        return self.terms[index].value(values) if 0 <= index < len(self.terms) else None

    def reach(self, store: Store) -> Domain:
        low, high = store.bounds(self.index)
        return Domain.spanning(map(store.bounds, self.terms[max(low, 0) : max(high + 1, 0)]))

    def is_total(self, store: Store) -> bool:
        low, high = store.bounds(self.index)
        return low >= 0 and high < len(self.terms)

    def encode(self, encoder: Encoder) -> None:
        chosen = [encoder.equals(self.index, k) for k in range(len(self.terms))]
        encoder.require(chosen)
        for literal, term in zip(chosen, self.terms, strict=True):
            if literal == FALSE:
                continue
            if encoder.is_direct(term):
                for value, case in encoder.cases(term):
                    encoder.require([-literal, -case, encoder.equals(self.target, value)])
            else:
                encoder.require([-literal, encoder.sum_within([term, -self.target], ZERO)])

    def tighten(self, store: Store) -> None:
        store.confine(self.index, 0, len(self.terms) - 1)
        super().tighten(store)
