"""Estimated marginals, for a search to branch on.

Idea: the solutions of one AllDifferent are the terms of a permanent, and its minors tell how many
give a variable a value. maxSD takes these densities as they are. Belief propagation weighs each
group's permanent by what the other groups believe, and repeats.

Cost: at most MAX_ARCS steps a group and round. A larger group gets the Bethe estimate.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping
from itertools import accumulate, count
from typing import Any, Self, TypeAlias

from symcount.support.errors import InputError
from symcount.support.limits import Budget

METHODS = ("belief", "maxsd")
ROUNDS = 5
MAX_ARCS = 10_000
MAX_VALUES = 10_000_000

Column: TypeAlias = tuple[list[int], bool]
"""Choices of which at most one is made, and whether one must be."""


class Beliefs:
    """Variables with finite `domains`, and `groups` of them that must be all different.

    >>> beliefs = Beliefs({"x": [1, 2], "y": [2, 3], "z": [1, 2, 3]}, [["x", "y", "z"]])
    >>> round(beliefs.marginals()["x"][1], 3)
    0.667
    >>> beliefs.marginals({"x": [2]})
    {'x': {2: 1.0}, 'y': {3: 1.0}, 'z': {1: 1.0}}
    """

    def __init__(
        self,
        domains: Mapping[Any, Collection[Any]],
        groups: Iterable[Iterable[Hashable]],
        *,
        method: str = "belief",
    ) -> None:
        if method not in METHODS:
            raise InputError(f"there is no method {method!r}; choose from {', '.join(METHODS)}")
        if sum(map(len, domains.values())) > MAX_VALUES:
            raise InputError(f"the domains are over the limit of {MAX_VALUES:,} values in all")
        self._method = method
        numbers = count()
        self._choices = {
            variable: {value: next(numbers) for value in dict.fromkeys(values)}
            for variable, values in domains.items()
        }
        self._connect([self._columns(group, place) for place, group in enumerate(groups, 1)])

    @classmethod
    def from_clauses(cls, clauses: Iterable[Iterable[int]], *, method: str = "belief") -> Self:
        """From the exactly-one and at-most-one groups of a CNF; its other clauses are left out.

        The variables are numbered from 0. Their values are literals, of which exactly one is true.

        >>> Beliefs.from_clauses([[1, 2], [-1, -2]]).marginals()
        {0: {1: 0.5, 2: 0.5}}
        """
        from symcount.questions.beliefs.matchings import lift_matchings

        domains, matchings = lift_matchings(clauses)
        beliefs = cls(dict(enumerate(domains)), [], method=method)
        choice = {lit: n for choices in beliefs._choices.values() for lit, n in choices.items()}
        beliefs._connect(
            [
                [([choice[lit] for lit in group.members], not group.spare) for group in matching]
                for matching in matchings
            ]
        )
        return beliefs

    def marginals(
        self, domains: Mapping[Any, Collection[Any]] | None = None
    ) -> dict[Any, dict[Any, float]] | None:
        """An estimate for each value of each variable, with some `domains` narrowed for this call.

        A value is left out only if it is proved to be in no solution, never through rounding.
        The answer is None if it is proved that there is no solution.
        """
        present = {**self._choices, **(domains or {})}
        try:
            live = [self._choices[x][value] for x, values in present.items() for value in values]
        except KeyError as error:
            raise InputError(f"{error} is not among the initial variables and values") from None
        if self._method == "belief":
            estimates = self._network.propagate(live, ROUNDS, Budget())
        else:
            estimates = self._network.highest_densities(live, Budget())
        if estimates is None:
            return None
        shares = iter(estimates)
        return {
            variable: {value: share for value in values if (share := next(shares))}
            for variable, values in present.items()
        }

    def _columns(self, group: Iterable[Hashable], place: int) -> list[Column]:
        by_value = defaultdict(list)
        for variable in dict.fromkeys(group):
            if variable not in self._choices:
                raise InputError(f"group {place}: the variable {variable!r} has no domain")
            for value, choice in self._choices[variable].items():
                by_value[value].append(choice)
        return [(choices, False) for choices in by_value.values()]

    def _connect(self, constraints: list[list[Column]]) -> None:
        from symcount._native.beliefs import Network

        starts = list(accumulate(map(len, self._choices.values()), initial=0))
        self._network = Network(starts, constraints, MAX_ARCS)
