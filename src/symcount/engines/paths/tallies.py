"""Sums and products of jobs that may count by length. Such a count is a polynomial."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from symcount.scheduling.job import Job, Tally
from symcount.scheduling.parts import combined
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest

Terms = Mapping[int, Number]
"""The total weight of each length."""


def tally_of(terms: Terms, by_length: bool) -> Tally:
    """
    >>> tally_of({1: 2, 3: 5, 4: 0}, by_length=True).by_length
    [0, 2, 0, 5]
    """
    count = lowest(sum(terms.values()))
    if not by_length:
        return Tally(count)
    longest = max((length for length, weight in terms.items() if weight), default=-1)
    return Tally(count, by_length=[lowest(terms.get(k, 0)) for k in range(longest + 1)])


def terms_of(tally: Tally) -> Terms:
    """A count that is not by length stands at length 0."""
    return {length: w for length, w in enumerate(tally.by_length or [tally.count]) if w}


def known(terms: Terms, by_length: bool) -> Job:
    return Job("reductions", lambda _: tally_of(terms, by_length), 0)


def summed(jobs: Sequence[Job], by_length: bool) -> Job:
    def add(parts: list[Terms], _: Budget) -> Terms:
        total: dict[int, Number] = defaultdict(int)
        for terms in parts:
            for length, weight in terms.items():
                total[length] += weight
        return total

    return by_terms(jobs, add, by_length)


def negated(job: Job, by_length: bool) -> Job:
    return by_terms([job], lambda parts, _: {k: -w for k, w in parts[0].items()}, by_length)


def concatenated(jobs: Sequence[Job], max_length: int | None, by_length: bool) -> Job:
    """For paths that take one piece from each job, where all jobs count by length."""

    def multiply(parts: list[Terms], budget: Budget) -> Terms:
        if not all(parts):
            return {}
        total: Terms = {0: 1}
        ahead = sum(min(terms) for terms in parts)
        for terms in sorted(parts, key=len):
            ahead -= min(terms)
            longer: dict[int, Number] = defaultdict(int)
            for step, factor in terms.items():
                budget.tick()
                for length, weight in total.items():
                    if max_length is None or length + step + ahead <= max_length:
                        longer[length + step] += weight * factor
            total = longer
        return total

    return by_terms(jobs, multiply, by_length)


def by_terms(
    jobs: Sequence[Job], combine: Callable[[list[Terms], Budget], Terms], by_length: bool
) -> Job:
    def tally(found: Iterator[Tally], budget: Budget) -> Tally:
        parts = list(found) or [Tally(0)]
        total = tally_of(combine(list(map(terms_of, parts)), budget), by_length)
        return replace(parts[-1], count=total.count, by_length=total.by_length)

    return combined(jobs, tally)
