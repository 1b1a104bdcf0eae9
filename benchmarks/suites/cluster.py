"""What it costs to cut a count for 100 workers, how even the pieces are, and what that projects to.

No run had 100 workers: **the speed-ups are projections**, over one thread. Each count is cut into
as many tasks as a long count gets on 100 workers. The tasks run here in turn, each timed. The same
tasks, with nothing to count, then go through a real Dask cluster of two workers on loopback, which
gives the cost of scheduling. The serial part is the cutting, and for paths their head start. The
overhead is that, the tasks and the scheduling, over the unsplit count. The balance is a worker's
mean load over the makespan, when the measured tasks are replayed in their order, each on the first
of 100 workers to be free.

The first projection is the unsplit time over the serial part plus that makespan, or plus the time
of scheduling if that is longer. The second is for a count 1,000 times as long, whose tasks all grow
in proportion while the serial part and the scheduling stay. Neither includes a real network. The
second is the one to plan by: counts as short as these would really be cut into far fewer tasks.
The two runs of a row vary, which can take a projection a little past 100.
"""

import heapq
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import symcount
from benchmarks.columns import Column, Reading, rounded
from benchmarks.covers import written
from benchmarks.graphs import random_graph
from benchmarks.harness import Answer, Finished, Instance, Program, Row, Timed
from benchmarks.matrices import unstructured
from symcount.engines import registry
from symcount.engines.paths.spread import count_by_prefixes
from symcount.model.query import Query
from symcount.questions.intake import take
from symcount.scheduling import tasks
from symcount.scheduling.options import Options
from symcount.support.limits import Budget

TITLE = "Cluster"
TIMEOUT = 120
PLOT = None
WORKERS = 100
LONGER = 1000
_TWO_WORKERS = {
    "n_workers": 2,
    "threads_per_worker": 1,
    "protocol": "tcp",
    "host": "127.0.0.1",
    "dashboard_address": "127.0.0.1:0",
    "scheduler_kwargs": {"dashboard": False},
    "silence_logs": 50,
}

Task = Callable[[Budget], Any]


@dataclass(frozen=True)
class Case:
    model: object
    engine: str
    workers: int = WORKERS


@dataclass(frozen=True)
class Measured(Answer):
    """All in seconds."""

    serial: float = 0
    tasks: Sequence[float] = ()
    scheduling: float = 0

    def total(self) -> float:
        return self.serial + sum(self.tasks) + self.scheduling

    def makespan(self, scale: float = 1, messages: float = 0) -> float:
        free_at = [0.0] * WORKERS
        for seconds in self.tasks:
            heapq.heapreplace(free_at, free_at[0] + scale * seconds + messages)
        return max(free_at)

    def projected(self, scale: float) -> float:
        makespan = self.makespan(scale, self.scheduling / len(self.tasks))
        return self.serial + max(makespan, self.scheduling)


@dataclass
class Here:
    """A Cluster that hands each batch of tasks to a function."""

    cores: int
    run: Callable[[Sequence[Task], Budget], list[Any]]
    finished: int = 0


class _Cut(Exception):
    """Carries the tasks of a count that is not run."""


def _unsplit(case: Case) -> Timed:
    budget = Options(threads=1).budget()
    structure: Any = take(case.model, Query(), budget).subject

    def timed() -> Measured:
        start = time.process_time()
        count = registry.prepare(structure, case.engine, budget).run(budget).count
        return Measured(count, serial=time.process_time() - start)

    return timed


