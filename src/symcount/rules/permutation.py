"""A permutation with conflicts: the common ground of the encodings with a variable a position.

Idea: lifting gives the groups, among which must be the rows and columns of a square. It
may lack cells, as simplification removes those that are false.
Every other constraint must only keep cells apart: an at-most-one group does, and so does a clause
"this cell needs one of those", as it rules out the rest of their line.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

from symcount._native import passes
from symcount.model.problem import Problem, pack, unpack
from symcount.rules.lifting.gadgets import LINES_FIRST, find_groups
from symcount.rules.lifting.grouping import Grouping
from symcount.rules.rule import Declined
from symcount.support.graphs import adjacency, hops_from
from symcount.support.limits import Budget, metered, step
from symcount.support.numbers import Number

_LITERALS_A_STEP = 20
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
    """For each row and column, the literal, or 0 if the cell is gone."""

    def against(self, row: int, column: int, other_row: int) -> int:
        """The columns of another row that a cell rules out."""
        return self.conflicts[row][column] >> self.size * other_row & (1 << self.size) - 1


def readings(problem: Problem, budget: Budget) -> Iterator[Permutation]:
    """The model as a permutation, and then with rows and columns exchanged; or nothing."""
    grouping = find_groups(problem, LINES_FIRST, budget)
    if isinstance(grouping, Declined) or not (lines := _square(problem, grouping, budget)):
        return
    if not any(_is_full(problem, grouping, side, budget) for side in lines):
        return
    for rows, columns in (lines, lines[::-1]):
        if permutation := _read(grouping, rows, columns, budget):
            yield permutation


Lines = list[frozenset[int]]


def _square(problem: Problem, grouping: Grouping, budget: Budget) -> tuple[Lines, Lines] | None:
    """As many rows as columns, with each member in one of each, and at most one true in any."""
    lines_of: dict[int, Lines] = {}

    def fits(cells: list[int]) -> bool:
        if any(-cell in lines_of or len(lines_of.get(cell, ())) == 2 for cell in cells):
            return False
        crossed = [line for cell in cells for line in lines_of.get(cell, ())]
        return len(set(crossed)) == len(crossed)

    def is_broken_line(clause: list[int]) -> bool:
        """Preprocessing drops the conflicts that others imply."""
        return (
            len(clause) > 2
            and all(cell in lines_of for cell in clause)
            and all(
                (true := _implied(problem, [cell], budget)) is None
                or true.issuperset(-other for other in clause if other != cell)
                for cell in clause
            )
        )

    groups = sorted(grouping.groups, key=lambda group: -len(group.members))
    for candidates, is_line in (
        ((group.members for group in groups if not group.spare), bool),
        (unpack(grouping.leftovers), is_broken_line),
        ((group.members for group in groups if group.spare), bool),
    ):
        for cells in metered(candidates):
            if fits(cells) and is_line(cells):
                line = frozenset(cells)
                for cell in line:
                    lines_of.setdefault(cell, []).append(line)
    if not len(lines_of) == len(set(map(abs, lines_of))) == len(grouping.members):
        return None
    for cell, lines in lines_of.items():
        lines += [frozenset([cell])] * (2 - len(lines))
    lines = list(dict.fromkeys(line for pair in lines_of.values() for line in pair))
    place = {line: k for k, line in enumerate(lines)}
    crossings = [(place[a], place[b]) for a, b in lines_of.values()]
    hops = hops_from(adjacency(len(lines), crossings), 0) if lines else []
    if -1 in hops or any(hops[a] == hops[b] for a, b in crossings):
        return None
    rows, columns = ([line for line in lines if hops[place[line]] % 2 == side] for side in (0, 1))
    return (rows, columns) if len(rows) == len(columns) >= 3 else None


def _is_full(problem: Problem, grouping: Grouping, side: Lines, budget: Budget) -> bool:
    """Whether each of these lines has a true cell. Then so has each line across them.

    Preprocessing drops the clause that says so where others imply it.
    """
    exact = {frozenset(group.members) for group in grouping.groups if not group.spare}
    doubtful = (line for line in side if line not in exact)
    return all(_implied(problem, [-cell for cell in line], budget) is None for line in doubtful)


def _implied(problem: Problem, literals: list[int], budget: Budget) -> set[int] | None:
    """What propagation makes true with these literals, or None if it refutes them."""
    step(len(problem.clauses) // _LITERALS_A_STEP)
    clauses = problem.clauses + pack([literal] for literal in literals)
    found = passes.simplify(clauses, problem.counted, budget)
    return found and set(found[1])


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
    allowed = [0] * size
    conflicts, cells = [[0] * size for _ in rows], [[0] * size for _ in rows]
    for literal in bit:
        i, j = row_of[literal], column_of[literal]
        cells[i][j] = literal
        conflicts[i][j] = rivals[literal] & ~(row_masks[i] | column_masks[j])
        allowed[i] |= (literal not in banned) << j
    return Permutation(size, allowed, conflicts, grouping.factor, cells)


def _rest_of_line(cells: list[int], *sides: tuple[Lines, dict[int, int]]) -> frozenset[int] | None:
    """The other cells of a line that holds all of these."""
    for lines, line_of in sides:
        if (line := lines[line_of[cells[0]]]).issuperset(cells):
            return line.difference(cells)
    return None
