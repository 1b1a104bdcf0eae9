from collections.abc import Sequence

from symcount._native.compiled import Spec
from symcount.support.limits import Budget

def count(
    labels: int, allowed: Sequence[int], arcs: Sequence[tuple[int, int]], budget: Budget, /
) -> tuple[int, int]:
    """The labellings, and the states of all layers.

    Each element must have an allowed label, and there must be no fewer labels than elements.
    """

def spec(
    labels: int, allowed: Sequence[int], arcs: Sequence[tuple[int, int]], budget: Budget, /
) -> Spec:
    """The same labellings. Choice `element * labels + label` gives an element a label."""
