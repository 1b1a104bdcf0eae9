"""Groups beside one or two sums: a cover whose weights carry the sums as a polynomial.

Idea: let a value that adds t to a sum weigh y^t. The cover's count is then a polynomial in y, and
the count that we want is the sum of its allowed coefficients. A power of two that exceeds every
coefficient stands in for y, so any weighted engine will do, and the coefficients are the digits of
its result. A second sum takes a power of y beyond the first one's degree.

Cost: one count of the cover, on numbers with a digit for each combination of totals.
Source: Kronecker substitution; von zur Gathen and Gerhard, "Modern Computer Algebra", section 8.4.
"""

from dataclasses import replace
from itertools import product
from math import gcd, prod
from typing import NamedTuple

from symcount.engines.constraints import covers
from symcount.scheduling.job import Job, Tally
from symcount.structures.network import Network, Sum
from symcount.support.kronecker import coefficients, digit_bytes
from symcount.support.limits import Budget

MOST_SUMS = 2
_MOST_BITS = 2**22
_MOST_BITS_IN_ALL = 2**28
"""For the result, and for all weights together."""
_MOST_BITS_IN_SEARCH = 2**13
"""An engine without an estimate cannot tell that long numbers slow it down."""


class _Counter(NamedTuple):
    """A sum, counted in steps from its least total."""

    steps: dict[int, list[int]]
    """By variable and value."""
    allowed: list[range]
    totals: int


def prepare(network: Network, budget: Budget) -> Job | None:
    if network.tables or not 0 < len(network.sums) <= MOST_SUMS:
        return None
    if not covers.is_mainly_groups(network):
        return None
    weights = [
        [int(weight) for weight in network.weights.get(variable, [1] * size)]
        for variable, size in enumerate(network.sizes)
    ]
    width = digit_bytes(prod(sum(map(abs, each)) for each in weights))
    counters, strides, bits = list(map(_counter, network.sums)), [], 8 * width
    shifts = [[0] * size for size in network.sizes]
    for counter in counters:
        for variable, steps in counter.steps.items():
            shifts[variable] = [s + bits * t for s, t in zip(shifts[variable], steps, strict=True)]
        strides.append(bits // 8 // width)
        bits *= counter.totals
    if bits > _MOST_BITS or sum(map(sum, shifts)) > _MOST_BITS_IN_ALL:
        return None
    marked = {
        variable: [weight << shift for weight, shift in zip(each, shifts[variable], strict=True)]
        for variable, each in enumerate(weights)
    }
    job = covers.prepare(replace(network, sums=(), weights=marked), budget)
    if job is None or (job.cost is None and bits > _MOST_BITS_IN_SEARCH):
        return None

    def run(budget: Budget) -> Tally:
        tally = job.tally(budget)
        digits = coefficients(int(tally.count), width, bits // 8 // width)
        offsets = (
            [stride * total for span in counter.allowed for total in span]
            for counter, stride in zip(counters, strides, strict=True)
        )
        count = sum(digits[sum(each)] for each in product(*offsets))
        return replace(tally, count=count, details={**tally.details, "bits": bits})

    return replace(job, run=run)


def _counter(total: Sum) -> _Counter:
    least = sum(map(min, total.terms))
    rises = [[t - low for t in term] for term, low in ((term, min(term)) for term in total.terms)]
    unit = gcd(*(t for term in rises for t in term)) or 1
    steps = {v: [t // unit for t in term] for v, term in zip(total.scope, rises, strict=True)}
    allowed = [range(-((least - a) // unit), (b - least) // unit + 1) for a, b in total.allowed]
    return _Counter(steps, allowed, 1 + sum(map(max, steps.values())))
