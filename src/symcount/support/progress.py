"""A progress bar on standard error, for long work on a terminal."""

import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_DELAY = 1.0
_KNOWN = "counting {percentage:3.0f}%|{bar}| {elapsed}"
_UNKNOWN = "counting {elapsed}"


class _Bar:
    def __init__(self) -> None:
        self._start = time.monotonic()
        self._next = self._start + _DELAY
        self._bar: Any = None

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
        self._bar.n = min(max(done, 0), 1)
        self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()


@contextmanager
def progress_bar() -> Iterator[Callable[[float], None] | None]:
    """Gives the function to tell the share done, or None where nobody is watching."""
    bar = _Bar()
    try:
        yield bar.show if sys.stderr and sys.stderr.isatty() else None
    finally:
        bar.close()
