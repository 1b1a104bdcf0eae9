"""A race between counters: each stalls on some formula that another counts at once.

Idea: candidates join one by one. On each turn, those that have had the least of their share run,
and the rest are paused. When together they outgrow the memory, the latest to join steps out, and
starts again if the rest fail.

Source: Huberman, Lukose and Hogg, "An Economics Approach to Hard Computational Problems".
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from symcount.engines.cnf.candidate import Candidate
from symcount.engines.cnf.process import Process, ready
from symcount.model.problem import Problem
from symcount.scheduling.job import Tally
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

TURN_SECONDS = 0.04


@dataclass
class _Running:
    candidate: Candidate
    served: float = 0
    """Turns that it has had since the latest joined, over its share."""


class Win(NamedTuple):
    candidate: Candidate
    answer: Any

    def tally(self) -> Tally:
        return Tally(self.answer, engine=self.candidate.name, exact=self.candidate.exact)


def race(candidates: Sequence[Candidate], problem: Problem, budget: Budget) -> Win:
    with Race(candidates, problem, budget) as contest:
        return contest.finish()


class Race:
    """Runs to its finish, or turn by turn beside other work. Leaving its block ends all."""

    def __init__(self, candidates: Sequence[Candidate], problem: Problem, budget: Budget) -> None:
        self._waiting = sorted(candidates, key=lambda candidate: candidate.delay)
        self._running: dict[Process, _Running] = {}
        self._stepped_out: list[Candidate] = []
        self._failures: list[LimitError] = []
        self._problem = problem
        self._budget = budget
        self._started = time.monotonic()

    def __enter__(self) -> "Race":
        return self

    def __exit__(self, *_: object) -> None:
        for process in list(self._running):
            self._retire(process)

    @property
    def is_on(self) -> bool:
        return bool(self._waiting or self._running)

    def finish(self) -> Win:
        """The first to answer. If all fail, the first failure is raised."""
        while self.is_on or self._stepped_out:
            if not self.is_on:
                self._waiting.append(self._stepped_out.pop(0))
            if win := self.turn(self._budget.threads, TURN_SECONDS, self._budget.memory):
                return win
        raise self._failures[0]

    def turn(self, threads: int, seconds: float, memory: int) -> Win | None:
        """Lets so many counters run until the next turn, and waits so long for an answer."""
        self._budget.tick()
        if threads:
            self._admit()
        self._give_turns(threads)
        for process in ready(list(self._running), seconds if self._running else 0):
            if process.read():
                continue
            try:
                return Win(self._running[process].candidate, process.result())
            except LimitError as failure:
                self._failures.append(failure)
                self._retire(process)
        self._hold_to(memory)
        return None

    def _admit(self) -> None:
        elapsed = time.monotonic() - self._started
        if not self._waiting or (self._running and elapsed < self._waiting[0].delay):
            return
        candidate = self._waiting.pop(0)
        # Turns that were had while there were threads for all do not count against anyone.
        for entry in self._running.values():
            entry.served = 0
        try:
            process = Process(candidate, self._problem, self._budget.memory)
            self._running[process] = _Running(candidate)
        except LimitError as failure:
            self._failures.append(failure)

    def _give_turns(self, threads: int) -> None:
        queue = sorted(self._running, key=lambda each: self._running[each].served)
        for process in queue[threads:]:
            process.pause(True)
        for process in queue[:threads]:
            process.pause(False)
            self._running[process].served += 1 / self._running[process].candidate.share

    def _hold_to(self, memory: int) -> None:
        held = 0
        for process, entry in list(self._running.items()):
            size = process.resident_bytes()
            if held + size <= memory:
                held += size
                continue
            if size > self._budget.memory:
                self._failures.append(self._budget.out_of_memory())
            else:
                self._stepped_out.append(entry.candidate)
            self._retire(process)

    def _retire(self, process: Process) -> None:
        del self._running[process]
        process.end()
