"""Splits a problem into connected parts. The count is the product of theirs and of the free
variables' weights. Parts that are alike are planned, and counted, once."""

from collections.abc import Callable, Iterable, Sequence

from symcount.engines.cnf.dpll import count_if_easy
from symcount.model import passes
from symcount.model.problem import Problem, pack
from symcount.plan.node import Doubt, Node
from symcount.plan.product import Component, Product
from symcount.rules.general import TINY
from symcount.rules.rule import Planner
from symcount.support.graphs import components
from symcount.support.limits import metered

_MANY_PARTS = 100
"""Among so many, a tiny part is counted faster than it is looked at."""

_Part = tuple[Problem, Sequence[int]]


def of_constraints(problem: Problem, planner: Planner) -> Node:
    parts: list[_Part] = []
    for places in components([each.variables for each in metered(problem.constraints)]):
        constraints = [problem.constraints[place] for place in places]
        variables = sorted({variable for each in constraints for variable in each.variables})
        parts.append((problem.part(variables, pack([]), constraints), variables))
    return _product(problem, parts, planner.plan, planner)


def of_clauses(problem: Problem, planner: Planner, literals_before: int = 0) -> Node:
    """Leaves parts in which every variable occurs, and no clause repeats one.

    Propagation leaves remnants of an encoding beside its structure, which a plain search counts.
    After it, `literals_before` tells how long the formula was.
    """
    if (parts := passes.split(problem, planner.budget)) is None:
        return planner.counted(problem, 0)
    largest = max((len(part.clauses) for part, _ in parts), default=0)

    def searched(part: Problem) -> Node | None:
        count = count_if_easy(part, planner.budget)
        return None if count is None else planner.counted(part, count)

    def plan(part: Problem) -> Node:
        size = len(part.clauses)
        minor = size < largest if literals_before else len(parts) > _MANY_PARTS and size <= TINY
        node = (minor and searched(part)) or planner.plan(part)
        if node.doubt >= Doubt.UNRECOGNISED and not minor and 2 * size <= literals_before:
            return searched(part) or node
        return node

    return _product(problem, parts, plan, planner)


def _product(
    problem: Problem, parts: Iterable[_Part], plan: Callable[[Problem], Node], planner: Planner
) -> Node:
    nodes: dict[object, Node] = {}
    found = []
    for part, variables in metered(parts):
        if (node := nodes.get(identity := part.identity())) is None:
            node = nodes[identity] = plan(part)
        if not node.factor:
            return planner.counted(problem, 0)
        found.append(Component(node, variables))
    return Product(problem, found)
