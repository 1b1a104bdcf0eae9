"""The child's side of `process`: a pickled task on standard input, a pickled count on output."""

import contextlib
import ctypes
import importlib
import os
import pickle
import resource
import signal
import sys
import time
from typing import BinaryIO

from symcount.fallback.cnf import normalise
from symcount.numbers import lowest

PR_SET_PDEATHSIG = 1


def main() -> None:
    parent, (module, function), model, memory = pickle.load(sys.stdin.buffer)
    _end_with(parent)
    _adjust_limits()
    answer = _take_output()
    count, cnf = normalise(model)
    result = getattr(importlib.import_module(module), function)(cnf, memory) if cnf.clauses else 1
    with answer:
        pickle.dump(lowest(count * result) if function == "count" else result, answer)
    os._exit(0)  # Spares the wait for the counter's destructors.


def _end_with(parent: int) -> None:
    """Sees to it that we die when the parent does. No thread can: counters hold the GIL."""
    # Linux signals when the thread that started us ends, and that thread waits for us.
    if sys.platform == "linux" and ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL) == 0:
        if os.getppid() != parent:
            os._exit(1)
    else:
        _start_watchdog(parent)


def _start_watchdog(parent: int) -> None:
    counter = os.getpid()
    if os.fork():
        return
    os.closerange(0, 3)
    try:
        while os.getppid() == counter:
            os.kill(parent, 0)
            time.sleep(0.1)
    except OSError:
        os.kill(counter, signal.SIGKILL)
    finally:
        os._exit(0)


def _adjust_limits() -> None:
    """A crash leaves no core file, and the counters' recursion gets all the stack there is."""
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_STACK, (most, most))


def _take_output() -> BinaryIO:
    """Keeps standard output for the answer, and discards what the counter prints there."""
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    return answer
