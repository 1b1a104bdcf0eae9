"""Chooses among candidate jobs for one count: by estimate where there is one, else by trial.

Idea: candidates are prepared one at a time, until one is cheap enough to run at once. Otherwise
the lowest estimate leads. Before the leader runs, the candidates whose cost cannot be told get
bounded attempts, in rounds of growing work, up to a share of that estimate. A leader that overruns
by much loses its estimate and joins them. A candidate that runs out of memory drops out.

Only one candidate runs at a time. Whether on threads, in processes or on a cluster is its own
affair, and makes no difference here.

Source: Huberman, Lukose and Hogg, "An Economics Approach to Hard Computational Problems".

>>> jobs = [Job("slow", lambda _: Tally(6), cost=9), Job("fast", lambda _: Tally(6), cost=1)]
>>> run_candidates(jobs, Budget()).engine
'fast'
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from math import inf
from time import monotonic

from symcount.scheduling.job import Job, Tally
from symcount.scheduling.tasks import pieces
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfMemory, OutOfWork

_CHEAP = 0.01
"""Seconds. Below this, pricing further candidates costs more than it can save."""
_GOOD_ENOUGH = (0.15, 0.3)
"""Seconds. The estimates that run at once after the first candidate, and after a later one."""
_FIRST_ATTEMPT = 0.02
_PRESUMED_COST = 2.5
"""Seconds. What a job's own share is taken of, before there is an estimate."""
_FAIR_PROGRESS = 0.2
"""A clocked job that has come so far keeps its turn for longer."""
_GROWTH = 4
_SHARE = 0.2
_OVERRUN = 10
"""An estimate is taken to be wrong once the job has had this many times as long."""
_AFTER_OVERRUN = 1.0
"""Seconds. A job's own share of an estimate that proved wrong is at least this."""
OUT_OF_REACH = 1e6
"""Seconds. An estimate beyond this is no stand-in for a candidate that dropped out."""


def run_candidates(candidates: Iterable[Job], budget: Budget) -> Tally:
    """The tally of the first to finish. If all drop out, the last failure is raised.

    The candidates are drawn one at a time, so an early success saves preparing the rest. Each must
    keep to `budget.work`, or be `clocked`. The choice as a whole keeps only to the clock.
    """
    portfolio = _Portfolio([], budget)
    return portfolio.admit(candidates) or portfolio.finish()


def by_trial(names: Sequence[str], candidates: Callable[[Budget], Iterable[Job]]) -> Job:
    """`run_candidates` as a job without an estimate."""
    name = f"{', '.join(names[:-1])} or {names[-1]}"
    drawn: list[Job] = []

    def draw(budget: Budget) -> Iterator[Job]:
        for job in candidates(budget):
            drawn.append(job)
            yield job

    def run(budget: Budget) -> Tally:
        tally = run_candidates(draw(budget), budget)
        drawn.clear()
        return tally

    return Job(name, run).telling(lambda: max((job.at_least() for job in drawn), default=0))


def cheapest(candidates: Iterable[Job], pricing: float = 0) -> Job:
    """For candidates that all have an estimate. They are priced now, and the job has the lowest.

    One that takes less than the seconds of `pricing` the others ends the search.
    """
    jobs = []
    for job in candidates:
        jobs.append(job)
        if job.expense < max(_CHEAP, pricing):
            break
    best = min(jobs, key=lambda job: job.expense)
    return replace(best, run=lambda budget: _Portfolio(jobs, budget).finish())


def attempt(job: Job, seconds: float, budget: Budget) -> Tally | None:
    """Gives a job about so many seconds of work. None if it runs out of that, or of memory."""
    with suppress(OutOfMemory):
        return _within(job, seconds, budget)
    return None


def _within(job: Job, seconds: float, budget: Budget) -> Tally | None:
    if job.clocked:
        return _by_the_clock(job, seconds, budget)
    with suppress(OutOfWork):
        return job.tally(budget.bounded(seconds * 1e9))
    return None


