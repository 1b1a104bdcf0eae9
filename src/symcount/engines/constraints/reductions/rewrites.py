"""Takes away the variables that only serve a model's phrasing. Each rewrite keeps the count.

- A function of one other variable, such as a flag for `x = 3` or a cost looked up by `x`, is
  substituted.
- Booleans of which exactly one is true become one variable.
- A slack, which only one sum holds, moves into the totals that the sum allows.
- Derived variables that link a few small constraints go, as those become one table.
"""

from collections import defaultdict
from collections.abc import Iterator

from symcount.constraints.domain import Domain
from symcount.engines.constraints.reductions.draft import Draft, Form, Preimages
from symcount.engines.constraints.reductions.forms import Relation, Total
from symcount.engines.constraints.reductions.joins import Joins
from symcount.support.limits import metered, step

_MOST_INTERVALS = 100_000
_ONE_HOT_SHARE = 0.8
"""Where groups that do not overlap leave out more Booleans, they are a cover, and no variables."""


def rewrite(draft: Draft) -> None:
    _substitute_functions(draft)
    _merge_one_hot(draft)
    pending, joins = list(draft.domains), Joins(draft)
    for cluster in metered(joins.clusters()):
        draft.settle()
        joins.eliminate(cluster)
    while pending := list(dict.fromkeys(pending + _substitute_functions(draft))):
        for variable in metered(pending):
            if variable in draft.domains and not draft.is_needed(variable):
                draft.settle()
                if not _fold_slack(variable, draft):
                    joins.eliminate([variable])
        pending = []


def _substitute_functions(draft: Draft) -> list[int]:
    """Returns the variables whose constraints have changed."""
    seen: dict[Form, None] = {}
    draft.settle()
    while draft.changed:
        forms, draft.changed = draft.changed, {}
        seen |= forms
        for form in metered(forms):
            if form in draft.forms and len(form.scope) == 2 and not _is_loose(form):
                _substitute_one_of(form, draft)
        draft.settle()
    return [variable for form in seen if form in draft.forms for variable in form.scope]


def _is_loose(form: Form) -> bool:
    """A quick test for a disequality that cannot be a function."""
    if not isinstance(form, Total) or form.allowed.size != form.high - form.low:
        return False
    return all(len({*summand.values()}) > 2 for summand in form.summands.values())


def _substitute_one_of(form: Form, draft: Draft) -> None:
    a, b = sorted(form.scope, key=lambda v: (v not in draft.derived, len(draft.holders[v])))
    for gone, kept in ((a, b), (b, a)):
        preimages = _preimages(form, gone, kept, draft) if draft.can_drop(gone, [kept]) else None
        if preimages is None:
            continue
        if all(each.can_substitute(gone, kept, preimages) for each in draft.holders[gone]):
            draft.remove(form)
            draft.substitute(gone, kept, preimages)
            return


def _preimages(form: Form, gone: int, kept: int, draft: Draft) -> Preimages | None:
    """None unless the constraint leaves each value of `kept` at most one of `gone`."""
    preimages, served = defaultdict(list), set()
    for x, y in _pairs(form, kept, gone, draft):
        if x in served:
            return None
        served.add(x)
        preimages[y].append(x)
    return dict(preimages) if isinstance(form, Total | Relation) else None


def _pairs(form: Form, first: int, second: int, draft: Draft) -> Iterator[tuple[int, ...]]:
    xs, ys = draft.domains[first], draft.domains[second]
    if isinstance(form, Relation):
        rows = form.rows if form.variables[0] == first else (row[::-1] for row in form.rows)
        yield from ((x, y) for x, y in rows if x in xs and y in ys)
    elif isinstance(form, Total):
        left, right, allowed = form.summands[first].get, form.summands[second].get, form.allowed
        if allowed.low < allowed.high:
            yield from ((x, y) for x in xs for y in ys if left(x, 0) + right(y, 0) in allowed)
        else:
            giving = defaultdict(list)
            for y in ys:
                giving[allowed.low - right(y, 0)].append(y)
            yield from ((x, y) for x in xs for y in giving.get(left(x, 0), ()))


def _merge_one_hot(draft: Draft) -> None:
    groups = {form: ones for form in metered(draft.forms) if (ones := _one_hot(form, draft))}
    taken: set[int] = set()
    chosen = []
    for form, ones in groups.items():
        if taken.isdisjoint(ones):
            taken.update(ones)
            chosen.append(form)
    if len(taken) < _ONE_HOT_SHARE * len(
        {variable for each in groups.values() for variable in each}
    ):
        return
    for form in chosen:
        ones, first = groups[form], min(groups[form], key=draft.places.__getitem__)
        places = range(len(ones))
        derived, auxiliary = draft.derived.issuperset(ones), first in draft.auxiliary
        merged = draft.declare(frozenset(places), draft.places[first], auxiliary, derived)
        draft.remove(form)
        for place, (variable, one) in enumerate(ones.items()):
            [zero] = draft.domains[variable] - {one}
            step(len(ones))
            others = [other for other in places if other != place]
            draft.substitute(variable, merged, {one: [place], zero: others})


def _one_hot(form: Form, draft: Draft) -> dict[int, int] | None:
    """By variable, its value that just one of them may have. All have two values and one role."""
    if not isinstance(form, Total) or form.allowed.size != 1:
        return None
    [gap, *other_gaps] = {most - least for least, most in form.spans.values()}
    rising = form.allowed.low == form.low + gap
    if other_gaps or not (rising or form.allowed.low == form.high - gap):
        return None
    ones = {}
    for variable, summand in form.summands.items():
        tables = any(isinstance(holder, Relation) for holder in draft.holders[variable])
        if tables or len(draft.domains[variable]) != 2:
            return None
        ones[variable] = sorted(draft.domains[variable], key=lambda x: summand.get(x, 0))[rising]
    return ones if len({variable in draft.auxiliary for variable in ones}) == 1 else None


def _fold_slack(variable: int, draft: Draft) -> bool:
    if len(draft.holders[variable]) != 1:
        return False
    [form], values = draft.holders[variable], draft.domains[variable]
    if not isinstance(form, Total) or not draft.can_drop(variable, form.scope):
        return False
    intervals, auxiliary = form.allowed.intervals, variable in draft.auxiliary
    if len(values) * len(intervals) > _MOST_INTERVALS:
        return False
    (least, most), amount = form.spans[variable], form.summands[variable].get
    rest = Domain.between(form.low - least, form.high - most)
    pieces = [form.allowed.preimage(1, amount(value, 0)) & rest for value in metered(values)]
    allowed = Domain.spanning(interval for piece in pieces for interval in piece.intervals)
    if not auxiliary and allowed.size != sum(piece.size for piece in pieces):
        return False
    if len(allowed.intervals) > len(intervals) and not (auxiliary or variable in draft.derived):
        return False
    draft.remove(form)
    draft.forget(variable)
    draft.add(Total([each for each in form.summands.items() if each[0] != variable], allowed))
    return True
