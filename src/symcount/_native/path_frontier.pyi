from collections.abc import Sequence

from symcount._native.compiled import Spec
from symcount.support.limits import Budget

MAX_SLOTS: int

_Edge = tuple[int, int, int, int]
"""Its two vertices, its weight and its length."""
_Graph = tuple[int, Sequence[_Edge], bool, tuple[int, int] | None, Sequence[int], int | None]
"""The vertices, the edges, whether they are directed, the ends, the required vertices, and the
limit on length."""

def run(
    graph: _Graph,
    prune: bool,
    by_length: bool,
    least_length: int,
    stride: int,
    twins: Sequence[Sequence[Sequence[int]]],
    budget: Budget,
    /,
) -> tuple[list[int], int, int]:
    """The coefficients, the states of the largest layer, and the states of all layers.

    Where lengths matter, coefficient i is for the length `least_length + i * stride`.
    """

def spec(graph: _Graph, prune: bool, units: Sequence[int], budget: Budget, /) -> Spec:
    """The choices are the edges. Each weighs its weight over the unit of its earlier vertex."""
