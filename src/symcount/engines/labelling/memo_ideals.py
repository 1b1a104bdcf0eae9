"""Linear extensions by memoised search that splits what remains into connected components.

Idea: take out each element that can come first, and count the rest. Where the rest falls apart, its
components are counted on their own and interleaved. Minimal elements wait as anonymous holes, so a
set has one count for each number of holes; maximal elements and trees at either end take no states.
The search starts from the end where a sample of the connected sets finds less work.

Cost: a look-up for each move from each connected set; all of these sets stay in memory.
Source: Kangas, Hankala, Niinimäki and Koivisto, "Counting Linear Extensions of Sparse Posets", for
the recursion over components.

>>> zigzag = NumberedLabelling(5, [(0, 1), (2, 1), (2, 3), (4, 3)], labels=5)
>>> prepare(zigzag, Budget()).run(Budget()).count
16
"""

from collections.abc import Sequence
from math import factorial, inf, prod

from symcount._native import extensions, memo_ideals
from symcount.engines.labelling.hasse import diagram
from symcount.engines.labelling.outline import Outline, outline
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.structures.numbered_labelling import NumberedLabelling
from symcount.support.limits import Budget

NAME = "memo-ideals"

_FIRST_SAMPLE = 32
_LARGEST_SAMPLE = 400
_SAMPLE_PER_SECOND = 200
_HOPELESS = 1e5
_MOST_SET_UP = 10
"""Seconds. An order with a costlier table of binomials is too long to be worth a sample."""


def least_cost(size: int) -> float:
    """That of the table of binomials, with a bit for each element."""
    return size**2 / 2 * (size / 64) * prices.MEMO_IDEALS_WORD


def prepare(order: NumberedLabelling, budget: Budget) -> Job:
    """For an acyclic order with as many labels as elements, all of them allowed."""
    lower, upper = diagram(order, budget)
    plans = [outline(a, b, with_sources=True) for a, b in ((lower, upper), (upper, lower))]
    best, cost = cheaper([shape for shape, _ in plans], budget)
    shape, factor = plans[best]

    def run(budget: Budget) -> Tally:
        count, states = memo_ideals.count(shape, upper_bound(shape).bit_length(), budget)
        return Tally(count * factor.numerator // factor.denominator, {"states": states})

    return Job(NAME, run, cost)


def cheaper(shapes: Sequence[Outline], budget: Budget) -> tuple[int, float]:
    """Which of them to search, and the cost of that."""
    costs = [_cost(shape, _FIRST_SAMPLE, budget) for shape in shapes]
    sample = int(min(min(costs) * _SAMPLE_PER_SECOND, _LARGEST_SAMPLE))
    if sample > _FIRST_SAMPLE and min(costs) < _HOPELESS:
        costs = [_cost(shape, sample, budget) for shape in shapes]
    return costs.index(min(costs)), min(costs)


def upper_bound(shape: Outline) -> int:
    """The count if each element keeps only its last predecessor, by the hook formula."""
    sizes = list(shape.weights)
    for element in reversed(range(len(sizes))):
        if shape.predecessors[element]:
            sizes[max(shape.predecessors[element])] += sizes[element]
    return factorial(sum(shape.weights)) // prod(sizes[: shape.sources + shape.core])


def _cost(shape: Outline, sample: int, budget: Budget) -> float:
    positions = sum(shape.weights)
    if least_cost(positions) > _MOST_SET_UP:
        return inf
    lookups, products = extensions.estimate_connected(shape, sample, budget)
    words = (products + positions**2 / 2) * (upper_bound(shape).bit_length() // 64 + 1)
    return lookups * prices.MEMO_IDEALS_LOOKUP + words * prices.MEMO_IDEALS_WORD
