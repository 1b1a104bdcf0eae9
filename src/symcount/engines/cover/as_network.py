"""A cover as a constraint network of the same count, which can also say colours and side clauses.

Each option has a primary item as its leader. A leader is a variable, whose values are the options
that it leads, and one more if another option can cover it. An item with colours is a variable too:
its colour, or 0.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from symcount.engines.cover.problem import CoverProblem
from symcount.structures.network import Group, Network, Sum
from symcount.support.limits import metered
from symcount.support.numbers import Number

_Choice = tuple[int, int]


def as_network(problem: CoverProblem, side: Sequence[Sequence[tuple[int, bool]]] = ()) -> Network:
    leaders = _leaders(problem)
    variables = {item: v for v, item in enumerate(sorted(set(leaders)))}
    weights: list[list[Number]] = [[] for _ in variables]
    holders: list[dict[int, list[_Choice]]] = [defaultdict(list) for _ in range(problem.items)]
    choices = []
    for number, option in enumerate(metered(problem.options)):
        v = variables[leaders[number]]
        choices.append((v, len(weights[v])))
        weights[v].append(problem.weights[number])
        for item in set(option) - {leaders[number]}:
            holders[item][problem.colours.get((number, item), 0)].append(choices[-1])

    groups: list[Group] = []
    clauses = [[(choices[option], chosen) for option, chosen in clause] for clause in side]
    for item, by_colour in enumerate(holders):
        plain = by_colour.pop(0, [])
        if item in variables and plain:
            v = variables[item]
            groups.append(Group((*plain, *((v, x) for x in range(len(weights[v])))), True))
            weights[v].append(1)
        elif by_colour:
            colours = [(len(weights), x) for x in range(1, len(by_colour) + 1)]
            weights.append([1] * (len(colours) + 1))
            groups.append(Group((*plain, *colours), False))
            for colour, users in zip(colours, by_colour.values(), strict=True):
                clauses.append([(colour, False), *((user, True) for user in users)])
                clauses += [[(colour, True), (user, False)] for user in users]
        elif plain or (item < problem.primary and item not in variables):
            groups.append(Group(tuple(plain), item < problem.primary))

    sizes = [len(own) for own in weights]
    sums = [_as_sum(clause, sizes) for clause in metered(clauses)]
    if not all(each.choices for each in groups) or not all(each.allowed for each in sums):
        return Network([1], weights={0: [0]})
    weighted = {v: own for v, own in enumerate(weights) if set(own) != {1}}
    return Network(sizes, sums, groups=groups, weights=weighted)


def _leaders(problem: CoverProblem) -> list[int]:
    """By option. As far as possible, an item leads all its options or none."""
    options: list[list[int]] = [[] for _ in range(problem.items)]
    for number, option in enumerate(metered(problem.options)):
        for item in option:
            options[item].append(number)
    leaders: dict[int, int] = {}
    for item in range(problem.primary):
        if leaders.keys().isdisjoint(options[item]):
            leaders |= dict.fromkeys(options[item], item)
    return [leaders.get(number, option[0]) for number, option in enumerate(problem.options)]


def _as_sum(clause: Iterable[tuple[_Choice, bool]], sizes: Sequence[int]) -> Sum:
    terms: dict[int, list[int]] = {}
    for (v, value), chosen in clause:
        before = terms.get(v) or [0] * sizes[v]
        terms[v] = [int(old or (x == value) == chosen) for x, old in enumerate(before)]
    low, high = max(1, sum(map(min, terms.values()))), sum(map(max, terms.values()))
    return Sum(tuple(terms), tuple(map(tuple, terms.values())), ((low, high),) * (low <= high))
