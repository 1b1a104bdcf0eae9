"""Independent tasks: in turn on this machine, or side by side on the budget's cluster.

An engine asks into how many `pieces` to cut its job, and hands the tasks to `run_tasks`. A task
must pickle, as a `functools.partial` of a module's function does, and give the same result
wherever and however often it runs. On a cluster it gets one thread and a budget with no cluster.

All costs are estimated seconds on one core, for the whole job.

>>> run_tasks([lambda budget: 1, lambda budget: 2], 0.1, Budget())
[1, 2]
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from math import ceil, inf
from typing import TypeVar

from symcount.support.limits import UNBOUNDED, Budget, Cluster

T = TypeVar("T")

SHORTEST_JOB = 2.0
"""Seconds. A shorter job would be done here before a cluster had paid for its messages."""
_SHORTEST_TASK = 0.5
_LONGEST_TASK = 300.0
"""Seconds. So much is lost when a worker dies."""
_TASKS_A_CORE = 16
"""Enough for uneven tasks and uneven workers to end at nearly the same time."""
_MOST_TASKS = 2**15


def cores(budget: Budget) -> int:
    """How many tasks of a long job would run at once on the cluster: 0 if they would stay here."""
    return cluster.cores if (cluster := _cluster_for(inf, budget)) else 0


def pieces(cost: float, budget: Budget) -> int:
    """Into how many tasks it pays to cut a job: 1 if it would stay on this machine."""
    if not (cluster := _cluster_for(cost, budget)):
        return 1
    wanted = max(_TASKS_A_CORE * cluster.cores, cost / _LONGEST_TASK)
    return ceil(min(wanted, max(cost / _SHORTEST_TASK, 2), _MOST_TASKS))


def speedup(cost: float, budget: Budget, most_tasks: float = inf) -> float:
    """For `Job.speedup`: how many times faster than here a job runs if it is cut into `pieces`."""
    if not (cluster := _cluster_for(cost, budget)) or cost == inf:
        return 1
    at_once = min(cluster.cores, pieces(cost, budget), most_tasks)
    return max(1, min(at_once / budget.threads, cost / SHORTEST_JOB))


def run_tasks(tasks: Sequence[Callable[[Budget], T]], cost: float, budget: Budget) -> list[T]:
    """The result of each task, in order. Put the longest first. They share progress and work."""
    if len(tasks) > 1 and (cluster := _cluster_for(cost, budget)):
        return cluster.run(tasks, budget)
    return [task(_share(budget, index, len(tasks))) for index, task in enumerate(tasks)]


def _cluster_for(cost: float, budget: Budget) -> Cluster | None:
    """Short jobs and bounded attempts stay on this machine."""
    return budget.cluster if cost >= SHORTEST_JOB and budget.work == UNBOUNDED else None


def _share(budget: Budget, finished: int, tasks: int) -> Budget:
    if tasks == 1:
        return budget

    def progress(done: float) -> None:
        budget.tick((finished + max(done, 0)) / tasks)

    work = budget.work if budget.work == UNBOUNDED else budget.work // tasks
    return replace(budget, work=work, progress=progress)
