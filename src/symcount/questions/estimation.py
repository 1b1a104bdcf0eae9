"""Estimates the leaves of a plan, and multiplies their intervals.

Each leaf first gets a short attempt at its exact count, and longer ones now and then, as a count
with few solutions can be quicker than its estimate. The chance of an error is split among the
estimators, and the next round always goes to the one that is least sure.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from math import inf, isqrt, log2
from random import Random

from symcount.engines.estimates.estimator import Estimator, Interval, bits
from symcount.plan.leaf import Leaf
from symcount.questions.estimators import factors_of
from symcount.questions.intake import Statement
from symcount.scheduling.options import Options
from symcount.scheduling.scheduler import attempt
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest, product, scientific
from symcount.support.progress import is_watched, show_estimate

_CHEAP = 1.0
"""Seconds. A count with a lower estimate is run, unless that is much of the time limit."""
_FIRST_ATTEMPT = 0.3
_SHARE = 0.1
"""Of the time, for attempts at exact counts."""
_GROWTH = 3


class _Part:
    """A leaf, whose count is a known factor times those of some estimators."""

    def __init__(self, leaf: Leaf, copies: int) -> None:
        self.leaf, self.copies = leaf, copies
        self.factor: Number = 1
        self.estimators: list[Estimator] = []

    def count(self, seconds: float, budget: Budget) -> bool:
        """Whether it has been counted, within about so many seconds."""
        job = self.leaf.job
        if not job or (not job.open_ended and job.expense > seconds * budget.threads):
            return False
        try:
            tally = attempt(
                replace(job, clocked=True), seconds * (1 if job.open_ended else 3), budget
            )
        except LimitError:
            budget.tick()
            return False
        if tally and tally.exact:
            self.factor, self.estimators = tally.count, []
        return bool(tally and tally.exact)


class Estimation:
    def __init__(
        self, statement: Statement, options: Options, epsilon: float, delta: float, rng: Random
    ) -> None:
        self._statement, self._options = statement, options
        self._error, self._delta, self._rng = log2(1 + epsilon), delta, rng
        self._factor: Number = 1
        self._parts: list[_Part] = []
        self._spent: dict[Estimator, LimitError] = {}
        """Those that can do no more."""

    def run(self, budget: Budget) -> tuple[Interval, Number, Number]:
        """The interval, and the certain bounds."""
        self._prepare(budget)
        failure = None
        try:
            self._refine(budget)
        except LimitError as error:
            failure = error
        at_least = self._product({each: each.at_least for each, _ in self._open()})
        at_most = self._product({each: each.at_most for each, _ in self._open()})
        at_least, at_most = sorted([at_least, at_most])
        if not (interval := self._interval()):
            cause = failure or next(iter(self._spent.values()))
            known = f"from {scientific(at_least, -1)} to {scientific(at_most, 1)}"
            raise LimitError(f"{cause}, before there was an estimate; the count is {known}")
        return interval, at_least, at_most

    def _prepare(self, budget: Budget) -> None:
        schedule = self._statement.schedule(self._options, budget)
        self._factor, hard = schedule.factor, []
        most = _SHARE * (budget.timeout or inf)
        for leaf in schedule.leaves:
            self._parts.append(part := _Part(leaf, schedule.copies[leaf]))
            sure = leaf.job and not leaf.job.open_ended
            if not part.count(min(_CHEAP if sure else _FIRST_ATTEMPT, most), budget):
                hard.append(part)
            elif not part.factor:
                return
        for part in hard:
            try:
                factors = list(factors_of(part.leaf, self._options, budget))
            except LimitError:
                budget.tick()
                if not part.count(min(10 * _CHEAP, 5 * most), budget):
                    raise
                continue
            part.estimators = [each for each in factors if isinstance(each, Estimator)]
            part.factor = product(each for each in factors if not isinstance(each, Estimator))

    def _refine(self, budget: Budget) -> None:
        seconds = _GROWTH * _FIRST_ATTEMPT
        while self._product({each: each.at_most for each, _ in self._open()}):
            errors = {each: copies * self._error_of(each) for each, copies in self._open()}
            able = [each for each in errors if errors[each] and each not in self._spent]
            if sum(errors.values()) <= self._error or not able:
                return
            if is_watched() and (interval := self._interval()):
                show_estimate(interval.value, interval.error, self._error)
            if _SHARE * budget.elapsed() > seconds:
                for part in (part for part in self._parts if part.estimators):
                    part.count(seconds / len(errors), budget)
                seconds *= _GROWTH
                continue
            worst, copies = max(able, key=errors.__getitem__), sum(n for _, n in self._open())
            epsilon = 2 ** (self._error / copies) - 1
            try:
                worst.refine(epsilon, self._delta / len(errors), self._rng, budget)
            except LimitError as failure:
                budget.tick()
                self._spent[worst] = failure

    def _open(self) -> Iterator[tuple[Estimator, int]]:
        return ((each, part.copies) for part in self._parts for each in part.estimators)

    def _error_of(self, estimator: Estimator) -> float:
        """Bounds that are close enough need no more than that."""
        certain = bits(estimator.at_most) - bits(estimator.at_least)
        if estimator.at_least == estimator.at_most:
            return 0
        interval = self._interval_of(estimator)
        return interval.error if interval and estimator.is_settled else certain

    def _interval_of(self, estimator: Estimator) -> Interval | None:
        least, most = estimator.at_least, estimator.at_most
        if least == most:
            return Interval(least, least, least, True)
        if not (found := estimator.interval(self._delta / len(list(self._open())))):
            return Interval(least, _midway(least, most), most, True) if least else None
        low, value, high = (min(max(each, least), most) for each in found[:3])
        return Interval(low, value, high if found.high >= least else most, found.proven)

    def _interval(self) -> Interval | None:
        if not self._product({each: each.at_most for each, _ in self._open()}):
            return Interval(0, 0, 0, True)
        found = {each: own for each, _ in self._open() if (own := self._interval_of(each))}
        if len(found) < len(list(self._open())):
            return None
        low, value, high = sorted(
            self._product({e: own[k] for e, own in found.items()}) for k in range(3)
        )
        return Interval(low, value, high, all(own.proven for own in found.values()))

    def _product(self, values: dict[Estimator, Number]) -> Number:
        parts = [
            product([part.factor, *(values[each] for each in part.estimators)]) ** part.copies
            for part in self._parts
        ]
        return lowest(self._factor * product(parts))


def _midway(least: Number, most: Number) -> Number:
    """The geometric mean, rounded down: the value that can be off by the smallest factor.

    >>> _midway(4, 100), _midway(Fraction(1, 100), Fraction(1, 4))
    (20, Fraction(1, 20))
    """
    square = Fraction(least * most)
    root = Fraction(isqrt(square.numerator * square.denominator), square.denominator)
    return max(least, lowest(root))
