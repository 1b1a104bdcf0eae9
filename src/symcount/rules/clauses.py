"""Takes clauses as constraints, so that the engines for those can count them. Keeps the count."""

from dataclasses import replace

from symcount.constraints.among import Among
from symcount.constraints.domain import Domain
from symcount.constraints.parity import Parity
from symcount.model.problem import Problem, pack, unpack
from symcount.plan.node import Node
from symcount.rules.rule import Planner
from symcount.support.limits import metered

_MOST_LITERALS = 200_000
"""More clauses than this are better left in their block, where the rules work natively."""


def are_beside_sums(problem: Problem) -> bool:
    """Whether there are sums, as in OPB or CNF+, that an encoding would lose among the clauses.

    Groups survive an encoding, and the recognisers find them faster in clauses.
    """
    sums = [each for each in problem.constraints if not isinstance(each, Parity)]
    if not sums or not 0 < len(problem.clauses) <= _MOST_LITERALS:
        return False
    store = problem.store()
    return not all(each.is_groups(store) for each in sums)


def apply(problem: Problem, planner: Planner) -> Node:
    return planner.plan(as_constraints(problem))


def as_constraints(problem: Problem) -> Problem:
    clauses = metered(unpack(problem.clauses))
    some = [Among.of_literals(each, Domain.between(1, len(each))) for each in clauses]
    return replace(problem, clauses=pack([]), constraints=[*problem.constraints, *some])
