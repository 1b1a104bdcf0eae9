"""Chooses among the engines for one problem: by estimate where there is one, else by trial.

Idea: engines whose cost cannot be told get a bounded attempt each, in rounds of growing work. Once
the attempts would cost a fair share of the lowest estimate, the engine that gave it runs to the
end. An engine that runs out of memory leaves the field to the others.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, repeat
from math import inf

from symcount.engines.job import Job, Tally
from symcount.limits import Budget, OutOfMemory, OutOfWork

_CHEAP = 0.01
"""Seconds. Below this, looking at further offers costs more than it can save."""
_FIRST_ATTEMPT = 0.02
_GOOD_ENOUGH = (0.15, 1.0)
"""Seconds. The estimates that end the search after the first offer, and after the second."""
_GROWTH = 4
_SHARE = 0.2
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

    def run(self, offers: Iterator[Job]) -> Tally:
        seconds = _FIRST_ATTEMPT
        for job, good_enough in zip(offers, chain(_GOOD_ENOUGH, repeat(0)), strict=False):
            self._jobs.append(job)
            if job.open_ended and (tally := self._try(job, seconds)):
                return tally
            # An attempt with ample work, rather than a run, as the estimate may be wrong.
            best = min(self._jobs, key=lambda job: job.expense, default=None)
            if best and best.expense < good_enough and (tally := self._try(best, 10 * good_enough)):
                return tally
        while True:
            if self._starved and not any(j.open_ended or j.expense < _DEAR for j in self._jobs):
                raise self._budget.out_of_memory()
            seconds *= _GROWTH
            best = min(self._jobs, key=lambda job: (job.expense, not job.open_ended))
            hopefuls = [job for job in self._jobs if job.open_ended]
            others = [job for job in hopefuls if job is not best]
            if not others or seconds * len(others) > _SHARE * best.expense:
                attempts = [(best, inf)]
            else:
                attempts = [(job, seconds) for job in hopefuls]
            for job, allowed in attempts:
                if tally := self._try(job, allowed):
                    return tally

    def _try(self, job: Job, seconds: float) -> Tally | None:
        try:
            return _within(job, seconds, self._budget)
        except OutOfWork:
            return None
        except OutOfMemory:
            self._jobs.remove(job)
            self._starved = True
            return None
