"""Packs boxes in rows, as words are set in lines."""

from collections.abc import Iterable


def shelve(sizes: Iterable[tuple[float, float]], width: float) -> list[tuple[float, float]]:
    """The top left corner for each width and height. A box that is too wide gets its own row.

    >>> shelve([(2, 1), (2, 3), (2, 1)], width=5)
    [(0.0, 0.0), (2.0, 0.0), (0.0, 3.0)]
    """
    corners = []
    left = top = bottom = 0.0
    for across, down in sizes:
        if left and left + across > width:
            left, top = 0.0, bottom
        corners.append((left, top))
        left, bottom = left + across, max(bottom, top + down)
    return corners
