"""A condition, the flag, holds just if a constraint does."""

from collections.abc import Iterable, Set
from dataclasses import dataclass

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint, Formula, Negatable
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Condition, Values


@dataclass(frozen=True)
class Reified(Constraint):
    flag: Condition
    inner: Negatable

    references = ("flag", "inner")
    noun = "reified constraint"

    def holds(self, values: Values) -> bool:
        return self.flag.holds(values) == self.inner.holds(values)

    def encode(self, encoder: Encoder) -> None:
        self.inner.encode(encoder.only_if([self.flag]))
        self.inner.negated().encode(encoder.only_if([~self.flag]))

    def simplified(self, store: Store) -> Constraint | bool:
        if (truth := store.truth(self.flag)) is not None:
            return (self.inner if truth else self.inner.negated()).simplified(store)
        inner = self.inner.simplified(store)
        if isinstance(inner, bool):
            return Among.requiring(self.flag if inner else ~self.flag)
        assert isinstance(inner, Negatable)
        return Reified(self.flag, inner)

    def determines(self, unknown: Set[int], store: Store) -> Iterable[int]:
        return unknown if len(unknown) == 1 and self.formula(min(unknown), store) else ()

    def formula(self, variable: int, store: Store) -> Formula | None:
        if variable != self.flag.variable or variable in self.inner.variables:
            return None
        domain = store.domains[variable]
        true, false = domain & self.flag.values, domain - self.flag.values
        if true.size != 1 or false.size != 1:
            return None
        return lambda values: true.low if self.inner.holds(values) else false.low
