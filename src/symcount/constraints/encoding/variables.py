"""An integer variable as literals: one for each value, or in binary where the domain is wide."""

from collections.abc import Iterator, Mapping

from symcount.constraints.domain import Domain
from symcount.constraints.encoding.gates import FALSE, TRUE, Bits, Gates
from symcount.support.errors import LimitError

_MOST_DIRECT = 2048
_MOST_LISTED = 200_000


class Variable:
    """The assignments of `own` that keep the clauses correspond one to one to the values."""

    def __init__(self, domain: Domain, gates: Gates, own: list[int] | None = None) -> None:
        self.domain = domain
        self.direct = (size := domain.size) <= _MOST_DIRECT
        self._gates = gates
        self._equals: dict[int, int] = {}
        if not self.direct:
            self.own = [gates.fresh() for _ in range((domain.high - domain.low).bit_length())]
            gates.clause([gates.inside(self.own, domain.preimage(1, domain.low))])
        elif size <= 2:
            self.own = own or [gates.fresh() for _ in range(size - 1)]
            highest = self.own[0] if self.own else TRUE
            self._equals = {domain.low: -highest} | {domain.high: highest}
        else:
            self.own = [gates.fresh() for _ in domain]
            self._equals = dict(zip(domain, self.own, strict=True))
            gates.clause(self.own)
            gates.at_most(1, self.own)

    def equals(self, value: int | None) -> int:
        if value is None:
            return FALSE
        if self.direct or value not in self.domain:
            return self._equals.get(value, FALSE)
        code = value - self.domain.low
        return self._gates.all(bit if code >> k & 1 else -bit for k, bit in enumerate(self.own))

    def within(self, values: Domain) -> int:
        inside = self.domain & values
        if inside.size == 1:
            return self.equals(inside.low)
        if 2 * inside.size > self.domain.size:
            return -self.within(~values)
        if self.direct:
            return self._gates.any(map(self.equals, inside))
        return self._gates.inside(self.own, inside.preimage(1, self.domain.low))

    def cases(self) -> Iterator[tuple[int, int]]:
        if self.direct:
            return iter(self._equals.items())
        if self.domain.size > _MOST_LISTED:
            raise LimitError(
                f"a domain of {self.domain.size:,} values is over the limit of "
                f"{_MOST_LISTED:,} for any but linear, element, min and max constraints"
            )
        return ((value, self.equals(value)) for value in self.domain)

    def bits(self) -> Bits:
        """Of the value less the lowest value."""
        if not self.direct:
            return self.own
        low = self.domain.low
        return [
            self._gates.any(x for value, x in self._equals.items() if value - low >> k & 1)
            for k in range((self.domain.high - low).bit_length())
        ]

    def decode(self, truths: Mapping[int, int]) -> int:
        """The value for which `own` has these truths."""
        if not self.direct:
            return self.domain.low + sum(truths[bit] << k for k, bit in enumerate(self.own))
        return next((v for v, x in self._equals.items() if truths.get(x)), self.domain.low)
