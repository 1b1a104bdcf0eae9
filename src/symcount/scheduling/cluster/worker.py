"""The worker's side: a pickled task comes in, runs under a budget of its own, and a pickle leaves.

Dask cannot interrupt a task. So the task's budget, which every kernel ticks, looks whether the
worker still wants the result.
"""

import pickle
from collections.abc import Callable
from functools import cache
from importlib.metadata import version

from distributed import Reschedule, Status, get_worker

from symcount.support import machine
from symcount.support.limits import Budget

_MEMORY_SHARE = 0.6
"""Of a worker's limit, for all its tasks. Dask pauses a worker at 0.8, and kills it at 0.95."""


def entry_point(memory: int | None) -> Callable[[bytes], bytes | str]:
    """A function from a task to its result, or to a complaint about the worker.

    It is nested, and uses no global, so that Dask sends it by value. Then a scheduler needs no
    symcount, and a worker that lacks it, or has another version, can say so.
    """
    ours = installed_version()

    def call(task: bytes) -> bytes | str:
        from socket import gethostname

        try:
            from symcount.scheduling.cluster.worker import execute, installed_version
        except ImportError as error:
            return f"the worker on {gethostname()} cannot load symcount: {error}"
        if (theirs := installed_version()) != ours:
            return f"the worker on {gethostname()} has symcount {theirs}, and the client has {ours}"
        return execute(task, memory)

    return call


@cache
def installed_version() -> str:
    return version("symcount")


def execute(task: bytes, memory: int | None) -> bytes:
    """A task has one of the worker's threads, and that thread's share of its memory."""
    worker = get_worker()
    key = worker.get_current_task()

    def end_if_unwanted(_: float) -> None:
        state = getattr(worker.state.tasks.get(key), "state", "cancelled")
        if state == "cancelled" or worker.status in (Status.closing, Status.closed):
            raise Reschedule

    limit = worker.memory_manager.memory_limit or machine.free_memory()
    share = int(_MEMORY_SHARE * limit / worker.state.nthreads)
    budget = Budget(threads=1, memory=min(share, memory or share), progress=end_if_unwanted)
    try:
        return pickle.dumps(pickle.loads(task)(budget))
    except MemoryError:
        raise budget.out_of_memory() from None
