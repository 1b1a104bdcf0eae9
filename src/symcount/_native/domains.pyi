from collections.abc import Sequence

from symcount._native.compiled import Compiled
from symcount.support.limits import Budget

def count(
    labels: int, allowed: Sequence[int], arcs: Sequence[tuple[int, int]], budget: Budget, /
) -> tuple[int, int]:
    """The labellings, and the states of all layers.

    Each element must have an allowed label, and there must be no fewer labels than elements.
    """

def keep(
    labels: int, allowed: Sequence[int], arcs: Sequence[tuple[int, int]], budget: Budget, /
) -> Compiled:
    """The same labellings. Choice `element * labels + label` gives an element a label."""
