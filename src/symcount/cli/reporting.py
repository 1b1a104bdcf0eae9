"""How every command ends: the answer on standard output, or one message and an exit status."""

import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from errno import EBADF
from typing import TextIO

from symcount.support.errors import InputError, InputWarning, LimitError

BAD_INPUT, NO_COUNT, INTERRUPTED, OUTPUT_CLOSED = 2, 3, 130, 141


def report(work: Callable[[], str]) -> int:
    """Prints what the work returns, and returns the exit status."""
    # Where standard error is closed, `print` and argparse would take standard output for it.
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            answer = work()
        return _deliver(answer and f"{answer}\n")
    except SystemExit as ending:  # From argparse, after its help or its complaint.
        _write("", sys.stderr)
        raise SystemExit(ending.code or _deliver("")) from None
    except InputError as error:
        _say(str(error))
        return BAD_INPUT
    except (LimitError, OSError) as error:
        _say(f"no count: {error}")
        return NO_COUNT
    except KeyboardInterrupt:
        _say("interrupted")
        return INTERRUPTED


def version() -> str:
    from importlib import metadata

    return f"symcount {metadata.version('symcount')}"


@contextmanager
def without_logs() -> Iterator[None]:
    """Dask would log tracebacks for what `report` tells in a line."""
    import logging

    logging.disable()
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)


def _say(message: str) -> None:
    """A message can quote a file, so what would steer a terminal is escaped."""
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in message)
    _write(f"symcount: {shown}\n", sys.stderr)


def _deliver(text: str) -> int:
    error = _write(text, sys.stdout) if sys.stdout else OSError(EBADF, "standard output is closed")
    if isinstance(error, BrokenPipeError):
        return OUTPUT_CLOSED
    if error:
        _say(f"cannot write the answer: {error.strerror}")
    return NO_COUNT if error else 0


def _write(text: str, stream: TextIO) -> OSError | None:
    """A stream that fails is silenced, so that Python does not fail on it again as it exits."""
    try:
        print(text, end="", file=stream, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        return error
    return None
