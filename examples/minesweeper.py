"""The chance of a mine under each covered cell. Give a file name to also draw the chances."""

import sys

import cpmpy

import symcount

MINES = 10
BOARD = [
    "001?????",
    "002?????",
    "001?????",
    "112?????",
    "????2???",
    "???1112?",
    "???1001?",
    "???1001?",
]

mine = cpmpy.boolvar(shape=(len(BOARD), len(BOARD[0])), name="mine")
model = cpmpy.Model(mine.sum() == MINES)
for i, row in enumerate(BOARD):
    for j, clue in enumerate(row):
        if clue != "?":
            around = mine[max(i - 1, 0) : i + 2, max(j - 1, 0) : j + 2]
            model += [~mine[i, j], around.sum() == int(clue)]

solutions = symcount.compile(model)
chances = solutions.marginals()  # At the end of a notebook's cell, this shows as a heat map.
print(solutions.count(), "ways to lay the mines")
for i, row in enumerate(BOARD):
    cells = (f"{float(chances[mine[i, j], 1]):.0%}" if x == "?" else "." for j, x in enumerate(row))
    print(*(cell.rjust(4) for cell in cells))
if sys.argv[1:]:
    chances.draw(sys.argv[1])
