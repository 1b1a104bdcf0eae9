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
        self.samples: list[list[int]] = []

    def sample(
        self, nof_samples: int, sample_over: Iterable[int] | None = None, counts: object = None
    ) -> list[list[int]]:
        """Each in the order of `sample_over`. None at all if the formula has no solution."""
        order = None if sample_over is None else list(sample_over)
        solutions = symcount.compile(self._live(), over=self._projection(order), **self._options)
        self.cellc, self.hashc = int(solutions.count()), 0
        seed = self._seeds.getrandbits(64)
        self.samples = solutions.sample(nof_samples, seed) if self.cellc else []
        if order is not None:
            self.samples = [
                [v if v in true else -v for v in order] for true in map(set, self.samples)
            ]
        return self.samples
