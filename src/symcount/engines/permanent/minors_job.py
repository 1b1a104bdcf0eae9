"""What an engine for minors offers: a computation that is prepared and priced, but not yet run."""

from collections.abc import Callable
from typing import NamedTuple

from symcount.support.limits import Budget

Minors = list[dict[int, int]]
"""For each entry of a matrix, the value of the matrix without the entry's row and column."""


class MinorsJob(NamedTuple):
    run: Callable[[Budget], Minors]
    cost: float
    """Estimated seconds on one core."""
