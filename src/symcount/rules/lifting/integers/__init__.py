"""Restates a Boolean problem over the integers that its literals encode. Keeps the count.

`encodings` finds the integers, `relations` collects what the clauses say of them, `numbering`
decides which values are equal, and `writer` states the constraints. An integer is counted if the
counted literals tell its values apart. Otherwise it is auxiliary, and they stay, tied to it.
"""

from dataclasses import replace
from typing import NamedTuple

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.domain import ONE, Domain
from symcount.constraints.terms import Condition
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED, Problem, pack
from symcount.plan.decoding import Decoding
from symcount.plan.elimination import Elimination
from symcount.plan.node import Node
from symcount.rules.lifting.integers.encodings import find_integers
from symcount.rules.lifting.integers.formula import Formula
from symcount.rules.lifting.integers.relations import Relations
from symcount.rules.lifting.integers.writer import Writer
from symcount.rules.rule import Planner
from symcount.support.limits import Budget, metered
from symcount.support.numbers import product

_LEAST_SHARE = 0.5
"""Of the counted variables. Any formula has a few short chains and groups by chance."""


class Restated(NamedTuple):
    problem: Problem
    """Over the integers."""
    conditions: dict[int, Condition]
    """What each counted variable of an encoding says of its integer."""
    boolean: Problem
    """The problem as it came, but with the variables of the gadgets DEFINED."""


def apply(problem: Problem, planner: Planner) -> Node | None:
    found = restate(problem, planner.budget)
    return found and _planned(problem, found, planner)


def if_all_is_read(problem: Problem, planner: Planner) -> Node | None:
    """The same rule, unless some gadget would keep an auxiliary Boolean."""
    if not (found := restate(problem, planner.budget)):
        return None
    inner = found.problem
    tied = {v for each in inner.constraints if len(each.variables) > 1 for v in each.variables}
    if any(inner.roles[v] == AUXILIARY for v in tied.difference(inner.domains)):
        return None
    return _planned(problem, found, planner)


def _planned(problem: Problem, found: Restated, planner: Planner) -> Node:
    node = Decoding(found.boolean, found.conditions, planner.plan(found.problem), planner.anew)
    return Elimination(problem, found.boolean, node, planner.anew)


def restate(problem: Problem, budget: Budget) -> Restated | None:
    formula = Formula()
    formula.add(problem)
    if not formula.propagate_units():
        return None
    relations = Relations(find_integers(formula, problem))
    if not relations.integers or not formula.propagate_units():
        return None
    shown = sum(problem.counted[literal] for literal in relations.owner if literal > 0)
    fixed = sum(problem.counted[abs(c[0])] for c in formula.clauses if len(c) == 1)

    def too_few(roles: bytes) -> bool:
        return shown < _LEAST_SHARE * (roles.count(COUNTED) - fixed)

    if problem.projected and too_few(problem.roles):
        return None
    roles = relations.read(formula, problem, budget)
    if too_few(roles) or not all(relations.values):
        return None
    found = _over_integers(replace(problem, roles=roles), relations)
    # Groups that cross the integers and form no AllDifferent are better seen as an exact cover.
    is_cover = relations.rest.groups and not relations.rest.others
    return None if is_cover and AllDifferent not in map(type, found.problem.constraints) else found


def _over_integers(problem: Problem, relations: Relations) -> Restated:
    writer = Writer(relations, first := len(problem.roles))
    constraints = list(writer.constraints())
    in_use = {variable for each in constraints for variable in each.variables}
    roles, weights = bytearray(problem.roles), dict(problem.weights)
    domains, conditions = {}, {}
    for new, integer in enumerate(relations.integers, first):
        domains[new] = Domain.of(writer.numberings[new - first].values())
        roles.append(COUNTED if (shown := integer.is_shown(problem.counted)) else AUXILIARY)
        weighted = []
        for old in metered(integer.variables):
            stays = problem.counted[old] and not shown
            if stays or old in in_use:
                constraints.append(Among((Condition.of_literal(-old), writer.condition(old)), ONE))
            if not stays:
                roles[old] = DEFINED
                if problem.counted[old]:
                    conditions[old] = writer.condition(old)
                    weighted += [old] * (weights.pop(old, None) is not None)
        if weighted:
            weights[new] = {
                x: product(
                    [problem.weight(v, x in conditions[v].values) for v in metered(weighted)]
                )
                for x in domains[new]
            }
    inner = Problem(pack([]), bytes(roles), weights, domains, constraints)
    return Restated(inner, conditions, problem)
