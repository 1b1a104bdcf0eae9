"""A cover whose items have multiplicities, as a problem with a sum for each item.

Variable k says that option k - 1 is chosen. One more for each colour of an item says that some
chosen option gives it that colour.

Source: Knuth, "The Art of Computer Programming", section 7.2.2.1, on the problem MCC.
"""

from collections.abc import Iterator, Mapping
from itertools import count

from symcount.constraints.domain import Domain
from symcount.constraints.linear import Linear
from symcount.constraints.terms import Term
from symcount.model.problem import AUXILIARY, COUNTED, DEFINED, Problem, pack
from symcount.structures.cover import Cover
from symcount.support.limits import metered


def as_sums(cover: Cover, multiplicities: Mapping[int, tuple[int, int]]) -> Problem:
    """Each item with a multiplicity is in so many chosen options, at least and at most."""
    options = len(cover.options)
    fresh = count(options + 1)
    sums: list[Linear] = []
    for item, holders in enumerate(metered(cover.options_by_item())):
        by_colour: dict[int, list[int]] = {}
        for option in holders:
            by_colour.setdefault(cover.colours.get((option, item), 0), []).append(option + 1)
        users = by_colour.pop(0, [])
        for sharers in by_colour.values():
            users.append(next(fresh))
            sums += _any_of(users[-1], sharers)
        least, most = multiplicities.get(item, (0 if cover.spare[item] else 1, 1))
        sums.append(Linear(tuple(map(Term, users)), Domain.between(least, most)))
    roles = bytes([AUXILIARY, *[COUNTED] * options, *[DEFINED] * (next(fresh) - options - 1)])
    weights = {k: {1: weight} for k, weight in enumerate(cover.weights, 1) if weight != 1}
    return Problem(pack([]), roles, weights, constraints=tuple(sums))


def _any_of(result: int, variables: list[int]) -> Iterator[Linear]:
    yield from (_at_most(variable, [result]) for variable in variables)
    yield _at_most(result, variables)


def _at_most(variable: int, others: list[int]) -> Linear:
    return Linear((*map(Term, others), Term(variable, -1)), Domain.between(0, len(others)))