def _split(case: Case) -> Timed:
    alone = Options(threads=1).budget()
    structure: Any = take(case.model, Query(), alone).subject
    paths = case.engine == "path-search"
    seconds: list[float] = []

    def count(run: Callable[[Sequence[Task], Budget], list[Any]]) -> Any:
        budget = replace(alone, cluster=Here(case.workers, run))
        with patch.multiple(tasks, SHORTEST_JOB=1e-9, _SHORTEST_TASK=1e-9):
            if paths:
                return count_by_prefixes(structure, case.engine, budget)
            return registry.prepare(structure, case.engine, budget).run(budget)

    def in_turn(batch: Sequence[Task], _: Budget) -> list[Any]:
        results = []
        for task in batch:
            start = time.process_time()
            results.append(task(alone))
            seconds.append(time.process_time() - start)
        return results

    def timed() -> Measured:
        start = time.process_time()
        tally = count(in_turn)
        head_start = tasks.SHORTEST_JOB * paths
        serial = head_start + time.process_time() - start - sum(seconds)
        remark = f"{len(seconds):,} tasks, the longest {rounded(max(seconds))} s"
        return Measured(tally.count, remark, serial=serial, tasks=seconds, scheduling=scheduling)

    try:
        count(_stop)
    except _Cut as cut:
        scheduling = _scheduling(cut.args[0], case.workers)
    return timed


def _stop(batch: Sequence[Task], _: Budget) -> list[Any]:
    raise _Cut(batch)


def _scheduling(batch: Sequence[Task], workers: int) -> float:
    """With as many tasks out as so many workers get. A smoke run starts no processes."""
    import distributed

    from symcount.scheduling.cluster import dask_cluster

    local_cluster: Any = distributed.LocalCluster
    idle = [partial(_idle, task) for task in batch]
    out = dask_cluster._TASKS_OUT_A_CORE * workers // 2
    with (
        local_cluster(processes=workers == WORKERS, **_TWO_WORKERS) as cluster,
        patch.object(dask_cluster, "_TASKS_OUT_A_CORE", out),
    ):
        budget = Options(scheduler=cluster.scheduler_address).budget()
        tasks.run_tasks(idle[:8], tasks.SHORTEST_JOB, budget)  # The workers load their modules.
        start = time.perf_counter()
        tasks.run_tasks(idle, tasks.SHORTEST_JOB, budget)
        return time.perf_counter() - start


def _idle(task: Task, budget: Budget) -> None:
    """The task is sent and loaded, but not run."""


PROGRAMS = [
    Program("unsplit", _unsplit),
    Program("cut, in turn", _split, package="distributed"),
]


def _column(name: str, figure: Callable[[float, Measured], float]) -> Column:
    def read(row: Row) -> Reading | None:
        match list(row.outcomes.values()):
            case [Finished(answer=Measured() as whole), Finished(answer=Measured() as cut)]:
                return Reading(figure(whole.serial, cut))
        return None

    return Column(name, read)


COLUMNS = [
    _column("serial s", lambda _, cut: cut.serial),
    _column("tasks' work over unsplit", lambda whole, cut: sum(cut.tasks) / whole),
    _column("tasks scheduled a second", lambda _, cut: len(cut.tasks) / cut.scheduling),
    _column("overhead", lambda whole, cut: cut.total() / whole),
    _column("balance", lambda _, cut: sum(cut.tasks) / WORKERS / cut.makespan()),
    _column("projected speed-up", lambda whole, cut: whole / cut.projected(1)),
    _column("projected, 1,000 times as long", lambda t, cut: LONGER * t / cut.projected(LONGER)),
]


def instances(folder: Path, quick: bool) -> Iterator[Instance]:
    order, queens, length, workers = (20, 8, 4, 2) if quick else (37, 16, 12, WORKERS)
    matrix = symcount.Permanent(unstructured(order))
    yield Instance("dense permanent", f"n = {order}", Case(matrix, "glynn", workers))
    for cover in written(folder, {"queens": (queens,)}):
        yield replace(cover, data=Case(cover.data, "bitset", workers))
    paths = symcount.Paths(random_graph(100, 0.09).edges, 0, 99, max_length=length)
    size = f"100 vertices, {length} edges long"
    yield Instance("paths", size, Case(paths, "path-search", workers))
