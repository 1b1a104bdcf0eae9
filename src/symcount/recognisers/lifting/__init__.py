"""Lifts clauses to exactly-one and at-most-one groups by their meaning, in any encoding.

`gadgets` finds the groups, `leftovers` accounts for the other clauses, and `options` turns the
groups into an exact cover.
"""

from symcount.limits import Budget
from symcount.model.model import Model
from symcount.recognisers.lifting.gadgets import find_groups
from symcount.recognisers.lifting.leftovers import absorb_leftovers
from symcount.recognisers.lifting.options import as_cover
from symcount.recognisers.verdict import Declined, Recognised


def recognise_cover(model: Model, budget: Budget) -> Recognised | Declined:
    grouping = find_groups(model, budget)
    if isinstance(grouping, Declined):
        return grouping
    return absorb_leftovers(grouping, budget) or as_cover(grouping, budget)
