"""Runs a job of our own and the general counters side by side. The first count ends the other.

Idea: our job runs here, with all threads, and the race is polled whenever it ticks its budget. The
counters run on the threads that our job leaves idle. Where that is less than their share, the tick
does not return until they have had the rest, on all threads. So nobody ever starts afresh. Their
share is half, and a tenth while our job is on course to finish. If one side fails, the other goes
on alone.

Cost: about twice the time of the faster side, and nothing for a job that ends before a process
could have started.
"""

import threading
import time
from collections.abc import Callable
from contextlib import ExitStack
from contextvars import ContextVar
from dataclasses import replace
from math import inf

from symcount.engines.cnf.candidate import Candidate
from symcount.engines.cnf.race import TURN_SECONDS, Race
from symcount.model.problem import Problem
from symcount.scheduling.job import Job, Tally
from symcount.support import machine
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, OutOfSteps, at_most_steps, in_force

_START_SECONDS = 0.15
"""What it takes to start a counter."""
_QUICK = 0.5
"""Seconds. A job with a sure estimate below this has no rival unless it overruns."""
_EVEN_SHARE, _SMALL_SHARE = 0.5, 0.1
_FAIR_PROGRESS = 0.1
"""A job is on course once it has done so much of its work, or of its sure estimate."""
_OVERRUN = 4
_STEPS_A_SECOND = 1_000_000

_UNDER_WAY = ContextVar("rivalry", default=False)


class _Overtaken(Exception):
    def __init__(self, tally: Tally) -> None:
        self.tally = tally


def run_rivalled(
    ours: Job, entrants: Callable[[], tuple[list[Candidate], Problem]], budget: Budget
) -> Tally:
    """A job within another that has rivals gets none of its own."""
    if _UNDER_WAY.get():
        return ours.tally(budget)
    with ExitStack() as stack:
        stack.callback(_UNDER_WAY.reset, _UNDER_WAY.set(True))
        return _Rivalry(ours, lambda: stack.enter_context(Race(*entrants(), budget)), budget).run()


class _Rivalry:
    def __init__(self, ours: Job, new_race: Callable[[], Race], budget: Budget) -> None:
        self._ours, self._new_race, self._budget = ours, new_race, budget
        self._race: Race | None = None
        self._thread = threading.get_ident()
        self._resident = machine.resident_memory()
        self._estimate = inf if ours.open_ended else ours.expense / budget.threads
        self._started = self._polled = time.monotonic()
        self._cpu = time.process_time()
        self._due = self._started + (
            _OVERRUN * _QUICK if self._estimate < _QUICK else _START_SECONDS
        )
        self._idle = 0
        """The threads on which the counters were left running."""
        self._owed = 0.0
        """To the counters, in seconds on one thread."""

    def run(self) -> Tally:
        watched = replace(self._budget, progress=self._watch)
        try:
            if obstacle := self._ours.obstacle(watched.threads):
                raise LimitError(obstacle)
            with in_force(watched):
                return self._ours.tally(watched)
        except _Overtaken as overtaken:
            return overtaken.tally
        except LimitError as error:
            failure = error.with_traceback(None)  # Its frames hold memory that the counters need.
        self._budget.tick()  # The time limit ends both sides.
        try:
            return (self._race or self._new_race()).finish().tally()
        except LimitError:
            self._budget.tick()
            raise failure from None

    def _watch(self, done: float) -> None:
        self._budget.tick(done)
        # A counter dies with the thread that started it.
        if time.monotonic() < self._due or threading.get_ident() != self._thread:
            return
        if self._race:
            self._share_threads(self._race, done)
        else:
            self._start_race()
        self._polled, self._cpu = time.monotonic(), time.process_time()
        self._due = max(self._due, self._polled + TURN_SECONDS)

    def _start_race(self) -> None:
        """Writing the clauses may take as long as our job has had. If not enough, it is put off."""
        seconds = time.monotonic() - self._started
        try:
            with in_force(self._budget), at_most_steps(int(seconds * _STEPS_A_SECOND)):
                self._race = self._new_race()
        except OutOfSteps:
            self._due = time.monotonic() + _OVERRUN * seconds
        except LimitError:
            self._budget.tick()
            self._due = inf

    def _share_threads(self, race: Race, done: float) -> None:
        threads, share = self._budget.threads, self._share(done)
        seconds = time.monotonic() - self._polled
        self._owed = max(-TURN_SECONDS, self._owed + seconds * (share * threads - self._idle))
        busy = round((time.process_time() - self._cpu) / seconds)
        self._idle = max(0, threads - max(1, busy))
        while self._owed > 0 and race.is_on:
            start = time.monotonic()
            self._turn(race, threads, TURN_SECONDS)
            self._owed -= (time.monotonic() - start) * (1 - share) * threads
        self._turn(race, self._idle, 0)

    def _share(self, done: float) -> float:
        spent = (time.monotonic() - self._started) / max(self._estimate, 1e-9)
        on_course = done >= _FAIR_PROGRESS or _FAIR_PROGRESS <= spent < _OVERRUN
        return _SMALL_SHARE if on_course else _EVEN_SHARE

    def _turn(self, race: Race, threads: int, seconds: float) -> None:
        taken = max(0, machine.resident_memory() - self._resident)
        if win := race.turn(threads, seconds, self._budget.memory - taken):
            raise _Overtaken(win.tally())
