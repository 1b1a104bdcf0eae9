"""A counter in a child process, which can be paused, measured and ended.

General counters print, abort, and cannot be interrupted, so none runs in the user's process. The
child is a fresh interpreter, as a fork would inherit other threads' locks. It reads its task from
a file that has no name, so nothing is left behind however either process ends.
"""

import os
import pickle
import select
import signal
import subprocess
import sys
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import Any

from symcount.engines.cnf.candidate import Candidate
from symcount.model.problem import Problem
from symcount.support.errors import LimitError

# The child needs few of our modules, so it does not run the package's `__init__`, which loads all.
_BOOTSTRAP = """
import sys
from importlib.util import find_spec, module_from_spec
sys.path[:] = sys.argv[1:]
sys.modules["symcount"] = module_from_spec(find_spec("symcount"))
from symcount.engines.cnf.child import main
main()
"""
_OUT_OF_MEMORY = ("MemoryError", "bad_alloc", "OutOfMemory", "Cannot allocate memory")
_PARTING_SECONDS = 2


class Process:
    """Starts at once. Its owner must `end` it."""

    def __init__(self, candidate: Candidate, problem: Problem, memory: int) -> None:
        self._name = name = candidate.name
        self._answer = bytearray()
        self._paused = False
        try:
            with ExitStack() as on_failure, tempfile.TemporaryFile() as task:
                self._complaints = on_failure.enter_context(tempfile.TemporaryFile())
                pickle.dump((os.getpid(), candidate, problem, memory), task)
                task.seek(0)
                self._child = subprocess.Popen(
                    _command(),
                    stdin=task,
                    stdout=subprocess.PIPE,
                    stderr=self._complaints,
                    start_new_session=True,  # Ctrl-C is ours to handle.
                )
                on_failure.pop_all()
        except OSError as error:
            raise LimitError(f"the counter {name} could not be started: {error}") from error
        assert self._child.stdout
        self._output = self._child.stdout

    def fileno(self) -> int:
        return self._output.fileno()

    def read(self) -> bool:
        """Takes the output that is ready, and tells whether more may come."""
        chunk = os.read(self.fileno(), 2**20)
        self._answer += chunk
        return bool(chunk)

    def result(self) -> Any:
        """What the call returned, once all output is read. A failure is a LimitError."""
        with suppress(pickle.UnpicklingError, EOFError):
            return pickle.loads(self._answer[1:])
        self.pause(False)
        with suppress(subprocess.TimeoutExpired):
            self._child.wait(_PARTING_SECONDS)
        self._complaints.seek(0)
        complaints = self._complaints.read().decode(errors="replace")
        raise _failure(self._name, self._child.returncode or 0, complaints)

    def pause(self, paused: bool) -> None:
        """Not before its first byte is read: if we were killed then, it would stay for ever."""
        if self._answer and paused != self._paused:
            self._paused = paused
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, signal.SIGSTOP if paused else signal.SIGCONT)

    def resident_bytes(self) -> int:
        """Memory in use. A cap on address space would also charge what is never touched."""
        if sys.platform == "linux":
            return _resident_bytes_of_tree(self._child.pid)
        listing = subprocess.run(["ps", "-A", "-o", "pgid=,rss="], capture_output=True).stdout
        rows = (line.split() for line in listing.splitlines())
        return 1024 * sum(int(size) for group, size in rows if int(group) == self._child.pid)

    def end(self) -> None:
        """The output closes only when the child's files and processes are gone: see `scratch`."""
        with self._complaints, self._output:
            self._child.kill()
            self._child.wait()
            while ready([self], _PARTING_SECONDS) and self.read():
                pass


def ready(processes: list[Process], seconds: float) -> list[Process]:
    """Those that can be read, as soon as there is one or the time is up."""
    poll = select.poll()
    for process in processes:
        poll.register(process, select.POLLIN)
    descriptors = dict(poll.poll(1000 * seconds))
    return [process for process in processes if process.fileno() in descriptors]


def _command() -> list[str]:
    """The child gets our import path, with the working folder last so that it hides no module."""
    here = os.path.realpath(os.curdir)
    path = sorted(map(str, sys.path), key=lambda folder: os.path.realpath(folder) == here)
    return [sys.executable, "-I", "-X", "int_max_str_digits=0", "-c", _BOOTSTRAP, *path]


def _resident_bytes_of_tree(pid: int) -> int:
    total = 0
    with suppress(FileNotFoundError, ProcessLookupError):
        total = int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")
        for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split():
            total += _resident_bytes_of_tree(int(child))
    return total


def _failure(name: str, status: int, complaints: str) -> LimitError:
    if any(sign in complaints for sign in _OUT_OF_MEMORY):
        return LimitError(f"the counter {name} reached the system's memory limit")
    if status == -signal.SIGKILL:
        return LimitError(f"the counter {name} was killed, perhaps for lack of memory")
    how = f"crashed ({signal.strsignal(-status)})" if status < 0 else f"failed (status {status})"
    last_words = complaints.strip().splitlines()[-1:]
    return LimitError(": ".join([f"the counter {name} {how}", *last_words]))
