"""A progress bar on standard error, for long work on a terminal."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from symcount.support.numbers import Number, scientific

_DELAY = 1.0
_KNOWN = "counting {percentage:3.0f}%|{bar}| {elapsed}"
_UNKNOWN = "counting {elapsed}"
_ESTIMATING = "estimating {desc} |{bar}| {elapsed}"


class _Bar:
    def __init__(self) -> None:
        self._start = time.monotonic()
        self._next = self._start + _DELAY
        self._bar: Any = None
        self.estimate: tuple[str, float] | None = None
        """A text and a share. They take the place of the shares that single runs tell."""

    def show(self, done: float) -> None:
        if (now := time.monotonic()) < self._next:
            return
        self._next = now + 0.1
        if self._bar is None:
            from tqdm import tqdm

            # The sizes are given, as tqdm draws nothing on a terminal that reports none.
            width = min(shutil.get_terminal_size().columns - 1, 60)
            self._bar = tqdm(total=1, leave=False, bar_format=_UNKNOWN, ncols=width, nrows=24)
            self._bar.start_t -= now - self._start
        self._bar.bar_format = _KNOWN if done >= 0 else _UNKNOWN
        if self.estimate:
            self._bar.bar_format = _ESTIMATING
            self._bar.desc, done = self.estimate
        self._bar.n = min(max(done, 0), 1)
        self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


_BAR: ContextVar[_Bar | None] = ContextVar("bar", default=None)


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None] | None]:
    """Gives the function to tell the share done, or None where nobody is watching."""
    if not (sys.stderr and sys.stderr.isatty()):
        yield None
        return
    token = _BAR.set(bar := _Bar())
    try:
        yield bar.show
    finally:
        _BAR.reset(token)
        bar.close()


def is_watched() -> bool:
    return _BAR.get() is not None


def show_estimate(value: Number, error: float, goal: float) -> None:
    """The error and its goal are the logarithms to base 2 of factors."""
    if bar := _BAR.get():
        # An error falls with the square root of the work.
        done = (goal / error) ** 2 if error > goal else 1
        bar.estimate = f"{scientific(value)} {_margin(error)}", done


def _margin(error: float) -> str:
    """
    >>> _margin(0.1), _margin(3), _margin(2000)
    ('+/- 7.2%', 'within a factor of 8', 'or far from it')
    """
    if error < 0.9:
        return f"+/- {100 * (2**error - 1):.2g}%"
    return f"within a factor of {2**error:.0f}" if error < 13 else "or far from it"
