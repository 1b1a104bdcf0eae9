"""The target is the result of an operation on a few terms, such as their product."""

from dataclasses import dataclass
from itertools import product
from math import prod

from symcount.constraints.constraint import Functional
from symcount.constraints.domain import INTEGERS, Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.encoding.gates import FALSE
from symcount.constraints.operations import Operation
from symcount.constraints.store import Store
from symcount.constraints.terms import Term, Values
from symcount.support.errors import LimitError

_MOST_TABULATED = 1_000_000


@dataclass(frozen=True)
class Function(Functional):
    terms: tuple[Term, ...]
    operation: Operation

    references = ("target", "terms")

    @property
    def noun(self) -> str:  # type: ignore[override]
        return self.operation.name

    def value(self, values: Values) -> int | None:
        return self.operation.compute(*[term.value(values) for term in self.terms])

    def reach(self, store: Store) -> Domain:
        bounds = list(map(store.bounds, self.terms))
        if not all(Domain.between(*each).bounded for each in bounds):
            return INTEGERS
        return Domain.between(*self.operation.bounds(*bounds))

    def is_total(self, store: Store) -> bool:
        return self.operation.is_total(*map(store.bounds, self.terms))

    def encode(self, encoder: Encoder) -> None:
        scope = [Term(v) for v in dict.fromkeys(term.variable for term in self.terms)]
        if prod(map(encoder.size, scope)) > _MOST_TABULATED:
            raise LimitError(f"it is over the limit of {_MOST_TABULATED:,} combinations of values")
        for cases in product(*map(encoder.cases, scope)):
            result = self.value({t.variable: v for t, (v, _) in zip(scope, cases, strict=True)})
            follows = FALSE if result is None else encoder.equals(self.target, result)
            encoder.require([*(-literal for _, literal in cases), follows])
