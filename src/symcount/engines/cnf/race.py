"""A race between counters: each stalls on some formula that another counts at once.

Idea: entrants join one by one, so an easy formula costs one process. Given two threads or more, the
first to join keeps one to itself, so that a race is no slower than it would be alone. On the other
threads, those that have had the least of their share run, and the rest are paused. When together
they outgrow the memory, the latest to join steps out, and starts again if all the rest fail.

Source: Huberman, Lukose and Hogg, "An Economics Approach to Hard Computational Problems".
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from typing import Any

from symcount.engines.cnf.entrant import Entrant
from symcount.engines.cnf.process import Process, ready
from symcount.model.problem import Problem
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

TURN_SECONDS = 0.04


@dataclass
class _Lane:
    entrant: Entrant
    served: float
    """Turns that it has had, over its share."""


def race(entrants: Sequence[Entrant], problem: Problem, budget: Budget) -> tuple[Entrant, Any]:
    """The first entrant to answer, and its answer. If all fail, the first failure is raised."""
    contest = _Race(entrants, problem, budget)
    try:
        return contest.run()
    finally:
        for process in list(contest.lanes):
            contest.retire(process)


class _Race:
    def __init__(self, entrants: Sequence[Entrant], problem: Problem, budget: Budget) -> None:
        self.waiting = list(entrants)
        self.lanes: dict[Process, _Lane] = {}
        self.failures: list[LimitError] = []
        self.problem = problem
        self.budget = budget
        self.started = time.monotonic()

    def run(self) -> tuple[Entrant, Any]:
        while self.waiting or self.lanes:
            self.budget.tick()
            self.admit()
            self.give_turns()
            for process in ready(list(self.lanes), TURN_SECONDS):
                if process.read():
                    continue
                try:
                    return self.lanes[process].entrant, process.result()
                except LimitError as failure:
                    self.failures.append(failure)
                    self.retire(process)
            self.hold_to_memory()
        raise self.failures[0]

    def admit(self) -> None:
        entrant = min(self.waiting, key=lambda entrant: entrant.delay, default=None)
        if not entrant or (self.lanes and time.monotonic() - self.started < entrant.delay):
            return
        self.waiting.remove(entrant)
        lane = _Lane(entrant, min((self.lanes[each].served for each in self.sharing()), default=0))
        try:
            self.lanes[Process(entrant, self.problem, self.budget.memory)] = lane
        except LimitError as failure:
            self.failures.append(failure)

    def leaders(self) -> list[Process]:
        """The one that needs no turns, if there is a thread to spare for it."""
        return list(self.lanes)[:1] if self.budget.threads > 1 else []

    def sharing(self) -> list[Process]:
        return list(self.lanes)[len(self.leaders()) :]

    def give_turns(self) -> None:
        queue = self.leaders() + sorted(self.sharing(), key=lambda each: self.lanes[each].served)
        for process in queue[self.budget.threads :]:
            process.pause(True)
        for process in queue[: self.budget.threads]:
            process.pause(False)
            self.lanes[process].served += 1 / self.lanes[process].entrant.share

    def hold_to_memory(self) -> None:
        held = 0
        for process, lane in list(self.lanes.items()):
            size = process.resident_bytes()
            if held + size <= self.budget.memory:
                held += size
                continue
            if size > self.budget.memory:
                self.failures.append(self.budget.out_of_memory())
            else:
                self.waiting.append(lane.entrant._replace(delay=inf))
            self.retire(process)

    def retire(self, process: Process) -> None:
        del self.lanes[process]
        process.end()
