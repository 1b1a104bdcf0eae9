"""What a constraint writes its clauses with."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy

from symcount.constraints.domain import BOOLEAN, ZERO, Domain
from symcount.constraints.encoding.gates import Gates
from symcount.constraints.encoding.sums import adders, sum_of_cases
from symcount.constraints.encoding.variables import Variable
from symcount.constraints.terms import Condition, Term


class Encoder:
    """Over the variables 1 to `variables`, which are Boolean unless they have `domains`.

    If all are Boolean, each keeps its number.
    """

    def __init__(self, variables: int, domains: Mapping[int, Domain]) -> None:
        self.gates = Gates(0 if domains else variables)
        self._variables = {
            variable: Variable(domains.get(variable, BOOLEAN) if variable else ZERO, self.gates)
            for variable in range(variables + 1 if domains else 1)
        }
        self._unless: list[int] = []

    def variable(self, variable: int) -> Variable:
        if variable not in self._variables:
            self._variables[variable] = Variable(BOOLEAN, self.gates, [variable])
        return self._variables[variable]

    def only_if(self, conditions: Iterable[Condition]) -> "Encoder":
        """An encoder whose requirements apply only where all these hold."""
        other = copy(self)
        other._unless = [*self._unless, *(-self.literal(each) for each in conditions)]
        return other

    def size(self, term: Term) -> int:
        return self.variable(term.variable).domain.size

    def is_direct(self, term: Term) -> bool:
        """Whether each of its values has a literal of its own."""
        return self.variable(term.variable).direct

    def literal(self, condition: Condition) -> int:
        return self.variable(condition.variable).within(condition.values)

    def equals(self, term: Term, value: int) -> int:
        inner, rest = divmod(value - term.offset, term.scale or 1)
        return self.variable(term.variable).equals(None if rest else inner)

    def cases(self, term: Term) -> Iterator[tuple[int, int]]:
        """The values that the term can have, each with its literal. Exactly one is true."""
        return ((term.at(value), x) for value, x in self.variable(term.variable).cases())

    def sum_within(self, terms: Sequence[Term], sums: Domain) -> int:
        if all(map(self.is_direct, terms)):
            return sum_of_cases([list(self.cases(term)) for term in terms], sums, self.gates)
        summands, constant = [], 0
        for term in terms:
            variable = self.variable(term.variable)
            constant += term.at(variable.domain.low)
            summands += [[(0, -x), (term.scale << k, x)] for k, x in enumerate(variable.bits())]
        return adders(summands, sums.preimage(1, constant), self.gates)

    def require(self, literals: Iterable[int]) -> None:
        """One of these is true."""
        self.gates.clause([*self._unless, *literals])

    def require_count(self, literals: list[int], counts: Domain) -> None:
        """Clauses and at-most-one constraints are written as such, so that lifting finds them."""
        size = len(literals)
        counts = counts.within(0, size)
        if len(counts.intervals) == 1:
            bounds = (counts.low, counts.high), (size - counts.high, size - counts.low)
            for sign, (least, most) in zip((1, -1), bounds, strict=True):
                if least <= 1 and (most == size or (most <= 1 and not self._unless)):
                    if least:
                        self.require(sign * literal for literal in literals)
                    if most < size:
                        self.gates.at_most(most, [sign * literal for literal in literals])
                    return
        self.require([sum_of_cases([[(0, -x), (1, x)] for x in literals], counts, self.gates)])
