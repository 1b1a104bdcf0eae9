from collections.abc import Sequence

from symcount.support.limits import Budget

_Move = tuple[list[int], list[int], int, int]
_Layer = tuple[list[_Move], list[int], list[int], int]

def run(
    slots: int,
    layers: Sequence[_Layer],
    most_states: Sequence[int],
    patience: int,
    budget: Budget,
    /,
) -> tuple[list[int], int]:
    """The coefficients, and the states of the largest layer.

    Raises OutOfWork if more states enter a layer than `most_states` has for it, and all
    layers so far have had more than `patience`.
    """
