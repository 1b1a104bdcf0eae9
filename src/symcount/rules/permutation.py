"""A permutation with conflicts: the common ground of the encodings with a variable a position.

Idea: lifting gives the groups, among which must be the rows and columns of a full square.
Every other constraint must only keep cells apart: an at-most-one group does, and so does a clause
"this cell needs one of those", as it rules out the rest of their line.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from symcount.model.problem import Problem, unpack
from symcount.rules.lifting.gadgets import LINES_FIRST, find_groups
from symcount.rules.lifting.grouping import Grouping
from symcount.rules.rule import Declined
from symcount.support.limits import Budget
from symcount.support.numbers import Number

_MOST_MIXED = 4
"""Small groups that are not lines, or that hold negated cells, are read as their clauses."""


@dataclass(frozen=True)
class Permutation:
    """Counts the ways to give each row a column of its own, with no two cells in conflict."""

    size: int
    allowed: list[int]
    """For each row, a bit for each column that it may take."""
    conflicts: list[list[int]]
    """For each row and column, the bit `size * row + column` of each cell in conflict with that
    one, other than those in its own lines."""
    factor: Number
    cells: list[list[int]]
    """For each row and column, the literal."""

    def against(self, row: int, column: int, other_row: int) -> int:
        """The columns of another row that a cell rules out."""
        return self.conflicts[row][column] >> self.size * other_row & (1 << self.size) - 1


def readings(problem: Problem, budget: Budget) -> Iterator[Permutation]:
    """The model as a permutation, and then with rows and columns exchanged; or nothing."""
    grouping = find_groups(problem, LINES_FIRST, budget)
    if isinstance(grouping, Declined) or not (lines := _square(grouping)):
        return
    for rows, columns in (lines, lines[::-1]):
        if permutation := _read(grouping, rows, columns, budget):
            yield permutation


Lines = list[frozenset[int]]


def _square(grouping: Grouping) -> tuple[Lines, Lines] | None:
    """Rows and columns that share out all variables. Each has at most one true literal, and either
    all rows or all columns have at least one: so all have exactly one."""
    size = round(len(grouping.members) ** 0.5)
    if size < 3 or size * size != len(grouping.members):
        return None
    exact = dict.fromkeys(frozenset(g.members) for g in grouping.groups if not g.spare)
    loose = dict.fromkeys(frozenset(g.members) for g in grouping.groups if g.spare)
    rows = _disjoint(line for line in exact if len(line) == size)
    row_of = {literal: i for i, row in enumerate(rows) for literal in row}
    across = (
        line for line in exact | loose if len(line) == size == len(set(map(row_of.get, line)))
    )
    columns = _disjoint(line for line in across if line <= row_of.keys())
    if len(rows) == len(columns) == size and len(set(map(abs, row_of))) == size * size:
        return rows, columns
    return None


def _disjoint(lines: Iterator[frozenset[int]]) -> Lines:
    taken: Lines = []
    used: set[int] = set()
    for line in lines:
        if used.isdisjoint(line):
            taken.append(line)
            used |= line
    return taken


def _read(grouping: Grouping, rows: Lines, columns: Lines, budget: Budget) -> Permutation | None:
    size, lines = len(rows), {*rows, *columns}
    row_of = {literal: i for i, row in enumerate(rows) for literal in row}
    column_of = {literal: j for j, column in enumerate(columns) for literal in column}
    bit = {literal: 1 << size * row_of[literal] + column_of[literal] for literal in row_of}
    rivals = dict.fromkeys(bit, 0)
    clauses = list(unpack(grouping.leftovers))
    for group in grouping.groups:
        budget.tick()
        members = frozenset(group.members)
        if members in lines:
            continue
        if group.spare == 1 and members <= bit.keys():
            mask = sum(bit[literal] for literal in members)
            for literal in members:
                rivals[literal] |= mask
        elif group.spare in (0, 1) and len(members) <= _MOST_MIXED:
            clauses += [[-a, -b] for a, b in combinations(members, 2)]
            clauses += [group.members] * (not group.spare)
        else:
            return None

    banned = {x for x in bit if grouping.weights.get(x) == 0}
    clauses += [[x] for x in bit if grouping.weights.get(-x) == 0]
    if not set(grouping.weights.values()) <= {0, 1}:
        return None
    for clause in clauses:
        budget.tick()
        triggers = [-literal for literal in clause if literal not in bit]
        wanted = [literal for literal in clause if literal in bit]
        others = _rest_of_line(wanted, (rows, row_of), (columns, column_of)) if wanted else None
        if len(triggers) == 2 and not wanted:
            triggers, others = triggers[:1], frozenset(triggers[1:])
        if others is None or len(triggers) > 1:
            return None
        if not triggers:
            banned |= others
        for trigger in triggers:
            if trigger in others:
                banned.add(trigger)
            rivals[trigger] |= sum(bit[other] for other in others)
            for other in others:
                rivals[other] |= bit[trigger]

    row_masks = [sum(bit[literal] for literal in row) for row in rows]
    column_masks = [sum(bit[literal] for literal in column) for column in columns]
    allowed = [(1 << size) - 1] * size
    conflicts, cells = [[0] * size for _ in rows], [[0] * size for _ in rows]
    for literal in bit:
        i, j = row_of[literal], column_of[literal]
        cells[i][j] = literal
        conflicts[i][j] = rivals[literal] & ~(row_masks[i] | column_masks[j])
        allowed[i] &= ~((literal in banned) << j)
    return Permutation(size, allowed, conflicts, grouping.factor, cells)


def _rest_of_line(cells: list[int], *sides: tuple[Lines, dict[int, int]]) -> frozenset[int] | None:
    """The other cells of a line that holds all of these."""
    for lines, line_of in sides:
        if (line := lines[line_of[cells[0]]]).issuperset(cells):
            return line.difference(cells)
    return None
