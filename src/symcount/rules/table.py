"""The rules, in the order in which they look at a problem. Each tells its effect on the count.

Constraints become clauses only when no rule has made better use of them. Among clauses,
propagation exposes most structures and erases some, so the recognisers look both ways.
"""

from symcount.model.problem import Problem
from symcount.plan.node import Doubt, Node
from symcount.rules import (
    all_different,
    bounds,
    clauses,
    components,
    covers,
    deals,
    definitions,
    diagram,
    encoding,
    propagation,
    rooks,
    witnesses,
)
from symcount.rules.circuit import recognise_circuit
from symcount.rules.pair_order import recognise_pair_order
from symcount.rules.positions import after_units, recognise_positions
from symcount.rules.precedences import recognise_precedences
from symcount.rules.recognition import recogniser
from symcount.rules.rule import Planner, Rule


def _constraints(problem: Problem) -> bool:
    return not problem.clauses and not problem.is_cnf


def _any_constraints(problem: Problem) -> bool:
    return not problem.is_cnf


def _boolean(problem: Problem) -> bool:
    return not problem.domains


def _cnf(problem: Problem) -> bool:
    return problem.is_cnf


def _cnf_as_written(problem: Problem) -> bool:
    return problem.is_cnf and not problem.merged


def _network(problem: Problem, planner: Planner) -> Node | None:
    from symcount.rules.network import rule  # It takes a while to load, and no CNF needs it.

    return rule.apply(problem, planner)


def _clauses(problem: Problem) -> bool:
    return bool(problem.clauses)


def _lifting(problem: Problem, planner: Planner) -> Node:
    root = planner.plan(problem)
    if root.doubt != Doubt.NONE and not planner.options.engine:
        from symcount.rules.lifting.constraints import lift_leaves  # It takes a while to load.

        lift_leaves(root, planner, FOR_LIFTED)
    return root


def _integers(problem: Problem, planner: Planner) -> Node | None:
    from symcount.rules.lifting import integers  # It takes a while to load.

    return integers.apply(problem, planner)


BOUNDS = Rule(_constraints, bounds.apply)
ENCODING = Rule(_any_constraints, encoding.apply)
_NETWORK = Rule(_constraints, _network)
_PRECEDENCES = Rule(_constraints, recogniser(recognise_precedences))

RULES = (
    Rule(_clauses, _lifting),
    Rule(clauses.are_beside_sums, clauses.apply),
    BOUNDS,
    Rule(_constraints, diagram.apply),
    Rule(_constraints, propagation.in_constraints),
    Rule(_constraints, definitions.apply),
    Rule(_constraints, witnesses.apply),
    Rule(_constraints, components.of_constraints),
    _PRECEDENCES,
    Rule(_constraints, deals.apply),
    _PRECEDENCES,
    Rule(_constraints, all_different.apply),
    Rule(_constraints, recogniser(recognise_circuit)),
    Rule(_constraints, rooks.apply),
    _NETWORK,
    ENCODING,
    Rule(_cnf, components.of_clauses),
    Rule(_cnf, recogniser(recognise_pair_order)),
    Rule(_cnf, propagation.in_clauses, tentative=True),
    Rule(_cnf, covers.apply, tentative=True),
    Rule(_cnf_as_written, recogniser(recognise_positions), worth=Doubt.COVER),
    Rule(_cnf_as_written, after_units, worth=Doubt.COVER),
)

FOR_LIFTED = (Rule(_boolean, _integers), Rule(_clauses, clauses.apply), *RULES[1:])
"""For a CNF in which some clauses have become constraints."""

FOR_A_GENERAL_COUNTER = (BOUNDS, ENCODING)
"""Where the user names one as the engine, it gets the whole model."""

FOR_A_NETWORK = (
    Rule(_clauses, clauses.apply),
    BOUNDS,
    Rule(_constraints, propagation.in_constraints),
    Rule(_constraints, definitions.apply),
    Rule(_constraints, components.of_constraints),
    _NETWORK,
    ENCODING,
    Rule(_cnf, components.of_clauses),
)
"""Where the user names an engine for any constraints, no structure is sought."""

PASSES = (
    Rule(_cnf, components.of_clauses),
    Rule(_cnf, propagation.in_clauses),
)
