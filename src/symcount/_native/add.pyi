from collections.abc import Sequence

from symcount.support.limits import Budget

def alternating_sum(
    clusters: Sequence[tuple[Sequence[Sequence[tuple[int, int]]], Sequence[int]]],
    budget: Budget,
    /,
) -> tuple[int, int, int]:
    """The sum, over all sets S of variables, of (-1)^|S| times the product of the row sums on S.

    A cluster has rows of (variable, entry) pairs, and the variables to sum out after them.
    Variable 0 is at the root. Also returns the most nodes and the most leaves of the product.
    """
