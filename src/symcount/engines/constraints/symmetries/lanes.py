"""Gathers swaps into classes of interchangeable lanes.

A lane starts from a value, in all variables that have it, or from a variable. Candidates are the
values that look alike in one variable, and the variables that look alike in one constraint. The
first is swapped with each of the others, and those swaps generate all permutations of the lanes.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, partial

from symcount.engines.constraints.symmetries.swaps import Swap, Swapper
from symcount.structures.network import Lanes, Network

_MOST_DOMAINS = 3
_FREE_STEPS = 1_000
_FAILED_STEPS_A_CHOICE = 1
_STEPS_A_CHOICE = 30


def find_lanes(network: Network) -> list[Lanes]:
    """For a network without connectivity constraints."""
    finder = _Finder(network)
    return [*finder.of_values(), *finder.of_variables()]


class _Finder:
    def __init__(self, network: Network) -> None:
        self._network, self._swapper = network, Swapper(network)
        size = sum(network.sizes) + sum(map(len, self._swapper.parts))
        self._patience = _FREE_STEPS + _FAILED_STEPS_A_CHOICE * size
        self._last_step = _FREE_STEPS + _STEPS_A_CHOICE * size
        self._roles: dict[int, set[Hashable]] = defaultdict(set)
        """By variable. Two that share a role are known to trade places."""

    def of_values(self) -> Iterator[Lanes]:
        network = self._network
        labels = [tuple(each) for each in network.values or map(range, network.sizes)]
        free = [v for v in range(len(labels)) if v not in network.derived]
        known: set[frozenset[int]] = set()
        for domain, _ in Counter(labels[v] for v in free).most_common(_MOST_DOMAINS):
            same = [v for v in free if labels[v] == domain]
            wide = [v for v, own in enumerate(labels) if len(own) > 2 or own == domain]
            alike = _buckets(range(len(domain)), partial(self._swapper.profile, same[0]))
            for values in alike:
                if (names := frozenset(domain[x] for x in values)) in known:
                    continue
                for family in [wide, same][: 1 + (wide != same)]:
                    swap = partial(self._swap_values, {v: labels[v] for v in family})
                    if found := list(self._classes(sorted(names), swap)):
                        known.add(names)
                        yield from found
                        break

    def of_variables(self) -> Iterator[Lanes]:
        """Looks at one constraint of each shape, then at a second, and so on."""
        swapper, profile = self._swapper, cache(self._swapper.profile)
        shapes = _buckets(range(len(swapper.shapes)), swapper.shapes.__getitem__, least=1)
        turns = [(turn, len(swapper.scope(k)), k) for ks in shapes for turn, k in enumerate(ks)]
        for _, _, constraint in sorted(turns):
            if self._is_spent():
                return
            scope = sorted(swapper.scope(constraint))
            looks = {v: (swapper.parts[v][constraint], profile(v)) for v in scope}
            for variables in _buckets(scope, looks.__getitem__):
                for lanes in self._classes(variables, self._swap_variables):
                    for role in zip(*lanes.variables, strict=True):
                        for variable in role:
                            self._roles[variable].add(role[:2])
                    if lanes.constraints[0] or len(lanes.variables[0]) > 1:
                        yield lanes

    def _swap_values(self, labels: dict[int, tuple[int, ...]], a: int, b: int) -> Swap | None:
        both = ((v, own) for v, own in labels.items() if a in own and b in own)
        return self._swapper.swap({}, {(v, own.index(a)): (v, own.index(b)) for v, own in both})

    def _swap_variables(self, u: int, v: int) -> Swap | None:
        return self._swapper.swap({u: v}, {}) if self._roles[u].isdisjoint(self._roles[v]) else None

    def _is_spent(self) -> bool:
        return self._patience < 0 or self._swapper.steps > self._last_step

    def _classes(
        self, seeds: list[int], swap: Callable[[int, int], Swap | None]
    ) -> Iterator[Lanes]:
        while len(seeds) > 1:
            (first, *others), seeds = seeds, []
            swaps: list[Swap] = []
            taken: set[Hashable] = set()
            for other in others:
                if self._is_spent():
                    break
                before = self._swapper.steps
                found = swap(first, other)
                if found and _joins(found, swaps, taken):
                    swaps.append(found)
                    taken.update(found.variables.values(), found.choices.values())
                elif self._swapper.steps > before:
                    seeds.append(other)
                    self._patience -= self._swapper.steps - before
            if swaps:
                yield _as_lanes(swaps, self._network)


def _buckets(
    things: Iterable[int], key: Callable[[int], Hashable], least: int = 2
) -> list[list[int]]:
    buckets = defaultdict(list)
    for thing in things:
        buckets[key(thing)].append(thing)
    return [bucket for bucket in buckets.values() if len(bucket) >= least]


def _joins(swap: Swap, swaps: Sequence[Swap], taken: set[Hashable]) -> bool:
    """Whether it leads from the same lane as the others, to a new one."""
    first = swaps[0] if swaps else swap
    if {*swap.variables, *swap.choices} != {*first.variables, *first.choices}:
        return False
    return taken.isdisjoint([*swap.variables.values(), *swap.choices.values()])


def _as_lanes(swaps: Sequence[Swap], network: Network) -> Lanes:
    """A constraint is a lane's own if only the swaps of that lane touch it."""
    variables, choices, images, _ = swaps[0]
    touches = Counter(constraint for swap in swaps for constraint in swap.constraints)
    own = [
        k
        for k in sorted(images)
        if touches[k] == len(swaps)
        and (len(swaps) > 1 or k < images[k])
        and all(_moves_whole(k, swap, network) for swap in swaps)
        and all(touches[swap.constraints[k]] == 1 for swap in swaps)
    ]
    constraints = [own, *([swap.constraints[k] for k in own] for swap in swaps)]
    return Lanes(
        [list(variables), *([swap.variables[v] for v in variables] for swap in swaps)],
        [list(choices), *([swap.choices[c] for c in choices] for swap in swaps)],
        constraints,
        sorted(touches.keys() - {k for lane in constraints for k in lane}),
    )


def _moves_whole(constraint: int, swap: Swap, network: Network) -> bool:
    """A table's states keep their numbers only if its columns and their values stay in order."""
    place, image = constraint - len(network.sums), swap.constraints[constraint] - len(network.sums)
    if place == image or place not in range(len(network.tables)):
        return place != image
    columns = zip(network.tables[place].scope, network.tables[image].scope, strict=True)
    return not swap.choices and all(swap.partner.get(u, u) == v for u, v in columns)
