"""What a search has found when it is stopped: the finished branches are a lower bound."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from symcount.support.numbers import Number


class Finished:
    """The most that any attempt at one count has found. Kernels tell it in their exception.

    They leave out the weights on the way to a branch, so it is a bound only if none is below 1.
    """

    def __init__(self, weights: Iterable[Number]) -> None:
        self._is_bound, self._most = all(weight >= 1 for weight in weights), 0

    def __call__(self) -> int:
        return self._most if self._is_bound else 0

    @contextmanager
    def attempt(self) -> Iterator[None]:
        try:
            yield
        except Exception as stop:
            self._most = max(self._most, vars(stop).pop("finished", 0))
            raise
