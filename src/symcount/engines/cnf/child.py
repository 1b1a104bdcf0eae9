"""The child's side of `process`: a pickled task on standard input, a pickled count on output.

One byte goes ahead of the count, once the child is sure to die with its parent.
"""

import contextlib
import ctypes
import importlib
import os
import pickle
import resource
import signal
import sys
import time
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from typing import BinaryIO

from symcount.engines.cnf.candidate import Candidate
from symcount.engines.cnf.cnf import normalise
from symcount.model.problem import Problem
from symcount.support.numbers import Number, lowest

PR_SET_PDEATHSIG = 1
ROUNDED_DIGITS = 12


def main() -> None:
    parent, candidate, problem, memory = pickle.load(sys.stdin.buffer)
    _end_with(parent)
    _adjust_limits()
    answer = _take_output()
    with answer:
        os.write(answer.fileno(), b"\n")  # From now on we may be paused.
        pickle.dump(_answer(candidate, problem, memory), answer)
    os._exit(0)  # Spares the wait for the counter's destructors.


def _answer(candidate: Candidate, problem: Problem, memory: int) -> object:
    if candidate.preprocessed:
        from symcount.engines.cnf.preprocessing import preprocessed

        problem = preprocessed(problem)
    factor, cnf = normalise(problem)
    module, name, arguments = candidate.call
    function = getattr(importlib.import_module(module), name)
    result = function(cnf, memory, *arguments) if cnf.clauses else 1
    if not candidate.counts:
        return result
    return lowest(factor * result if candidate.exact else _rounded(factor * result))


def _rounded(count: Number) -> Fraction:
    context = Context(ROUNDED_DIGITS, Emin=MIN_EMIN, Emax=MAX_EMAX)
    return Fraction(context.divide(count.numerator, count.denominator))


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
    os.setpgid(0, 0)  # Keeps watch while the counter is paused.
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
    sys.setrecursionlimit(10**6)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _, most = resource.getrlimit(resource.RLIMIT_STACK)
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_STACK, (most, most))


def _take_output() -> BinaryIO:
    """Keeps standard output for the answer, and discards what the counter prints there."""
    answer = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    return answer
