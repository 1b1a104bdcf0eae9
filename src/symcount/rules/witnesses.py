"""Drops the auxiliary variables for which an AllDifferent always has a value left. Keeps the count.

Such a variable is in no other constraint, and has more values than there are other terms.
"""

from collections import Counter
from dataclasses import replace

from symcount.constraints.all_different import AllDifferent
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
                roles[loose[-1]] = DEFINED
                gone.add(loose.pop())
            rest = AllDifferent(tuple(t for t in constraint.terms if t.variable not in gone))
            if len(rest.terms) < 2 or not rest.variables:
                continue
            constraint = rest
        kept.append(constraint)
    return planner.plan(replace(problem, roles=bytes(roles), constraints=kept))
