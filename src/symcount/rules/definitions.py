"""Finds the variables that are functions of the counted ones. Keeps the count.

An auxiliary variable that is so needs no projection. One that only reports a value, such as an
objective, goes together with its constraint, which would hide the structure. If it is counted, its
inputs are counted in its place, so that a solution has what it takes to compute it.
"""

from dataclasses import replace

from symcount.constraints.constraint import Formula
from symcount.constraints.store import Store
from symcount.model.passes import functions_of, holders_of
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED, Problem
from symcount.plan.changes import Computation
from symcount.plan.node import Node
from symcount.rules.rule import Planner
from symcount.support.limits import metered


def apply(problem: Problem, planner: Planner) -> Node:
    store, constraints = problem.store(), problem.constraints
    roles = bytearray(problem.roles)
    if problem.projected:
        for variable in functions_of(problem.counted_variables(), constraints, store):
            roles[variable] = DEFINED
    gone, formulas = _drop_reports(problem, roles, store)
    kept = [constraint for place, constraint in enumerate(constraints) if place not in gone]
    inner = planner.plan(replace(problem, roles=bytes(roles), constraints=kept))
    return Computation(problem, formulas, inner, planner.anew) if formulas else inner


def _drop_reports(
    problem: Problem, roles: bytearray, store: Store
) -> tuple[set[int], dict[int, Formula]]:
    """The places of the constraints that go, and the formulas that solutions need."""
    gone, formulas, holders = set(), {}, holders_of(problem.constraints)
    projected = roles.find(AUXILIARY, 1) > 0
    pending = [variable for variable in reversed(holders) if len(holders[variable]) == 1]
    for variable in metered(pending):
        if len(holders[variable]) != 1 or variable in problem.weights:
            continue
        constraint = problem.constraints[place := min(holders[variable])]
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
            formulas[variable] = formula
        roles[variable] = DEFINED
        gone.add(place)
        for other in constraint.variables:
            holders[other].discard(place)
        pending += inputs
    return gone, dict(reversed(formulas.items()))
