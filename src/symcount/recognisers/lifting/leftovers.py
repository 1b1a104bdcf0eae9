"""Accounts for the clauses that are not groups: each is implied, or exact by counting.

Idea: a clause is implied if the groups refute its negation by propagation. And if k clauses with
no literal in common are covered by k groups, then at least k and at most k of their literals are
true. So each of those clauses and groups has exactly one, and the groups have none elsewhere.
That is the pigeonhole principle, on which many files rely for half of their constraints.
"""

from collections import defaultdict, deque
from collections.abc import Mapping

from symcount.limits import Budget
from symcount.model.model import pack, unpack
from symcount.recognisers.lifting.grouping import Group, Grouping, by_member
from symcount.recognisers.verdict import Declined

_MOST_MISSES = 20
_MOST_PROPAGATIONS = 200


def absorb_leftovers(grouping: Grouping, budget: Budget) -> Declined | None:
    """Leaves no leftovers, or says why it cannot. Keeps the count."""
    total = grouping.leftovers.count(0)
    if not grouping.groups and total:
        return Declined("no literals exclude each other, so there are no groups")
    pairs = _pairs_that_demand(grouping)
    if not total and not pairs:
        return None
    declined = Declined(
        f"beside {len(grouping.groups)} groups there are {total} other clauses, "
        "and the groups do not account for all of them"
    )
    index = by_member(group for group in grouping.groups if group not in pairs)
    clauses, misses = [], 0
    for clause in unpack(grouping.leftovers):
        budget.tick()
        if not _implied(clause, index):
            clauses.append(Group(clause, 0))
            misses += any(-literal in index for literal in clause)
            if misses > _MOST_MISSES:
                return declined
    open_clauses = _tighten(grouping, [*clauses, *pairs.values()], index, budget)
    grouping.groups = [g for g in grouping.groups if g not in pairs or pairs[g] in open_clauses]
    if not all(_implied(c.members, index) for c in clauses if c in open_clauses):
        return declined
    grouping.leftovers = pack([])
    return None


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


def _implied(clause: list[int], index: Mapping[int, list[Group]]) -> bool:
    true = {-literal for literal in clause}
    queue = deque(true)
    for _ in range(len(clause) + _MOST_PROPAGATIONS):
        if not queue:
            break
        literal = queue.popleft()
        forced = [-m for group in index.get(literal, ()) for m in group.members if m != literal]
        for group in index.get(-literal, ()):
            if group.spare == 0:
                possible = [member for member in group.members if -member not in true]
                if not possible:
                    return True
                forced += possible if len(possible) == 1 else ()
        for other in forced:
            if -other in true:
                return True
            if other not in true:
                true.add(other)
                queue.append(other)
    return False


def _tighten(
    grouping: Grouping, clauses: list[Group], index: defaultdict[int, list[Group]], budget: Budget
) -> set[Group]:
    """Makes groups of the clauses that counting shows to be exact, and returns the others."""
    demands = by_member([*clauses, *(group for group in grouping.groups if group.spare == 0)])
    open_clauses, hopeless, misses = set(clauses), set[Group](), 0
    for clause in clauses:
        if clause not in open_clauses or clause in hopeless or misses > _MOST_MISSES:
            continue
        for first in index.get(clause.members[0]) or [Group(clause.members[:1], 1)]:
            needed, covering = _closure(clause, first, demands, index, budget)
            if len(covering) <= len(needed):
                break
        else:
            hopeless.update(needed)
            misses += 1
            continue
        if len(covering) < len(needed):
            grouping.factor = 0
            return set()
        inside = {literal for demand in needed for literal in demand.members}
        for group in covering:
            grouping.forbid(literal for literal in group.members if literal not in inside)
            if len(group.members) == 1:
                grouping.forbid([-group.members[0]])
            elif group.spare:
                for literal in group.members:
                    demands[literal].append(group)
            group.spare = 0
        for demand in needed:
            if demand in open_clauses:
                open_clauses.remove(demand)
                grouping.groups.append(demand)
                for literal in demand.members:
                    index[literal].append(demand)
    return open_clauses


def _closure(
    clause: Group,
    first: Group,
    demands: Mapping[int, list[Group]],
    supplies: Mapping[int, list[Group]],
    budget: Budget,
) -> tuple[list[Group], list[Group]]:
    """Clauses with no literal in common, grown from one, and groups that cover all of them.

    Literals that leave no choice are settled first; the rest go by the largest overlap.
    """
    needed: list[Group] = []
    covering: list[Group] = []
    demanded: dict[int, Group] = {}
    supplied: dict[int, Group] = {}
    queue: deque[tuple[int, bool]] = deque()

    def take(group: Group, taken: list[Group], owners: dict[int, Group]) -> None:
        budget.tick()
        taken.append(group)
        owners.update(dict.fromkeys(group.members, group))
        queue.extendleft((literal, False) for literal in group.members)

    take(clause, needed, demanded)
    take(first, covering, supplied)
    while queue:
        literal, waited = queue.popleft()
        if literal not in supplied:
            side, across = (covering, supplied), demanded
            choices = [g for g in supplies.get(literal, ()) if g is not demanded[literal]]
            choices = choices or [Group([literal], 1)]
        elif literal not in demanded:
            side, across = (needed, demanded), supplied
            choices = [
                g
                for g in demands.get(literal, ())
                if g is not supplied[literal] and demanded.keys().isdisjoint(g.members)
            ]
        else:
            continue
        if len(choices) > 1 and not waited:
            queue.append((literal, True))
        elif choices:
            take(max(choices, key=lambda g: len({across.get(m) for m in g.members})), *side)
    return needed, covering
