"""A BDD is counted as it is, once its assumptions are conjoined and its projection is taken."""

from symcount.constraints.bdd import Bdd
from symcount.model.problem import COUNTED, Problem
from symcount.plan.node import Node
from symcount.plan.product import Component, Product
from symcount.rules.recognition import leaf_of
from symcount.rules.rule import Planner
from symcount.structures import Diagram


def apply(problem: Problem, planner: Planner) -> Node | None:
    """As no earlier rule changes a BDD's problem, this one finds a variable for each name."""
    if len(problem.constraints) != 1 or not isinstance(bdd := problem.constraints[0], Bdd):
        return None
    function, manager = bdd.function, bdd.function.bdd
    names = {truth.variable: name for truth, name in zip(bdd.truths, bdd.names, strict=True)}
    for variable in problem.domains.keys() & names.keys():
        true, domain = manager.var(names[variable]), problem.domains[variable]
        function &= (true if 1 in domain else manager.false) | (
            ~true if 0 in domain else manager.false
        )
    if hidden := [name for v, name in names.items() if problem.roles[v] != COUNTED]:
        function = manager.exist(hidden, function)
    shown = [variable for variable in names if problem.roles[variable] == COUNTED]
    weights = {k: problem.weights[v] for k, v in enumerate(shown, 1) if v in problem.weights}
    diagram = Diagram(function, [names[variable] for variable in shown], weights)
    return Product(problem, [Component(leaf_of(diagram, planner.options, planner.budget), shown)])
