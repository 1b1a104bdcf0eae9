"""Chooses how to count an exact cover: reductions, then an engine for each component."""

from collections.abc import Callable

from symcount.engines.cover import bitset, dancing, frontier, memo_search, side_clauses, surjections
from symcount.engines.cover.bipartite import as_matchings
from symcount.engines.cover.problem import Problem, as_problem
from symcount.engines.cover.reductions import split, take_forced
from symcount.engines.job import Job, Offer
from symcount.engines.parts import multiplied
from symcount.engines.permanent import plan as permanent
from symcount.engines.portfolio import by_trial
from symcount.limits import Budget
from symcount.numbers import several
from symcount.structures.cover import Cover

NAME = "exact-cover"

Engine = Callable[[Problem, Budget], Job]

_TUNED: dict[str, Engine] = {
    "bitset": bitset.prepare,
    "memo-search": memo_search.prepare,
    "cover-frontier": frontier.prepare,
}
ENGINES: dict[str, Engine] = {**_TUNED, **dancing.ENGINES}


def offer(cover: Cover, engine: str | None, budget: Budget) -> Offer:
    """A cover that is a permanent is offered as one, unless a cover engine is named."""
    if cover.side:
        return _with_side_clauses(cover, engine, budget)
    if engine in ENGINES:
        scale, problem = as_problem(cover)
        return Offer(
            NAME, str(cover), multiplied(scale, [ENGINES[engine](problem, budget).forced()])
        )
    if matchings := as_matchings(cover):
        return permanent.offer(matchings, engine, budget)
    factor, reduced = take_forced(cover, budget)
    if reduced.options and (matchings := as_matchings(reduced)):
        inner = permanent.offer(matchings, engine, budget)
        return inner._replace(job=multiplied(factor, [inner.job]))
    return Offer(NAME, str(cover), multiplied(factor, [_job(c, budget) for c in split(reduced)]))


def _with_side_clauses(cover: Cover, engine: str | None, budget: Budget) -> Offer:
    if job := surjections.prepare(cover):
        return Offer(NAME, f"{cover}, and {several(len(cover.side), 'side clause')}", job)
    return side_clauses.offer(cover, lambda plain, budget: offer(plain, engine, budget), budget)


def _job(cover: Cover, budget: Budget) -> Job:
    if matchings := as_matchings(cover):
        return permanent.offer(matchings, None, budget).job
    scale, problem = as_problem(cover)
    job = by_trial(list(_TUNED), lambda budget: (bid(problem, budget) for bid in _TUNED.values()))
    return multiplied(scale, [job])
