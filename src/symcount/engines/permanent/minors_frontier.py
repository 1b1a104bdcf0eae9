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
from symcount.engines.sweep import Option, Slots, Sweep
from symcount.errors import LimitError
from symcount.limits import Budget

_SLOWDOWN = 5
"""Of both passes, against the count."""
_FEW_ROWS = 26
"""So many rows can all be on the frontier, however many entries they have."""

_Step = tuple[list[tuple[int, int, int]], int, int]


class TwoWaySweep(Sweep):
    """A sweep that can be differentiated. Its options have no degrees, and differ in items."""

    def gradient(self, weights: Sequence[int], budget: Budget) -> tuple[int, list[int]]:
        """The sum if the options had these weights, and its derivative by each of them."""
        if not self._search.order:
            self.cost(budget)
        table = [*weights, *self._spare, 1]
        # A step either passes a covered item or chooses how to cover it.
        bits = sum(
            log2(sum([abs(table[weight]) for needs, _, weight in moves if not needs]) or 1)
            for moves, _, _ in self._steps
        )
        total, gradient = kernel.sweep(self._steps, table, ceil(bits) + 1, budget)
        return total, gradient[: len(weights)]

    def refine(self, budget: Budget) -> None:
        """Searches on for a better order while that pays. Call it before any `gradient`."""
        self._search.improve(budget)

    @cached_property
    def _steps(self) -> list[_Step]:
        """Moves name their weight by its place among the options, the spare weights and a 1."""
        place = {option.items: index for index, option in enumerate(self._options)}
        one = len(place) + len(self._spare)
        slots = Slots()
        steps = []
        for item, options, closed, _ in self._visits(self._search.order):
            own = 1 << slots[item] if item in slots else 0
            moves = [(own, 0, one)] if own else []
            for option in options:
                others = _mask(slots[other] for other in option.items if other != item)
                moves.append((0, own | others, place[option.items]))
            if self._spare[item]:
                moves.append((0, own, len(place) + item))
            required = _mask(slots[other] for other in closed if not self._spare[other])
            steps.append((moves, required, _mask(slots.release([item, *closed]))))
        if slots.width > kernel.MAX_SLOTS:
            raise LimitError(
                f"a frontier of {slots.width} is beyond the limit of {kernel.MAX_SLOTS} for minors"
            )
        return steps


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
