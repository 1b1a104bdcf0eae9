"""A sum of terms is in a domain: an equation, an inequality, a disequality."""

from collections.abc import Iterable, Set
from dataclasses import dataclass
from itertools import product
from math import gcd, prod

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint, Formula, Negatable
from symcount.constraints.domain import Domain, Interval
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import Term, Values

_MOST_PAIRS = 20_000


@dataclass(frozen=True)
class Linear(Negatable):
    """Once simplified, it has at least two variables, each once, and no offsets."""

    terms: tuple[Term, ...]
    sums: Domain

    references = ("terms",)
    noun = "linear constraint"

    def holds(self, values: Values) -> bool:
        return sum(term.value(values) for term in self.terms) in self.sums

    def negated(self) -> "Linear":
        return Linear(self.terms, ~self.sums)

    def encode(self, encoder: Encoder) -> None:
        """A plain count of Booleans, or a pair, becomes clauses in which groups can be found."""
        terms, sizes = self.terms, [encoder.size(term) for term in self.terms]
        if len(terms) > 2 and set(sizes) == {2}:
            pairs = [sorted(encoder.cases(term)) for term in terms]
            if len(steps := {high - low for (low, _), (high, _) in pairs}) == 1:
                counts = self.sums.preimage(steps.pop(), sum(low for (low, _), _ in pairs))
                encoder.require_count([literal for _, (_, literal) in pairs], counts)
                return
        if len(terms) == 2 and prod(sizes) <= _MOST_PAIRS:
            for (a, x), (b, y) in product(*map(encoder.cases, terms)):
                if a + b not in self.sums:
                    encoder.require([-x, -y])
        else:
            encoder.require([encoder.sum_within(terms, self.sums)])

    def simplified(self, store: Store) -> Constraint | bool:
        scales: dict[int, int] = {}
        for variable, scale, _ in self.terms:
            scales[variable] = scales.get(variable, 0) + scale
        scales.pop(0, None)
        divisor = gcd(*scales.values()) or 1
        terms = tuple([Term(v, scale // divisor) for v, scale in scales.items() if scale])
        offset = sum([term.offset for term in self.terms])
        sums = self.sums.preimage(divisor, offset) if offset or divisor > 1 else self.sums
        if len(terms) == 1:
            return Among.requiring(terms[0].within(sums)).simplified(store)
        low, high = _bounds(terms, store)
        sums = sums.within(low, high)
        return bool(sums) and (sums.intervals == ((low, high),) or Linear(terms, sums))

    def propagate(self, store: Store) -> None:
        if len(self.terms) == 2 and self.sums.size == 1:
            kept, gone = sorted(self.terms, key=lambda term: -abs(term.scale))
            if abs(gone.scale) == 1:
                store.eliminate(gone.variable, kept.times(-gone.scale, self.sums.low * gone.scale))

    def tighten(self, store: Store) -> None:
        low, high = _bounds(self.terms, store)
        for term, (least, most) in [(term, store.bounds(term)) for term in self.terms]:
            store.confine(term, self.sums.low - (high - most), self.sums.high - (low - least))

    def determines(self, unknown: Set[int], store: Store) -> Iterable[int]:
        solvable = len(unknown) == 1 == self.sums.size and self._scale(min(unknown))
        return unknown if solvable else ()

    def formula(self, variable: int, store: Store) -> Formula | None:
        if self.sums.size != 1 or abs(scale := self._scale(variable)) != 1:
            return None
        others = [term for term in self.terms if term.variable != variable]
        total = self.sums.low - sum(t.offset for t in self.terms if t.variable == variable)
        low, high = _bounds(others, store)
        needed = Domain.between(total - high, total - low).preimage(scale, 0)
        if not needed <= store.domains[variable]:
            return None
        return lambda values: (total - sum(term.value(values) for term in others)) * scale

    def is_groups(self, store: Store) -> bool:
        low, high = _bounds(self.terms, store)
        return high - low == len(self.terms) and self.sums.high <= low + 1

    def _scale(self, variable: int) -> int:
        return sum(term.scale for term in self.terms if term.variable == variable)


def _bounds(terms: Iterable[Term], store: Store) -> Interval:
    low = high = 0
    for least, most in map(store.bounds, terms):
        low, high = low + least, high + most
    return low, high
