"""Lifts clauses to exactly-one and at-most-one groups by their meaning, in any encoding.

`gadgets` finds the groups, `leftovers` accounts for the other clauses, and `options` turns the
groups into an exact cover.
"""

from collections.abc import Iterable
from math import inf

from symcount.model.problem import Problem
from symcount.rules.lifting.gadgets import LONGEST_FIRST, SHORTEST_FIRST, Guess, find_groups
from symcount.rules.lifting.grouping import Grouping
from symcount.rules.lifting.leftovers import absorb_leftovers
from symcount.rules.lifting.options import as_cover
from symcount.rules.recognition import Recognised
from symcount.rules.rule import Declined
from symcount.support.limits import Budget


def recognise_cover(problem: Problem, budget: Budget) -> Recognised | Declined:
    """Members with both signs suggest a wrong guess. Of two readings, the smaller is taken."""
    best = _lift(problem, LONGEST_FIRST, budget)
    if not best.final if isinstance(best, Declined) else best.has_both_signs() or best.side:
        best = min(best, _lift(problem, SHORTEST_FIRST, budget), key=_size)
    return best if isinstance(best, Declined) else as_cover(best, budget)


def _size(outcome: Grouping | Declined) -> tuple[float, int]:
    return (inf, 0) if isinstance(outcome, Declined) else (len(outcome.members), len(outcome.side))


def _lift(problem: Problem, guesses: Iterable[Guess], budget: Budget) -> Grouping | Declined:
    grouping = find_groups(problem, guesses, budget)
    if isinstance(grouping, Declined):
        return grouping
    return absorb_leftovers(grouping, budget) or grouping
