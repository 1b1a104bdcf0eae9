"""Estimates paths and cycles by the frontier sweep, with its width capped."""

from dataclasses import replace
from fractions import Fraction
from functools import partial

from symcount.engines.estimates.beam import Beam
from symcount.engines.estimates.bounds import of_paths
from symcount.engines.estimates.estimator import Estimator
from symcount.engines.paths import costs, frontier
from symcount.engines.paths.compiling import within_reach
from symcount.engines.paths.extension import two_ended
from symcount.engines.paths.reductions import pruned
from symcount.engines.paths.tracing import traced
from symcount.structures import NumberedPaths
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, common_denominator


def factors(paths: NumberedPaths, budget: Budget) -> list[Number | Estimator]:
    """For a count that is not plain at a glance, as it is where the two ends are one vertex."""
    if not within_reach(paths := two_ended(paths)):
        raise LimitError(
            "paths have no estimate with a least length above 1, nor with a limit on cost beside "
            "one on length or fractional weights"
        )
    whole = traced(paths) if paths.max_cost is None else costs.measured(paths)
    problem = replace(pruned(whole), origins=())
    # All Hamiltonian paths have one length, so their weights are made whole by one factor.
    edges = whole.vertices - (not paths.cycles)
    scale = Fraction(whole.unit, common_denominator(paths.weights)) ** edges
    order, prune = frontier.narrow_order(problem, budget)
    unit = frontier.unit_of_count(problem, order)
    ways = [way for way in (order, order[::-1]) if frontier.unit_of_count(problem, way) == unit]
    recipes = [partial(frontier.spec, problem, way, prune) for way in ways]
    return [scale / unit, Beam(recipes, of_paths(paths, budget) * unit / scale)]
