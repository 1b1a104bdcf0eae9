"""An odd number of conditions hold."""

from dataclasses import dataclass
from itertools import product
from math import prod

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint, Negatable
from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.store import Store
from symcount.constraints.terms import ALWAYS, Condition, Values

_LONGEST_PIECE = 4


@dataclass(frozen=True)
class Parity(Negatable):
    conditions: tuple[Condition, ...]

    references = ("conditions",)
    noun = "parity constraint"

    def holds(self, values: Values) -> bool:
        return sum(condition.holds(values) for condition in self.conditions) % 2 == 1

    def negated(self) -> "Parity":
        return Parity((*self.conditions, ALWAYS))

    def encode(self, encoder: Encoder) -> None:
        """In short pieces, each of which rules out its even assignments one by one."""
        rest = [encoder.literal(condition) for condition in self.conditions]
        while len(rest) > _LONGEST_PIECE:
            link = encoder.gates.fresh()
            for clause in _odd([-link, *(rest.pop() for _ in range(_LONGEST_PIECE - 1))]):
                encoder.gates.clause(clause)
            rest.append(link)
        for clause in _odd(rest):
            encoder.require(clause)

    def simplified(self, store: Store) -> Constraint | bool:
        truths = [store.truth(condition) for condition in self.conditions]
        left = [c for c, truth in zip(self.conditions, truths, strict=True) if truth is None]
        odd = truths.count(True) % 2 == 1
        if not left:
            return odd
        left[0] = ~left[0] if odd else left[0]
        return Parity(tuple(left)) if left[1:] else Among.requiring(left[0])


def _odd(literals: list[int]) -> list[list[int]]:
    return [
        [sign * literal for sign, literal in zip(signs, literals, strict=True)]
        for signs in product((1, -1), repeat=len(literals))
        if prod(signs) == 1
    ]
