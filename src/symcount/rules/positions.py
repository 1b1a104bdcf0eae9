"""The encodings with a variable for each position: one lifting serves all their recognisers."""

from dataclasses import replace

from symcount._native import gates
from symcount.constraints.terms import Term
from symcount.model.passes import substitute
from symcount.model.problem import Problem
from symcount.plan.node import Doubt, Node
from symcount.plan.substitution import Substitution
from symcount.rules import components
from symcount.rules.hamiltonian import recognise_hamiltonian
from symcount.rules.permutation import readings
from symcount.rules.position_order import recognise_position_order
from symcount.rules.recognition import Recognised, recogniser
from symcount.rules.rule import Planner, Rule
from symcount.support.limits import Budget, metered

_RECOGNISERS = (recognise_position_order, recognise_hamiltonian)
_LEAST_GAIN = 0.75
"""Units must shrink a formula to this share for a second look to be worth it."""


def recognise_positions(problem: Problem, budget: Budget) -> Recognised | None:
    for permutation in readings(problem, budget):
        for recognise in _RECOGNISERS:
            if verdict := recognise(permutation):
                return verdict
    return None


def after_units(problem: Problem, planner: Planner) -> Node | None:
    """For a square behind asserted gates, whose cells full propagation has merged."""
    found = gates.propagate_units(problem.clauses, problem.variables, planner.budget)
    if not found or len(found[0]) > _LEAST_GAIN * len(problem.clauses):
        return None
    constants = Term.constant(0), Term.constant(1)
    views = {abs(literal): constants[literal > 0] for literal in metered(found[1])}
    step = substitute(replace(problem, clauses=found[0]), views)
    only = replace(planner, rules=[Rule(lambda _: True, recogniser(recognise_positions))])
    parts = components.of_clauses(step.problem, only, literals_before=len(problem.clauses))
    return Substitution(problem, step, parts) if parts.doubt == Doubt.NONE else None
