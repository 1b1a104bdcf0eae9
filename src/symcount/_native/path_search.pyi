from array import array
from collections.abc import Sequence

from symcount._native.compiled import Spec
from symcount.support.limits import Budget

MAX_MEETING_VERTICES: int

def spec(
    vertices: int,
    arcs: array[int],
    bundles: Sequence[Sequence[int]],
    weights: Sequence[int],
    unit: int,
    required: Sequence[int],
    queries: Sequence[tuple[int, int, int]],
    least: int,
    limit: int,
    ascending: bool,
    budget: Budget,
    /,
) -> Spec:
    """As for a `Search`, but an arc names a bundle of choices, which weigh `weights` over `unit`.

    Paths have `least` to `limit` inner vertices. If `ascending`, the last choice of a path has a
    higher number than its first.
    """

class Search:
    """The paths of some queries in one directed graph.

    `arcs` holds triples: tail, head and index into `weights`, whose first entry is 1. A query is a
    source, a target and the lowest vertex allowed between them. Paths have 1 to `limit` inner
    vertices, among them all required ones. The sums are by that number, if `by_length`.
    """

    def __init__(
        self,
        vertices: int,
        arcs: array[int],
        weights: Sequence[int],
        required: Sequence[int],
        queries: Sequence[tuple[int, int, int]],
        limit: int,
        by_length: bool,
        /,
    ) -> None: ...
    def sweep(self, budget: Budget, /) -> tuple[list[int], int]:
        """The sums and the number of states, by growing paths from the source."""

    def meet(self, deepest: int, budget: Budget, /) -> tuple[list[int], int]:
        """The same by halves of at most `deepest` vertices, which must be over half the limit.

        No vertex may be required. The absolute weights of all halves with one head must sum to
        less than 2 ** 63.
        """

    def gradient(
        self, deepest: int, budget: Budget, /
    ) -> tuple[int, list[tuple[tuple[int, int], int]]]:
        """The sum as by `meet`, and its derivative by each arc's weight, which must be positive."""

    def forecast(self, deepest: int, sample: int, budget: Budget, /) -> list[tuple[float, float]]:
        """For each query with paths, about how many halves `meet` looks at, and how many meet.

        To find out, it looks at no more than `sample`.
        """
