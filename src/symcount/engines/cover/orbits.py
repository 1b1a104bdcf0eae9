"""Exact covers by a search that visits only one of each set of symmetric branches.

Idea: the count is a sum of terms, at first one. The costliest term is split by orbital branching,
under its own symmetries, for as long as that takes a small share of the search that is left. Then
the search on bit sets counts each term. To price the job is to do the first of those splits.

Cost: at best that of the plain search, divided by the number of symmetries.

>>> pairs = CoverProblem(6, 6, [[a, b] for b in range(6) for a in range(b)], weights=[1] * 15)
>>> tally = prepare(pairs, Budget()).run(Budget())
>>> tally.count, tally.details
(15, {'branches': 1})
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from math import inf, prod
from typing import NamedTuple

from symcount.engines.cover import bitset
from symcount.engines.cover.automorphisms import generators
from symcount.engines.cover.orbital_branching import branchings, residual
from symcount.engines.cover.problem import CoverProblem
from symcount.scheduling import prices
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.parts import combined, multiplied, portable
from symcount.scheduling.tasks import speedup
from symcount.support.limits import Budget

_SHARE = 0.2
"""Of a search's estimated time on all threads, what may go into splitting it on one."""
_SHORTEST_SEARCH = 0.25
"""Seconds on all threads. A shorter one does not pay for the import of the library."""
_LONGEST_PRICING = 0.4
_LONGEST_SPLITTING = 60.0
_FREE_BY_NAME = 0.003
"""Seconds of splitting, whether it pays or not, when the engine is asked for by name."""
_NOISE = 1.25
"""A split is kept unless it raises the estimate by more than this."""
_NEGLIGIBLE = 1e-3


def prepare(problem: CoverProblem, budget: Budget) -> Job:
    terms = _Terms(problem, budget)
    terms.split(_FREE_BY_NAME, budget, share=inf)
    terms.split(_LONGEST_PRICING, budget)
    return terms.job(budget)


def rival(problem: CoverProblem, cost: float, budget: Budget) -> Job | None:
    """None unless symmetries turn up within a share of the cost of the best other engine."""
    seconds = min(_SHARE * cost / budget.threads, _LONGEST_PRICING)
    if cost / budget.threads < _SHORTEST_SEARCH or _handling(problem) > seconds:
        return None
    terms = _Terms(problem, budget, to_beat=cost)
    return terms.job(budget) if terms.split(seconds, budget) else None


class _Term(NamedTuple):
    factor: int
    problem: CoverProblem
    job: Job

    @property
    def cost(self) -> float:
        return self.job.cost or 0


class _Terms:
    def __init__(self, problem: CoverProblem, budget: Budget, to_beat: float = inf) -> None:
        self._to_beat = to_beat
        self._open = [_term(1, problem, budget)]
        self._final: list[_Term] = []

    def split(self, seconds: float, budget: Budget, share: float = _SHARE) -> bool:
        """Works for about so many estimated seconds. Whether any term was split."""
        progress = False
        while self._open and seconds > 0:
            self._open.sort(key=lambda term: term.cost)
            term = self._open[-1]
            each = _handling(term.problem) + min(term.cost / 50, prices.ORBITS_PROBES)
            allowance = share * max(min(term.cost, self._to_beat) / budget.threads, each)
            if term.cost == inf or allowance < 2 * each:
                break
            parts = _parts(term, min(2 * allowance, _LONGEST_SPLITTING) / each, budget)
            self._open.pop()
            if parts is None:
                self._final.append(term)
            else:
                self._open += parts
                progress = True
            seconds -= each * (2 + len(parts or ()))
        return progress

    def job(self, budget: Budget) -> Job:
        def add(tallies: Iterator[Tally], _: Budget) -> Tally:
            counts = [tally.count for tally in tallies]
            return Tally(sum(counts), {"branches": len(counts)})

        def run(budget: Budget) -> Tally:
            self.split(min(_SHARE * cost / budget.threads, _LONGEST_SPLITTING), budget)
            # The progress of one term says nothing of the whole.
            quiet = replace(budget, progress=lambda _: budget.tick())
            return combined([term.job for term in self._open + self._final], add).run(quiet)

        cost = sum(term.cost for term in self._open + self._final)
        return Job("orbits", run, cost, speedup=speedup(cost, budget))


def _parts(term: _Term, most: float, budget: Budget) -> list[_Term] | None:
    """Terms with the same sum, if there are so few and they cost no more."""
    problem = term.problem
    if not (group := generators(problem, budget)):
        return None
    for branches in branchings(problem, group):
        if len(branches) > most:
            continue
        parts = []
        for branch in branches:
            budget.tick()
            factor = term.factor * branch.copies * prod(problem.weights[o] for o in branch.chosen)
            parts.append(_term(factor, residual(problem, branch), budget))
        if len(parts) == 1 or sum(part.cost for part in parts) < _NOISE * term.cost + _NEGLIGIBLE:
            return parts
    return None


def _term(factor: int, problem: CoverProblem, budget: Budget) -> _Term:
    search = partial(_search, factor, problem)
    return _Term(factor, problem, portable(search(budget), search))


def _search(factor: int, problem: CoverProblem, budget: Budget) -> Job:
    return multiplied(factor, [bitset.prepare(problem, budget)])


def _handling(problem: CoverProblem) -> float:
    """The seconds to make one term of this size."""
    return prices.ORBITS_ENTRY * (sum(map(len, problem.options)) + 500)
