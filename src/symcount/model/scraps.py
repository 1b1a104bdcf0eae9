"""Counts the scraps that simplification leaves of an encoding, to save them a general counter."""

from symcount._native import passes
from symcount.limits import Budget
from symcount.model.model import Model
from symcount.model.weights import WholeWeights
from symcount.numbers import Number

_MOST_STEPS = 5_000_000


def count_scrap(model: Model, budget: Budget) -> Number | None:
    """The count, if a plain search finds it in few steps for the model's size."""
    weights = WholeWeights(model)
    patience = min(2_000 * len(model.clauses), _MOST_STEPS)
    count = passes.count_if_easy(
        model.clauses, model.counted, weights.pairs, weights.values, patience, budget
    )
    return None if count is None else count * weights.scale
