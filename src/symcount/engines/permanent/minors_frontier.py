"""All minors of a sparse matrix, by one sweep forward over the frontier and one backward.

Idea: a minor is the derivative of the permanent by an entry, which is an option of the item sweep.
The derivative sums, over the states that can take the option, the ways to reach the state times
the ways to finish afterwards.

Cost: a few times that of the count, but with memory for the states of all layers.

>>> prepare(Matrix([{0: 1, 1: 2}, {0: 3, 1: 4}], spare=[0, 0]), Budget()).run(Budget()).minors
[{0: 4, 1: 3}, {0: 2, 1: 1}]
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, reduce
from math import ceil, log2
from operator import and_
from typing import NamedTuple

from symcount._native import minors as kernel
from symcount.engines.permanent.frontier import as_items, effort, too_dense
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors_job import Minors, minors_job
from symcount.engines.sweep import PASS, Layer, Option, Sweep
from symcount.scheduling.job import Job
from symcount.support.errors import LimitError
from symcount.support.limits import Budget

_SLOWDOWN = 2
"""Of both passes, against the count."""
_FEW_ROWS = 26
"""So many rows can all be on the frontier, however many entries they have."""


class _Move(NamedTuple):
    """Sets of slots are masks."""

    tested: int
    before: int
    after: int
    weight: int
    """By its place among the options, the spare weights and a 1."""


class TwoWaySweep:
    """A sweep that can be differentiated. Its options have no degrees."""

    def __init__(self, options: Sequence[Option], spare: Sequence[int], left: int = 0) -> None:
        self._sweep = Sweep(options, spare, left)
        self._spare = spare
        self._choices = len(options) + len(spare) + 1
        self.cost = self._sweep.cost
        self.refine = self._sweep.refine
        """Call it before any `gradients`."""

    def gradients(
        self, weightings: Iterable[Sequence[int]], wanted: int, budget: Budget
    ) -> list[tuple[int, list[int]]]:
        """For each way to weigh the options, the sum and its derivative by the first `wanted`."""
        self.cost(budget, effort=0)
        tables = [[*weights, *self._spare, 1] for weights in weightings]
        # A step either passes a covered item or chooses how to cover it.
        sizes = [max(map(abs, weights)) for weights in zip(*tables, strict=True)]
        sizes[PASS] = 0
        bits = sum(log2(sum([sizes[move.weight] for move in step]) or 1) for step in self._steps)
        return kernel.sweep(self._steps, tables, wanted, ceil(bits) + 1, budget)

    @cached_property
    def _steps(self) -> list[list[_Move]]:
        width, layers = self._sweep.layers()
        if width > kernel.MAX_SLOTS:
            raise LimitError(
                f"a frontier of {width} is beyond the limit of {kernel.MAX_SLOTS} for minors"
            )
        return [step for layer in layers for step in self._rewritings(layer)]

    def _rewritings(self, layer: Layer) -> Iterator[list[_Move]]:
        """A move can free only slots that it tests, so each of the others takes a step."""
        required = _mask(layer.required)
        freed = reduce(
            and_,
            (required | _mask(needs + covers) for needs, covers, _ in layer.moves),
            _mask(layer.freed),
        )
        step = []
        for needs, covers, choice in layer.moves:
            tested = required | _mask(needs + covers)
            before = tested & ~_mask(covers)
            step.append(_Move(tested, before, tested & ~freed, choice % self._choices))
        yield step
        for slot in (1 << slot for slot in layer.freed if not freed >> slot & 1):
            yield [_Move(slot, before, 0, PASS % self._choices) for before in (0, slot)]


def prepare(matrix: Matrix, budget: Budget) -> Job | None:
    if matrix.height > _FEW_ROWS and too_dense(matrix.rows, matrix.width):
        return None
    options, spare, left = as_items(matrix)
    sweep = TwoWaySweep(options, spare, left)

    def run(budget: Budget) -> Minors:
        sweep.refine(budget)
        weights = [option.weight for option in options]
        minors = iter(sweep.gradients([weights], len(weights), budget)[0][1])
        return [{j: next(minors) for j in row} for row in matrix.rows]

    return minors_job("frontier", matrix, run, _SLOWDOWN * sweep.cost(budget, effort(matrix)))


def _mask(slots: Iterable[int]) -> int:
    return sum(1 << slot for slot in slots)
