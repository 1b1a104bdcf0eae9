"""Accounts for the clauses that are not groups: each is implied, exact, or set aside."""

from itertools import combinations, islice

from symcount.model.problem import pack, unpack
from symcount.rules.lifting.grouping import Group, Grouping, by_member
from symcount.rules.lifting.implication import implied
from symcount.rules.lifting.pigeonhole import Pigeonhole
from symcount.rules.lifting.side import asks_for_rows, bearable, set_small_groups_aside
from symcount.rules.rule import Declined
from symcount.support.limits import Budget

_MOST_STRAYS = 20
_MOST_ROWS = 500
_LONGEST_BY_PAIRS = 40
_MOST_OVERLAP = 6
"""Groups for each member. With more, the search for tight sets is slow and seldom pays."""


def absorb_leftovers(grouping: Grouping, budget: Budget) -> Declined | None:
    """Leaves no leftovers, or says why it cannot. Keeps the count."""
    total = grouping.leftovers.count(0)
    if not grouping.groups and not bearable(grouping, total):
        return Declined("no literals exclude each other, so there are no groups")
    declined = Declined(
        f"beside {len(grouping.groups)} groups there are {total} other clauses, "
        "and the groups do not account for all of them"
    )
    pairs = _pairs_that_demand(grouping)
    grouping.groups = [group for group in grouping.groups if group not in pairs]
    clauses = _not_implied(grouping, budget)
    if clauses is None:
        return declined
    if clauses or pairs or _could_be_tighter(grouping):
        pigeonhole = Pigeonhole(grouping, [*clauses, *pairs.values()])
        pigeonhole.close_clauses()
        unsettled = (c.members for c in clauses if not _settle(c, pigeonhole, budget))
        grouping.side = list(islice(unsettled, _MOST_ROWS + 1))
        if _could_be_tighter(grouping):
            pigeonhole.close_groups()
    open_pairs = {group: c.members for group, c in pairs.items() if c in pigeonhole.open}
    rows = [*grouping.side, *open_pairs.values()]
    grouping.leftovers = pack([])
    if 2 < len(rows) <= _MOST_ROWS and asks_for_rows(grouping, rows):
        grouping.side = rows
        return None
    grouping.groups += open_pairs
    if not bearable(grouping, len(grouping.side)):
        return declined
    set_small_groups_aside(grouping)
    return None


def _not_implied(grouping: Grouping, budget: Budget) -> list[Group] | None:
    """None if so many forbid members, or have none, that counting will not account for them."""
    index = by_member(grouping.groups if grouping.leftovers else ())
    clauses, strays, apart = [], 0, 0
    for clause in unpack(grouping.leftovers):
        budget.tick()
        if not implied(clause, index):
            clauses.append(Group(clause, 0))
            strays += any(-literal in index for literal in clause)
            apart += not any(literal in index for literal in clause)
            if strays > _MOST_STRAYS or apart > _MOST_ROWS:
                return None
    return clauses


def _settle(clause: Group, pigeonhole: Pigeonhole, budget: Budget) -> bool:
    """Whether the groups by now imply the clause, or keep its literals apart."""
    if clause not in pigeonhole.open or implied(clause.members, pigeonhole.supplies):
        return True
    if len(clause.members) > _LONGEST_BY_PAIRS:
        return False
    for a, b in combinations(clause.members, 2):
        budget.tick()
        if not implied([-a, -b], pigeonhole.supplies):
            return False
    pigeonhole.accept(clause)
    return True


def _could_be_tighter(grouping: Grouping) -> bool:
    """Whether exact and other groups overlap more than in a permanent, which has no use for it."""
    distinct = {frozenset(group.members): group for group in grouping.groups if group.spare}
    if not distinct:
        return False
    loose = distinct.keys() - {frozenset(g.members) for g in grouping.groups if not g.spare}
    overlap = sum(map(len, loose)) / len(grouping.members)
    return len(distinct) < len(grouping.groups) and 1 < overlap <= _MOST_OVERLAP


def _pairs_that_demand(grouping: Grouping) -> dict[Group, Group]:
    """The groups of two that are better read as clauses over members, each with that clause."""
    pairs = [group for group in grouping.groups if len(group.members) == 2 and group.spare == 1]
    if not pairs:
        return {}
    index = by_member(grouping.groups)
    return {
        group: Group([-literal for literal in group.members], 0)
        for group in pairs
        if all(len(index[literal]) == 1 for literal in group.members)
        and any(-literal in index for literal in group.members)
    }
