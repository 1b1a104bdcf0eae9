"""Chooses how to count or compile an exact cover: reductions, then an engine for each component."""

from collections.abc import Iterable, Iterator
from itertools import chain
from math import inf

from symcount.engines import registry
from symcount.engines.cover import complement, orbits, planar, side_clauses, subsets, surjections
from symcount.engines.cover.bipartite import as_matchings
from symcount.engines.cover.problem import CoverProblem, as_problem
from symcount.engines.cover.reductions import Part, split, take_forced
from symcount.engines.permanent import plan as permanent
from symcount.engines.solved import Race, Recount, Solved
from symcount.scheduling import prices
from symcount.scheduling.job import Job
from symcount.scheduling.parts import multiplied
from symcount.scheduling.scheduler import by_trial
from symcount.structures.cover import Cover
from symcount.support.limits import Budget
from symcount.support.numbers import several

NAME = "exact-cover"
_QUICK = 1.0
"""Seconds. With an estimate below this, trials of other engines are not worth their time."""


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
    factor, _, rest = take_forced(cover, budget)
    if rest.numbers and (matchings := as_matchings(rest.cover)):
        inner = permanent.prepare(matchings, engine, budget)
        return multiplied(factor, [inner]).about(inner.structure, inner.description)
    jobs = [_job(part.cover, budget) for part in split(rest)]
    return multiplied(factor, jobs).about(NAME, str(cover))


def solve(cover: Cover, race: Race, budget: Budget) -> Solved:
    """The choices are the options. The count must not be 0."""
    if cover.side:
        raise Recount
    _, forced, rest = take_forced(cover, budget)
    return Solved.joint([Solved(forced=forced), *(_solved(p, race, budget) for p in split(rest))])


def _with_side_clauses(cover: Cover, engine: str | None, budget: Budget) -> Job:
    if job := surjections.prepare(cover):
        return job.about(NAME, f"{cover}, and {several(len(cover.side), 'side clause')}")
    return side_clauses.prepare(cover, lambda plain, budget: prepare(plain, engine, budget), budget)


def _job(cover: Cover, budget: Budget) -> Job:
    if matchings := as_matchings(cover):
        return permanent.prepare(matchings, None, budget)
    scale, problem = as_problem(cover)
    return multiplied(scale, [_chosen(problem, budget)])


def _chosen(problem: CoverProblem, budget: Budget) -> Job:
    """The engines for the matchings of special graphs go before the general ones."""
    special = planar.candidate(problem, budget) or complement.candidate(problem, budget)
    if special and special.expense < _QUICK:
        return special
    convolution = subsets.prepare(problem, budget)
    if convolution.expense / budget.threads < prices.COVER_ENTRY * sum(map(len, problem.options)):
        return convolution
    first = [special] if special else []
    last = [convolution] if convolution.expense < inf else []
    names = [*(job.engine for job in first), *registry.automatic(NAME)]

    def candidates(budget: Budget) -> Iterator[Job]:
        jobs = chain(first, registry.candidates(NAME, problem, budget), last)
        return _then_orbits(jobs, problem, budget)

    return by_trial(names, candidates)


def _then_orbits(jobs: Iterable[Job], problem: CoverProblem, budget: Budget) -> Iterator[Job]:
    """Symmetries are sought last, so only once the others' first attempts have failed."""
    lowest = inf
    for job in jobs:
        lowest = min(lowest, job.expense)
        yield job
    if symmetric := orbits.rival(problem, lowest, budget):
        yield symmetric


def _solved(part: Part, race: Race, budget: Budget) -> Solved:
    _, problem = as_problem(part.cover)
    slack = [()] * (len(problem.options) - len(part.numbers))
    meanings = [*((number,) for number in part.numbers), *slack]
    return race(_compilers(problem, budget)).renamed(meanings)


def _compilers(problem: CoverProblem, budget: Budget) -> Iterator[Job]:
    for name in registry.automatic(NAME):
        yield registry.module(NAME, name).compiler(problem, budget)
