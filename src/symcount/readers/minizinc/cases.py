"""Finds the variables that the compiler defines by cases, so that they force no projection.

For `x[i]` under a disjunction, it makes an index j with `b -> j = i` and `not b -> j = 1`, and it
does the like for an optional value. No one constraint defines j. So we take the few constraints
around it, split on the Booleans among them that are known, and see that each case leaves one value.
"""

from collections.abc import Set
from typing import NamedTuple

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import BOOLEAN, ZERO, Domain
from symcount.constraints.element import Element
from symcount.constraints.linear import Linear
from symcount.constraints.store import Conflict, Store
from symcount.constraints.terms import Term
from symcount.model.draft import IntegerDraft
from symcount.model.passes import functions_of, holders_of
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED
from symcount.support.limits import metered

_MOST_CONSTRAINTS = 24
_MOST_VARIABLES = 5
"""In a constraint that is looked at."""
_MOST_SPLITS = 3
_SPARE_FAILURES = 20


def define_by_cases(draft: IntegerDraft) -> None:
    """If all auxiliary variables are functions of the counted ones, they become defined."""
    roles, constraints, store = draft.roles, draft.constraints, draft.store
    if roles.find(AUXILIARY, 1) < 0:
        return
    known = {variable for variable, role in enumerate(roles) if role == COUNTED}
    known |= functions_of(known, constraints, store)
    pending = [v for v in range(1, len(roles)) if v not in known and roles[v] == AUXILIARY]
    if not pending:
        return
    holders, unknown = holders_of(constraints), [{*each.variables} - known for each in constraints]
    failures = 0
    for variable in metered(sorted(pending, key=lambda v: store.domains[v] == BOOLEAN)):
        if variable in known or failures > _SPARE_FAILURES + len(known) // 100:
            continue
        if not _around(variable, known, holders, draft).settles(_MOST_SPLITS):
            failures += 1
            continue
        for each in (found := [variable]):
            known.add(each)
            for place in holders[each]:
                unknown[place].discard(each)
                follows = set(constraints[place].determines(unknown[place], store)) - known
                known |= follows
                found += follows
    if known.issuperset(pending):
        roles[1:] = roles[1:].replace(bytes([AUXILIARY]), bytes([DEFINED]))


class _Case(NamedTuple):
    """A small problem of its own, which asks about variable 1."""

    constraints: list[Constraint]
    domains: list[Domain]
    known: Set[int]

    def settles(self, splits: int) -> bool:
        try:
            left = _simplified(self.constraints, store := Store(self.domains))
        except Conflict:
            return True
        if 1 in functions_of(self.known, left, store):
            return True
        flags = [v for c in left for v in c.variables if store.domains[v] == BOOLEAN]
        flag = next((v for v in flags if v in self.known), None)
        if flag is None or not splits:
            return False
        before, after = store.domains[:flag], store.domains[flag + 1 :]
        cases = (_Case(left, [*before, Domain.only(k), *after], self.known) for k in BOOLEAN)
        return all(case.settles(splits - 1) for case in cases)


def _around(
    variable: int, known: Set[int], holders: dict[int, set[int]], draft: IntegerDraft
) -> _Case:
    """The short constraints on the variable, and on the unknown Booleans that those lead to,
    and those that relate the known variables among them."""
    near: dict[int, Constraint] = {}
    for each in (reached := [variable]):
        for place in sorted(holders[each] - near.keys()):
            scope = (constraint := draft.constraints[place]).variables
            others = [v for v in scope if v not in known and v not in reached]
            is_local = all(draft.store.domains[v] == BOOLEAN for v in others)
            if is_local and len(scope) <= _MOST_VARIABLES and len(near) < _MOST_CONSTRAINTS:
                near[place] = constraint
                reached += others
    variables = dict.fromkeys([0, variable, *(v for c in near.values() for v in c.variables)])
    for flag in [v for v in variables if v in known and len(holders[v]) <= _MOST_CONSTRAINTS]:
        among = {place: draft.constraints[place] for place in sorted(holders[flag])}
        near |= {p: c for p, c in among.items() if all(v in variables for v in c.variables)}
    views = {old: Term(new) for new, old in enumerate(variables)}
    return _Case(
        [constraint.through(views.get) for constraint in near.values()],
        [draft.store.domains[v] for v in variables],
        {new for new, old in enumerate(variables) if old in known},
    )


def _simplified(constraints: list[Constraint], store: Store) -> list[Constraint]:
    """By unit propagation."""
    while True:
        store.changed.clear()
        left = []
        for constraint in constraints:
            each = constraint.through(store.view)
            if isinstance(each, Element) and not each.index.variable and each.is_total(store):
                each = Linear((each.terms[each.index.offset], -each.target), ZERO)
            if (simpler := each.simplified(store)) is False:
                raise Conflict
            if isinstance(simpler, Among):
                simpler.propagate(store)
            if simpler is not True:
                left.append(simpler)
        if not store.changed:
            return left
        constraints = left
