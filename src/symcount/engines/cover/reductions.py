"""Reductions of an exact cover. They scale the count by a known factor."""

from collections import Counter
from collections.abc import Container, Sequence
from itertools import chain
from typing import NamedTuple

from symcount.structures.cover import Cover
from symcount.support.graphs import components
from symcount.support.limits import Budget
from symcount.support.numbers import Number, product


class Part(NamedTuple):
    cover: Cover
    numbers: Sequence[int]
    """Those that its options have in the cover that it comes from."""


class Reduced(NamedTuple):
    factor: Number
    forced: Sequence[int]
    rest: Part


def take_forced(cover: Cover, budget: Budget) -> Reduced:
    """Leaves no option of weight 0, no item without options, and no primary item with just one."""
    holders = Counter(chain.from_iterable(cover.options))
    if all(cover.weights) and all(holders[item] > 1 for item in range(len(cover.spare))):
        return Reduced(1, [], Part(cover, range(len(cover.options))))
    live = [
        {number for number in numbers if cover.weights[number]}
        for numbers in cover.options_by_item()
    ]
    covered: set[int] = set()
    forced = []
    queue = [item for item, numbers in enumerate(live) if len(numbers) <= 1]
    while queue:
        budget.tick()
        item = queue.pop()
        if item in covered or cover.spare[item]:
            continue
        if not live[item]:
            return Reduced(0, [], Part(Cover([], [], []), []))
        (chosen,) = live[item]
        forced.append(chosen)
        covered.update(cover.options[chosen])
        for rival in rivals(cover, chosen, live):
            for other in cover.options[rival]:
                live[other].remove(rival)
                if len(live[other]) <= 1:
                    queue.append(other)
    factors = [cover.weights[option] for option in forced]
    factors += [w for item, w in enumerate(cover.spare) if not live[item] and item not in covered]
    kept = sorted(set().union(*live))
    return Reduced(product(factors), forced, Part(restricted(cover, kept, covered), kept))


def split(whole: Part) -> list[Part]:
    """Connected covers whose counts multiply. Each item must be in some option."""
    cover, numbers = whole
    if len(groups := components(cover.options)) == 1:
        return [whole]
    return [Part(restricted(cover, group, ()), [numbers[k] for k in group]) for group in groups]


def rivals(cover: Cover, chosen: int, live: list[set[int]]) -> set[int]:
    """The chosen option, and all that clash with it."""
    clashing = {chosen}
    for item in cover.options[chosen]:
        colour = cover.colours.get((chosen, item))
        clashing.update(
            o for o in live[item] if not colour or cover.colours.get((o, item)) != colour
        )
    return clashing


def restricted(cover: Cover, numbers: Sequence[int], settled: Container[int]) -> Cover:
    """The cover of some options, over those of their items that are not settled."""
    options = [[item for item in cover.options[n] if item not in settled] for n in numbers]
    items = sorted({item for option in options for item in option})
    name = {item: new for new, item in enumerate(items)}
    colours = {
        (new, name[item]): cover.colours[old, item]
        for new, old in enumerate(numbers if cover.colours else ())
        for item in options[new]
        if (old, item) in cover.colours
    }
    return Cover(
        [[name[item] for item in option] for option in options],
        [cover.weights[number] for number in numbers],
        [cover.spare[item] for item in items],
        colours,
    )
