"""Lets a second job try its luck while a first one is held, so that the first never starts afresh.

Idea: the first job ticks its budget as it works. Each time that its seconds have grown fourfold,
the tick does not return until the second has had an attempt for half as long.

Cost: nothing for a job that ends soon or is on course, and otherwise up to two thirds more,
beside the time to prepare the second.
"""

import threading
from collections.abc import Callable
from dataclasses import replace
from math import inf
from time import monotonic

from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import attempt
from symcount.support import machine
from symcount.support.errors import LimitError
from symcount.support.limits import Budget, in_force

_GROWTH = 4
_SHARE = 0.5


class _Overtaken(Exception):
    def __init__(self, tally: Tally) -> None:
        self.tally = tally


def with_interludes(first: Job, second: Callable[[Budget], Job], after: float) -> Job:
    """Both have the same count. The first is alone for `after` seconds, and the second if it fails.

    The second is prepared once, when it is due, and may raise a LimitError if there is none.
    """
    both = replace(first, run=lambda budget: _Interludes(second, after, budget).run(first))
    return both.telling(first.at_least)


class _Interludes:
    def __init__(self, prepare: Callable[[Budget], Job], after: float, budget: Budget) -> None:
        self._prepare, self._budget = prepare, budget
        self._job: Job | None = None
        self._thread, self._resident = threading.get_ident(), machine.resident_memory()
        self._least = after
        self._had = after
        """The seconds of the first job at the next interlude."""
        self._due = monotonic() + after

    def run(self, first: Job) -> Tally:
        try:
            return first.run(replace(self._budget, progress=self._watch))
        except _Overtaken as overtaken:
            return overtaken.tally
        except LimitError as error:
            failure = error.with_traceback(None)  # Its frames hold memory.
        self._budget.tick()
        try:
            return self._second(self._budget).tally(self._budget)
        except LimitError:
            self._budget.tick()
            raise failure from None

    def _second(self, budget: Budget) -> Job:
        self._job = self._job or replace(self._prepare(budget), clocked=True)
        return self._job

    def _watch(self, done: float) -> None:
        self._budget.tick(done)
        if monotonic() < self._due or threading.get_ident() != self._thread:
            return
        self._due = inf
        try:
            # A job that would end before the next interlude is not held up.
            if done < 1 / _GROWTH and (tally := self._attempt()):
                raise _Overtaken(tally)
        except LimitError:
            return self._budget.tick()
        self._due = monotonic() + (_GROWTH - 1) * self._had
        self._had *= _GROWTH

    def _attempt(self) -> Tally | None:
        taken = max(0, machine.resident_memory() - self._resident)
        budget = replace(self._budget, memory=max(0, self._budget.memory - taken))
        with in_force(budget):
            return attempt(self._second(budget), max(self._least, _SHARE * self._had), budget)
