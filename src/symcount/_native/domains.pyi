from collections.abc import Sequence

from symcount.support.limits import Budget

def count(
    labels: int, allowed: Sequence[int], arcs: Sequence[tuple[int, int]], budget: Budget, /
) -> tuple[int, int]:
    """The labellings, and the states of all layers.

    Each element must have an allowed label, and there must be no fewer labels than elements.
    """
