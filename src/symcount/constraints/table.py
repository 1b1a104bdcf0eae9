"""The terms' values are one of some rows or, if the table is negated, none of them."""

from dataclasses import dataclass

from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import Domain
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Term, Values


@dataclass(frozen=True)
class Table(Constraint):
    terms: tuple[Term, ...]
    rows: frozenset[tuple[int, ...]]
    negated: bool = False

    references = ("terms",)
    noun = "table"

    def holds(self, values: Values) -> bool:
        return (tuple([term.value(values) for term in self.terms]) in self.rows) != self.negated

    def encode(self, encoder: Encoder) -> None:
        matches = (list(map(encoder.equals, self.terms, row)) for row in sorted(self.rows))
        if self.negated:
            for literals in matches:
                encoder.require(-literal for literal in literals)
        else:
            encoder.require([encoder.gates.all(literals) for literals in matches])

    def tighten(self, store: Store) -> None:
        if not self.negated:
            for place, term in enumerate(self.terms):
                store.require(term.within(Domain.of({row[place] for row in self.rows})))
