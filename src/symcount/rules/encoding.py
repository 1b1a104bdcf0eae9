"""Writes a problem's constraints as clauses. Keeps the count.

Constraints that are groups become groups, so that lifting finds permanents and exact covers in
them just as it does in a CNF. All further Boolean variables are outputs of gates.
"""

from symcount.constraints.encoding.encoder import Encoder
from symcount.constraints.encoding.variables import Variable
from symcount.model.descriptions import describe, describe_constraint, misfits
from symcount.model.problem import COUNTED, DEFINED, Problem, pack
from symcount.plan.changes import Encoding
from symcount.plan.node import Doubt, Node
from symcount.plan.schedule import flatten
from symcount.rules.rule import Planner
from symcount.support.errors import LimitError
from symcount.support.numbers import Number


def apply(problem: Problem, planner: Planner) -> Node:
    clauses, variables = as_clauses(problem, promote=not problem.clauses)
    inner = planner.plan(clauses)
    if inner.doubt >= Doubt.UNRECOGNISED and problem.names:
        _retell(inner, problem)
    return Encoding(problem, variables, inner, planner.anew) if not problem.clauses else inner


def as_clauses(problem: Problem, promote: bool = False) -> tuple[Problem, dict[int, Variable]]:
    """Also the literals of each counted variable, unless all are Boolean and stay as they are.

    With `promote`, defined variables count too where that changes no count, as lifting looks for
    groups among counted variables.
    """
    if not all(problem.domains.values()):
        return Problem(pack([[]]), bytes(1)), {}
    encoder = Encoder(problem.variables, problem.domains)
    for constraint in problem.constraints:
        try:
            constraint.encode(encoder)
        except LimitError as error:
            if "over the limit" not in str(error):
                raise
            raise LimitError(f"{describe_constraint(constraint, problem)}: {error}") from None
    if not problem.domains and not promote:
        roles = problem.roles + bytes([DEFINED]) * (encoder.gates.variables - problem.variables)
        return Problem(problem.clauses + encoder.gates.clauses, roles, problem.weights), {}
    counted = {variable: encoder.variable(variable) for variable in problem.counted_variables()}
    weights: dict[int, dict[int, Number]] = {}
    for variable, by_value in problem.weights.items():
        for value, weight in by_value.items():
            if value in counted[variable].domain:
                literal = encoder.gates.named(counted[variable].equals(value))
                weights.setdefault(abs(literal), {})[int(literal > 0)] = weight
    new_roles = bytearray(1) + bytes([DEFINED]) * encoder.gates.variables
    promoted = COUNTED if promote and not problem.projected else DEFINED
    for variable, role in enumerate(problem.roles[1:], 1):
        for own in encoder.variable(variable).own:
            new_roles[own] = promoted if role == DEFINED else role
    for own in weights:
        new_roles[own] = COUNTED
    return Problem(encoder.gates.clauses, bytes(new_roles), weights), counted


def _retell(inner: Node, problem: Problem) -> None:
    """What is not recognised is told in the user's variables and constraints, not in clauses."""
    reasons = misfits(problem)
    for leaf in flatten(inner)[1]:
        if leaf.clauses:
            leaf.description = describe(problem)
            leaf.reasons = reasons or ["its choices exclude each other in too irregular a way"]
