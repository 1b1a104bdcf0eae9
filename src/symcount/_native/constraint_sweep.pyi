from collections.abc import Sequence

from symcount._native.compiled import Spec
from symcount.structures.network import Lanes, Network
from symcount.support.limits import Budget

class Sweeper:
    """For a network without auxiliary variables. An order has each of its variables once, but may
    lack the last few, which then go first."""

    def __init__(self, network: Network, /, symmetries: Sequence[Lanes] = ()) -> None: ...
    def price(self, order: Sequence[int], budget: Budget, /) -> float:
        """Seconds, estimated from above. Infinite if a state would be too long."""

    def run(self, order: Sequence[int], budget: Budget, /) -> tuple[int, int]:
        """The count, and the states of the largest layer."""

    def spec(self, order: Sequence[int], budget: Budget, /) -> Spec:
        """Choices go by variable, and then by value. With symmetries, they are yet to unsort."""

    def unsort(
        self,
        order: Sequence[int],
        lanes: Sequence[Sequence[Sequence[int]]],
        paths: list[list[int]],
        budget: Budget,
        /,
    ) -> list[list[int]]:
        """`lanes` has, by symmetry and lane, the choices that a swap exchanges."""
