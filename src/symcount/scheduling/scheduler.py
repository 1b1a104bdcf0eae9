"""Chooses among the engines for one problem: by estimate where there is one, else by trial.

Idea: engines whose cost cannot be told get a bounded attempt each, in rounds of growing work. Once
the attempts would cost a fair share of the lowest estimate, the engine that gave it runs to the
end. While it has rivals without an estimate, it does so with ample work: if that runs out, the
estimate was wrong, and it joins them. An engine that runs out of memory leaves the field.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, repeat
from math import inf

from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces
from symcount.support.limits import Budget, OutOfMemory, OutOfWork

_CHEAP = 0.01
"""Seconds. Below this, looking at further offers costs more than it can save."""
_FIRST_ATTEMPT = 0.02
_GOOD_ENOUGH = (0.15, 0.3)
"""Seconds. The estimates that end the search after the first offer, and after the second."""
_GROWTH = 4
_SHARE = 0.2
_AMPLE = 10
"""An engine that takes this many times its estimate has lost our trust."""
_DEAR = 1e6
"""Seconds. An estimate beyond this is no stand-in for an engine that ran out of memory."""


def cheapest(offers: Iterable[Job]) -> Job:
    """For engines that all have an estimate."""
    jobs = []
    for job in offers:
        jobs.append(job)
        if job.expense < _CHEAP:
            break
    best = min(jobs, key=lambda job: job.expense)
    return replace(best, run=lambda budget: _Trials(jobs, budget).run(iter(())))


def by_trial(names: Sequence[str], offers: Callable[[Budget], Iterable[Job]]) -> Job:
    """Takes the offers one at a time as it runs, so an early success saves preparing the rest."""
    name = f"{', '.join(names[:-1])} or {names[-1]}"
    return Job(name, lambda budget: _Trials([], budget).run(iter(offers(budget))))


def attempt(job: Job, seconds: float, budget: Budget) -> Tally | None:
    """Gives a job about so many seconds of work. None if it runs out of that, or of memory."""
    with suppress(OutOfWork, OutOfMemory):
        return _within(job, seconds, budget)
    return None


def _within(job: Job, seconds: float, budget: Budget) -> Tally:
    return job.tally(budget.bounded(seconds * 1e9))


class _Trials:
    def __init__(self, jobs: list[Job], budget: Budget) -> None:
        self._jobs = list(jobs)
        self._budget = budget
        self._starved = False
        self._too_little: dict[object, float] = {}
        """By its `run`, the seconds of the last attempt of a job."""

    def run(self, offers: Iterator[Job]) -> Tally:
        seconds = _FIRST_ATTEMPT
        for job, good_enough in zip(offers, chain(_GOOD_ENOUGH, repeat(0)), strict=False):
            self._jobs.append(job)
            if job.open_ended and (tally := self._try(job, seconds)):
                return tally
            best = min(self._jobs, key=lambda job: job.expense, default=None)
            if best and best.expense < good_enough and (tally := self._trust(best)):
                return tally
        while True:
            if self._starved and not any(j.open_ended or j.expense < _DEAR for j in self._jobs):
                raise self._budget.out_of_memory()
            best = min(self._jobs, key=lambda job: (job.expense, not job.open_ended))
            hopefuls = [job for job in self._jobs if job.open_ended]
            hopefuls.sort(key=lambda job: job.cost is not None)
            rivals = [job for job in hopefuls if job is not best]
            if not rivals:
                tally = self._try(best, inf)
            elif (fair := _SHARE * best.expense / len(rivals)) < 2 * seconds:
                tally = self._trust(best)
            else:
                # Rounds serve only to share the work among several, and each starts afresh.
                last = len(hopefuls) == 1 or fair < 2 * _GROWTH * seconds
                seconds = fair if last else _GROWTH * seconds
                tally = next(filter(None, (self._try(job, seconds) for job in hopefuls)), None)
            if tally:
                return tally

    def _trust(self, job: Job) -> Tally | None:
        """Only a run without a bound can go to a cluster."""
        spreads = pieces(job.cost or 0, self._budget) > 1
        tally = self._try(job, inf if spreads else _AMPLE * max(job.expense, _CHEAP))
        self._jobs = [replace(job, cost=None) if other is job else other for other in self._jobs]
        return tally

    def _try(self, job: Job, seconds: float) -> Tally | None:
        if seconds <= self._too_little.get(job.run, 0):
            return None
        self._too_little[job.run] = seconds
        try:
            return _within(job, seconds, self._budget)
        except OutOfWork:
            return None
        except OutOfMemory:
            self._jobs.remove(job)
            self._starved = True
            return None
