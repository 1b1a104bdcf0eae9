"""Reductions of an exact cover. They scale the count by a known factor."""

from collections.abc import Iterable

from symcount.limits import Budget
from symcount.numbers import Number, product
from symcount.structures.cover import Cover


def take_forced(cover: Cover, budget: Budget) -> tuple[Number, Cover]:
    """Leaves no option of weight 0, no item without options, and no primary item with just one."""
    live = [
        {number for number in numbers if cover.weights[number]}
        for numbers in cover.options_by_item()
    ]
    covered: set[int] = set()
    factors = []
    queue = [item for item, numbers in enumerate(live) if len(numbers) <= 1]
    while queue:
        budget.tick()
        item = queue.pop()
        if item in covered or cover.spare[item]:
            continue
        if not live[item]:
            return 0, Cover([], [], [])
        (chosen,) = live[item]
        factors.append(cover.weights[chosen])
        covered.update(cover.options[chosen])
        for rival in set().union(*(live[item] for item in cover.options[chosen])):
            for other in cover.options[rival]:
                live[other].remove(rival)
                if len(live[other]) <= 1:
                    queue.append(other)
    factors += [w for item, w in enumerate(cover.spare) if not live[item] and item not in covered]
    return product(factors), restricted(cover, sorted(set().union(*live)))


def restricted(cover: Cover, numbers: Iterable[int]) -> Cover:
    """The cover of some options, over just their items."""
    numbers = list(numbers)
    items = sorted({item for number in numbers for item in cover.options[number]})
    name = {item: new for new, item in enumerate(items)}
    return Cover(
        [[name[item] for item in cover.options[number]] for number in numbers],
        [cover.weights[number] for number in numbers],
        [cover.spare[item] for item in items],
    )
