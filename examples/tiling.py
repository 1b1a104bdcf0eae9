"""Counts the tilings of a board by a set of pieces, as an exact cover.

Each cell is an item, and each way to place a piece is an option. To use each piece exactly once,
add its name to its options as a further item.
"""

import symcount

Cells = frozenset[tuple[int, int]]


def cells(*rows: str) -> Cells:
    return frozenset((x, y) for y, row in enumerate(rows) for x, c in enumerate(row) if c == "#")


def placements(piece: Cells, board: Cells) -> set[Cells]:
    """As a set, since a symmetric piece would otherwise be counted more than once in a place."""
    found = set()
    for _ in range(4):
        piece = frozenset((-y, x) for x, y in piece)
        for shape in (piece, frozenset((y, x) for x, y in piece)):
            left, top = min(shape)
            found |= {frozenset((x - left + i, y - top + j) for x, y in shape) for i, j in board}
    return {placed for placed in found if placed <= board}


def tilings(board: Cells, *pieces: Cells) -> int:
    options = [placed for piece in pieces for placed in placements(piece, board)]
    # Naming the cells makes the count 0 if there is one that no piece can reach.
    return symcount.count(symcount.ExactCover(options, primary=board))


CHESSBOARD = cells(*["########"] * 8)
DOMINO, BAR, CORNER = cells("##"), cells("###"), cells("##", "#.")

print("dominoes:", tilings(CHESSBOARD, DOMINO))
print("trominoes, without one corner:", tilings(CHESSBOARD - {(0, 0)}, BAR, CORNER))
