"""`estimate`, and the Estimate that it returns."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal

from symcount.model.query import Query
from symcount.questions.counts import counting
from symcount.questions.intake import Statement, take
from symcount.support.errors import InputError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, scientific
from symcount.support.seeds import seeded


@dataclass(frozen=True, repr=False)
class Estimate:
    """Its numbers are whole numbers or fractions, of any size."""

    value: Number
    low: Number
    high: Number
    """The count is from `low` to `high`, at the confidence that was asked for."""
    at_least: Number
    at_most: Number
    """These two are certain."""
    kind: Literal["exact", "guaranteed", "statistical"]
    """A guaranteed interval has a proof behind it. A statistical one rests on the runs' spread."""

    def __repr__(self) -> str:
        names = ("value", "low", "high", "at_least", "at_most")
        figures = ", ".join(f"{name}={scientific(getattr(self, name))}" for name in names)
        return f"Estimate({figures}, kind={self.kind!r})"


def estimate(
    model: Any,
    epsilon: float = 0.1,
    delta: float = 0.05,
    seed: int | None = None,
    *,
    over: Iterable[Any] | None = None,
    weights: Mapping[Any, Any] | None = None,
    assumptions: Iterable[Any] = (),
    nvars: int | None = None,
    **options: Any,
) -> Estimate:
    """The count to within a factor of 1 + epsilon, at a confidence of 1 - delta.

    The other arguments are those of `count`. What is cheap to count is counted exactly. At the
    `timeout` it returns what it has, and raises a LimitError only if it has seen no solution.

    >>> estimate([[1, 2], [-1, 3]])
    Estimate(value=4, low=4, high=4, at_least=4, at_most=4, kind='exact')
    """
    query = Query(over, weights, assumptions, nvars)
    return estimate_of(lambda budget: take(model, query, budget), epsilon, delta, seed, options)


def estimate_of(
    read: Callable[[Budget], Statement],
    epsilon: float,
    delta: float,
    seed: int | None,
    options: Mapping[str, Any],
) -> Estimate:
    """It reads the model once the arguments are checked, and on the clock."""
    if isinstance(epsilon, bool) or not isinstance(epsilon, Real) or not 0 < epsilon < 1e300:
        raise InputError(f"epsilon must be a number above 0, not {epsilon!r}")
    if isinstance(delta, bool) or not isinstance(delta, Real) or not 1e-12 <= delta < 1:
        raise InputError(f"delta must be a number below 1, and at least 1e-12, not {delta!r}")
    from symcount.questions.estimation import Estimation  # It takes a while to load.

    rng = seeded(seed)
    with counting(options) as (chosen, budget):
        if chosen.engine:
            raise InputError("estimate chooses its own engines, so it takes no engine")
        estimation = Estimation(read(budget), chosen, float(epsilon), float(delta), rng)
        interval, at_least, at_most = estimation.run(budget)
    low, value, high, proven = interval
    if at_least == at_most:
        return Estimate(value, low, high, at_least, at_most, "exact")
    return Estimate(value, low, high, at_least, at_most, "guaranteed" if proven else "statistical")
