"""Makes a draft into networks that share no variable, and whose weights are whole."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cache
from math import gcd

from symcount.engines.constraints.reductions.draft import Draft, Form, TooLarge, Values
from symcount.engines.constraints.reductions.forms import Joined, Relation, Rows, Total
from symcount.structures.network import (
    LARGEST_SUM,
    Connected,
    Group,
    Network,
    Sum,
    Table,
    Test,
    Traced,
    View,
)
from symcount.support.graphs import components
from symcount.support.limits import metered, step
from symcount.support.numbers import Number, common_denominator, lowest, product

_Amounts = tuple[tuple[tuple[int, ...], ...], tuple[tuple[int, int], ...]]
"""The terms of a sum, and its allowed totals."""


def networks(draft: Draft) -> tuple[Number, list[Network]]:
    """The draft's count is the number times those of the networks."""
    numbering = _Numbering(draft)
    factors, weights = [numbering.scale], numbering.weights
    factors += [sum(weights[v]) if v in weights else len(draft.domains[v]) for v in _free(draft)]
    return lowest(product(factors)), [numbering.network(*part) for part in _parts(draft)]


def traced_networks(draft: Draft) -> Traced:
    """The traced variables that no constraint holds make one more network."""
    numbering, parts = _Numbering(draft), _parts(draft)
    if free := [variable for variable in _free(draft) if variable in draft.traces]:
        parts.append((free, []))
    found = defaultdict(list)
    for part, (variables, _) in enumerate(parts):
        for number, variable in enumerate(variables):
            values = sorted(draft.domains[variable])
            for traced, amounts in draft.traces.get(variable, ()):
                found[traced].append(View(part, number, [amounts[value] for value in values]))
    return Traced(
        [numbering.network(*part) for part in parts],
        {traced: views[0] for traced, views in found.items() if len(views) == 1},
        {traced: views for traced, views in found.items() if len(views) > 1},
    )


def _free(draft: Draft) -> list[int]:
    return [v for v in metered(draft.domains) if not draft.holders[v] and v not in draft.auxiliary]


def _parts(draft: Draft) -> list[tuple[list[int], list[Form]]]:
    """The variables of each, as they were declared, and its constraints."""
    forms, parts = list(draft.forms), []
    for places in components([form.scope for form in forms]):
        variables = sorted({variable for k in places for variable in forms[k].scope})
        parts.append((sorted(variables, key=draft.places.__getitem__), [forms[k] for k in places]))
    return parts


class _Numbering:
    def __init__(self, draft: Draft) -> None:
        draft.settle()
        self._draft, denominators = draft, []
        self.weights: dict[int, list[int]] = {}
        for variable, weights in metered(draft.weights.items()):
            own = [weights.get(value, 1) for value in sorted(draft.domains[variable])]
            denominators.append(common_denominator(own))
            self.weights[variable] = [int(weight * denominators[-1]) for weight in own]
        self.scale: Number = Fraction(1, product(denominators))
        """What the whole weights are to be multiplied by."""
        self._numbers: dict[int, int] = {}
        self._sums: dict[object, _Amounts] = {}
        self._sorted = cache(sorted)
        self._ranks = cache(lambda values: {x: rank for rank, x in enumerate(self._sorted(values))})
        self._rows = cache(self._numbered_rows)

    def network(self, variables: Sequence[int], forms: Sequence[Form]) -> Network:
        draft = self._draft
        numbers = self._numbers = {variable: k for k, variable in enumerate(variables)}
        sums, tables, groups, graphs = [], [], [], []
        for form in metered(forms):
            if isinstance(form, Relation):
                rows = self._rows(form.rows, *[draft.domains[v] for v in form.variables])
                tables.append(Table(tuple([numbers[v] for v in form.variables]), rows))
            elif isinstance(form, Joined):
                nodes, chosen = self._tests(form.nodes), self._tests(form.chosen)
                graphs.append(Connected(nodes, tuple(form.edges), chosen))
            elif isinstance(form, Total) and (group := self._group(form)):
                groups.append(group)
            elif isinstance(form, Total):
                sums.append(self._sum(form))
        return Network(
            [len(draft.domains[variable]) for variable in variables],
            list(dict.fromkeys(sums)),
            tables,
            list(dict.fromkeys(groups)),
            graphs,
            {numbers[v]: self.weights[v] for v in variables if v in self.weights},
            frozenset(numbers[v] for v in variables if v in draft.auxiliary),
            frozenset(numbers[v] for v in variables if v in draft.derived),
            [self._sorted(draft.domains[variable]) for variable in variables],
        )

    def _numbered_rows(self, rows: Rows, *domains: Values) -> list[tuple[int, ...]]:
        step(len(rows))
        columns = zip(map(self._ranks, domains), zip(*rows, strict=True), strict=True)
        return list(zip(*(map(ranks.__getitem__, each) for ranks, each in columns), strict=True))

    def _tests(self, tests: Iterable[tuple[int, Values]]) -> tuple[Test, ...]:
        found = []
        for variable, values in tests:
            ranks = self._ranks(self._draft.domains[variable])
            passing = frozenset(ranks[value] for value in values if value in ranks)
            found.append(Test(self._numbers[variable], passing))
        return tuple(found)

    def _group(self, form: Total) -> Group | None:
        """If each summand has two amounts, one gap apart, and at most one may have the rarer."""
        gap, *other_gaps = {most - least for least, most in form.spans.values()}
        allowed = form.allowed
        rising = allowed.high < form.low + 2 * gap
        if other_gaps or not (rising or allowed.low > form.high - 2 * gap):
            return None
        none, one = (form.low, form.low + gap) if rising else (form.high, form.high - gap)
        choices = []
        for variable, summand in form.summands.items():
            ends, values = form.spans[variable], self._draft.domains[variable]
            if not set(ends).issuperset(summand.values()):
                return None
            if len(summand) < len(values) and 0 not in ends:
                return None
            ranks, amount = self._ranks(values), ends[rising]
            chosen = [x for x in (summand if amount else values) if summand.get(x, 0) == amount]
            choices += [(self._numbers[variable], ranks[value]) for value in chosen]
        return Group(tuple(sorted(choices)), none not in allowed) if one in allowed else None

    def _sum(self, form: Total) -> Sum:
        """Sums that share their summands, as a compiler's loops give, share their terms too."""
        domains = map(self._draft.domains.__getitem__, form.summands)
        key = form.allowed, *map(id, form.summands.values()), *domains
        if (known := self._sums.get(key)) is None:
            known = self._sums[key] = self._numbered_sum(form)
        return Sum(tuple([self._numbers[variable] for variable in form.summands]), *known)

    def _numbered_sum(self, form: Total) -> _Amounts:
        terms = []
        for variable, summand in form.summands.items():
            least, ranks = form.spans[variable][0], self._ranks(self._draft.domains[variable])
            terms.append(tuple([summand.get(value, 0) - least for value in ranks]))
            step(len(ranks) // 8)
        divisor = gcd(*[gcd(*term) for term in terms])
        if form.high - form.low >= LARGEST_SUM * divisor:
            raise TooLarge
        if divisor > 1:
            terms = [tuple([amount // divisor for amount in term]) for term in terms]
        return tuple(terms), form.allowed.preimage(divisor, form.low).intervals
