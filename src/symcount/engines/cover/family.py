"""All exact covers as a family of sets of options, by DXD.

Idea: number the items as a sweep would visit them. DXD breaks its ties by that order, so its
diagram is near to one that is ordered by the same sweep.

>>> dominoes = Cover([[0, 1], [1, 2], [2, 3], [0, 3]], [1] * 4, spare=[0] * 4)
>>> family(dominoes, Budget()).circuit.count
2
"""

from symcount.engines.cover import dancing
from symcount.engines.cover.problem import as_problem
from symcount.engines.sweep import Option, Sweep
from symcount.engines.zdd import Family
from symcount.structures.cover import Cover
from symcount.support.limits import Budget

_MOST_LINKS = 3_000_000
"""Pairs of items that share an option. More are not worth the search for an order."""


def family(cover: Cover, budget: Budget) -> Family:
    """Of the covers that weigh something. There are no side clauses."""
    options = [number for number in _in_sweep_order(cover, budget) if cover.weights[number]]
    last = {item: place for place, number in enumerate(options) for item in cover.options[number]}
    items = sorted(range(len(cover.spare)), key=lambda item: last.get(item, -1))
    new_item = {item: new for new, item in enumerate(items)}
    new_option = {number: new for new, number in enumerate(options)}
    renumbered = Cover(
        [[new_item[item] for item in cover.options[number]] for number in options],
        weights=[1] * len(options),
        spare=[int(cover.spare[item] != 0) for item in items],
        colours={
            (new_option[number], new_item[item]): colour
            for (number, item), colour in cover.colours.items()
            if number in new_option
        },
    )
    _, problem = as_problem(renumbered)
    slack = [None] * (len(problem.options) - len(options))
    return Family(dancing.circuit(problem, budget), [*options, *slack])


def _in_sweep_order(cover: Cover, budget: Budget) -> list[int]:
    numbers = range(len(cover.options))
    if not numbers or sum(len(option) ** 2 for option in cover.options) > _MOST_LINKS:
        return sorted(numbers, key=lambda number: min(cover.options[number]))
    sweep = Sweep([Option(tuple(o)) for o in cover.options], [int(w != 0) for w in cover.spare])
    sweep.cost(budget)
    _, layers = sweep.layers()
    return [move.choice for layer in layers for move in layer.moves if move.choice in numbers]
