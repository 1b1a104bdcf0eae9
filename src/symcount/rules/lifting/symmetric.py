"""Reads a decision diagram as a constraint on how many of some literals are true."""

from symcount.constraints.decision_diagram import Levels


def as_cardinality(levels: Levels) -> tuple[list[int], list[int]] | None:
    """The sign of each level's literal, and the numbers of them that may be true.

    Of the two ways to say it, that with the lower numbers is taken.

    >>> as_cardinality(((0, 0, 1, 2), (0, 0, 0, 1, 1, 0), (0, 0, 1, 1)))
    >>> as_cardinality(((0, 0, 1, 2), (0, 0, 1, 2, 2, 0), (0, 0, 0, 1, 1, 0)))
    ([1, 1, 1], [1])
    """
    signs, nodes = [], [1]
    for children in levels:
        low, high = ([children[2 * node + value] for node in nodes] for value in (0, 1))
        if low[1:] == high[:-1]:
            signs.append(1)
            nodes = [*low, high[-1]]
        elif high[1:] == low[:-1]:
            signs.append(-1)
            nodes = [*high, low[-1]]
        else:
            return None
    counts = [count for count, node in enumerate(nodes) if node]
    if counts[0] + counts[-1] > len(levels):
        return [-sign for sign in signs], [len(levels) - count for count in reversed(counts)]
    return signs, counts
