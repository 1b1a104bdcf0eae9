from collections.abc import Sequence

from symcount.structures.network import Network
from symcount.support.limits import Budget

class Kernel:
    def __init__(
        self,
        network: Network,
        matchings: Sequence[Sequence[int]],
        priors: list[float],
        densities: bool,
        max_arcs: int,
        max_steps: int,
        /,
    ) -> None: ...
    def estimate(
        self,
        narrowed: list[tuple[int, list[int]]],
        rounds: int,
        tolerance: float,
        budget: Budget,
        /,
    ) -> list[list[float]] | None: ...
    def dive(
        self, narrowed: list[tuple[int, list[int]]], budget: Budget, /
    ) -> tuple[list[tuple[int, int]], bool, int]: ...
