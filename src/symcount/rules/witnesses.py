"""Drops the auxiliary variables for which an AllDifferent always has a value left. Keeps the count.

Such a variable is in no other constraint, and has more values than there are other terms. Several
go together by Hall's theorem, if any k of them have k values more than there are terms that stay.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.terms import Term
from symcount.model.problem import AUXILIARY, DEFINED, Problem
from symcount.plan.node import Node
from symcount.rules.rule import Planner
from symcount.support.limits import metered


def apply(problem: Problem, planner: Planner) -> Node | None:
    if not problem.projected or AllDifferent not in map(type, problem.constraints):
        return None
    uses = Counter(v for each in metered(problem.constraints) for v in each.occurrences)
    roles, kept = bytearray(problem.roles), []
    for constraint in problem.constraints:
        if isinstance(constraint, AllDifferent):
            loose = [v for v in constraint.variables if roles[v] == AUXILIARY and uses[v] == 1]
            loose.sort(key=lambda variable: problem.domain(variable).size)
            gone: set[int] = set()
            while loose and problem.domain(loose[-1]).size >= len(constraint.terms) - len(gone):
                gone.add(loose.pop())
            terms = [term for term in constraint.terms if term.variable in loose]
            if _always_fit(terms, len(constraint.terms) - len(gone) - len(terms), problem):
                gone.update(loose)
            for variable in gone:
                roles[variable] = DEFINED
            rest = AllDifferent(tuple(t for t in constraint.terms if t.variable not in gone))
            if len(rest.terms) < 2 or not rest.variables:
                continue
            constraint = rest
        kept.append(constraint)
    return planner.plan(replace(problem, roles=bytes(roles), constraints=kept))


def _always_fit(terms: Sequence[Term], others: int, problem: Problem) -> bool:
    """Hall's condition holds with so much to spare if the terms can be matched to values, also
    with that many copies of any one of them."""
    if any(problem.domain(term.variable).size <= others for term in terms):
        return False
    rows = [frozenset(map(term.at, metered(problem.domain(term.variable)))) for term in terms]
    matching: dict[int, frozenset[int]] = {}
    if not all(_augment(matching, row) for row in rows):
        return False
    for row in set(rows):
        extended = dict(matching)
        if not all(_augment(extended, row) for _ in range(others)):
            return False
    return True


def _augment(matching: dict[int, frozenset[int]], row: frozenset[int]) -> bool:
    """Finds a value for one more row. The matching tells the row that has each value."""
    queue = list(row)
    source: dict[int, int | None] = dict.fromkeys(row)
    for value in metered(queue):
        if value not in matching:
            while (before := source[value]) is not None:
                matching[value], value = matching[before], before
            matching[value] = row
            return True
        reached = matching[value].difference(source)
        source.update(dict.fromkeys(reached, value))
        queue += reached
    return False
