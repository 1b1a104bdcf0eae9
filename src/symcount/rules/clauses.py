"""Takes clauses as constraints, so that the engines for those can count them. Keeps the count."""

from dataclasses import replace

from symcount.constraints.among import Among
from symcount.constraints.domain import Domain
from symcount.model.problem import Problem, pack, unpack
from symcount.plan.node import Node
from symcount.rules.rule import Planner


def apply(problem: Problem, planner: Planner) -> Node:
    some = [
        Among.of_literals(each, Domain.between(1, len(each))) for each in unpack(problem.clauses)
    ]
    return planner.plan(
        replace(problem, clauses=pack([]), constraints=[*problem.constraints, *some])
    )
