"""Races this machine against the cluster, where there is no telling whether a split pays.

Idea: the job starts here, whole. If it is still running after a moment, its pieces start on the
cluster as well, and the first count ends the other. So an easy count sends no task, and a split
that divides the work badly loses nothing. If the cluster fails, or this machine's memory, the
other goes on alone.
"""

import threading
import time
import warnings
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import replace

from symcount.scheduling import tasks
from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfMemory

Spread = Callable[[Budget], Tally | None]
"""Counts on the budget's cluster, or declines."""

_TICK_SECONDS = 0.05


class _RaceIsOver(Exception):
    pass


def hedged(job: Job, spread: Spread) -> Job:
    def run(budget: Budget) -> Tally:
        return _Race(spread, budget).run(job) if tasks.cores(budget) else job.run(budget)

    return replace(job, run=run).telling(job.at_least)


class _Race:
    def __init__(self, spread: Spread, budget: Budget) -> None:
        self._spread = spread
        self._budget = budget
        self._due = time.monotonic() + tasks.SHORTEST_JOB
        self._thread = ThreadPoolExecutor(1)
        self._over = threading.Event()
        self._away: Future[Tally | None] | None = None
        self._done_away = -1.0

    def run(self, job: Job) -> Tally:
        try:
            return job.run(replace(self._budget, progress=self._watch))
        except _RaceIsOver:
            tally = self._started().result()
            assert tally
            return tally
        except OutOfMemory:
            while not wait([self._started()], _TICK_SECONDS).done:
                self._budget.tick(self._done_away)
            if tally := self._started().result():
                return tally
            raise
        finally:
            self._over.set()
            self._thread.shutdown()

    def _watch(self, done: float) -> None:
        self._budget.tick(max(done, self._done_away))
        if time.monotonic() >= self._due and self._started().done() and self._started().result():
            raise _RaceIsOver

    def _started(self) -> "Future[Tally | None]":
        self._away = self._away or self._thread.submit(self._run_away)
        return self._away

    def _run_away(self) -> Tally | None:
        def progress(done: float) -> None:
            self._done_away = done
            if self._over.is_set():
                raise _RaceIsOver

        try:
            return self._spread(replace(self._budget, timeout=None, progress=progress))
        except LimitError as error:
            warnings.warn(f"counting on without the cluster: {error}", RuntimeWarning, stacklevel=1)
            self._done_away = -1
            return None
