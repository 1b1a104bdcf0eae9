"""Proves by counting that clauses and at-most-one groups have exactly one true literal each.

Idea: if k clauses with no literal in common are covered by k groups, then at least k and at most k
of their literals are true. So each of those clauses and groups has exactly one, and the groups have
none elsewhere. Many files rely on this for half of their constraints. The same holds where every
literal is in p clauses and q groups, and there are p clauses to q groups.
"""

from collections import Counter, deque
from collections.abc import Collection, Iterable
from fractions import Fraction

from symcount.rules.lifting.grouping import Group, Grouping, by_member
from symcount.support.limits import step

_MOST_MISSES = 20
_FREE_STEPS, _STEPS_A_LITERAL = 30_000, 5
"""What the attempts that prove nothing may take, all together."""
_LITERALS_A_STEP = 4


class Pigeonhole:
    """Moves clauses from `open` into the grouping as it proves them exact. Keeps the count.

    A clause is held as a Group with a spare weight of 0, which it becomes once it is exact.
    """

    def __init__(self, grouping: Grouping, clauses: list[Group]) -> None:
        self.open = dict.fromkeys(clauses)
        self.supplies = by_member(grouping.groups)
        self._demands = by_member([*clauses, *(g for g in grouping.groups if g.spare == 0)])
        self._grouping = grouping
        self._steps = 0
        literals = sum(len(group.members) for group in (*clauses, *grouping.groups))
        self._patience = _FREE_STEPS + _STEPS_A_LITERAL * literals

    def close_clauses(self) -> None:
        hopeless: set[Group] = set()
        misses = 0
        for clause in list(self.open):
            if clause in self.open and clause not in hopeless and misses < _MOST_MISSES:
                for first in self.supplies.get(clause.members[0]) or [Group(clause.members[:1], 1)]:
                    if not (unproved := self._attempt(clause, first)):
                        break
                else:
                    hopeless.update(unproved)
                    misses += 1
        exact = [group for group in self._grouping.groups if group.spare == 0]
        for more in ([], exact):
            if self.open:
                needed = [*self.open, *more]
                members = {literal for demand in needed for literal in demand.members}
                self._weigh(needed, {g for m in members for g in self.supplies.get(m, ())})

    def close_groups(self) -> None:
        """Not needed for the count, but a search prunes far better with exact groups."""
        misses = 0
        for group in sorted(self._grouping.groups, key=lambda group: -len(group.members)):
            if group.spare and misses < _MOST_MISSES and self._demands.get(group.members[0]):
                misses += bool(self._attempt(self._demands[group.members[0]][0], group))

    def accept(self, clause: Group) -> None:
        """Takes a clause that is proved exact as a group."""
        del self.open[clause]
        self._grouping.groups.append(clause)
        for literal in clause.members:
            self.supplies[literal].append(clause)

    def _attempt(self, clause: Group, first: Group) -> list[Group]:
        """The clauses that a proof from these two leaves open: none if it succeeds."""
        if self._patience <= 0:
            return [clause]
        before = self._steps
        needed, covering = self._closure(clause, first)
        if self._weigh(needed, covering):
            return []
        self._patience -= self._steps - before
        return needed

    def _spend(self, steps: int) -> None:
        self._steps += steps
        step(steps)

    def _weigh(self, needed: Collection[Group], covering: Collection[Group]) -> bool:
        """Draws the conclusion, if the groups leave the clauses no room to spare."""
        self._spend(_steps_to_read([*needed, *covering]))
        asked, given = _tally(needed), _tally(covering)
        if not asked.keys() <= given.keys():
            return False
        rate = max(Fraction(*pair) for pair in {(asked[x], given[x]) for x in asked})
        if len(needed) < rate * len(covering):
            return False
        if len(needed) > rate * len(covering):
            self._grouping.factor = 0
            self.open.clear()
            return True
        self._grouping.forbid(
            x for x in given if asked[x] * rate.denominator < given[x] * rate.numerator
        )
        for group in covering:
            if len(group.members) == 1:
                self._grouping.forbid([-group.members[0]])
            elif group.spare:
                for literal in group.members:
                    self._demands[literal].append(group)
            group.spare = 0
        for clause in needed:
            if clause in self.open:
                self.accept(clause)
        return True

    def _closure(self, clause: Group, first: Group) -> tuple[list[Group], list[Group]]:
        """Clauses with no literal in common, grown from one, and groups that cover all of them.

        Literals that leave no choice are settled first; the rest go by the largest overlap.
        """
        needed: list[Group] = []
        covering: list[Group] = []
        demanded: dict[int, Group] = {}
        supplied: dict[int, Group] = {}
        queue: deque[tuple[int, bool]] = deque()

        def take(group: Group, taken: list[Group], owners: dict[int, Group]) -> None:
            taken.append(group)
            owners.update(dict.fromkeys(group.members, group))
            queue.extendleft((literal, False) for literal in group.members)

        take(clause, needed, demanded)
        take(first, covering, supplied)
        while queue:
            literal, waited = queue.popleft()
            if literal not in supplied:
                side, across = (covering, supplied), demanded
                choices = [g for g in self.supplies.get(literal, ()) if g is not demanded[literal]]
                choices = choices or [Group([literal], 1)]
            elif literal not in demanded:
                side, across = (needed, demanded), supplied
                choices = [
                    g
                    for g in self._demands.get(literal, ())
                    if g is not supplied[literal] and demanded.keys().isdisjoint(g.members)
                ]
            else:
                continue
            self._spend(1 + len(self._demands.get(literal, ())))
            if len(choices) > 1 and not waited:
                queue.append((literal, True))
            elif choices:
                self._spend(_steps_to_read(choices))
                take(max(choices, key=lambda g: len({across.get(m) for m in g.members})), *side)
        return needed, covering


def _steps_to_read(groups: Iterable[Group]) -> int:
    return sum(1 + len(group.members) // _LITERALS_A_STEP for group in groups)


def _tally(groups: Iterable[Group]) -> Counter[int]:
    return Counter(literal for group in groups for literal in group.members)
