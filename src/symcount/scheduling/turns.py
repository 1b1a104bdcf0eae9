"""Lets two jobs for the same count take turns, where there is no telling which will finish.

Idea: each gets a span of time, and the spans grow. A job that reports fair progress keeps its turn.
So the total is within a constant factor of the faster job, with only one running at a time.
"""

import time
from dataclasses import replace

from symcount.scheduling.job import Job, Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

_FIRST_SECONDS = 3.0
_GROWTH = 5
_FAIR_PROGRESS = 0.2


class _TurnIsOver(Exception):
    pass


def in_turns(favourite: Job, rival: Job) -> Job:
    """If one of them meets a limit other than the time limit, the other runs on alone."""

    def run(budget: Budget) -> Tally:
        seconds = _FIRST_SECONDS
        while True:
            for job, other in ((favourite, rival), (rival, favourite)):
                try:
                    return job.tally(_for(seconds, budget))
                except _TurnIsOver:
                    continue
                except LimitError:
                    budget.tick()
                    return other.tally(budget)
            seconds *= _GROWTH

    return replace(favourite, run=run)


def _for(seconds: float, budget: Budget) -> Budget:
    end = time.monotonic() + seconds

    def progress(done: float) -> None:
        if budget.progress:
            budget.progress(done)
        late = time.monotonic() - end
        if late > (seconds / _FAIR_PROGRESS if done >= _FAIR_PROGRESS else 0):
            raise _TurnIsOver

    return replace(budget, progress=progress)
