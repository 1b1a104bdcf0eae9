from collections.abc import Sequence

from symcount._native.compiled import Circuit
from symcount.support.limits import Budget

class Ports:
    def __init__(
        self,
        edges: Sequence[tuple[int, int]],
        twins: Sequence[int],
        required: Sequence[bool],
        ends: tuple[int, int] | None,
    ) -> None: ...

def simpath(
    ports: Ports, weights: Sequence[int], lengths: Sequence[int], limit: int, budget: Budget, /
) -> tuple[list[int], int]:
    """The total weight of each length, and the inner nodes of the reduced diagram."""

def mate_zdd(
    ports: Ports, weights: Sequence[int], lengths: Sequence[int], limit: int, budget: Budget, /
) -> tuple[list[int], int]:
    """As `simpath`. The diagram has its edges in the opposite order."""

def circuit(
    ports: Ports, weights: Sequence[int], lengths: Sequence[int], limit: int, budget: Budget, /
) -> Circuit:
    """Simpath's diagram, without the sets that are too long. Its choices are the edges."""
