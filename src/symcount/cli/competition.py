"""Answers in the words of the Model Counting Competition.

Source: Fichte, Hecher and Hamiti, "The Model Counting Competition 2020", and its later formats.

>>> print(answer(BooleanDraft(2), Options(), Budget()))
s SATISFIABLE
c s type mc
c s log10-estimate 0.602059991327962
c s exact arb int 4
"""

import math
from dataclasses import replace
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal

from symcount.model.draft import BooleanDraft
from symcount.model.query import Query
from symcount.plan.result import Result
from symcount.questions.intake import take
from symcount.scheduling.options import Options
from symcount.support.errors import InputError
from symcount.support.limits import Budget
from symcount.support.numbers import Number, digits


def answer(model: object, options: Options, budget: Budget, weighted: bool = False) -> str:
    """`weighted` asks for the weighted form even if no literal has a weight."""
    if not isinstance(model, BooleanDraft):
        raise InputError("--competition is for DIMACS and OPB files only")
    fraction = weighted or bool(model.weights) or model.factor.denominator > 1
    task = model.task or "p" * (model.shown is not None) + "w" * fraction + "mc"
    if weighted and "w" not in task:
        task = task.replace("mc", "wmc")
    result = solve(model, options, budget)
    status = "SATISFIABLE" if _satisfiable(model, result, options, budget) else "UNSATISFIABLE"
    return "\n".join(
        [
            f"s {status}",
            f"c s type {task}",
            _estimate(result.count),
            _value(result, fraction or "w" in task),
        ]
    )


def solve(formula: BooleanDraft, options: Options, budget: Budget) -> Result:
    return take(formula, Query(), budget).schedule(options, budget).run(budget).result


def rounded(value: Number, precision: int) -> Decimal:
    """To so many significant digits, at any magnitude."""
    context = Context(precision, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return context.divide(Decimal(digits(value.numerator)), Decimal(digits(value.denominator)))


def _satisfiable(formula: BooleanDraft, result: Result, options: Options, budget: Budget) -> bool:
    """Solutions can weigh 0 or cancel. Over no variables, the count is 1 if there are any."""
    if result.count or (result.exact and all(w > 0 for w in formula.weights.values())):
        return bool(result.count)
    unweighted = replace(formula, weights={}, shown=set(), factor=1)
    return bool(solve(unweighted, replace(options, engine=None), budget).count)


def _estimate(count: Number) -> str:
    size = math.log10(abs(count.numerator)) - math.log10(count.denominator) if count else -math.inf
    return f"c s {'neg' * (count < 0)}log10-estimate {size:.15g}"


def _value(result: Result, weighted: bool) -> str:
    count = result.count
    if not result.exact:
        return f"c s approx double prec-sci {rounded(count, 15):e}"
    if weighted:
        return f"c s exact arb frac {digits(count.numerator)}/{digits(count.denominator)}"
    return f"c s exact arb int {digits(count)}"
