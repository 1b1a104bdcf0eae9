"""Counts small and narrow CNFs without a general counter, by search or by bucket elimination.

Elimination takes a time linear in a narrow formula, however long. The search suits a short one that
propagates well, however wide. Where neither is quick, a general counter does better.
"""

from symcount._native import buckets
from symcount.engines.cnf import dpll
from symcount.model.problem import Problem
from symcount.model.weights import WholeWeights
from symcount.scheduling.job import Tally
from symcount.support.limits import UNBOUNDED, Budget, OutOfMemory
from symcount.support.numbers import lowest

ELIMINATION = "bucket-elimination"

SMALL = 20_000
"""Literals. A longer formula is not worth a plain search."""
_NARROW = 16
"""Up to this width, elimination goes on for as long as no table has more than `_ROWS`."""
_WIDEST = 63
_ROWS = 2 ** (_NARROW + 1)
_ROWS_IN_ALL = 1_000_000
"""For a formula that is not narrow, but whose tables may be sparse."""
_BYTES_A_ROW = 500


def count_if_easy(problem: Problem, budget: Budget) -> Tally | None:
    small = len(problem.clauses) <= SMALL
    if small and (count := dpll.count_if_easy(problem, budget)) is not None:
        return Tally(count, engine=dpll.NAME)
    return _eliminated(problem, _WIDEST if small else 2 * _NARROW, _ROWS, _ROWS_IN_ALL, budget)


def count(problem: Problem, budget: Budget) -> Tally:
    """However long it takes."""
    if tally := _eliminated(problem, _WIDEST, budget.memory // _BYTES_A_ROW, UNBOUNDED, budget):
        return tally
    found = dpll.count_within(UNBOUNDED, problem, budget)
    assert found is not None
    return Tally(found, engine=dpll.NAME)


def _eliminated(
    problem: Problem, widest: int, rows: int, rows_if_wide: int, budget: Budget
) -> Tally | None:
    weights = WholeWeights(problem)
    try:
        formula = buckets.decompose(
            problem.clauses, problem.counted, weights.pairs, weights.values, widest, budget
        )
        if formula is None:
            return None
        whole = formula.count(rows, UNBOUNDED if formula.width <= _NARROW else rows_if_wide, budget)
    except OutOfMemory:
        return None
    if whole is None:
        return None
    return Tally(lowest(whole * weights.scale), {"width": formula.width}, ELIMINATION)
