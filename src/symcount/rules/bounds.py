"""Infers bounds for the integers that were declared with wide ones, or none. Keeps the count."""

from dataclasses import replace

from symcount.constraints.domain import WIDE, Domain
from symcount.constraints.store import Conflict
from symcount.constraints.terms import Term
from symcount.model.descriptions import names_behind
from symcount.model.problem import Problem
from symcount.plan.node import Node
from symcount.rules.propagation import fixpoint, tighten
from symcount.rules.rule import Planner
from symcount.support.errors import InputError


def apply(problem: Problem, planner: Planner) -> Node | None:
    wide = [variable for variable, domain in problem.domains.items() if domain.size > WIDE]
    if not wide:
        return None
    try:
        fixpoint(problem.constraints, store := problem.store(), tighten)
    except Conflict:
        return planner.counted(problem, 0)
    domains = dict(problem.domains)
    for variable in sorted(wide, key=lambda variable: variable not in problem.names):
        domains[variable] &= Domain.between(*store.bounds(store.view(variable) or Term(variable)))
        if not domains[variable].bounded:
            name = problem.names.get(variable) or f"a term on {names_behind([variable], problem)}"
            raise InputError(f"{name} is an unbounded integer: give it a domain")
    return planner.plan(replace(problem, domains=domains))
