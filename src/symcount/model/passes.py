"""Steps that both rules and engines take on a problem. They return what it takes to undo them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from symcount._native import passes
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import INTEGERS
from symcount.constraints.store import Store
from symcount.constraints.terms import Term
from symcount.model.problem import COUNTED, DEFINED, Problem
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, product

Views = Mapping[int, Term]
"""What stands for each variable that is eliminated. It is over a variable that is not."""


class Substituted(NamedTuple):
    """The count is the factor times the problem's, which has the same numbers for its variables."""

    views: Views
    factor: Number
    problem: Problem


def split(cnf: Problem, budget: Budget) -> list[tuple[Problem, Sequence[int]]] | None:
    """Connected parts, each with its variables. All of those occur, and no clause repeats one.

    None if there is an empty clause.
    """
    found = passes.split(cnf.clauses, cnf.variables, budget)
    if any(not variables for _, variables in found):
        return None
    return [(cnf.part(variables, clauses), variables) for clauses, variables in metered(found)]


def free_weight(problem: Problem, parts: Sequence[Sequence[int]]) -> Number:
    """The count over the variables that are in none of the parts."""
    if sum(map(len, parts)) == problem.variables:
        return 1
    special = {v for v in (*problem.domains, *problem.weights) if problem.roles[v] == COUNTED}
    plain = problem.roles.count(COUNTED) - len(special)
    for variables in metered(parts):
        held = special.intersection(variables) if special else ()
        plain -= sum(map(problem.counted.__getitem__, variables)) - len(held)
        special.difference_update(held)
    return product([1 << plain, *(problem.total_weight(v, INTEGERS) for v in metered(special))])


def propagate(cnf: Problem, budget: Budget) -> Substituted | None:
    """Propagates units and merges equivalent literals. None if that refutes the clauses.

    No clause may repeat a variable.
    """
    if (result := passes.simplify(cnf.clauses, cnf.counted, budget)) is None:
        return None
    clauses, units, equivalent = result
    constants = Term.constant(0), Term.constant(1)
    views = {abs(literal): constants[literal > 0] for literal in metered(units)}
    merged = bytearray(len(cnf.roles))
    for variable, literal in metered(zip(equivalent[-2::-2], equivalent[::-2], strict=True)):
        view = views.get(abs(literal)) or Term(abs(literal))
        views[variable] = view if literal > 0 else view.times(-1, 1)
        merged[abs(literal)] = 1
    return substitute(replace(cnf, clauses=clauses, merged=bytes(merged)), views)


def substitute(problem: Problem, views: Views) -> Substituted:
    """Moves roles and weights to the variables that stay. The factor is the constants' weight."""
    roles, weights = bytearray(problem.roles), dict(problem.weights)
    for variable, view in metered(views.items()):
        if view.variable and roles[variable] != DEFINED and roles[view.variable] != COUNTED:
            roles[view.variable] = roles[variable]
        roles[variable] = DEFINED
    factors = []
    for variable in metered(views.keys() & weights.keys()):
        view, own = views[variable], weights.pop(variable)
        if not view.variable:
            factors.append(own.get(view.offset, 1))
            continue
        merged = weights[view.variable] = dict(weights.get(view.variable, {}))
        for value, weight in own.items():
            for inner in view.equals(value).values & problem.domain(view.variable):
                merged[inner] = merged.get(inner, 1) * weight
    return Substituted(
        views, product(factors), replace(problem, roles=bytes(roles), weights=weights)
    )


def holders_of(constraints: Iterable[Constraint]) -> dict[int, set[int]]:
    """For each variable, the places of its constraints."""
    holders: dict[int, set[int]] = defaultdict(set)
    for place, constraint in enumerate(metered(constraints)):
        for variable in constraint.variables:
            holders[variable].add(place)
    return holders


def functions_of(given: Iterable[int], constraints: Sequence[Constraint], store: Store) -> set[int]:
    """The further variables that have at most one value, once the given ones have theirs."""
    fixed = (v for v, domain in enumerate(store.domains) if domain.low == domain.high)
    found, holders = set(fixed).difference(known := set(given)), holders_of(constraints)
    unknown = [set(constraint.variables) - known - found for constraint in constraints]
    queue = list(range(len(constraints)))
    for place in metered(queue):
        for variable in list(constraints[place].determines(unknown[place], store)):
            found.add(variable)
            for other in holders[variable]:
                unknown[other].discard(variable)
                queue += [other] if unknown[other] else []
    return found - {0}
