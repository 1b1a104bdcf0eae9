"""An interval for the mean of independent unbiased estimates, which are not negative.

Idea: such estimates are skewed. A few runs tend to miss the rare large ones, and then both their
mean and their spread are too low. So the interval is Student's, but on a logarithmic scale, with
only as many degrees of freedom as there are runs that matter. It is widened to hold Cox's interval,
which expects the large runs from the spread of the logarithms.

Source: Land, "An evaluation of approximate confidence interval estimation methods for lognormal
means"; Kong, "A note on importance sampling using standardized weights".
"""

from collections.abc import Iterable
from functools import lru_cache
from math import atan, cos, exp, inf, log, log2, pi, sin, sqrt
from statistics import fmean, variance

from symcount.engines.estimates.estimator import Interval, power_of_two

FEWEST = 4
"""Fewer runs tell nothing of their spread."""
_CAUTION = 1.1
"""For stopping as soon as the interval is narrow, which favours runs that happen to agree."""
_MOST_FREEDOM = 200
_WIDEST = 10_000.0
"""Bits."""


class Replicates:
    """Each run is given by its logarithm to base 2."""

    def __init__(self) -> None:
        self.runs: list[float] = []

    def __len__(self) -> int:
        return len(self.runs)

    def add(self, runs: Iterable[float]) -> None:
        self.runs += runs

    @property
    def spread(self) -> float:
        """The standard deviation of the natural logarithms; infinite if a run gave 0."""
        return inf if -inf in self.runs else log(2) * sqrt(variance(self.runs))

    def interval(self, delta: float) -> Interval | None:
        if len(self) < FEWEST or (top := max(self.runs)) == -inf:
            return None
        size, shares = len(self), [2 ** (run - top) for run in self.runs]
        mean = fmean(shares)
        effective = sum(shares) ** 2 / sum(share**2 for share in shares)
        quantile = _CAUTION * student(delta, max(1, round(effective) - 1))
        below = above = quantile * sqrt(variance(shares) / size) / mean
        if len(logs := [log(2) * (run - top) for run in self.runs if run > -inf]) > 1:
            scatter, found = variance(logs), len(logs)
            centre = fmean(logs) + scatter / 2 + log(found / size / mean)
            error = sqrt(scatter / found + scatter**2 / (2 * (found - 1)))
            above = max(above, centre + student(delta, found - 1) * error)
        # By Markov's inequality, the mean is seldom far too high.
        below, value = min(below, -log(delta / 2)), top + log2(mean)
        low, high = value - below / log(2), value + min(above / log(2), _WIDEST)
        return Interval(power_of_two(low), power_of_two(value), power_of_two(high))


@lru_cache(1024)
def student(delta: float, freedom: int) -> float:
    """What the absolute value of Student's t exceeds with a chance of delta.

    >>> round(student(0.05, 1), 2), round(student(0.05, 4), 3), round(student(0.01, 9), 3)
    (12.71, 2.776, 3.25)
    """
    freedom, low, high = min(freedom, _MOST_FREEDOM), -20.0, 60.0
    for _ in range(50):
        middle = (low + high) / 2
        low, high = (middle, high) if 1 - _within(exp(middle), freedom) > delta else (low, middle)
    return exp(high)


def _within(t: float, freedom: int) -> float:
    angle, odd = atan(t / sqrt(freedom)), freedom % 2
    term, total = cos(angle) ** odd, 0.0
    for k in range(odd + 1, freedom, 2):
        total += term
        term *= cos(angle) ** 2 * k / (k + 1)
    return (angle + sin(angle) * total) * 2 / pi if odd else sin(angle) * total
