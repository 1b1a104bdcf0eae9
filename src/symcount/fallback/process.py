"""Runs a counter in a child process, and holds it to the budget.

General counters print, abort, and cannot be interrupted, so none runs in the user's process. The
child is a fresh interpreter, as a fork would inherit other threads' locks. It reads its task from
a file that has no name, so nothing is left behind however either process ends.
"""

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from dataclasses import replace
from typing import IO, Any

from symcount.errors import LimitError
from symcount.limits import Budget
from symcount.model.model import Model
from symcount.numbers import Number

POLL_SECONDS = 0.02

_BOOTSTRAP = """
import sys
sys.path[:] = sys.argv[1:]
from symcount.fallback.child import main
main()
"""
_OUT_OF_MEMORY = ("MemoryError", "bad_alloc", "OutOfMemory", "Cannot allocate memory")


def count_in_child(name: str, module: str, model: Model, budget: Budget) -> Number:
    """Counts with the counter in `module`. Messages call it `name`."""
    count: Number = _in_child(name, (module, "count"), model, budget)
    return count


def compile_in_child(model: Model, budget: Budget) -> str:
    circuit: str = _in_child(
        "d4", ("symcount.fallback.d4", "circuit"), replace(model, weights={}), budget
    )
    return circuit


def _in_child(name: str, call: tuple[str, str], model: Model, budget: Budget) -> Any:
    budget.tick()
    model = replace(model, weights=dict(model.weights))
    try:
        with tempfile.TemporaryFile() as task:
            pickle.dump((os.getpid(), call, model, budget.memory), task)
            task.seek(0)
            child = _start(task)
    except OSError as error:
        raise LimitError(f"the counter {name} could not be started: {error}") from error
    with child:
        try:
            answer, complaints = _watch(child, budget)
        finally:
            child.kill()
            child.wait()
    if child.returncode != 0 or not answer:
        raise _failure(name, child.returncode, complaints.decode(errors="replace"))
    return pickle.loads(answer)


def _start(task: IO[bytes]) -> "subprocess.Popen[bytes]":
    return subprocess.Popen(
        [sys.executable, "-I", "-X", "int_max_str_digits=0", "-c", _BOOTSTRAP, *_import_path()],
        stdin=task,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,  # Ctrl-C is ours to handle.
    )


def _import_path() -> list[str]:
    """Our own path, with the working folder last so that its files hide no module."""
    here = os.path.realpath(os.curdir)
    return sorted(map(str, sys.path), key=lambda folder: os.path.realpath(folder) == here)


def _watch(child: "subprocess.Popen[bytes]", budget: Budget) -> tuple[bytes, bytes]:
    """The child's output and error output, once it has ended within the budget."""
    while True:
        try:
            return child.communicate(timeout=POLL_SECONDS)
        except subprocess.TimeoutExpired:
            pass
        budget.tick()
        if _resident_bytes(child.pid) > budget.memory:
            raise budget.out_of_memory()


def _resident_bytes(pid: int) -> int:
    """Memory in use. A cap on address space would also charge what is reserved but untouched."""
    if sys.platform == "linux":
        try:
            with open(f"/proc/{pid}/statm") as figures:
                return int(figures.read().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        except (FileNotFoundError, ProcessLookupError):
            return 0
    listing = subprocess.run(["ps", "-o", "rss=", "-p", str(pid)], capture_output=True)
    return 1024 * int(listing.stdout.strip() or 0)


def _failure(name: str, status: int, complaints: str) -> LimitError:
    if any(sign in complaints for sign in _OUT_OF_MEMORY):
        return LimitError(f"the counter {name} reached the system's memory limit")
    if status == -signal.SIGKILL:
        return LimitError(f"the counter {name} was killed, perhaps for lack of memory")
    how = f"crashed ({signal.strsignal(-status)})" if status < 0 else f"failed (status {status})"
    last_words = complaints.strip().splitlines()[-1:]
    return LimitError(": ".join([f"the counter {name} {how}", *last_words]))