def _by_the_clock(job: Job, seconds: float, budget: Budget) -> Tally | None:
    class TurnIsOver(Exception):
        """A class for each turn, as turns may nest."""

    end = monotonic() + seconds

    def progress(done: float) -> None:
        budget.tick(done)
        if monotonic() - end > (seconds / _FAIR_PROGRESS if done >= _FAIR_PROGRESS else 0):
            raise TurnIsOver

    with suppress(TurnIsOver):
        return job.tally(replace(budget, progress=progress))
    return None


class _Portfolio:
    def __init__(self, jobs: Iterable[Job], budget: Budget) -> None:
        self._jobs = list(jobs)
        self._budget = budget
        self._failure: LimitError | None = None
        self._overrun = False
        self._too_little: dict[object, float] = {}
        """By its `run`, the seconds of the longest attempt of a job."""

    def admit(self, candidates: Iterable[Job]) -> Tally | None:
        for index, job in enumerate(candidates):
            self._jobs.append(job)
            if job.cost is None or (job.often_less and job.share is None):
                seconds = min(_FIRST_ATTEMPT, _PRESUMED_COST * (job.share or inf))
                if tally := self._try(job, seconds):
                    return tally
            cheap = self._jobs and self._leader().expense < _GOOD_ENOUGH[index > 0]
            if cheap and (tally := self._lead(self._leader(), 0)):
                return tally
        return None

    def finish(self) -> Tally:
        return next(filter(None, self._attempts()))

    def _attempts(self) -> Iterator[Tally | None]:
        seconds = _FIRST_ATTEMPT
        while True:
            viable = any(job.open_ended or job.expense < OUT_OF_REACH for job in self._jobs)
            if self._failure and not viable:
                raise self._failure
            leader = self._leader()
            others = [job for job in self._jobs if job is not leader]
            rivals = [job for job in others if job.open_ended and job.share is None]
            if due := next((job for job in others if self._due(job, leader)), None):
                yield self._try(due, self._due(due, leader))
            elif not any(job.open_ended for job in others):
                yield self._try(leader, inf)
            elif not rivals:
                yield self._lead(leader, min(job.expense for job in others))
            elif (fair := _SHARE * leader.expense / len(rivals)) < 2 * seconds:
                yield self._lead(leader, 0)
            else:
                # Rounds serve only to share the work among several, and each starts afresh.
                tried = [j for j in self._jobs if j.open_ended and (j is leader or j.share is None)]
                seconds = _GROWTH * seconds
                if len(tried) == 1 or fair < 2 * seconds:
                    seconds = fair
                for job in sorted(tried, key=lambda job: job.cost is not None):
                    yield self._try(job, seconds if len(self._jobs) > 1 else inf)

    def _leader(self) -> Job:
        return min(self._jobs, key=lambda job: (job.expense, not job.open_ended, bool(job.share)))

    def _due(self, job: Job, leader: Job) -> float:
        """The seconds for a job that has a share of its own, or 0 if it has had them."""
        if not job.share:
            return 0
        estimate = 0 if leader.cost is None else leader.expense
        seconds = max(job.share * estimate, _AFTER_OVERRUN * self._overrun)
        return seconds if seconds > 2 * self._too_little.get(job.run, _FIRST_ATTEMPT) else 0

    def _lead(self, job: Job, at_least: float) -> Tally | None:
        """Only a run without a bound can go to a cluster."""
        spreads = pieces(job.cost or 0, self._budget) > 1
        seconds = max(at_least, _OVERRUN * max(job.expense, _CHEAP))
        tally = self._try(job, inf if spreads else seconds)
        self._overrun |= any(other is job for other in self._jobs)
        unpriced = replace(job, cost=None, share=None)
        self._jobs = [unpriced if other is job else other for other in self._jobs]
        return tally

    def _try(self, job: Job, seconds: float) -> Tally | None:
        if seconds <= self._too_little.get(job.run, 0):
            return None
        self._too_little[job.run] = seconds
        try:
            return _within(job, seconds, self._budget)
        except OutOfMemory as failure:
            self._jobs.remove(job)
            # Its frames hold the memory that the next candidate needs.
            self._failure = failure.with_traceback(None)
            return None
