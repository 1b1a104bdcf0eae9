"""Finds the variables that are functions of the counted ones. Keeps the count.

An auxiliary variable that is so needs no projection. One that only reports a value, such as an
objective, goes together with its constraint, which would hide the structure. If it is counted, its
inputs are counted in its place, so that a solution has what it takes to compute it.
"""

from dataclasses import replace

from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import ONE
from symcount.constraints.reified import Reified
from symcount.constraints.store import Store
from symcount.model.passes import functions_of, holders_of
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED, Problem
from symcount.plan.changes import Computation
from symcount.plan.node import Node
from symcount.plan.reports import Definition
from symcount.rules.rule import Planner
from symcount.support.limits import metered


def apply(problem: Problem, planner: Planner) -> Node:
    store, constraints = problem.store(), problem.constraints
    roles = bytearray(problem.roles)
    if problem.projected:
        for variable in functions_of(problem.counted_variables(), constraints, store):
            roles[variable] = DEFINED
    gone, definitions = _drop_reports(problem, roles, store)
    kept = [constraint for place, constraint in enumerate(constraints) if place not in gone]
    inner = planner.plan(rest := replace(problem, roles=bytes(roles), constraints=kept))
    return Computation(problem, definitions, rest, inner, planner.anew) if definitions else inner


def _drop_reports(
    problem: Problem, roles: bytearray, store: Store
) -> tuple[set[int], dict[int, Definition]]:
    """The places of the constraints that go, and the definitions that solutions need."""
    gone, definitions, holders = set(), {}, holders_of(problem.constraints)
    projected = roles.find(AUXILIARY, 1) > 0
    pending = [variable for variable in reversed(holders) if len(holders[variable]) == 1]
    for variable in metered(pending):
        if len(holders[variable]) != 1 or variable in problem.weights:
            continue
        place = min(holders[variable])
        constraint = _as_definition(problem.constraints[place], variable, store)
        if not (formula := constraint.formula(variable, store)):
            continue
        inputs = [other for other in constraint.variables if other != variable]
        uncounted = [other for other in inputs if roles[other] != COUNTED]
        if uncounted and roles[variable] != DEFINED:
            if roles[variable] == COUNTED and projected:
                continue
            # The inputs may be defined only by way of this variable, so they take on its role.
            for other in uncounted:
                roles[other] = roles[variable]
        if roles[variable] == COUNTED:
            definitions[variable] = Definition(constraint, formula)
        roles[variable] = DEFINED
        gone.add(place)
        for other in constraint.variables:
            holders[other].discard(place)
        pending += inputs
    return gone, dict(reversed(definitions.items()))


def _as_definition(constraint: Constraint, variable: int, store: Store) -> Constraint:
    """A flag for a condition on an integer is stated as: just one of two conditions holds."""
    if isinstance(constraint, Among) and constraint.counts == ONE:
        match sorted(constraint.conditions, key=lambda each: each.variable != variable):
            case [flag, other] if store.domains[other.variable].size > 2:
                return Reified(flag, Among.requiring(~other))
    return constraint
