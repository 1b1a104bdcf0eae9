from array import array
from collections.abc import Sequence

from symcount.limits import Budget

def count(
    vertices: int,
    arcs: array[int],
    weights: Sequence[int],
    required: Sequence[int],
    queries: Sequence[tuple[int, int, int]],
    limit: int,
    by_length: bool,
    budget: Budget,
    /,
) -> tuple[list[int], int]:
    """Sums the paths of all queries, and tells the number of states as well.

    `arcs` holds triples: tail, head and index into `weights`, whose first entry is 1. A query is a
    source, a target and the lowest vertex allowed between them. Paths have 1 to `limit` inner
    vertices, among them all required ones. The sums are by that number, if `by_length`.
    """
