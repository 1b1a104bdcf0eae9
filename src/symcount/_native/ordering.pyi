from collections.abc import Sequence

from symcount.limits import Budget

def search(
    neighbours: Sequence[Sequence[int]], growth: float, rounds: int, seed: int, budget: Budget, /
) -> list[int]: ...
