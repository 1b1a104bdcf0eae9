"""Runs a count's tasks on Dask.

Idea: all talk with the scheduler is a coroutine on another thread's event loop. The counting thread
only waits and ticks its budget, so a timeout or Ctrl-C gets through whatever the cluster does, and
cancels the coroutine. Only a few tasks for each core are out at a time. A result is fetched at once
and stored under its task's number, so it counts once however often Dask ran the task.
"""

import asyncio
import concurrent.futures
import os
import pickle
import threading
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Coroutine, Sequence
from contextlib import asynccontextmanager, suppress
from functools import cache
from typing import Any, Generic, TypeAlias, TypeVar
from uuid import uuid4

import distributed
from distributed.comm.core import CommClosedError

from symcount.scheduling.cluster.worker import entry_point
from symcount.support.errors import InputError, LimitError
from symcount.support.limits import Budget

T = TypeVar("T")
Client: TypeAlias = Any
"""A `distributed.Client`, most of whose methods have no types."""

CONNECT_SECONDS = 5.0
PATIENCE_SECONDS = 60.0
"""How long a count waits for a scheduler that is silent, or that has no workers."""
_TICK_SECONDS = 0.05
_ROLL_CALL_SECONDS = 0.5
_PARTING_SECONDS = 0.5
_TASKS_OUT_A_CORE = 8


class DaskCluster:
    """A user's Client stays open. To an address we connect anew for each batch of tasks."""

    def __init__(self, where: str | Client, memory: int | None, budget: Budget) -> None:
        self._where = where
        self._memory = memory
        self._loop = _loop_of(where)
        self.finished = 0
        deadline = time.monotonic() + CONNECT_SECONDS

        def tick() -> None:
            budget.tick()
            if time.monotonic() > deadline:
                raise TimeoutError(f"no answer in {CONNECT_SECONDS:g} s")

        try:
            self.cores = max(1, self._wait(self._count_cores(), tick))
        except LimitError:
            raise
        except Exception as error:
            address = where if isinstance(where, str) else where.scheduler.address
            cause = str(error) or type(error).__name__
            raise InputError(f"cannot reach a Dask scheduler at {address!r}: {cause}") from None

    def run(self, tasks: Sequence[Callable[[Budget], T]], budget: Budget) -> list[T]:
        batch = _Batch(tasks, self._memory, self.cores)

        def tick() -> None:
            budget.tick(len(batch.results) / len(tasks))
            if time.monotonic() - batch.last_staffed > PATIENCE_SECONDS:
                raise LimitError(f"the cluster has shown no worker for {PATIENCE_SECONDS:g} s")

        self._wait(self._run(batch), tick)
        self.finished += len(tasks)
        return [batch.results[number] for number in range(len(tasks))]

    async def _count_cores(self) -> int:
        async with self._connected() as client:
            return await _cores(client)

    async def _run(self, batch: "_Batch[T]") -> None:
        try:
            async with self._connected() as client:
                await batch.run(client)
        except LimitError:
            raise
        except Exception as error:
            raise _explained(error) from error

    @asynccontextmanager
    async def _connected(self) -> AsyncIterator[Client]:
        if not isinstance(self._where, str):
            yield self._where
            return
        connect: Callable[..., Client] = distributed.Client
        client = connect(self._where, asynchronous=True, set_as_default=False)
        try:
            yield await client
        finally:
            await client.close()

    def _wait(self, coroutine: Coroutine[Any, Any, T], tick: Callable[[], None]) -> T:
        ended = threading.Event()

        async def watched() -> T:
            try:
                return await coroutine
            finally:
                ended.set()

        if self._loop.is_closed():
            coroutine.close()
            raise LimitError("the Dask client was closed")
        outcome = asyncio.run_coroutine_threadsafe(watched(), self._loop)
        try:
            while not concurrent.futures.wait([outcome], _TICK_SECONDS).done:
                tick()
                if not self._loop.is_running():
                    raise LimitError("the Dask client was closed")
            if outcome.cancelled():
                raise LimitError("the Dask client was closed, or it cancelled a request")
            return outcome.result()
        finally:
            outcome.cancel()
            ended.wait(_PARTING_SECONDS)


