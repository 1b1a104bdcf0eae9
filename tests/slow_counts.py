"""Counts by plain search, sharing nothing with symcount."""

from functools import cache
from math import prod


def count_models(clauses, counted, weights=None):
    """The weighted number of assignments to `counted` that extend to a solution."""
    weight = lambda lit: (weights or {}).get(lit, 1)  # noqa: E731
    counted = frozenset(counted)

    def free(variables):
        return prod(weight(v) + weight(-v) for v in variables & counted)

    @cache
    def search(formula):
        if frozenset() in formula:
            return 0
        if not formula:
            return 1
        part = connected_part(formula)
        if part != formula:
            return search(part) * search(formula - part)
        inside = variables_of(formula)
        units = [lit for clause in formula if len(clause) == 1 for lit in clause]
        v = abs(min(units)) if units else min(inside & counted or inside)
        total = 0
        for lit in (v, -v):
            rest = frozenset(clause - {-lit} for clause in formula if lit not in clause)
            ways = search(rest) * free(inside - variables_of(rest) - {v})
            if not inside & counted and ways:
                return 1
            total += ways * (weight(lit) if v in counted else 1)
        return total

    formula = frozenset(map(frozenset, clauses))
    return search(formula) * free(counted - variables_of(formula))


def variables_of(formula):
    return {abs(lit) for clause in formula for lit in clause}


def connected_part(formula):
    reached = variables_of([next(iter(formula))])
    while True:
        part = frozenset(c for c in formula if any(abs(lit) in reached for lit in c))
        if variables_of(part) == reached:
            return part
        reached = variables_of(part)


def permanent(matrix):
    """Of a matrix with no more rows than columns."""

    @cache
    def search(i, used):
        if i == len(matrix):
            return 1
        free = [(j, x) for j, x in enumerate(matrix[i]) if x and j not in used]
        return sum(x * search(i + 1, used | {j}) for j, x in free)

    return search(0, frozenset())


def by_variable(weights):
    """Weights by literal, as a Problem holds them."""
    nested = {}
    for literal, weight in weights.items():
        nested.setdefault(abs(literal), {})[int(literal > 0)] = weight
    return nested
