"""All minors of a sparse matrix, by one sweep forward over the frontier and one backward.

Idea: a minor is the derivative of the permanent by an entry, which is an option of the item sweep.
The derivative sums, over the states that can take the option, the ways to reach the state times
the ways to finish afterwards.

Cost: a few times that of the count, but with memory for the states of all layers.

>>> prepare(Matrix([{0: 1, 1: 2}, {0: 3, 1: 4}], spare=[0, 0]), Budget()).run(Budget())
[{0: 4, 1: 3}, {0: 2, 1: 1}]
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from math import ceil, log2

from symcount._native import minors as kernel
from symcount.engines.permanent.frontier import effort, too_dense
from symcount.engines.permanent.matrix import Matrix
from symcount.engines.permanent.minors_job import Minors, MinorsJob
from symcount.engines.sweep import Option, Sweep
from symcount.errors import LimitError
from symcount.limits import Budget

_SLOWDOWN = 5
"""Of both passes, against the count."""
_FEW_ROWS = 26
"""So many rows can all be on the frontier, however many entries they have."""

_Step = tuple[list[tuple[int, int, int]], int, int]


class TwoWaySweep:
    """A sweep that can be differentiated. Its options have no degrees."""

    def __init__(self, options: Sequence[Option], spare: Sequence[int], left: int = 0) -> None:
        self._sweep = Sweep(options, spare, left)
        self._spare = spare
        self._choices = len(options) + len(spare) + 1
        self.cost = self._sweep.cost
        self.refine = self._sweep.refine
        """Call it before any `gradient`."""

    def gradient(self, weights: Sequence[int], budget: Budget) -> tuple[int, list[int]]:
        """The sum if the options had these weights, and its derivative by each of them."""
        self.cost(budget, effort=0)
        table = [*weights, *self._spare, 1]
        # A step either passes a covered item or chooses how to cover it.
        bits = sum(
            log2(sum([abs(table[weight]) for needs, _, weight in moves if not needs]) or 1)
            for moves, _, _ in self._steps
        )
        total, gradient = kernel.sweep(self._steps, table, ceil(bits) + 1, budget)
        return total, gradient[: len(weights)]

    @cached_property
    def _steps(self) -> list[_Step]:
        """Moves name their weight by its place among the options, the spare weights and a 1."""
        width, layers = self._sweep.layers()
        if width > kernel.MAX_SLOTS:
            raise LimitError(
                f"a frontier of {width} is beyond the limit of {kernel.MAX_SLOTS} for minors"
            )
        return [
            (
                [(_mask(needs), _mask(covers), k % self._choices) for needs, covers, k in moves],
                _mask(required),
                _mask(freed),
            )
            for moves, required, freed, _ in layers
        ]


def prepare(matrix: Matrix, budget: Budget) -> MinorsJob | None:
    if matrix.height > _FEW_ROWS and too_dense(matrix.rows, matrix.width):
        return None
    options = [
        Option((i, matrix.height + j), entry)
        for i, row in enumerate(matrix.rows)
        for j, entry in row.items()
    ]
    spare = matrix.spare if matrix.width > matrix.height else [0] * matrix.width
    sweep = TwoWaySweep(options, [0] * matrix.height + spare, left=matrix.height)

    def run(budget: Budget) -> Minors:
        sweep.refine(budget)
        minors = iter(sweep.gradient([option.weight for option in options], budget)[1])
        return [{j: next(minors) for j in row} for row in matrix.rows]

    return MinorsJob(run, _SLOWDOWN * sweep.cost(budget, effort(matrix)))


def _mask(slots: Iterable[int]) -> int:
    return sum(1 << slot for slot in slots)
