"""The same network seen by value: a Boolean for each choice, with the least values first.

A sweep then goes through a timetable hour by hour, and not job by job. It remembers which jobs
have started and what is still running, in place of all the hours that are taken.
"""

from collections.abc import Iterator
from itertools import accumulate, groupby
from operator import itemgetter
from statistics import mode

from symcount.constraints.domain import Domain
from symcount.engines.constraints.rows import assignments, forbidden_rows
from symcount.engines.solved import Meanings
from symcount.structures.network import LARGEST_SUM, Group, Network, Sum, Table
from symcount.support.limits import metered

_MOST_CHOICES = 10_000
_MOST_PAIRS = 400_000

_Choices = list[tuple[int, int]]


def by_value(network: Network) -> tuple[Network, Meanings] | None:
    """With what its choices mean. None where it cannot be said, or is unlikely to be narrower."""
    sizes = network.sizes
    pairs: list[Sum | Table] = [each for each in network.sums if len(each.scope) == 2]
    pairs += network.tables
    if network.graphs or not network.values or any(len(each.scope) != 2 for each in pairs):
        return None
    if sum(sizes) > _MOST_CHOICES or sum(sizes) < 4 * len(sizes):
        return None
    if sum(assignments(each, network) for each in pairs) > _MOST_PAIRS:
        return None
    choices = [(variable, value) for variable, size in enumerate(sizes) for value in range(size)]
    choices.sort(key=lambda choice: network.values[choice[0]][choice[1]])
    number = {choice: place for place, choice in enumerate(choices)}

    def group(members: _Choices, exact: bool) -> Group:
        return Group(tuple([(number[choice], 1) for choice in members]), exact)

    groups = [group([(v, x) for x in range(size)], True) for v, size in enumerate(sizes)]
    groups += [group(list(members), exact) for members, exact in network.groups]
    groups += [group(clash, False) for each in metered(pairs) for clash in _clashes(each, network)]
    sums = []
    for scope, terms, allowed in (each for each in network.sums if len(each.scope) != 2):
        amounts: dict[int, int] = {}
        usual = 0
        for variable, term in zip(scope, terms, strict=True):
            usual += (base := mode(term))
            amounts |= {number[variable, x]: n - base for x, n in enumerate(term) if n != base}
        if not amounts or abs(usual) + sum(map(abs, amounts.values())) >= LARGEST_SUM:
            return None
        steps = tuple([(0, amount) for amount in amounts.values()])
        sums.append(Sum(tuple(amounts), steps, Domain(allowed).preimage(1, usual).intervals))
    weights = {
        number[variable, value]: (1, weight)
        for variable, each in network.weights.items()
        for value, weight in enumerate(each)
    }
    first = list(accumulate(sizes, initial=0))
    meanings = [each for variable, value in choices for each in ([], [first[variable] + value])]
    return Network([2] * len(choices), sums, (), groups, (), weights), meanings


def _clashes(pair: Sum | Table, network: Network) -> Iterator[_Choices]:
    """Each value of one variable, with the values of the other that it rules out."""
    a, b = pair.scope
    for x, rows in groupby(forbidden_rows(pair, network), itemgetter(0)):
        yield [(a, x), *((b, y) for _, y in rows)]
