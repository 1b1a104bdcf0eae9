"""Groups as an exact cover: each group is an item, and each member an option.

A variable whose literals are both members gives two options, and an item that asks for one of them.
"""

from array import array
from collections.abc import Iterator
from fractions import Fraction
from functools import cache

from symcount._native import lifting
from symcount.model.problem import pack
from symcount.rules.lifting.grouping import Group, Grouping
from symcount.rules.recognition import Recognised
from symcount.structures.cover import Cover
from symcount.support.limits import Budget
from symcount.support.numbers import Number, lowest, product

_PROBES = 3


def as_cover(grouping: Grouping, budget: Budget) -> Recognised:
    _drop_nested_groups(grouping, budget)
    groups = grouping.groups + _groups_for_side_clauses(grouping)
    spare = [group.spare for group in groups]
    options: list[tuple[int, ...]] = []
    weights: list[Number] = []
    choices: list[int] = []
    factors = [grouping.factor]
    weight = grouping.weights.get
    for literal, items, other_items in _with_items(grouping.members, groups):
        if not items:
            literal, items, other_items = -literal, other_items, items
        on, off = weight(literal, 1), weight(-literal, 1)
        if not items:
            factors.append(on + off)
        elif other_items or not off:
            options += (*items, len(spare)), (*other_items, len(spare))
            weights += (on, off)
            choices += (literal, -literal)
            spare.append(0)
        else:
            options.append(items)
            choices.append(literal)
            weights.append(on if off == 1 else lowest(Fraction(on, off)))
            if off != 1:
                factors.append(off)
    option_of = {literal: k for k, literal in enumerate(choices if grouping.side else ())}
    side = [
        [(option_of[x], True) if x in option_of else (option_of[-x], False) for x in clause]
        for clause in grouping.side
    ]
    cover = Cover(options, weights, spare, side=side)
    return Recognised(
        cover, product(factors), lambda: [(abs(x), int(x > 0)) for x in choices], _is_weak(grouping)
    )


def _groups_for_side_clauses(grouping: Grouping) -> list[Group]:
    """Groups of one, so that each variable of a side clause becomes an option."""
    if not grouping.side:
        return []
    grouped = {abs(member) for group in grouping.groups for member in group.members}
    lone = {abs(x): x for clause in grouping.side for x in clause if abs(x) not in grouped}
    return [Group([literal], 1) for literal in lone.values()]


def _with_items(
    members: list[int], groups: list[Group]
) -> Iterator[tuple[int, tuple[int, ...], tuple[int, ...]]]:
    """Each member, with the numbers of the groups that hold it and that hold its negation."""
    both_ways = array("i", members) + array("i", [-member for member in members])
    flat = pack(group.members for group in groups)
    items = lifting.holders(flat, both_ways, list(range(len(groups))))
    return zip(members, items[: len(members)], items[len(members) :], strict=True)


def _is_weak(grouping: Grouping) -> bool:
    """Any binary clauses are groups of two. That is no structure unless larger groups bear it."""
    borne: set[int] = set()
    for group in grouping.groups:
        if 2 * len(borne) >= len(grouping.members):
            break
        if len(group.members) > 2 or not group.spare:
            borne.update(map(abs, group.members))
    return 2 * len(borne) < len(grouping.members)


def _drop_nested_groups(grouping: Grouping, budget: Budget) -> None:
    """Folds a group into one that holds all its members, as encodings state groups twice."""
    kept = dict.fromkeys(grouping.groups)
    probes = {member for group in kept for member in group.members[:_PROBES]}
    index: dict[int, list[Group]] = {member: [] for member in probes}
    for group in kept:
        for member in probes.intersection(group.members):
            index[member].append(group)
    members_of = cache(lambda group: set(group.members))
    for inner in sorted(kept, key=lambda group: len(group.members)):
        budget.tick()
        for outer in min((index[member] for member in inner.members[:_PROBES]), key=len):
            if outer is inner or outer not in kept:
                continue
            if not members_of(outer).issuperset(inner.members):
                continue
            # None of the inner members is true just if another one is, or none at all.
            if inner.spare != 1:
                for member in members_of(outer).difference(inner.members):
                    grouping.scale(member, inner.spare)
                outer.spare *= inner.spare
            del kept[inner]
            break
    grouping.groups = list(kept)
