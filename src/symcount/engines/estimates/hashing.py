"""Estimates clauses by ApproxMC, with a guarantee that also holds under a projection.

Idea: random parities cut the solutions into cells of about equal size, and a SAT solver lists one
cell. A run gives nothing before it ends, so looser ones go first. All runs share the chance of an
error, so the interval holds whichever of them is the last to finish. Until the first one has, a
few narrow sweeps stand in, if no projection would bias them.

Cost: O(log(1 / delta) / epsilon^2) calls of a SAT solver, on one core.
Source: see `engines/cnf/approxmc.py`.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from importlib.util import find_spec
from math import ceil, floor
from random import Random

from symcount.engines.cnf.candidate import Call, Candidate
from symcount.engines.cnf.cnf import normalise
from symcount.engines.cnf.race import race
from symcount.engines.estimates import networks as sweeps
from symcount.engines.estimates.bounds import of_network
from symcount.engines.estimates.estimator import Estimator, Interval
from symcount.model.problem import Problem
from symcount.structures.network import Network
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product

NAME = "approxmc"

_LOOSE = (4.0, 0.8, 0.3)
"""The tolerances of the early runs."""
_LOOSE_SHARE = 1 / 12
"""Of delta, for each of them."""
_ROUNDS_OF_A_STAND_IN = 4
_MOST_WEIGHT_BITS = 512
"""Each bit of a weight is one more variable in the parities."""


class Hashing(Estimator):
    """The count of the clauses is `factor` times the one that this estimates."""

    name = NAME

    def __init__(self, clauses: Problem) -> None:
        """Raises a LimitError if ApproxMC cannot take them."""
        if find_spec("pyapproxmc") is None:
            raise LimitError("it is not installed: pip install pyapproxmc")
        self.factor, cnf = normalise(clauses)
        pairs = [(w, cnf.weights[-v]) for v, w in cnf.weights.items() if v > 0]
        if sum(max(pair).bit_length() for pair in pairs) > _MOST_WEIGHT_BITS:
            raise LimitError(f"the weights are over its limit of {_MOST_WEIGHT_BITS} bits")
        self.at_most = product(map(sum, pairs)) * 2 ** (len(cnf.counted) - len(pairs))
        self.at_least = int(not cnf.clauses)
        self._clauses, self._loose = clauses, list(_LOOSE)
        self._interval: Interval | None = None
        self._is_done = False
        self._networks: Sequence[Network] = ()
        self._scale = Fraction(1)

    def bound_by(self, factor: Number, networks: Sequence[Network], budget: Budget) -> None:
        """The factor times the networks' counts is the count of the clauses."""
        bounds = [of_network(network, budget) for network in networks]
        self._scale = scale = Fraction(factor) / self.factor
        self._networks = networks
        self.at_least = max(self.at_least, ceil(scale * product(low for low, _ in bounds)))
        self.at_most = min(self.at_most, floor(scale * product(high for _, high in bounds)))

    def refine(self, epsilon: float, delta: float, rng: Random, budget: Budget) -> None:
        if networks := self._networks:
            self._networks = ()
            if len(networks) == 1 and not networks[0].auxiliary:
                with suppress(LimitError):
                    self._stand_in(networks[0], delta, rng, budget)
                return
        if self._is_done:
            raise LimitError("ApproxMC has had its last run")
        if self._loose and self._loose[0] > 2 * epsilon:
            epsilon, delta = self._loose.pop(0), _LOOSE_SHARE * delta
        else:
            epsilon, delta = min(epsilon, _LOOSE[0]), (1 - len(_LOOSE) * _LOOSE_SHARE) * delta
            self._is_done = True
        call = Call("symcount.engines.cnf.approxmc", "cell", (epsilon, delta, rng.getrandbits(31)))
        runner = Candidate(NAME, call, counts=False)
        solutions, parities = race([runner], self._clauses, budget).answer
        if not parities:
            self.at_least = self.at_most = solutions
        elif solutions:
            value, tolerance = solutions << parities, 1 + Fraction(epsilon)
            self.at_least = max(self.at_least, 1)
            self._interval = Interval(
                ceil(value / tolerance), value, floor(value * tolerance), proven=True
            )

    def _stand_in(self, network: Network, delta: float, rng: Random, budget: Budget) -> None:
        [beam] = sweeps.factors(network, budget)
        assert isinstance(beam, Estimator)
        for _ in range(_ROUNDS_OF_A_STAND_IN):
            beam.refine(_LOOSE[0], delta, rng, budget)
            self.at_least = max(self.at_least, ceil(self._scale * beam.at_least))
            self.at_most = min(self.at_most, floor(self._scale * beam.at_most))
            if found := beam.interval(delta):
                low, value, high = (self._scale * each for each in found[:3])
                self._interval = Interval(floor(low), max(1, round(value)), ceil(high))
                return

    @property
    def is_settled(self) -> bool:
        return bool(self._interval and self._interval.proven)

    def interval(self, delta: float) -> Interval | None:
        return self._interval