class _Batch(Generic[T]):
    def __init__(
        self, tasks: Sequence[Callable[[Budget], T]], memory: int | None, cores: int
    ) -> None:
        self.results: dict[int, T] = {}
        self.last_staffed = time.monotonic()
        self._tasks = tasks
        self._call = entry_point(memory)
        self._cores = cores
        self._name = f"symcount-{uuid4().hex}"
        self._sent = 0

    async def run(self, client: Client) -> None:
        roll_call = asyncio.create_task(self._keep_roll(client))
        waiting = {roll_call}
        futures: list[Any] = []
        try:
            while len(self.results) < len(self._tasks):
                for number, future in self._send_more(client):
                    futures.append(future)
                    waiting.add(asyncio.create_task(self._fetch(number, future)))
                done, _ = await asyncio.wait(waiting, return_when=asyncio.FIRST_COMPLETED)
                for each in done:
                    each.result()
                waiting -= done
        finally:
            for future in futures:
                future.release()  # Dask cancels a task that nobody wants.
            for each in waiting:
                each.cancel()
            await asyncio.gather(*waiting, return_exceptions=True)

    def _send_more(self, client: Client) -> list[tuple[int, Any]]:
        """Waits until half of the tasks that may be out are back, as messages are costly."""
        most, out = _TASKS_OUT_A_CORE * self._cores, self._sent - len(self.results)
        numbers = range(self._sent, min(self._sent + most - out, len(self._tasks)))
        if 2 * out > most or not numbers:
            return []
        self._sent = numbers.stop
        payloads = [pickle.dumps(self._tasks[number]) for number in numbers]
        keys = [(self._name, number) for number in numbers]
        futures = client.map(self._call, payloads, key=keys, priority=-numbers.start)
        return list(zip(numbers, futures, strict=True))

    async def _fetch(self, number: int, future: Any) -> None:
        outcome = await _shielded(future)
        future.release()
        if isinstance(outcome, str):
            raise LimitError(outcome)
        self.results[number] = pickle.loads(outcome)

    async def _keep_roll(self, client: Client) -> None:
        """Follows the workers as they come and go."""
        while True:
            if cores := await _cores(client):
                self._cores, self.last_staffed = cores, time.monotonic()
            await asyncio.sleep(_ROLL_CALL_SECONDS)


def _shielded(future: Awaitable[T]) -> Awaitable[T]:
    """Dask pools a client's fetches in one request, and fetches no more if that is cancelled.

    So a fetch that we abandon goes on, until the release of its future ends it with an error.
    """
    fetch = asyncio.ensure_future(future)
    fetch.add_done_callback(lambda _: fetch.cancelled() or fetch.exception())  # Or it is logged.
    return asyncio.shield(fetch)


async def _cores(client: Client) -> int:
    return sum((await client.nthreads()).values())


def _explained(error: Exception) -> LimitError:
    if isinstance(error, distributed.KilledWorker):
        return LimitError("one worker after another died on a task, perhaps at its memory limit")
    if isinstance(error, concurrent.futures.CancelledError | CommClosedError):
        return LimitError("the connection to the Dask scheduler was lost, or it cancelled a task")
    return LimitError(f"the cluster failed: {type(error).__name__}: {error}")


def _loop_of(where: str | Client) -> asyncio.AbstractEventLoop:
    if isinstance(where, str):
        return _own_loop(os.getpid())
    if where.status != "running":
        raise InputError(f"the Dask client is {where.status}, not running")
    loop: asyncio.AbstractEventLoop = where.loop.asyncio_loop
    with suppress(RuntimeError):
        if asyncio.get_running_loop() is loop:
            raise InputError("a count would block this asynchronous client: use asyncio.to_thread")
    return loop


@cache
def _own_loop(process: int) -> asyncio.AbstractEventLoop:
    """One for each process, as its thread does not survive a fork."""
    loop = asyncio.new_event_loop()
    threading.Thread(target=loop.run_forever, name="symcount-dask", daemon=True).start()
    return loop
