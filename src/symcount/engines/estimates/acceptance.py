"""A proven interval for the chance of success of independent trials, however they are stopped.

Idea: take the likelihood of the outcomes, averaged over all chances, and divide it by that under
the true chance. This is a martingale with mean 1, so by Ville's inequality it ever reaches
1 / delta with a chance of at most delta. The interval holds the chances for which it is below that.

Cost: about 15 / epsilon^2 successes.
Source: Robbins, "Statistical methods related to the law of the iterated logarithm".

>>> [round(end, 2) for end in chances(500, 1000, 0.05)]
[0.44, 0.56]
"""

from math import lgamma, log, log1p

_ROUNDING = 1e-12
"""For each trial, far more than floating point can add to a logarithm of the likelihood."""


def chances(successes: int, trials: int, delta: float) -> tuple[float, float]:
    failures = trials - successes
    average = lgamma(successes + 1) + lgamma(failures + 1) - lgamma(trials + 2)
    least = average + log(delta) - _ROUNDING * trials

    def end(outside: float) -> float:
        inside = successes / trials
        while (middle := (inside + outside) / 2) not in (inside, outside):
            if successes * log(middle) + failures * log1p(-middle) > least:
                inside = middle
            else:
                outside = middle
        return outside

    return end(0.0), end(1.0)
