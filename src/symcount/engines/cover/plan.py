"""Chooses how to count an exact cover: reductions, then an engine for each component."""

from functools import partial

from symcount.engines import registry
from symcount.engines.cover import side_clauses, surjections
from symcount.engines.cover.bipartite import as_matchings
from symcount.engines.cover.problem import as_problem
from symcount.engines.cover.reductions import split, take_forced
from symcount.engines.permanent import plan as permanent
from symcount.scheduling.job import Job
from symcount.scheduling.parts import multiplied
from symcount.scheduling.scheduler import by_trial
from symcount.structures.cover import Cover
from symcount.support.limits import Budget
from symcount.support.numbers import several

NAME = "exact-cover"


def prepare(cover: Cover, engine: str | None, budget: Budget) -> Job:
    """A cover that is a permanent is counted as one, unless a cover engine is named."""
    if cover.side:
        return _with_side_clauses(cover, engine, budget)
    if engine in registry.ENGINES[NAME]:
        scale, problem = as_problem(cover)
        job = registry.named(NAME, engine, problem, budget).forced()
        return multiplied(scale, [job]).about(NAME, str(cover))
    if matchings := as_matchings(cover):
        return permanent.prepare(matchings, engine, budget)
    factor, reduced = take_forced(cover, budget)
    if reduced.options and (matchings := as_matchings(reduced)):
        inner = permanent.prepare(matchings, engine, budget)
        return multiplied(factor, [inner]).about(inner.structure, inner.description)
    return multiplied(factor, [_job(c, budget) for c in split(reduced)]).about(NAME, str(cover))


def _with_side_clauses(cover: Cover, engine: str | None, budget: Budget) -> Job:
    if job := surjections.prepare(cover):
        return job.about(NAME, f"{cover}, and {several(len(cover.side), 'side clause')}")
    return side_clauses.prepare(cover, lambda plain, budget: prepare(plain, engine, budget), budget)


def _job(cover: Cover, budget: Budget) -> Job:
    if matchings := as_matchings(cover):
        return permanent.prepare(matchings, None, budget)
    scale, problem = as_problem(cover)
    job = by_trial(registry.automatic(NAME), partial(registry.candidates, NAME, problem))
    return multiplied(scale, [job])
