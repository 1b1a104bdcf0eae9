"""Samples and lists the matchings that a permanent counts, block by block.

A sparse block keeps the layers of its sweep, and a dense one is sampled by rejection. Where both
are slow, the rows choose in turn, in proportion to the weights through their entries.

>>> swaps = Solutions(Matchings([{0: 1, 1: 2}, {0: 3, 1: 4}], [0, 0], [0, 0]), 0, Budget())
>>> sorted(swaps.listing(Budget()))
[[(0, 0), (1, 1)], [(0, 1), (1, 0)]]
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import accumulate
from math import inf
from random import Random
from typing import TYPE_CHECKING, cast

from symcount.engines.permanent import frontier
from symcount.engines.permanent.blocks import split
from symcount.engines.permanent.listing import listing
from symcount.engines.permanent.matrix import Columns, Matrix
from symcount.engines.permanent.minors import through_entries
from symcount.engines.permanent.normal_form import as_matrix, is_turned
from symcount.engines.solved import Solved, plainly
from symcount.engines.sweep import Sweep
from symcount.scheduling.job import Job, Tally
from symcount.scheduling.scheduler import OUT_OF_REACH, run_candidates
from symcount.structures.matching import Matchings, Place
from symcount.support.limits import Budget, OutOfMemory, metered
from symcount.support.odometer import odometer

if TYPE_CHECKING:
    from symcount.engines.permanent.rejection import Rejection

_SLOWDOWN = 3
"""Of samples from a sweep, against its count."""
_SPARSEST = 30
"""Places for each entry, beyond which rejection is hopeless unless the rows are few."""
_FEW_ROWS = 30
_QUICK_SWEEP = 0.5
"""Seconds. Such a sweep has no rival for samples, and lists more evenly than a search."""
_LEAST_PATIENCE = 2.5
"""Seconds. Minors are never taken to be quicker, so a small block has but one route."""


class Solutions:
    """No weight is negative, and the count is not 0. It takes so many seconds."""

    def __init__(self, matchings: Matchings, seconds: float, budget: Budget) -> None:
        self._turned = is_turned(matchings)
        self._width = len(matchings.spare_rows if self._turned else matchings.spare_columns)
        blocks = split(as_matrix(matchings)[1], budget) or []
        self._blocks = [block for block in blocks if block.rows]
        self._samplers = [Sampler(block.matrix, seconds) for block in self._blocks]

    def samples(self, count: int, rng: Random, budget: Budget) -> list[list[Place]]:
        each = [sampler.draw(count, rng, budget).samples for sampler in self._samplers]
        return [self._places([drawn[k] for drawn in each]) for k in metered(range(count))]

    def listing(self, budget: Budget) -> Iterator[list[Place]]:
        starts = [partial(sampler.listing, budget) for sampler in self._samplers]
        return map(self._places, odometer(starts))

    def _places(self, each: Sequence[Columns]) -> list[Place]:
        """A column beyond the width stands for leaving a row."""
        places = [
            (i, block.columns[j])
            for block, columns in zip(self._blocks, each, strict=True)
            for i, j in zip(block.rows, columns, strict=True)
            if block.columns[j] < self._width
        ]
        return [(j, i) for i, j in places] if self._turned else places


@dataclass(frozen=True)
class Drawn(Tally):
    samples: Sequence[Columns] = field(default=(), repr=False)


class Sampler:
    """For one block. It keeps what its engines have prepared."""

    def __init__(self, matrix: Matrix, seconds: float) -> None:
        self._matrix, self._seconds = matrix, seconds
        self._sweep: tuple[Sweep, float] | None = None
        self._solved: Solved | None = None
        self._rejection: Rejection | None = None

    def draw(self, count: int, rng: Random, budget: Budget) -> Drawn:
        if self._matrix.width == 1:
            return Drawn(count, samples=[[0]] * count)

        def job(name: str, draw: Callable[..., list[Columns]], cost: float | None) -> Job:
            seed = rng.getrandbits(64)
            return Job(name, lambda own: Drawn(count, samples=draw(count, Random(seed), own)), cost)

        recounting = count * self._matrix.height * self._seconds
        jobs = [
            job("frontier", self.by_sweep, _SLOWDOWN * self._sweep_cost(budget)),
            # It gives up early if it would take longer than the others.
            replace(job("rejection", self.by_rejection, None), share=1),
            job("minors", self.by_minors, min(_LEAST_PATIENCE + recounting, OUT_OF_REACH / 2)),
        ]
        if jobs[0].expense < _QUICK_SWEEP or not self._suits_rejection():
            del jobs[1]
        return cast(Drawn, run_candidates((job for job in jobs if job.cost != inf), budget))

    def listing(self, budget: Budget) -> Iterator[Columns]:
        if self._matrix.height > _FEW_ROWS and self._sweep_cost(budget) < _QUICK_SWEEP:
            with suppress(OutOfMemory):
                return map(self._columns(), self._swept(budget).listing(budget))
        return listing(self._matrix, budget)

    def by_sweep(self, count: int, rng: Random, budget: Budget) -> list[Columns]:
        return list(map(self._columns(), self._swept(budget).samples(count, rng, budget)))

    def by_rejection(self, count: int, rng: Random, budget: Budget) -> list[Columns]:
        from symcount.engines.permanent.rejection import Rejection

        self._rejection = self._rejection or Rejection(self._matrix, budget)
        return self._rejection.samples(count, rng, budget)

    def by_minors(self, count: int, rng: Random, budget: Budget) -> list[Columns]:
        """Samples that agree so far share a pass."""
        matrix = self._matrix
        whole = Matchings(matrix.rows, [0] * matrix.height, matrix.spare)
        found: list[Columns] = [[] for _ in metered(range(count))]
        for i in range(matrix.height):
            alike = defaultdict(list)
            for columns in found:
                alike[frozenset(columns)].append(columns)
            for taken, group in alike.items():
                weights = through_entries(whole.without(range(i), taken), budget)[1][0]
                sums = list(accumulate(map(int, weights.values())))
                free = [j for j in matrix.rows[i] if j not in taken]
                for columns in metered(group):
                    columns.append(free[bisect_right(sums, rng.randrange(sums[-1]))])
        return found

    def _suits_rejection(self) -> bool:
        from symcount.engines.permanent.rejection import can_take

        matrix = self._matrix
        sparse = _SPARSEST * sum(map(len, matrix.rows)) < matrix.height * matrix.width
        return (matrix.height <= _FEW_ROWS or not sparse) and can_take(matrix)

    def _sweep_cost(self, budget: Budget) -> float:
        matrix = self._matrix
        if matrix.width == 1 or frontier.too_dense(matrix.rows, matrix.width):
            return inf
        return self._priced_sweep(budget)[1]

    def _priced_sweep(self, budget: Budget) -> tuple[Sweep, float]:
        if self._sweep is None:
            sweep = Sweep(*frontier.as_items(self._matrix))
            self._sweep = sweep, sweep.cost(budget, frontier.effort(self._matrix))
        return self._sweep

    def _swept(self, budget: Budget) -> Solved:
        if self._solved is None:
            choices = plainly(sum(map(len, self._matrix.rows)))
            self._solved = Solved.of(self._priced_sweep(budget)[0].compile(budget), choices)
        return self._solved

    def _columns(self) -> Callable[[list[int]], Columns]:
        """From the options of the sweep, which are the entries row by row."""
        column = [j for row in self._matrix.rows for j in row]
        return lambda options: [column[option] for option in sorted(options)]
