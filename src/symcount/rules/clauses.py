"""Takes clauses as constraints, so that the engines for those can count them. Keeps the count."""

from dataclasses import replace

from symcount.constraints.among import Among
from symcount.constraints.domain import Domain
from symcount.model.problem import Problem, pack, unpack
from symcount.plan.node import Node
from symcount.rules.rule import Planner
from symcount.support.limits import metered


def apply(problem: Problem, planner: Planner) -> Node:
    return planner.plan(as_constraints(problem))


def as_constraints(problem: Problem) -> Problem:
    clauses = metered(unpack(problem.clauses))
    some = [Among.of_literals(each, Domain.between(1, len(each))) for each in clauses]
    return replace(problem, clauses=pack([]), constraints=[*problem.constraints, *some])
