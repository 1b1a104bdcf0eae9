"""The permanent as a float or a complex: for `exact=False`, and for complex entries."""

import sys
import warnings
from dataclasses import replace
from fractions import Fraction
from math import inf
from typing import NoReturn

from symcount.engines.permanent import rounding
from symcount.plan.leaf import Leaf
from symcount.plan.schedule import Outcome, Schedule
from symcount.rules.planner import Planning
from symcount.scheduling.options import Options
from symcount.structures.permanent import Permanent
from symcount.support.complex_numbers import Value
from symcount.support.errors import LimitError
from symcount.support.limits import Budget
from symcount.support.numbers import scientific


class FloatSchedule(Schedule):
    """One leaf, whose count is rounded at the end, with a bound on the error among its details."""

    def __init__(self, matrix: Permanent, options: Options, budget: Budget) -> None:
        planning = Planning(options)
        self._complex = matrix._is_complex()
        self._rounding = rounding.prepare(matrix._matchings(), options.engine, budget)
        shown = matrix._pattern() if self._complex else matrix
        leaf = Leaf(_no_space, job=self._rounding.job, subject=shown._structure())
        checked = planning.schedule(leaf, budget)
        super().__init__(checked.factor, checked.copies, checked.threads)

    def run(self, budget: Budget) -> Outcome:
        result = super().run(budget).result
        value, error = _nearest(result.count), self._rounding.error()
        bound = "inf" if error == inf else scientific(Fraction(error), 1)
        if error > rounding.TOLERANCE:
            loss = f"its relative error may reach {bound}" if error < 1 else "no digit is certain"
            remedy = "naming an engine, such as glynn, counts it exactly first"
            message = f"the terms of this permanent cancel, so {loss}; {remedy}"
            warnings.warn(message, RuntimeWarning, stacklevel=3)
        parts = tuple(replace(p, details={**p.details, "error": bound}) for p in result.parts)
        count = value if self._complex else value.real
        return Outcome(replace(result, count=count, exact=False, parts=parts), {})  # type: ignore[arg-type]


def _no_space(seconds: float, budget: Budget) -> NoReturn:
    raise AssertionError("only counts are rounded")


def _nearest(value: Value) -> complex:
    size = max(value.real, -value.real, value.imag, -value.imag)
    if size and not sys.float_info.min <= size <= sys.float_info.max:
        raise LimitError(
            f"the permanent, of size {scientific(size)}, is beyond the limit of a float; "
            "scale the matrix, or count a real one exactly"
        )
    return complex(float(value.real), float(value.imag))
