"""An exactly uniform sampler with the interface of `pysat.allies.unigen.Sampler`."""

from collections.abc import Iterable
from random import Random
from typing import Any

import symcount
from symcount_pysat.session import Session


class Sampler(Session):
    """Takes what `Counter` takes. UniGen's tuning arguments are accepted, and have no effect.

    >>> with Sampler([[1], [-1, -2]]) as sampler:
    ...     sampler.sample(2)
    [[1, -2], [1, -2]]
    """

    def __init__(
        self,
        formula: Any = None,
        seed: int = 1,
        epsilon: float = 0.8,
        delta: float = 0.2,
        kappa: float = 0.638,
        verbose: int = 0,
        **options: Any,
    ) -> None:
        super().__init__(formula, options)
        self._seeds = Random(seed)

    def sample(
        self, nof_samples: int, sample_over: Iterable[int] | None = None, counts: object = None
    ) -> list[list[int]]:
        """None at all if the formula has no solution."""
        solutions = symcount.compile(self._live(), over=sample_over, **self._options)
        seed = self._seeds.getrandbits(64)
        return solutions.sample(nof_samples, seed) if solutions.count() else []
