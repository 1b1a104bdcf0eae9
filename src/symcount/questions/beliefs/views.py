"""What beliefs are about: networks, and the user's variables as views of theirs."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping, Sequence
from functools import cached_property
from types import MappingProxyType
from typing import Any, NamedTuple

from symcount.structures.network import Group, Network
from symcount.support.errors import InputError

MAX_VALUES = 10_000_000


class View:
    """It has the value `values[x]` when the `variable` of the network `part` has the value x."""

    def __init__(self, part: int, variable: int, values: Sequence[Any]) -> None:
        self.part, self.variable, self.values = part, variable, values

    @cached_property
    def preimages(self) -> dict[Any, list[int]]:
        found: dict[Any, list[int]] = {}
        for x, value in enumerate(self.values):
            found.setdefault(value, []).append(x)
        return found

    def shares(self, figures: Sequence[float]) -> dict[Any, float]:
        """From the figures of the network's variable. Values without any are left out."""
        if len(self.preimages) == len(self.values):
            return {value: f for value, f in zip(self.values, figures, strict=True) if f}
        sums = ((value, sum([figures[x] for x in xs])) for value, xs in self.preimages.items())
        return {value: total for value, total in sums if total}


class Digits(NamedTuple):
    """A variable with too many values to list, as a function of the sum of some views."""

    views: Sequence[View]
    spell: Callable[[int], Any]


class Subject(NamedTuple):
    networks: Sequence[Network] | None
    """None if there is no solution."""
    views: Mapping[Any, View]
    matchings: Sequence[Sequence[int]] | None = None
    """Those of the only network, if they are known."""
    digits: Mapping[Any, Digits] = MappingProxyType({})
    pruned: bool = False
    """Whether the views lack values that the user's variables were declared with."""
    relaxed: bool = False
    """Whether the networks lack some constraints."""


def of_domains(domains: Mapping[Any, Collection[Any]]) -> Subject:
    if sum(map(len, domains.values())) > MAX_VALUES:
        raise InputError(f"the domains are over the limit of {MAX_VALUES:,} values in all")
    views = {
        name: View(0, variable, list(dict.fromkeys(values)))
        for variable, (name, values) in enumerate(domains.items())
    }
    sizes = [len(view.values) for view in views.values()]
    return Subject([Network(sizes)] if all(sizes) else None, views)


def of_groups(
    domains: Mapping[Any, Collection[Any]], groups: Iterable[Iterable[Hashable]]
) -> Subject:
    """Each group of variables is all different."""
    subject = of_domains(domains)
    columns: list[Group] = []
    matchings = []
    for place, group in enumerate(groups, 1):
        takers = defaultdict(list)
        for name in dict.fromkeys(group):
            if (view := subject.views.get(name)) is None:
                raise InputError(f"group {place}: the variable {name!r} has no domain")
            for x, value in enumerate(view.values):
                takers[value].append((view.variable, x))
        matchings.append(range(len(columns), len(columns) + len(takers)))
        columns += [Group(tuple(choices), False) for choices in takers.values()]
    networks = subject.networks and [Network(subject.networks[0].sizes, groups=columns)]
    return Subject(networks, subject.views, matchings)
