"""The BDD of a Problem, over its counted variables.

Idea: the variables take an order with a small frontier. The clauses are conjoined from the bottom
level up, and an auxiliary variable is quantified away together with the last clause that holds it.

Cost: exponential in the frontier at worst. Time is checked between operations on BDDs.
Source: Pan and Vardi, "Symbolic Techniques in Satisfiability Solving", on early quantification.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from importlib import import_module
from itertools import accumulate
from typing import Any

from symcount.engines.ordering import OrderSearch
from symcount.model.problem import Problem, unpack
from symcount.structures.relation import Function
from symcount.support.limits import Budget

_BYTES_PER_NODE = 100
_SECONDS_PER_NODE = 1e-7
_ORDER_SECONDS = 1.0
_REACH = 16
"""A longer clause is a band in the graph of variables, rather than a clique."""
_MOST_SIFTED = 500
"""With more variables, dynamic reordering would hold up a single operation for too long."""


def name_of(variable: int) -> str:
    return f"x{variable}"


def conjoin(problem: Problem, budget: Budget) -> Function:
    """In a new manager, which declares the counted variables and those in clauses."""
    clauses = list(unpack(problem.clauses))
    order = _order(clauses, budget)
    level = {variable: place for place, variable in enumerate(order)}
    free = [v for v, counted in enumerate(problem.counted) if counted and v not in level]
    manager = _manager(order + free, budget)

    buckets: dict[int, list[list[int]]] = defaultdict(list)
    for clause in clauses:
        clause.sort(key=lambda literal: -level[abs(literal)])
        buckets[level[abs(clause[-1])] if clause else len(order)].append(clause)
    schedule = [buckets[top] for top in sorted(buckets, reverse=True)]
    last = {abs(x): step for step, bucket in enumerate(schedule) for c in bucket for x in c}

    result = manager.true
    for step, bucket in enumerate(schedule):
        held = {abs(literal) for clause in bucket for literal in clause}
        done = {name_of(v) for v in held if last[v] == step and not problem.counted[v]}
        result = manager.exist(done, result & _conjunction(manager, bucket, budget))
        if result.dag_size * _BYTES_PER_NODE > budget.memory:
            raise budget.out_of_memory()
    manager.configure(reordering=False)
    return result


def _conjunction(manager: Any, clauses: Iterable[list[int]], budget: Budget) -> Function:
    result = manager.true
    for clause in clauses:
        budget.tick()
        either = manager.false
        for literal in clause:
            variable = manager.var(name_of(abs(literal)))
            either |= variable if literal > 0 else ~variable
        result &= either
    return result


def _manager(order: Sequence[int], budget: Budget) -> Any:
    try:
        manager = import_module("dd.cudd").BDD()
    except ImportError:  # Only some builds of `dd` come with CUDD.
        manager = import_module("dd.autoref").BDD()
    else:
        manager.configure(reordering=len(order) <= _MOST_SIFTED)
    for variable in order:
        budget.tick()
        manager.declare(name_of(variable))
    return manager


def _order(clauses: Sequence[list[int]], budget: Budget) -> list[int]:
    variables = sorted({abs(literal) for clause in clauses for literal in clause})
    if not variables:
        return []
    vertex = {variable: index for index, variable in enumerate(variables)}
    neighbours: list[set[int]] = [set() for _ in variables]
    for clause in clauses:
        budget.tick()
        members = sorted({vertex[abs(literal)] for literal in clause})
        for place, member in enumerate(members):
            for other in members[place + 1 : place + _REACH]:
                neighbours[member].add(other)
                neighbours[other].add(member)
    graph = [sorted(others) for others in neighbours]
    search = OrderSearch(graph, lambda order: _price(graph, order))
    search.improve(budget, _ORDER_SECONDS)
    return [variables[index] for index in search.order]


def _price(graph: Sequence[Sequence[int]], order: Sequence[int]) -> float:
    """Seconds, if each level has a node for each assignment to its frontier."""
    place = {vertex: index for index, vertex in enumerate(order)}
    changes = [0] * len(order)
    for vertex, others in enumerate(graph):
        changes[min(place[other] for other in (vertex, *others))] += 1
        changes[place[vertex]] -= 1
    return _SECONDS_PER_NODE * sum(2.0 ** min(width, 500) for width in accumulate(changes))
