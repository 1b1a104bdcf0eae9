"""Decides which clauses stay beside the groups, to be counted by inclusion and exclusion."""

from collections import Counter
from itertools import combinations

from symcount.rules.lifting.grouping import Group, Grouping, by_member

MOST_SIDE_CLAUSES = 12
_SMALL = 3


def bearable(grouping: Grouping, clauses: int) -> bool:
    """Each side clause doubles the work, which only a large structure repays."""
    return clauses <= MOST_SIDE_CLAUSES and 2**clauses <= 2 * len(grouping.members)


def asks_for_rows(grouping: Grouping, clauses: list[list[int]]) -> bool:
    """Whether the groups are columns, and the clauses are rows that each want a true member."""
    columns = {frozenset(group.members) for group in grouping.groups}
    in_rows = Counter(literal for clause in clauses for literal in clause)
    in_columns = Counter(literal for column in columns for literal in column)
    both_signs = any(
        -literal in in_rows or -literal in in_columns for literal in in_rows + in_columns
    )
    forced = any(grouping.weights.get(-literal) == 0 for literal in in_rows + in_columns)
    disjoint = max((in_rows | in_columns).values()) == 1
    return bool(columns) and disjoint and not both_signs and not forced


def set_small_groups_aside(grouping: Grouping) -> None:
    """A binary side clause looks like a group. If a few such are all that keeps the groups from
    being a permanent, they become clauses again. Keeps the count."""
    small = [g for g in grouping.groups if len(g.members) <= _SMALL and g.spare == 1]
    if not small or len(small) > 4 * MOST_SIDE_CLAUSES:
        return
    large = {frozenset(g.members): g for g in grouping.groups if g not in small}
    index = by_member(large.values())
    if any(len(groups) > 2 or -literal in index for literal, groups in index.items()):
        return
    strays = [g for g in small if any(len(index.get(m, ())) == 2 or -m in index for m in g.members)]
    clauses = {
        frozenset((-a, -b))
        for group in strays
        for a, b in combinations(group.members, 2)
        if not _share_a_group(index.get(a, []), index.get(b, []))
    }
    if bearable(grouping, len(clauses) + len(grouping.side)):
        grouping.groups = [group for group in grouping.groups if group not in strays]
        grouping.side += sorted(map(sorted, clauses))


def _share_a_group(first: list[Group], second: list[Group]) -> bool:
    return any(group in second for group in first)
