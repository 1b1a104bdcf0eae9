from array import array
from collections.abc import Sequence

from symcount.support.limits import Budget

class Compiled:
    """Weighted solutions, each a set of choices, which are numbers from 0.

    Samples and pages need a positive count, and no negative weight.
    """

    @property
    def count(self) -> int: ...
    def count_without(self, barred: Sequence[int], budget: Budget, /) -> int: ...
    def through(self, budget: Budget, /) -> list[int]:
        """For each choice, the weight of the solutions that make it."""

    def samples(self, count: int, seed: int, budget: Budget, /) -> list[list[int]]:
        """Independent, and each in proportion to its weight. The seed has 64 bits."""

    def page(
        self, bookmark: Sequence[int], size: int, budget: Budget, /
    ) -> tuple[list[list[int]], list[int]]:
        """The solutions after a bookmark, and the next one. The first bookmark is empty, and a
        page of fewer solutions than `size`, which is at least 2, is the last."""

class Circuit(Compiled):
    def zdd(self, ranks: array[int], budget: Budget, /) -> array[int]:
        """The solutions as a reduced ZDD, whatever they weigh: its root, and then the table of an
        `engines.zdd.Zdd`. Each choice has a rank of its own, or -1 to leave it out."""

def read_dnnf(
    text: str, variables: Sequence[int], weights: Sequence[int], budget: Budget, /
) -> Circuit:
    """From D4's format. Choices 2k and 2k + 1 say that variable k of these is false, and true."""

def circuit(weights: Sequence[int], factors: array[int], budget: Budget, /) -> Compiled:
    """Nodes are the choices, and then sums of products of earlier nodes. The last is the root.

    In `factors`, -1 closes a product and -2 closes a sum.
    """

class Spec:
    """A sweep of the layered engine whose moves make choices. Guides are empty at first."""

    def keep(self, budget: Budget, /) -> Compiled:
        """Runs it, and keeps its layers."""

    def estimate(
        self, guides: bytes, width: int, seeds: Sequence[int], budget: Budget, /
    ) -> list[tuple[float, float, int, bool]]:
        """A run of capped width for each seed: the logarithms to base 2 of an unbiased estimate and
        of a lower bound, the layers that it came through, and whether it dropped no state."""

    def at_least(self, guides: bytes, width: int, budget: Budget, /) -> float:
        """The logarithm to base 2 of a lower bound, from each layer's most promising states."""

    def learn(self, guides: bytes, width: int, seed: int, budget: Budget, /) -> bytes:
        """Better guides, from one more run."""
