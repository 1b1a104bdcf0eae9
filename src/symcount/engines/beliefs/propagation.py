"""Belief propagation on a network.

Idea: a forward and a backward pass over one constraint's machine tell how many of its solutions
give a variable a value. maxSD takes these densities as they are. Belief propagation weighs each
constraint's solutions by what the other constraints believe, and repeats. That is exact on a tree.

Cost: a round takes at most MAX_ARCS steps for a matching, MAX_STEPS for a sum, and a table's cells.
A larger matching gets the Bethe estimate, and a larger sum a normal one.
Source: the method of MiniCPBP.

>>> from symcount.structures.network import Sum
>>> at_most_one = Sum((0, 1), ((0, 1), (0, 1)), ((0, 1),))
>>> shares = BeliefPropagation(Network([2, 2], [at_most_one])).marginals(Budget())
>>> [round(share, 3) for share in shares[0]]
[0.667, 0.333]
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from symcount.engines.beliefs.matchings import find_matchings
from symcount.structures.network import Network
from symcount.support.limits import Budget, OutOfWork

ROUNDS = 5
MAX_ARCS = 10_000
MAX_STEPS = 60_000
_TOLERANCE = 1e-9
_LEAST_PRIOR = 1e-60

Narrowed: TypeAlias = Mapping[int, Iterable[int]]
"""For some variables, the values that they may still have."""


class Outcome(NamedTuple):
    values: dict[int, int]
    """By variable, the decided ones first. Empty if there is no solution, or no guess at one."""
    solved: bool
    failures: int


class BeliefPropagation:
    """Auxiliary variables are weighed as if they counted, and weights by their absolute values.

    `matchings` divides the groups, by their positions, into sets that share no choice. With
    `densities`, a value's figure is its highest density in any one constraint.
    """

    def __init__(
        self,
        network: Network,
        matchings: Sequence[Sequence[int]] | None = None,
        *,
        densities: bool = False,
    ) -> None:
        from symcount._native.beliefs import Kernel

        if matchings is None:
            matchings = find_matchings(network.groups)
        self.sizes = network.sizes
        unweighted, priors = replace(network, weights={}), _priors(network)
        self._kernel = Kernel(unweighted, matchings, priors, densities, MAX_ARCS, MAX_STEPS)

    def marginals(
        self, budget: Budget, narrowed: Narrowed | None = None
    ) -> list[list[float]] | None:
        """By variable and value. A figure is 0 only if the value is proved to be in
        no solution, and the answer is None only if it is proved that there is none.

        Each call runs some more rounds, starting from the last call's messages.
        """
        return self._kernel.estimate(_listed(narrowed), ROUNDS, _TOLERANCE, budget)

    def dive(self, budget: Budget, narrowed: Narrowed | None = None) -> Outcome:
        """Searches for a solution until the budget's work is used up."""
        try:
            values, solved, failures = self._kernel.dive(_listed(narrowed), budget)
        except OutOfWork:
            return Outcome({}, False, 0)
        return Outcome(dict(values), solved, failures)


def _listed(narrowed: Narrowed | None) -> list[tuple[int, list[int]]]:
    return [(variable, list(values)) for variable, values in (narrowed or {}).items()]


def _priors(network: Network) -> list[float]:
    priors = []
    for variable, size in enumerate(network.sizes):
        weights = [max(weight, -weight) for weight in network.weights.get(variable, ())]
        if top := max(weights, default=0):
            priors += [max(float(weight / top), _LEAST_PRIOR) for weight in weights]
        else:
            priors += [1.0] * size
    return priors
