"""Writes sums and tables over a problem's terms and conditions into a draft.

A variable enters the draft when it is first needed. A wide one that only sums hold enters as its
digits. Whatever else is added is a function of the problem's variables.
"""

from collections.abc import Iterable, Sequence, Set
from copy import copy
from functools import cache, lru_cache

from symcount.constraints.decision_diagram import Levels
from symcount.constraints.domain import BOOLEAN, INFINITY, ZERO, Domain
from symcount.constraints.terms import Condition, Term
from symcount.engines.constraints.reductions.draft import Draft, TooLarge, Values
from symcount.engines.constraints.reductions.forms import Relation, Rows, Summand, Test, Total, span
from symcount.model.problem import COUNTED, Problem
from symcount.support.limits import step

Summands = list[tuple[int, Summand]]

MOST_VALUES = 300_000
_MOST_CELLS = 8_000_000
"""Values, summands and rows in all."""
_DIGIT_BITS = 4
_MOST_FACTOR_VALUES = 40
_TRUE = frozenset([1])


class Writer:
    def __init__(
        self, problem: Problem, in_digits: Set[int], derived: Set[int], multiplies: bool
    ) -> None:
        """Digits are binary, which suits a sweep, unless there are products of digits."""
        self.draft, self.problem = Draft(), problem
        self._in_digits, self._derived, self._projected = in_digits, derived, problem.projected
        self._digit_bits = _DIGIT_BITS if multiplies else 1
        self._products: dict[tuple[int, int], int] = {}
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

    def trace(self, variable: int) -> None:
        if variable in self._in_digits:
            offset, pieces = self._in_pieces(Term(variable))
        else:
            offset, pieces = 0, [(self.number(variable), 1)]
        for number, scale in pieces:
            amounts, offset = self._scaled(self.draft.domains[number], scale, offset), 0
            self.draft.traces.setdefault(number, []).append((variable, amounts))

    def values(self, variable: int) -> Values:
        return self.draft.domains[self.number(variable)]

    def test(self, condition: Condition) -> Test:
        variable, allowed = condition
        if variable in self._in_digits:
            return self.flag(self.summands([Term(variable)]), allowed)
        return self.number(variable), self._passing(self.values(variable), allowed)

    def guarded(self, test: Test) -> Test:
        """That the test passes, and all guards too."""
        if not self._guards:
            return test
        return self.flag(self.counts([test, *self._guards]), Domain.only(len(self._guards) + 1))

    def opposite(self, test: Test) -> Test:
        return test[0], self.draft.domains[test[0]] - test[1]

    def summands(self, terms: Iterable[Term]) -> Summands:
        found: Summands = []
        for variable, scale, offset in terms:
            if variable in self._in_digits:
                found += self._linear(*self._in_pieces(Term(variable, scale, offset)))
            else:
                summand = self._scaled(self.values(variable), scale, offset)
                found.append((self.number(variable), summand))
        return found

    def product(self, first: Term, second: Term) -> Summands:
        """By long multiplication."""
        (a, xs), (b, ys) = self._in_pieces(first), self._in_pieces(second)
        pieces = [(self._times(x, y), s * t) for x, s in xs for y, t in ys]
        return self._linear(
            a * b, pieces + [(x, s * b) for x, s in xs] + [(y, t * a) for y, t in ys]
        )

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

    def walk(self, conditions: Sequence[Condition], levels: Levels) -> Test:
        """That a decision diagram accepts. A new variable tells the node on each level."""
        node = self._fresh(_TRUE, [])
        for (variable, passing), children in zip(map(self.test, conditions), levels, strict=True):
            nodes, values = self.draft.domains[node], self.draft.domains[variable]
            rows = [(a, x, children[2 * a + (x in passing)]) for a in nodes for x in values]
            self.spend(len(rows))
            below = self._fresh(frozenset([row[-1] for row in rows]), [node, variable])
            self.draft.add(Relation([node, variable, below], frozenset(rows)))
            node = below
        return node, _TRUE & self.draft.domains[node]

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
        """Of its distance from its least value, lowest first. They stand for it, or beside it."""
        if variable not in self._digits:
            domain, bits = self.problem.domain(variable), self._digit_bits
            spread, mask = domain.high - domain.low, (1 << bits) - 1
            digits = self._digits[variable] = []
            for shift in reversed(range(0, spread.bit_length(), bits)):
                values = self._explicit(Domain.between(0, min(mask, spread >> shift)))
                if variable in self._in_digits:
                    digits.insert(0, self._declare(variable, values))
                else:
                    digits.insert(0, self._fresh(values, [number := self.number(variable)]))
                    rows = [(x, (x - domain.low) >> shift & mask) for x in self.values(variable)]
                    self.draft.add(Relation([number, digits[0]], frozenset(rows)))
            if variable in self._in_digits:
                self._add(self.summands([Term(variable)]), domain)
        return self._digits[variable]

    def _in_pieces(self, term: Term) -> tuple[int, list[tuple[int, int]]]:
        """A constant, and variables of few values, each with its coefficient."""
        variable, scale, offset = term
        if variable not in self._in_digits and len(self.values(variable)) <= _MOST_FACTOR_VALUES:
            return offset, [(self.number(variable), scale)]
        digits, low = enumerate(self._digits_of(variable)), self.problem.domain(variable).low
        return scale * low + offset, [(digit, scale << k * self._digit_bits) for k, digit in digits]

    def _linear(self, constant: int, pieces: Iterable[tuple[int, int]]) -> Summands:
        scaled = [(v, self._scaled(self.draft.domains[v], scale, 0)) for v, scale in pieces]
        return [(self.number(0), {0: constant}), *scaled]

    def _times(self, a: int, b: int) -> int:
        if (pair := (min(a, b), max(a, b))) not in self._products:
            xs, ys = (self.draft.domains[each] for each in pair)
            rows = frozenset((x, x * x) for x in xs) if a == b else _multiplication_table(xs, ys)
            self.spend(len(rows))
            result = self._products[pair] = self._fresh(frozenset(row[-1] for row in rows), pair)
            self.draft.add(Relation([*dict.fromkeys(pair), result], rows))
        return self._products[pair]

    def _values_of(self, domain: Domain) -> Values:
        if domain.size > MOST_VALUES:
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


@lru_cache(32)
def _multiplication_table(xs: Values, ys: Values) -> Rows:
    return frozenset((x, y, x * y) for x in xs for y in ys)
