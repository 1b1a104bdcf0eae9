"""A count that fails says what is known so far, and points to `estimate`.

The parts that were counted and the finished branches of a search are known at no cost. Only a count
that is refused as out of reach takes a moment for more, if its time limit has room for that.
"""

from contextlib import suppress
from dataclasses import replace

from symcount.engines.estimates.estimator import Estimator
from symcount.plan.leaf import Leaf, Piece
from symcount.plan.schedule import Schedule
from symcount.questions.estimators import factors_of, is_signed
from symcount.scheduling.options import Options
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, in_force
from symcount.support.numbers import Number, product, scientific, several

_MOMENT = 0.5
"""Seconds."""
_POINTER = "`estimate` gives an approximate count"

_Bounds = tuple[Number, Number | None]


def remarks(subject: Piece, schedule: Schedule, options: Options, budget: Budget) -> list[str]:
    """For a schedule whose run has failed."""
    if is_signed(subject):
        return []
    bounds: dict[Leaf, _Bounds] = {leaf: (n, n) for leaf, n in schedule.counts.items()}
    rest = [leaf for leaf in schedule.leaves if leaf not in bounds]
    bounds |= {leaf: (leaf.job.at_least() if leaf.job else 0, None) for leaf in rest}
    if rest[0].job and rest[0].obstacle(schedule.threads):
        with suppress(LimitError):
            budget.foresee(3 * _MOMENT)
            with in_force(brief := replace(budget, timeout=budget.elapsed() + _MOMENT)):
                for leaf in rest:
                    bounds[leaf] = _certain(leaf, options, brief)
    return [*_told(schedule, bounds), _POINTER]


def _certain(leaf: Leaf, options: Options, budget: Budget) -> _Bounds:
    factors = list(factors_of(leaf, options, budget))
    at_least = product(each.at_least if isinstance(each, Estimator) else each for each in factors)
    at_most = product(each.at_most if isinstance(each, Estimator) else each for each in factors)
    return at_least, at_most


def _told(schedule: Schedule, bounds: dict[Leaf, _Bounds]) -> list[str]:
    copies, factor = schedule.copies, schedule.factor
    if factor < 0 or any(low < 0 for low, _ in bounds.values()):
        return []
    lows = [low ** copies[leaf] for leaf, (low, _) in bounds.items() if low]
    highs = [high ** copies[leaf] for leaf, (_, high) in bounds.items() if high is not None]
    least = scientific(factor * product(lows), -1)
    sides = [f"at least {least}"] * (len(lows) == len(bounds))
    if len(highs) == len(bounds):
        sides.append(f"at most {scientific(factor * product(highs), 1)}")
    if lows and not sides:
        others = several(sum(copies[leaf] for leaf in bounds if not bounds[leaf][0]), "other part")
        sides.append(f"at least {least} times that of {others}")
    return [f"the count is {' and '.join(sides)}"] if sides else []
