from collections.abc import Sequence

from symcount.limits import Budget

_Move = tuple[list[int], list[int], int, int]
_Layer = tuple[list[_Move], list[int], list[int], int]

def run(slots: int, layers: Sequence[_Layer], budget: Budget, /) -> tuple[list[int], int, int]:
    """The coefficients, the states of the largest layer, and the states of all layers."""
