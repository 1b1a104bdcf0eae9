"""Replaces a few derived variables, and all their constraints, by one table on their neighbours."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache
from itertools import product
from math import prod
from operator import add, itemgetter

from symcount.engines.constraints.reductions.draft import Draft, Form, TooLarge
from symcount.engines.constraints.reductions.forms import Relation, Total
from symcount.support.graphs import components
from symcount.support.limits import step

_Row = tuple[int, ...]

_MOST_ROWS = 8_000
_FEW_ROWS = 64
_LONGEST_TABLE = 3
"""Variables, unless they have few rows."""
_MOST_FORMS = 40
_ALL_WORK = 600_000
"""Rows that are looked at, over all joins."""


class Joins:
    def __init__(self, draft: Draft) -> None:
        self._draft, self._work = draft, _ALL_WORK

    def clusters(self) -> list[list[int]]:
        """The variables that might go, by the parts that they form without the others."""
        inner = list(filter(self._might_go, self._draft.domains))
        parts = components([list(map(id, self._draft.holders[variable])) for variable in inner])
        return [[inner[place] for place in part] for part in parts]

    def _might_go(self, variable: int) -> bool:
        draft = self._draft
        hidden = variable in draft.derived or variable in draft.auxiliary
        return hidden and not draft.is_needed(variable) and bool(draft.holders[variable])

    def eliminate(self, variables: Iterable[int]) -> None:
        """If that is cheap, and keeps the count. The draft must be settled."""
        draft, inner = self._draft, list(filter(self._might_go, variables))
        forms = list(dict.fromkeys(form for each in inner for form in draft.holders[each]))
        if not 0 < len(forms) <= _MOST_FORMS or not all(
            isinstance(f, Total | Relation) for f in forms
        ):
            return
        outer = [
            v for v in dict.fromkeys(v for form in forms for v in form.scope) if v not in inner
        ]
        hidden = draft.auxiliary.issuperset(inner)
        if not hidden and not draft.auxiliary.isdisjoint(outer):
            return
        try:
            scope, rows = self._solutions(forms, outer)
        except TooLarge:
            return
        table = frozenset(map(_picker(outer, scope), rows))
        if hidden or len(table) == len(rows):
            for form in forms:
                draft.remove(form)
            for variable in inner:
                draft.forget(variable)
            draft.add(Relation(outer, table))

    def _solutions(self, forms: list[Form], outer: list[int]) -> tuple[list[int], Collection[_Row]]:
        if len(forms) == 1 and isinstance(only := forms[0], Relation):
            return list(only.variables), only.rows
        cells = self._cells(outer)
        if cells > (_MOST_ROWS if len(outer) <= _LONGEST_TABLE else _FEW_ROWS) or self._work < 0:
            raise TooLarge
        scope, waiting = list(outer), list(forms)
        rows = list(product(*(self._draft.domains[variable] for variable in outer)))
        while waiting:
            form = min(
                waiting, key=lambda each: self._cells([v for v in each.scope if v not in scope])
            )
            waiting.remove(form)
            new = [variable for variable in form.scope if variable not in scope]
            extensions = self._extensions(form, new, scope, rows)
            self._spend(len(rows))
            if sum(map(len, extensions)) > 2 * _MOST_ROWS:
                raise TooLarge
            rows = [row + more for row, each in zip(rows, extensions, strict=True) for more in each]
            scope += new
        return scope, rows

    def _extensions(
        self, form: Form, new: list[int], scope: list[int], rows: list[_Row]
    ) -> list[Sequence[_Row]]:
        """For each row, the values of the new variables with which it satisfies the constraint."""
        old = [variable for variable in form.scope if variable not in new]
        if isinstance(form, Relation):
            self._spend(len(form.rows))
            key, rest = _picker(old, form.variables), _picker(new, form.variables)
            matches = defaultdict(list)
            for row in form.rows:
                matches[key(row)].append(rest(row))
            return list(map(matches.__getitem__, map(_picker(old, scope), rows)))
        assert isinstance(form, Total)
        totals = _totals(form, old, scope, rows)
        if (cells := self._cells(new) * len(set(totals))) > 2 * _MOST_ROWS:
            raise TooLarge
        self._spend(cells)
        options = list(product(*(self._draft.domains[variable] for variable in new)))
        priced = list(zip(options, _totals(form, new, new, options), strict=True))
        allows = cache(form.allowed.__contains__)
        fitting = {t: [row for row, more in priced if allows(t + more)] for t in set(totals)}
        return list(map(fitting.__getitem__, totals))

    def _cells(self, variables: list[int]) -> int:
        return prod([len(self._draft.domains[variable]) for variable in variables])

    def _spend(self, rows: int) -> None:
        self._work -= rows
        step(rows // 2)


def _totals(form: Total, some: list[int], scope: list[int], rows: list[_Row]) -> list[int]:
    totals = [0] * len(rows)
    for variable in some:
        amount, k = form.summands[variable].get, scope.index(variable)
        totals = list(map(add, totals, [amount(row[k], 0) for row in rows]))
    return totals


def _picker(some: Sequence[int], scope: Sequence[int]) -> Callable[[_Row], _Row]:
    places = list(map(scope.index, some))
    if len(places) > 1:
        return itemgetter(*places)
    return itemgetter(slice(places[0], places[0] + 1) if places else slice(0))
