from collections.abc import Sequence

from symcount._native.compiled import Spec
from symcount.support.limits import Budget

_Move = tuple[list[int], list[int], int, int, int]
Layer = tuple[list[_Move], list[int], list[int], int]
Script = tuple[int, Sequence[Layer], Sequence[int], int]
"""The slots, the layers, the most states for each, and the patience.

A sweep raises OutOfWork if more than the most states enter a layer, and all layers so far have had
more than the patience.
"""

def run(script: Script, budget: Budget, /) -> tuple[list[int], int]:
    """The coefficients, and the states of the largest layer."""

def spec(script: Script, choices: int, budget: Budget, /) -> Spec:
    """For moves without degrees."""
