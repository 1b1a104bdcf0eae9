"""A race between counters: each stalls on some formula that another counts at once.

Idea: candidates join one by one, so an easy formula costs one process. Given two threads or more,
the first to join keeps one to itself, so that a race is no slower than it would be alone. On the
other threads, those that have had the least of their share run, and the rest are paused. When
together they outgrow the memory, the latest to join steps out, and starts again if the rest fail.

Source: Huberman, Lukose and Hogg, "An Economics Approach to Hard Computational Problems".
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

from symcount.engines.cnf.candidate import Candidate
from symcount.engines.cnf.process import Process, ready
from symcount.model.problem import Problem
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

TURN_SECONDS = 0.04


@dataclass
class _Running:
    candidate: Candidate
    served: float
    """Turns that it has had, over its share."""


def race(
    candidates: Sequence[Candidate], problem: Problem, budget: Budget
) -> tuple[Candidate, Any]:
    """The first candidate to answer, and its answer. If all fail, the first failure is raised."""
    executor = _Race(candidates, problem, budget)
    try:
        return executor.run()
    finally:
        for process in list(executor.running):
            executor.retire(process)


class _Race:
    def __init__(self, candidates: Sequence[Candidate], problem: Problem, budget: Budget) -> None:
        self.waiting = list(candidates)
        self.running: dict[Process, _Running] = {}
        self.failures: list[LimitError] = []
        self.problem = problem
        self.budget = budget
        self.started = time.monotonic()

    def run(self) -> tuple[Candidate, Any]:
        while self.waiting or self.running:
            self.budget.tick()
            self.admit()
            self.give_turns()
            for process in ready(list(self.running), TURN_SECONDS):
                if process.read():
                    continue
                try:
                    return self.running[process].candidate, process.result()
                except LimitError as failure:
                    self.failures.append(failure)
                    self.retire(process)
            self.hold_to_memory()
        raise self.failures[0]

    def admit(self) -> None:
        candidate = min(self.waiting, key=lambda candidate: candidate.delay, default=None)
        if not candidate or (self.running and time.monotonic() - self.started < candidate.delay):
            return
        self.waiting.remove(candidate)
        entry = _Running(
            candidate, min((self.running[each].served for each in self.sharing()), default=0)
        )
        try:
            self.running[Process(candidate, self.problem, self.budget.memory)] = entry
        except LimitError as failure:
            self.failures.append(failure)

    def leaders(self) -> list[Process]:
        """The one that needs no turns, if there is a thread to spare for it."""
        return list(self.running)[:1] if self.budget.threads > 1 else []

    def sharing(self) -> list[Process]:
        return list(self.running)[len(self.leaders()) :]

    def give_turns(self) -> None:
        queue = self.leaders() + sorted(self.sharing(), key=lambda each: self.running[each].served)
        for process in queue[self.budget.threads :]:
            process.pause(True)
        for process in queue[: self.budget.threads]:
            process.pause(False)
            self.running[process].served += 1 / self.running[process].candidate.share

    def hold_to_memory(self) -> None:
        held = 0
        for process, entry in list(self.running.items()):
            size = process.resident_bytes()
            if held + size <= self.budget.memory:
                held += size
                continue
            if size > self.budget.memory:
                self.failures.append(self.budget.out_of_memory())
            else:
                self.waiting.append(entry.candidate._replace(delay=inf))
            self.retire(process)

    def retire(self, process: Process) -> None:
        del self.running[process]
        process.end()
