"""Certain upper bounds, for weights that are not negative."""

from symcount.engines.cover.problem import CoverProblem
from symcount.structures import NumberedPaths
from symcount.structures.network import Network
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product


def of_cover(problem: CoverProblem, budget: Budget) -> Number:
    """Each primary item is covered by an option that starts with it, or else by an earlier one."""
    starting, later = [0] * problem.primary, set[int]()
    for option, weight in zip(problem.options, problem.weights, strict=True):
        starting[option[0]] += weight
        later.update(option[1:])
    return product(max(weight, item in later) for item, weight in enumerate(starting))


def of_network(network: Network, budget: Budget) -> Number:
    """Without any constraint."""
    weights = network.weights
    return product(sum(weights[v]) if v in weights else n for v, n in enumerate(network.sizes))


def of_paths(paths: NumberedPaths, budget: Budget) -> Number:
    """Any set of edges."""
    return product(1 + weight for weight in paths.weights)
