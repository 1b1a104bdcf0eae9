"""How every command ends: the answer on standard output, or one message and an exit status."""

import os
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from symcount.errors import InputError, InputWarning, LimitError

BAD_INPUT, NO_COUNT, INTERRUPTED, OUTPUT_CLOSED = 2, 3, 130, 141


def report(work: Callable[[], str]) -> int:
    """Prints what the work returns, and returns the exit status."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: _say(f"warning: {message}")
            if answer := work():
                print(answer, flush=True)
    except InputError as error:
        _say(str(error))
        return BAD_INPUT
    except LimitError as error:
        _say(f"no count: {error}")
        return NO_COUNT
    except KeyboardInterrupt:
        _say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return OUTPUT_CLOSED
    return 0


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
    print(f"symcount: {shown}", file=sys.stderr)
