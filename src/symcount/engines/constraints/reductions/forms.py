"""The constraints of a draft. What they hold may be shared, so it is replaced and never changed."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import lru_cache

from symcount.constraints.domain import Domain, Interval
from symcount.constraints.store import Conflict
from symcount.engines.constraints.reductions.draft import Draft, Form, Preimages, Values

Summand = Mapping[int, int]
"""What each value of a variable adds. One that is absent adds 0."""
Rows = frozenset[tuple[int, ...]]
Test = tuple[int, Values]

_FEW_ROWS = 2_000


def added(first: Summand, second: Summand) -> Summand:
    total = dict(first)
    for value, amount in second.items():
        total[value] = total.get(value, 0) + amount
    return total


def span(summand: Summand, values: Values) -> Interval:
    """Holds what these values add, and is no wider if the summand has no others."""
    amounts = summand.values()
    if summand.keys() >= values:
        return min(amounts), max(amounts)
    return min(0, 0, *amounts), max(0, 0, *amounts)


class Total(Form):
    """The summands add up to an allowed total."""

    def __init__(self, summands: Iterable[tuple[int, Summand]], allowed: Domain) -> None:
        self.summands: dict[int, Summand] = {}
        for variable, summand in summands:
            self._add(variable, summand)
        self.allowed = allowed
        self.spans: dict[int, Interval] = {}
        self.low = self.high = 0
        """With the spans, as they were when it was last cleaned."""

    @property
    def scope(self) -> Collection[int]:
        return self.summands

    def clean(self, draft: Draft) -> bool:
        low = high = settled = 0
        self.spans = {}
        for variable, summand in list(self.summands.items()):
            values = draft.domains[variable]
            if not values.issuperset(summand):
                summand = self.summands[variable] = {x: summand[x] for x in summand if x in values}
            least, most = span(summand, values)
            if least == most:
                settled += least
                del self.summands[variable], draft.holders[variable][self]
            else:
                self.spans[variable] = least, most
                low, high = low + least, high + most
        self.allowed = _clipped(self.allowed, settled, low, high)
        self.low, self.high = low, high
        if not self.allowed:
            raise Conflict
        if len(self.summands) == 1:
            [(variable, summand)] = self.summands.items()
            values = draft.domains[variable]
            draft.restrict(variable, [x for x in values if summand.get(x, 0) in self.allowed])
            return False
        return self.allowed.intervals[0] != (low, high)

    def prune(self, draft: Draft) -> None:
        rise, fall = self.allowed.high - self.low, self.high - self.allowed.low
        for variable, (least, most) in self.spans.items():
            if most - least > rise or most - least > fall:
                amount, values = self.summands[variable].get, draft.domains[variable]
                kept = [x for x in values if most - fall <= amount(x, 0) <= least + rise]
                draft.restrict(variable, kept)

    def substitute(self, gone: int, kept: int, preimages: Preimages) -> None:
        summand = self.summands.pop(gone)
        self._add(kept, {x: n for y, n in summand.items() if n for x in preimages.get(y, ())})

    def _add(self, variable: int, summand: Summand) -> None:
        known = self.summands.get(variable)
        self.summands[variable] = added(known, summand) if known else summand


@lru_cache(256)
def _clipped(allowed: Domain, settled: int, low: int, high: int) -> Domain:
    return allowed.preimage(1, settled).within(low, high)


class Relation(Form):
    """The values of the variables, of which none occurs twice, are one of the rows."""

    def __init__(self, variables: Sequence[int], rows: Rows) -> None:
        self.variables, self.rows = tuple(variables), rows

    @property
    def scope(self) -> Collection[int]:
        return self.variables

    def clean(self, draft: Draft) -> bool:
        domains = tuple([draft.domains[variable] for variable in self.variables])
        self.rows, columns = _within(self.rows, domains)
        if not self.rows:
            raise Conflict
        before, self.variables, cells = self.variables, (), 1
        for variable, column in zip(before, columns, strict=True):
            cells *= len(column)
            if len(column) > 1:
                self.variables += (variable,)
            else:
                del draft.holders[variable][self]
            draft.restrict(variable, column)
        return len(self.rows) < cells

    def prune(self, draft: Draft) -> None:
        """Cleaning has done that."""

    def can_substitute(self, gone: int, kept: int, preimages: Preimages) -> bool:
        if kept in self.variables:
            return True
        place = self.variables.index(gone)
        rows = sum([len(preimages.get(row[place], ())) for row in self.rows])
        return rows <= max(_FEW_ROWS, len(self.rows))

    def substitute(self, gone: int, kept: int, preimages: Preimages) -> None:
        k, old = self.variables.index(gone), self.variables
        if kept in old:
            image = {x: y for y, each in preimages.items() for x in each}
            j = old.index(kept)
            rows = [row[:k] + row[k + 1 :] for row in self.rows if image.get(row[j]) == row[k]]
            self.variables = old[:k] + old[k + 1 :]
        else:
            rows = [(*r[:k], x, *r[k + 1 :]) for r in self.rows for x in preimages.get(r[k], ())]
            self.variables = (*old[:k], kept, *old[k + 1 :])
        self.rows = frozenset(rows)


@lru_cache(64)
def _within(rows: Rows, domains: tuple[Values, ...]) -> tuple[Rows, list[Values]]:
    """The rows within the domains, less the constant columns; and the values of all columns."""
    columns = [frozenset(column) for column in zip(*rows, strict=True)]
    if lost := [k for k, column in enumerate(columns) if not column <= domains[k]]:
        left: Collection[tuple[int, ...]] = rows
        for k in lost:
            left = [row for row in left if row[k] in domains[k]]
        rows, columns = frozenset(left), [frozenset(column) for column in zip(*left, strict=True)]
    if len(varying := [k for k, column in enumerate(columns) if len(column) > 1]) < len(columns):
        rows = frozenset([tuple([row[k] for k in varying]) for row in rows])
    return rows, columns


class Joined(Form):
    """The chosen edges join all chosen nodes."""

    def __init__(
        self, nodes: list[Test], edges: Sequence[tuple[int, int]], chosen: list[Test]
    ) -> None:
        self.nodes, self.edges, self.chosen = nodes, edges, chosen
        self._tests: dict[int, list[tuple[list[Test], int]]] = {}
        for tests in (nodes, chosen):
            for place, (variable, _) in enumerate(tests):
                self._tests.setdefault(variable, []).append((tests, place))

    @property
    def scope(self) -> Collection[int]:
        return self._tests

    def clean(self, draft: Draft) -> bool:
        return len(self.nodes) > 1

    def prune(self, draft: Draft) -> None:
        """That is left to the engines."""

    def substitute(self, gone: int, kept: int, preimages: Preimages) -> None:
        for tests, place in self._tests[gone]:
            tests[place] = kept, frozenset(x for y in tests[place][1] for x in preimages.get(y, ()))
        self._tests.setdefault(kept, []).extend(self._tests.pop(gone))
