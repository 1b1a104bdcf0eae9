"""Takes apart a large AllDifferent whose other constraints name few values. Keeps the count.

Idea: mark the pairs of a variable and a value that a condition, a weight or a hole in a domain
singles out. An unmarked value is any value, less each marked one. So a variable is free, or has a
marked value, or has one with the weight -1 while the conditions take it for unmarked. If k of n
variables are not free, the others have (m - k)! / (m - n)! ways among m values, and nothing else
joins them. What is left is as narrow as the other constraints are.
Source: the classical theory of rook polynomials.
"""

from collections import defaultdict
from dataclasses import replace
from math import perm

from symcount.constraints.all_different import AllDifferent
from symcount.constraints.among import Among
from symcount.constraints.constraint import Constraint
from symcount.constraints.domain import BOOLEAN, ONE, WIDE, ZERO, Domain
from symcount.constraints.linear import Linear
from symcount.constraints.parity import Parity
from symcount.constraints.pseudo_boolean import PseudoBoolean
from symcount.constraints.terms import Condition, Term
from symcount.model.problem import COUNTED, Problem
from symcount.plan.identity import Identity
from symcount.plan.node import Node
from symcount.rules import propagation
from symcount.rules.rule import Planner
from symcount.support.limits import metered

_FEWEST_TERMS = 18
"""With fewer, a sweep over the sets of values in use is quick."""
_MARKS_A_TERM = 3

Marks = dict[int, list[int]]
"""By variable. Its state 0 is free, 2j + 1 has the j-th marked value, and 2j + 2 subtracts that."""


def apply(problem: Problem, planner: Planner) -> Node | None:
    sides = [c for c in problem.constraints if isinstance(c, Among | PseudoBoolean | Parity)]
    if planner.options.engine or not sides or len(sides) != len(problem.constraints) - 1:
        return None
    main = next((c for c in problem.constraints if isinstance(c, AllDifferent)), None)
    if not main or not _FEWEST_TERMS <= len(main.terms) == len(main.variables):
        return None
    if (
        len({term[1:] for term in main.terms}) > 1
        or problem.roles.count(COUNTED) < problem.variables
    ):
        return None
    values = Domain.spanning(span for v in main.variables for span in problem.domain(v).intervals)
    if not len(main.terms) <= values.size <= WIDE:
        return None
    marked = {
        v: values - problem.domain(v) | values & Domain.of(problem.weights.get(v, ()))
        for v in metered(main.variables)
    }
    for variable, named in metered(each for side in sides for each in side.conditions):
        if variable in marked:
            own = problem.domain(variable)
            marked[variable] |= min(own & named, own - named, key=lambda each: each.size)
    if sum(each.size for each in marked.values()) > _MARKS_A_TERM * len(marked):
        return None
    marks = {variable: list(each) for variable, each in marked.items()}

    def on_states(condition: Condition) -> Condition:
        variable, named = condition
        if variable not in marks:
            return condition
        unmarked = named & values - marked[variable]
        states = [2 * j + 1 for j, value in enumerate(marks[variable]) if value in named]
        states += range(0, 2 * len(marks[variable]) + 1, 2) if unmarked else ()
        return Condition(variable, Domain.of(states))

    kept = [replace(side, conditions=tuple(map(on_states, side.conditions))) for side in sides]
    inner = _over_states(replace(problem, constraints=kept), marks, values.size)
    return Identity(problem, propagation.in_constraints(inner, planner), planner.anew)


def _over_states(problem: Problem, marks: Marks, values: int) -> Problem:
    """Adds a Boolean for each variable, which is true unless that is free, and their sum."""
    domains, weights = dict(problem.domains), dict(problem.weights)
    constraints: list[Constraint] = list(problem.constraints)
    takers: dict[int, list[Condition]] = defaultdict(list)
    total = len(problem.roles) + len(marks)
    for bound, (variable, own) in enumerate(marks.items(), len(problem.roles)):
        domains[variable] = Domain.between(0, 2 * len(own))
        states = weights[variable] = {}
        for j, value in enumerate(own):
            states[2 * j + 1] = problem.total_weight(variable, Domain.only(value))
            states[2 * j + 2] = -1
            takers[value].append(Condition(variable, Domain.between(2 * j + 1, 2 * j + 2)))
        constraints.append(Among((Condition(variable, ZERO), Condition(bound, ONE)), ONE))
    constraints += [Among(tuple(conditions), BOOLEAN) for conditions in takers.values()]
    constraints.append(Linear((*map(Term, range(len(problem.roles), total)), -Term(total)), ZERO))
    domains[total] = Domain.between(0, len(marks))
    weights[total] = {k: perm(values - k, len(marks) - k) for k in domains[total]}
    roles = problem.roles + bytes([COUNTED]) * (len(marks) + 1)
    return Problem(problem.clauses, roles, weights, domains, constraints)
