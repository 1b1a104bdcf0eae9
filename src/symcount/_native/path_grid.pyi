from collections.abc import Sequence

from symcount.support.limits import Budget

MAX_WIDTH: int
DOWN: int
RIGHT: int
REQUIRED: int

def count(
    width: int,
    cells: Sequence[int],
    top: int,
    bottom: int,
    words: int,
    terms: int,
    modulus: int,
    budget: Budget,
    /,
) -> list[int]:
    """The paths or cycles, modulo 2 ** (64 * words). Cells are sums of flags, row by row.

    With a `modulus` other than 0, which must be below 2 ** 63, they are modulo that, in one word.

    `top` and `bottom` have a bit for the column of each end in the first and in the last row: none,
    one each, or two at the top. An end at the bottom has the flag DOWN.

    The counts are by the steps up or to the left, from 0 to `terms` - 1. A path starts at the top,
    on the left, and a cycle has one such step more. If `terms` is 0, there is one count for all.
    """
