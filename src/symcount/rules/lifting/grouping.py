"""A model restated as groups of literals."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from symcount.model.problem import Clauses
from symcount.support.numbers import Number


@dataclass(eq=False)
class Group:
    """At most one of the members is true."""

    members: list[int]
    spare: int
    """The weight of none being true: 0 for an exactly-one group."""


def by_member(groups: Iterable[Group]) -> defaultdict[int, list[Group]]:
    index = defaultdict(list)
    for group in groups:
        for member in group.members:
            index[member].append(group)
    return index


@dataclass
class Grouping:
    """Its count is `factor` times the weighted count of the assignments to the members' variables
    that keep the groups and the other clauses."""

    members: list[int]
    """One literal of each variable: the one that is thought to stand for a choice."""
    groups: list[Group]
    leftovers: Clauses
    weights: dict[int, int] = field(default_factory=dict)
    factor: Number = 1
    side: list[list[int]] = field(default_factory=list)
    """The leftovers that are to stay, once they are sorted out."""

    def has_both_signs(self) -> bool:
        """Whether some group holds the negation of a member."""
        members = set(self.members)
        return not all(members.issuperset(group.members) for group in self.groups)

    def scale(self, literal: int, weight: int) -> None:
        if weight != 1:
            self.weights[literal] = self.weights.get(literal, 1) * weight

    def forbid(self, literals: Iterable[int]) -> None:
        self.weights.update(dict.fromkeys(literals, 0))
