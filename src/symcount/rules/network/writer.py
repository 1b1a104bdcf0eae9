"""Writes sums and tables over a problem's terms and conditions into a draft.

A variable enters the draft when it is first needed. A wide one that only sums hold enters as its
binary digits. Whatever else is added is a function of the problem's variables.
"""

from collections.abc import Iterable, Sequence, Set
from copy import copy
from functools import cache

from symcount.constraints.domain import BOOLEAN, INFINITY, ZERO, Domain
from symcount.constraints.terms import Condition, Term
from symcount.engines.constraints.reductions.draft import Draft, TooLarge, Values
from symcount.engines.constraints.reductions.forms import Relation, Rows, Summand, Test, Total, span
from symcount.model.problem import COUNTED, Problem
from symcount.support.limits import step

Summands = list[tuple[int, Summand]]

_MOST_VALUES = 300_000
_MOST_CELLS = 8_000_000
"""Values, summands and rows in all."""
_TRUE = frozenset([1])


class Writer:
    def __init__(self, problem: Problem, in_digits: Set[int], derived: Set[int]) -> None:
        self.draft, self.problem = Draft(), problem
        self._in_digits, self._derived, self._projected = in_digits, derived, problem.projected
        self._numbers: dict[int, int] = {}
        self._digits: dict[int, list[int]] = {}
        self._guards: list[Test] = []
        self._cells = [0]
        self._explicit = cache(self._values_of)
        self._scaled = cache(self._scaled_values)
        self._passing = cache(self._passing_values)

    def only_if(self, conditions: Iterable[Condition]) -> "Writer":
        """A writer into the same draft, whose constraints hold only under these conditions too."""
        guarded = copy(self)
        guarded._guards = [*self._guards, *map(self.test, conditions)]
        return guarded

    @property
    def is_guarded(self) -> bool:
        return bool(self._guards)

    def spend(self, cells: int) -> None:
        self._cells[0] += cells
        step(cells // 8)
        if self._cells[0] > _MOST_CELLS:
            raise TooLarge

    def has(self, variable: int) -> bool:
        return variable in self._numbers or variable in self._digits

    def number(self, variable: int, values: Values | None = None) -> int:
        """Its number in the draft. If it is new there, it may be known to have only some values."""
        if variable not in self._numbers:
            if values is None:
                values = self._explicit(self.problem.domain(variable))
            number = self._numbers[variable] = self._declare(variable, values)
            if weights := self.problem.weights.get(variable):
                self.draft.weights[number] = dict(weights)
        return self._numbers[variable]

    def values(self, variable: int) -> Values:
        return self.draft.domains[self.number(variable)]

    def test(self, condition: Condition) -> Test:
        variable, allowed = condition
        if variable in self._in_digits:
            return self.flag(self.summands([Term(variable)]), allowed)
        return self.number(variable), self._passing(self.values(variable), allowed)

    def opposite(self, test: Test) -> Test:
        return test[0], self.draft.domains[test[0]] - test[1]

    def summands(self, terms: Iterable[Term]) -> Summands:
        found: Summands = []
        for variable, scale, offset in terms:
            if variable in self._in_digits:
                start = scale * self.problem.domain(variable).low + offset
                found.append((self.number(0), {0: start}))
                found += [(d, {1: scale << k}) for k, d in enumerate(self._digits_of(variable))]
            else:
                summand = self._scaled(self.values(variable), scale, offset)
                found.append((self.number(variable), summand))
        return found

    def counts(self, tests: Iterable[Test], weights: Iterable[int] | None = None) -> Summands:
        if weights is None:
            return [(variable, dict.fromkeys(values, 1)) for variable, values in tests]
        pairs = zip(tests, weights, strict=True)
        return [(variable, dict.fromkeys(values, weight)) for (variable, values), weight in pairs]

    def require(self, summands: Summands, allowed: Domain) -> None:
        """Each guard that fails lifts the total out of its range, to where all is allowed."""
        if self._guards:
            low, high = self._range(summands)
            failures = self.counts(
                map(self.opposite, self._guards), [high - low + 1] * len(self._guards)
            )
            summands = summands + failures
            allowed = allowed.within(low, high) | Domain.between(high + 1, INFINITY)
        self._add(summands, allowed)

    def reify(self, flag: Test, summands: Summands, allowed: Domain) -> None:
        self.require(*self._reified(flag, summands, allowed))

    def flag(self, summands: Summands, allowed: Domain) -> Test:
        """A new variable that tells whether the total is allowed, whatever the guards."""
        flag = self._fresh(self._explicit(BOOLEAN), [v for v, _ in summands]), _TRUE
        self._add(*self._reified(flag, summands, allowed))
        return flag

    def table(self, variables: Sequence[int], rows: Rows) -> None:
        """Over different variables of the problem. Under guards, a new variable tells the row."""
        scope = list(map(self.number, variables))
        if not self._guards:
            self.draft.add(Relation(scope, rows))
            return
        self.spend(len(rows) * len(scope))
        listed, none = sorted(rows), len(rows)
        row = self._fresh(frozenset(range(none + 1)), scope + [v for v, _ in self._guards])
        failures = self.counts(map(self.opposite, self._guards))
        self._add(*self._reified((row, frozenset(range(none))), failures, ZERO))
        for column, variable in enumerate(scope):
            pairs = [(place, each[column]) for place, each in enumerate(listed)]
            pairs += [(none, value) for value in self.draft.domains[variable]]
            self.draft.add(Relation([row, variable], frozenset(pairs)))

    def _reified(self, flag: Test, summands: Summands, allowed: Domain) -> tuple[Summands, Domain]:
        low, high = self._range(summands)
        lift = high - low + 1
        totals = (~allowed).within(low, high) | allowed.within(low, high).preimage(1, -lift)
        return summands + self.counts([flag], [lift]), totals

    def _range(self, summands: Summands) -> tuple[int, int]:
        spans = [span(summand, self.draft.domains[variable]) for variable, summand in summands]
        return sum([least for least, _ in spans]), sum([most for _, most in spans])

    def _add(self, summands: Summands, allowed: Domain) -> None:
        self.spend(sum([1 + len(summand) for _, summand in summands]))
        self.draft.add(Total(summands, allowed))

    def _declare(self, variable: int, values: Values) -> int:
        counted = self.problem.roles[variable] == COUNTED
        auxiliary = self._projected and not counted and variable > 0
        return self.draft.declare(values, variable, auxiliary, variable in self._derived)

    def _fresh(self, values: Values, inputs: Sequence[int]) -> int:
        place = max(map(self.draft.places.__getitem__, inputs), default=0)
        return self.draft.declare(values, place, not self.draft.auxiliary.isdisjoint(inputs), True)

    def _digits_of(self, variable: int) -> list[int]:
        if variable not in self._digits:
            domain = self.problem.domain(variable)
            places = range((domain.high - domain.low).bit_length())
            digits = [self._declare(variable, self._explicit(BOOLEAN)) for _ in places][::-1]
            self._digits[variable] = digits
            self._add(self.summands([Term(variable)]), domain)
        return self._digits[variable]

    def _values_of(self, domain: Domain) -> Values:
        if domain.size > _MOST_VALUES:
            raise TooLarge
        self.spend(domain.size)
        return frozenset(domain)

    @staticmethod
    def _scaled_values(values: Values, scale: int, offset: int) -> Summand:
        return {value: scale * value + offset for value in values}

    @staticmethod
    def _passing_values(values: Values, allowed: Domain) -> Values:
        if allowed.size < len(values):
            return values.intersection(allowed)
        return frozenset([value for value in values if value in allowed])
