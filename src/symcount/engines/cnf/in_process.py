"""Counts small and narrow CNFs without a general counter, by search or by bucket elimination.

Elimination takes a time linear in a narrow formula, however long. The search suits a short one that
propagates well, however wide. Where neither is quick, a general counter does better.
"""

from collections.abc import Callable

from symcount._native import buckets, passes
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
_ROWS_IN_ALL = 500_000
"""For a formula that is not narrow, but whose tables may be sparse."""
_BYTES_A_ROW = 500
_ROWS_A_LITERAL = 40
"""They take about as long as a search for structure would."""
_THIN = 12
_LONGEST_CLAUSE = 10


def count_if_easy(problem: Problem, budget: Budget) -> Tally | None:
    small = len(problem.clauses) <= SMALL
    if small and (count := dpll.count_if_easy(problem, budget)) is not None:
        return Tally(count, engine=dpll.NAME)
    return _eliminated(problem, _WIDEST if small else 2 * _NARROW, _ROWS, _patience, budget)


def count_if_thin(problem: Problem, budget: Budget) -> Tally | None:
    """For a long formula, in a few microseconds a literal. A long clause tells of a structure."""
    size = len(problem.clauses)
    if (
        size <= max(SMALL, problem.variables)
        or passes.longest_clause(problem.clauses) > _LONGEST_CLAUSE
    ):
        return None
    return _eliminated(problem, _THIN, _ROWS, lambda _: _ROWS_A_LITERAL * size, budget)


def count(problem: Problem, budget: Budget) -> Tally:
    """However long it takes."""
    rows = budget.memory // _BYTES_A_ROW
    if tally := _eliminated(problem, _WIDEST, rows, lambda _: UNBOUNDED, budget):
        return tally
    found = dpll.count_within(UNBOUNDED, problem, budget)
    assert found is not None
    return Tally(found, engine=dpll.NAME)


def _patience(width: int) -> int:
    return UNBOUNDED if width <= _NARROW else _ROWS_IN_ALL


def _eliminated(
    problem: Problem, widest: int, rows: int, patience: Callable[[int], int], budget: Budget
) -> Tally | None:
    """No table may have more than `rows`. For a width, `patience` tells the rows of all tables."""
    weights = WholeWeights(problem)
    try:
        formula = buckets.decompose(
            problem.clauses, problem.counted, weights.pairs, weights.values, widest, budget
        )
        if formula is None:
            return None
        whole = formula.count(rows, patience(formula.width), budget)
    except OutOfMemory:
        return None
    if whole is None:
        return None
    return Tally(lowest(whole * weights.scale), {"width": formula.width}, ELIMINATION)
