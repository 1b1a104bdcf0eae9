"""Splits an exact cover into branches, of which each stands for all that are symmetric to it.

Idea: options of one orbit are in equally many covers. So of the options that hold an item, one of
each orbit is enough. That leaves out the symmetries that move the item, as a transposition does
with a row of queens. They are used by sorting the covers by the first of those orbits that they
meet, and by the packing that they take from it: one packing of each orbit of packings is enough.

Source: after Ostrowski, Linderoth, Rossi and Smriglio, "Orbital branching".

>>> square = CoverProblem(4, 4, [[0, 1], [1, 2], [2, 3], [0, 3]], weights=[1] * 4)
>>> next(branchings(square, [[1, 2, 3, 0]]))
[Branch(copies=2, chosen=(0,), barred=frozenset())]
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from symcount.engines.cover.automorphisms import Permutation
from symcount.engines.cover.problem import CoverProblem

Packing = tuple[int, ...]
"""Options, rising, of which no two clash."""

_LARGEST_ORBIT = 48
_MOST_PACKINGS = 256


class Branch(NamedTuple):
    """The covers that hold the chosen options and no other that is barred, so many times."""

    copies: int
    chosen: Packing
    barred: frozenset[int] = frozenset()


def branchings(problem: CoverProblem, group: Sequence[Permutation]) -> Iterator[list[Branch]]:
    """Ways to write the count as a sum, the one that uses the most symmetry first."""
    orbits = _orbits([(option,) for option in range(len(problem.options))], group)
    orbit_of = {option: number for number, orbit in enumerate(orbits) for (option,) in orbit}
    holders: list[list[int]] = [[] for _ in range(problem.items)]
    for number, option in enumerate(problem.options):
        for item in option:
            holders[item].append(number)
    crowding = [sum(len(holders[item]) for item in option) for option in problem.options]

    def rank(options: list[int]) -> tuple[float, int]:
        """Few branches, each for many options, and each ruling out many others."""
        branches = len({orbit_of[option] for option in options})
        return branches**2 / len(options), -sum(crowding[option] for option in options)

    moved = [h for h in holders[: problem.primary] if any(len(orbits[orbit_of[o]]) > 1 for o in h)]
    if not moved:
        return
    options = sorted(min(moved, key=rank), key=lambda option: -crowding[option])
    shares = Counter(orbit_of[option] for option in options)
    met = [[option for (option,) in orbits[number]] for number in shares]
    beyond_item = len(shares) > 1 and sum(map(len, met)) > len(options)
    if beyond_item and (branches := _by_packings(problem, met, group)):
        yield branches
    if len(shares) < len(options):
        yield [Branch(copies, orbits[number][0]) for number, copies in shares.items()]


def residual(problem: CoverProblem, branch: Branch) -> CoverProblem:
    """What is left to cover, by the options that are left."""
    taken = _claims(problem, branch.chosen)
    live = [
        number
        for number in range(len(problem.options))
        if number not in branch.barred and _fits(problem, number, taken)
    ]
    primary = [item for item in range(problem.primary) if item not in taken]
    items = set(primary).union(*(problem.options[number] for number in live)).difference(taken)
    name = {item: new for new, item in enumerate(sorted(items))}
    place = {number: new for new, number in enumerate(live)}
    return CoverProblem(
        len(primary),
        len(items),
        [[name[item] for item in problem.options[number] if item in name] for number in live],
        [problem.weights[number] for number in live],
        {
            (place[number], name[item]): colour
            for (number, item), colour in problem.colours.items()
            if number in place and item in name
        },
    )


def _by_packings(
    problem: CoverProblem, orbits: list[list[int]], group: Sequence[Permutation]
) -> list[Branch] | None:
    """Each cover must meet one of the orbits. None if they have too many packings."""
    if max(map(len, orbits)) > _LARGEST_ORBIT:
        return None
    branches: list[Branch] = []
    barred: frozenset[int] = frozenset()
    for orbit in orbits:
        packings = list(islice(_packings(problem, (), sorted(orbit)), _MOST_PACKINGS + 1))
        if len(packings) > _MOST_PACKINGS:
            return None
        barred = barred.union(orbit)
        branches += (Branch(len(alike), alike[0], barred) for alike in _orbits(packings, group))
    return branches


def _packings(problem: CoverProblem, start: Packing, fitting: list[int]) -> Iterator[Packing]:
    for place, option in enumerate(fitting, 1):
        yield (longer := (*start, option))
        taken = _claims(problem, [option])
        yield from _packings(
            problem, longer, [other for other in fitting[place:] if _fits(problem, other, taken)]
        )


def _orbits(packings: Iterable[Packing], group: Sequence[Permutation]) -> list[list[Packing]]:
    orbits, seen = [], set()
    for first in packings:
        if first in seen:
            continue
        seen.add(first)
        orbits.append(orbit := [first])
        for packing in orbit:
            for generator in group:
                if (image := tuple(sorted(map(generator.__getitem__, packing)))) not in seen:
                    seen.add(image)
                    orbit.append(image)
    return orbits


def _claims(problem: CoverProblem, options: Iterable[int]) -> dict[int, int]:
    """The colour that these options give to each of their items, or 0."""
    return {item: problem.colours.get((o, item), 0) for o in options for item in problem.options[o]}


def _fits(problem: CoverProblem, option: int, taken: dict[int, int]) -> bool:
    items = problem.options[option]
    if not problem.colours:
        return taken.keys().isdisjoint(items)
    return all(taken[i] == problem.colours.get((option, i)) for i in items if i in taken)
