"""Groups beside a few small constraints: a signed sum of covers, each with some variables fixed.

Idea: a small constraint is the sum of the assignments that it allows, which is conditioning. It is
also 1 less the sum of those that it forbids, which is inclusion and exclusion. Each constraint
takes the shorter form, and their product is multiplied out. Terms that break a group are cut, and
those that leave the same cover are counted once. Long sums stay, as a polynomial.

Cost: one count of a cover for each term.
"""

from dataclasses import replace
from itertools import product
from math import prod
from typing import NamedTuple

from symcount.engines.constraints import covers, polynomial
from symcount.engines.constraints.rows import allowed_rows, assignments, other_rows
from symcount.scheduling.job import Job, Tally
from symcount.structures.network import Network, Sum, Table
from symcount.support.limits import Budget, metered
from symcount.support.numbers import Number, lowest

_MOST_CONSTRAINTS = 16
_MOST_ROWS = 2**16
"""For the assignments of one constraint, and for the products in one multiplication."""
_MOST_SEARCHES = 64
"""For the terms, where a cover's engines have no estimate."""
_SECONDS_A_CHOICE = 5e-6
_SECONDS_A_TERM = 2e-3


class _Term(NamedTuple):
    sign: int
    fixed: dict[int, int]
    taken: frozenset[int]
    """The groups in which the fixed variables make a choice."""


def prepare(network: Network, budget: Budget) -> Job | None:
    if len(network.sums) + len(network.tables) > _MOST_CONSTRAINTS:
        return None
    long = [each for each in network.sums if assignments(each, network) > _MOST_ROWS]
    small: list[Sum | Table] = [*network.tables, *(s for s in network.sums if s not in long)]
    if not small or len(long) > polynomial.MOST_SUMS or not covers.is_mainly_groups(network):
        return None
    if (terms := _multiplied_out(small, network)) is None:
        return None
    core = replace(network, sums=long, tables=())
    merged = _merged(terms, core)
    if not merged:
        return Job("reductions", lambda _: Tally(0), 0)

    def job_for(fixed: dict[int, int], budget: Budget) -> Job | None:
        weights = {v: [int(x == fixed[v]) for x in range(core.sizes[v])] for v in fixed}
        rest = replace(core, weights={**core.weights, **weights})
        return polynomial.prepare(rest, budget) if long else covers.prepare(rest, budget)

    largest = job_for(min((fixed for _, fixed in merged), key=len), budget)
    if largest is None or (largest.cost is None and len(merged) > _MOST_SEARCHES):
        return None

    def run(budget: Budget) -> Tally:
        total: Number = 0
        for done, (weight, fixed) in enumerate(merged):
            budget.tick(done / len(merged))
            if (job := job_for(fixed, budget)) is None:
                raise budget.out_of_memory()
            total += weight * job.run(budget).count
        return Tally(lowest(total), {"terms": len(merged)})

    overhead = _SECONDS_A_TERM + _SECONDS_A_CHOICE * sum(network.sizes)
    cost = None if largest.cost is None else len(merged) * (largest.cost + overhead)
    return replace(largest, run=run, cost=cost)


def _multiplied_out(constraints: list[Sum | Table], network: Network) -> list[_Term] | None:
    """None if the terms are too many."""
    groups = covers.groups_by_choice(network)
    terms = [_Term(1, {}, frozenset())]
    for constraint in constraints:
        rows = _shorter_form(constraint, network)
        if len(terms) * len(rows) > _MOST_ROWS:
            return None
        products = []
        for term, (sign, row) in metered(product(terms, rows)):
            pairs = list(zip(constraint.scope, row, strict=False))
            if all(term.fixed.get(v, x) == x for v, x in pairs):
                more = [group for v, x in pairs if v not in term.fixed for group in groups[v][x]]
                if len(taken := term.taken.union(more)) == len(term.taken) + len(more):
                    products.append(_Term(term.sign * sign, term.fixed | dict(pairs), taken))
        terms = products
    return terms


def _shorter_form(constraint: Sum | Table, network: Network) -> list[tuple[int, tuple[int, ...]]]:
    """Assignments with signs. The empty one stands for 1."""
    rows = allowed_rows(constraint)
    if 2 * len(rows) <= assignments(constraint, network) + 1:
        return [(1, row) for row in rows]
    return [(1, ()), *((-1, row) for row in other_rows(rows, constraint.scope, network))]


def _merged(terms: list[_Term], core: Network) -> list[tuple[Number, dict[int, int]]]:
    """For each different rest of the core, its weight and one assignment that leaves it."""
    adds = [dict(zip(each.scope, each.terms, strict=True)) for each in core.sums]
    merged: dict[object, tuple[Number, dict[int, int]]] = {}
    for sign, fixed, taken in metered(terms):
        totals = (sum(each[v][x] for v, x in fixed.items() if v in each) for each in adds)
        key = frozenset(fixed), taken, *totals
        weight = sign * prod(core.weights[v][x] for v, x in fixed.items() if v in core.weights)
        merged[key] = merged.get(key, (0, fixed))[0] + weight, fixed
    return [(weight, fixed) for weight, fixed in merged.values() if weight]
