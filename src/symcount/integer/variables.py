"""Integer variables as literals: one for each value, or in binary where the domain is wide."""

from collections.abc import Iterator

from symcount.errors import LimitError
from symcount.integer.constraints import Fact, Term
from symcount.integer.domain import Domain
from symcount.integer.gates import FALSE, TRUE, Bits, Gates

_MOST_DIRECT = 2048
_MOST_LISTED = 200_000


class Variable:
    """The assignments of `own` that keep the clauses correspond one to one to the values."""

    def __init__(self, domain: Domain, gates: Gates) -> None:
        self.domain = domain
        self.direct = domain.size <= _MOST_DIRECT
        self._gates = gates
        self._equals: dict[int, int] = {}
        if not self.direct:
            self.own = [gates.fresh() for _ in range((domain.high - domain.low).bit_length())]
            gates.clause([gates.inside(self.own, domain.preimage(1, domain.low))])
        elif domain.size <= 2:
            self.own = [gates.fresh() for _ in range(domain.size - 1)]
            highest = self.own[0] if self.own else TRUE
            self._equals = {domain.low: -highest} | {domain.high: highest}
        else:
            self.own = [gates.fresh() for _ in domain]
            self._equals = dict(zip(domain, self.own, strict=True))
            gates.clause(self.own)
            gates.at_most_one(self.own)

    def equals(self, value: int) -> int:
        if self.direct or value not in self.domain:
            return self._equals.get(value, FALSE)
        code = value - self.domain.low
        return self._gates.all(bit if code >> k & 1 else -bit for k, bit in enumerate(self.own))

    def bits(self) -> Bits:
        """Of the value less the lowest value."""
        if not self.direct:
            return self.own
        low = self.domain.low
        return [
            self._gates.any(
                literal for value, literal in self._equals.items() if value - low >> k & 1
            )
            for k in range((self.domain.high - low).bit_length())
        ]


class Variables(list[Variable]):
    def holds(self, fact: Fact) -> int:
        return self[fact.variable].equals(fact.value)

    def equals(self, term: Term, value: int) -> int:
        if not term.scale:
            return TRUE if value == term.offset else FALSE
        inner, rest = divmod(value - term.offset, term.scale)
        return FALSE if rest else self[term.variable].equals(inner)

    def cases(self, term: Term) -> Iterator[tuple[int, int]]:
        """Values that the term can have, each with its literal. Exactly one literal is true."""
        variable = self[term.variable]
        if not term.scale:
            return iter([(term.offset, TRUE)])
        if variable.domain.size > _MOST_LISTED:
            raise LimitError(
                f"a domain of {variable.domain.size:,} values is over the limit of "
                f"{_MOST_LISTED:,} for any but linear, element, min and max constraints"
            )
        return ((term.at(value), variable.equals(value)) for value in variable.domain)
