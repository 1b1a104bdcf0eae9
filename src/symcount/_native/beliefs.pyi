from symcount.support.limits import Budget

class Network:
    def __init__(
        self, starts: list[int], constraints: list[list[tuple[list[int], bool]]], max_arcs: int, /
    ) -> None: ...
    def propagate(
        self, choices: list[int], rounds: int, budget: Budget, /
    ) -> list[float] | None: ...
    def highest_densities(self, choices: list[int], budget: Budget, /) -> list[float] | None: ...
