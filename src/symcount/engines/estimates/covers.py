"""Estimates an exact cover by the item sweep, with its width capped."""

from collections.abc import Sequence
from functools import partial

from symcount._native.compiled import Spec
from symcount.engines.cover.as_network import as_network
from symcount.engines.cover.bipartite import as_matchings
from symcount.engines.cover.problem import CoverProblem, as_problem
from symcount.engines.cover.reductions import split, take_forced
from symcount.engines.estimates import networks, permanents
from symcount.engines.estimates.estimator import Estimator
from symcount.engines.sweep import Option, Sweep
from symcount.structures import Cover
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_MOST_LINKS = 300_000
"""Pairs of items that share an option. More are not worth the search for an order."""


def factors(cover: Cover, budget: Budget) -> list[Number | Estimator]:
    if cover.side or cover.colours:
        scale, problem = as_problem(cover)
        return [scale, *networks.factors(as_network(problem, cover.side), budget)]
    reduced = take_forced(cover, budget)
    found: list[Number | Estimator] = [reduced.factor]
    for part in split(reduced.rest) if reduced.rest.cover.options else ():
        if matchings := as_matchings(part.cover):
            found += permanents.factors(matchings, budget)
            continue
        scale, problem = as_problem(part.cover)
        recipes = [partial(_spec, problem, order) for order in _orders(problem, budget)]
        found += [scale, networks.bounded_beam(recipes, as_network(problem), budget)]
    return found


def _orders(problem: CoverProblem, budget: Budget) -> list[list[int]]:
    """As declared, with the fewest options first, and with a narrow frontier."""
    sizes = [0] * problem.items
    for option in problem.options:
        for item in option:
            sizes[item] += 1
    declared = list(range(problem.items))
    orders = [declared, sorted(declared, key=lambda item: (item >= problem.primary, sizes[item]))]
    if sum(len(option) ** 2 for option in problem.options) <= _MOST_LINKS:
        orders.append(_sweep(problem).order(budget))
    return [list(order) for order in dict.fromkeys(map(tuple, orders))]


def _sweep(problem: CoverProblem) -> Sweep:
    options = [Option(tuple(o), w) for o, w in zip(problem.options, problem.weights, strict=True)]
    return Sweep(options, [int(item >= problem.primary) for item in range(problem.items)])


def _spec(problem: CoverProblem, order: Sequence[int], budget: Budget) -> Spec:
    return _sweep(problem).spec(order, budget)
