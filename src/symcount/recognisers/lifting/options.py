"""Groups as an exact cover: each group is an item, and each member an option.

A variable whose literals are both members gives two options, and an item that asks for one of them.
"""

from fractions import Fraction
from itertools import chain

from symcount.limits import Budget
from symcount.numbers import Number, lowest, product
from symcount.recognisers.lifting.grouping import Group, Grouping
from symcount.recognisers.verdict import Recognised
from symcount.structures.cover import Cover

_PROBES = 3


def as_cover(grouping: Grouping, budget: Budget) -> Recognised:
    _drop_nested_groups(grouping, budget)
    spare = [group.spare for group in grouping.groups]
    items: dict[int, list[int]] = {}
    for item, group in enumerate(grouping.groups):
        for member in group.members:
            items.setdefault(member, []).append(item)
    options: list[list[int]] = []
    weights: list[Number] = []
    factors = [grouping.factor]
    weight = grouping.weights.get
    for literal in chain.from_iterable(grouping.side):
        if literal not in items and -literal not in items:
            items[literal] = [len(spare)]
            spare.append(1)
    choices: list[int] = []
    for member in grouping.members:
        literal = member if member in items else -member
        on, off = weight(literal, 1), weight(-literal, 1)
        if literal not in items:
            factors.append(on + off)
        elif -literal in items or not off:
            options += [[*items.get(side, ()), len(spare)] for side in (literal, -literal)]
            weights += (on, off)
            choices += (literal, -literal)
            spare.append(0)
        else:
            options.append(items[literal])
            choices.append(literal)
            weights.append(on if off == 1 else lowest(Fraction(on, off)))
            if off != 1:
                factors.append(off)
    # Any binary clauses are groups of two. That is no structure unless larger groups bear it.
    borne = {
        abs(m) for g in grouping.groups if len(g.members) > 2 or not g.spare for m in g.members
    }
    strained = 2 * len(borne) < len(grouping.members)
    option_of = {literal: k for k, literal in enumerate(choices if grouping.side else ())}
    side = [
        [(option_of[x], True) if x in option_of else (option_of[-x], False) for x in clause]
        for clause in grouping.side
    ]
    return Recognised(
        Cover(options, weights, spare, side=side), product(factors), strained, choices
    )


def _drop_nested_groups(grouping: Grouping, budget: Budget) -> None:
    """Folds a group into one that holds all its members, as encodings state groups twice."""
    sets = {group: set(group.members) for group in grouping.groups}
    probes = {member for group in grouping.groups for member in group.members[:_PROBES]}
    index: dict[int, list[Group]] = {member: [] for member in probes}
    for group, members in sets.items():
        for member in members & probes:
            index[member].append(group)
    for inner in sorted(grouping.groups, key=lambda group: len(group.members)):
        budget.tick()
        for outer in min((index[member] for member in inner.members[:_PROBES]), key=len):
            if inner not in sets:
                break
            if outer is inner or outer not in sets or not sets[inner] <= sets[outer]:
                continue
            # None of the inner members is true just if another one is, or none at all.
            if inner.spare != 1:
                for member in sets[outer] - sets[inner]:
                    grouping.scale(member, inner.spare)
                outer.spare *= inner.spare
            del sets[inner]
    grouping.groups = list(sets)
