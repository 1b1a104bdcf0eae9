"""No two terms are equal."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import combinations

from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import BOOLEAN, ZERO, Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Term, Values
from symcount.support.limits import metered


@dataclass(frozen=True)
class AllDifferent(Constraint):
    terms: tuple[Term, ...]

    references = ("terms",)
    noun = "AllDifferent"

    def holds(self, values: Values) -> bool:
        return len({term.value(values) for term in self.terms}) == len(self.terms)

    def encode(self, encoder: Encoder) -> None:
        if not all(map(encoder.is_direct, self.terms)):
            for a, b in combinations(self.terms, 2):
                encoder.require([encoder.sum_within([a, -b], ~ZERO)])
            return
        takers = defaultdict(list)
        for term in self.terms:
            for value, literal in encoder.cases(term):
                takers[value].append(literal)
        for literals in takers.values():
            encoder.require_count(literals, BOOLEAN)

    def simplified(self, store: Store) -> Constraint | bool:
        """The constants go once no other term can meet them."""
        taken, free = self._constants(), tuple([term for term in self.terms if term.variable])
        if taken.size + len(set(free)) < len(self.terms):
            return False
        if taken and any(store.truth(term.within(taken)) is not False for term in metered(free)):
            return self
        return len(free) < 2 or AllDifferent(free)

    def propagate(self, store: Store) -> None:
        if taken := self._constants():
            for term in metered(self.terms):
                if term.variable:
                    store.require(~term.within(taken))

    def is_groups(self, store: Store) -> bool:
        return True

    def _constants(self) -> Domain:
        return Domain.of(term.offset for term in self.terms if not term.variable)
