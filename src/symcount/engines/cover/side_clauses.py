"""Counts a cover with a few side clauses, by inclusion and exclusion.

Idea: the solutions that keep all clauses are the sum, over the sets of clauses, of those that
break the whole set, with alternating signs. To break a clause is to fix its options, so each term
is a plain cover, and a permanent if the cover is one. Sets that cannot be broken together are cut.

Cost: up to 2^k counts for k clauses.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.structures.cover import Cover
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest, several


def prepare(cover: Cover, plain: Callable[[Cover, Budget], Job], budget: Budget) -> Job:
    """`plain` makes the job for a cover without side clauses."""
    whole = plain(replace(cover, side=()), budget)
    terms = list(_terms(cover, 0, {}))

    def run(budget: Budget) -> Tally:
        first = whole.run(budget)
        total: Number = first.count
        for done, (sign, fixed) in enumerate(terms[1:], 1):
            budget.tick(done / len(terms))
            total += sign * plain(_conditioned(cover, fixed), budget).run(budget).count
        return replace(first, count=lowest(total), details={**first.details, "terms": len(terms)})

    cost = whole.cost
    if cost is not None:
        cost = len(terms) * (cost + prices.SIDE_CLAUSES_OPTION * len(cover.options))
    description = f"{whole.description}, and {several(len(cover.side), 'side clause')}"
    return Job(whole.engine, run, cost).about(whole.structure, description)


def _terms(
    cover: Cover, first: int, fixed: dict[int, bool]
) -> Iterator[tuple[int, dict[int, bool]]]:
    """For each set of clauses, the empty one first: its sign, and what breaking it fixes."""
    yield 1, fixed
    for number in range(first, len(cover.side)):
        more = {option: not chosen for option, chosen in cover.side[number]}
        both = more | fixed
        # A clause holds anyway if it has a fixed literal, or an option with both signs.
        if all(both[option] != chosen for option, chosen in cover.side[number]):
            items = [
                item for option, chosen in both.items() if chosen for item in cover.options[option]
            ]
            if len(items) == len(set(items)):
                yield from ((-sign, rest) for sign, rest in _terms(cover, number + 1, both))


def _conditioned(cover: Cover, fixed: dict[int, bool]) -> Cover:
    """An option is ruled out by a weight of 0, and forced by a primary item of its own."""
    options, weights, spare = list(cover.options), list(cover.weights), list(cover.spare)
    for option, chosen in fixed.items():
        if chosen:
            options[option] = [*options[option], len(spare)]
            spare.append(0)
        else:
            weights[option] = 0
    return Cover(options, weights, spare)
