"""Counts a CNF by a plain search with components, in this process, if that takes few steps."""

from symcount._native import passes
from symcount.model.problem import Problem
from symcount.model.weights import WholeWeights
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest

NAME = "dpll"

_STEPS_A_LITERAL = 2_000
_MOST_STEPS = 5_000_000


def count_if_easy(problem: Problem, budget: Budget) -> Number | None:
    patience = min(_STEPS_A_LITERAL * (len(problem.clauses) + 1), _MOST_STEPS)
    return count_within(patience, problem, budget)


def count_within(steps: int, problem: Problem, budget: Budget) -> Number | None:
    weights = WholeWeights(problem)
    count = passes.count_if_easy(
        problem.clauses, problem.counted, weights.pairs, weights.values, steps, budget
    )
    return None if count is None else lowest(count * weights.scale)
